// Package locate finds the programs that Pincer starts.
package locate

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// OwnPlugin is the program that a host launches unless it is given another.
const OwnPlugin = "pincer-bound"

// Plugin returns the absolute path of a plugin, as the field Path of plugin.Client describes it. Only a path
// that the caller spelled out can lead into the working directory, which may hold anybody's files.
func Plugin(path string) (string, error) {
	switch {
	case path == "":
		return Program(OwnPlugin, "PINCER_BOUND", "install it beside this program")
	case filepath.Base(path) != path:
		return executable(path)
	}
	return search(path, "for a file in the working directory, write ./"+path)
}

// Program returns the absolute path that an environment variable gives, or else searches for a name.
func Program(name, variable, advice string) (string, error) {
	configured := os.Getenv(variable)
	switch {
	case configured == "":
		return search(name, advice+", or set "+variable+" to its path")
	case !filepath.IsAbs(configured):
		return "", fmt.Errorf("%s is %q, but must be an absolute path", variable, configured)
	}
	found, err := executable(configured)
	if err != nil {
		return "", fmt.Errorf("%s: %w", variable, err)
	}
	return found, nil
}

// search looks beside the running program, and then on PATH.
func search(name, advice string) (string, error) {
	var folders []string
	if self, err := os.Executable(); err == nil {
		if target, err := filepath.EvalSymlinks(self); err == nil {
			self = target
		}
		folders = append(folders, filepath.Dir(self))
	}
	for _, folder := range append(folders, filepath.SplitList(os.Getenv("PATH"))...) {
		if !filepath.IsAbs(folder) {
			continue
		}
		if path, err := executable(filepath.Join(folder, name)); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("%s is neither beside this program nor on PATH; %s", name, advice)
}

func executable(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	found, err := exec.LookPath(absolute)
	if err != nil {
		return "", fmt.Errorf("%s cannot be run: %w", path, rootCause(err))
	}
	return found, nil
}

// rootCause strips the layers of an error that only repeat the path.
func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
