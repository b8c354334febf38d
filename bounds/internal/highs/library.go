// Package highs is a thin binding to the HiGHS solver for linear and integer programs.
//
// It loads the library at run time, so a program builds and starts without it. A [Solver] is
// silent, uses one thread, and takes its turns and its deadline from a context: see package pace.
package highs

// #cgo linux LDFLAGS: -ldl
// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unsafe"
)

// ErrMissing is wrapped by the error that reports that no usable library was found.
var ErrMissing = errors.New("HiGHS 1.15 or later was not found")

const advice = "install HiGHS (https://highs.dev; `make` in Pincer's source fetches it), " +
	"or set PINCER_HIGHS to the path of its shared library"

// oldestVersion is the first whose presolve we trust: 1.14.0 returned wrong optima.
var oldestVersion = []int{1, 15}

var load = sync.OnceValues(func() (string, error) {
	executable, _ := os.Executable() // without one, the system's library may still serve
	return loadFirst(candidates(os.Getenv("PINCER_HIGHS"), executable))
})

// Version loads the library, if that has not been tried yet, and returns its version.
func Version() (string, error) { return load() }

// candidate is a place to look for the library.
type candidate struct {
	path string
	// asked says that the user named it, so that its absence is worth a mention.
	asked bool
}

// candidates lists the places to look, in order. None depends on the working directory unless the
// user's setting does.
func candidates(setting, executable string) []candidate {
	names, system := []string{"libhighs.so", "libhighs.so.1"}, []string{"", "/usr/local/lib"}
	if runtime.GOOS == "darwin" {
		// Given a bare name, macOS would also search the working directory.
		names, system = []string{"libhighs.dylib", "libhighs.1.dylib"}, []string{"/opt/homebrew/lib", "/usr/local/lib"}
	}
	var list []candidate
	var folders []string
	if path, err := filepath.Abs(setting); setting != "" && err == nil {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			folders = append(folders, path, filepath.Join(path, "lib"))
		} else {
			list = append(list, candidate{path, true})
		}
	}
	if path, err := filepath.EvalSymlinks(executable); executable != "" && err == nil {
		bin := filepath.Dir(path)
		folders = append(folders, bin, filepath.Join(bin, "..", "lib"), filepath.Join(bin, "..", "lib", "pincer"))
	}
	for _, folder := range append(folders, system...) {
		for _, name := range names {
			list = append(list, candidate{path: filepath.Join(folder, name)})
		}
	}
	return list
}

func loadFirst(list []candidate) (string, error) {
	var problems []string
	for _, c := range list {
		version, err := open(c.path)
		if err == nil {
			return version, nil
		}
		if c.asked || !strings.Contains(strings.ToLower(err.Error()), "no such file") || exists(c.path) {
			problems = append(problems, err.Error())
		}
	}
	if len(problems) > 0 {
		return "", fmt.Errorf("%w (%s); %s", ErrMissing, strings.Join(problems, "; "), advice)
	}
	return "", fmt.Errorf("%w; %s", ErrMissing, advice)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil && filepath.IsAbs(path)
}

// open binds the shim to a library and checks that it is fit for use.
func open(path string) (string, error) {
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var problem [1024]C.char
	if C.pincer_highs_load(name, &problem[0], C.int(len(problem))) != 0 {
		return "", errors.New(C.GoString(&problem[0]))
	}
	if C.pincer_highs_getSizeofHighsInt(nil) != C.sizeof_int {
		return "", fmt.Errorf("%s was built with 64-bit indices", path)
	}
	return trusted(path, int(C.pincer_highs_versionMajor()), int(C.pincer_highs_versionMinor()), int(C.pincer_highs_versionPatch()))
}

// trusted spells a library's version, or refuses it.
func trusted(path string, major, minor, patch int) (string, error) {
	version := fmt.Sprintf("%d.%d.%d", major, minor, patch)
	if slices.Compare([]int{major, minor}, oldestVersion) < 0 {
		return "", fmt.Errorf("%s is version %s", path, version)
	}
	return version, nil
}
