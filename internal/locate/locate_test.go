//go:build unix

package locate

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain says where the plugin is, when the test program is run under the name finder.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "finder" {
		fmt.Print(Plugin(""))
		return
	}
	os.Exit(m.Run())
}

// folderWithPlugin returns a new folder that holds an executable pincer-bound.
func folderWithPlugin(t *testing.T) string {
	t.Helper()
	folder, err := filepath.EvalSymlinks(t.TempDir())
	if err == nil {
		err = os.WriteFile(filepath.Join(folder, OwnPlugin), nil, 0o755)
	}
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestFind(t *testing.T) {
	working, onPath, configured := folderWithPlugin(t), folderWithPlugin(t), folderWithPlugin(t)
	t.Chdir(working)
	for name, c := range map[string]struct{ given, variable, path, wantFolder, wantError string }{
		"on PATH":                       {path: onPath, wantFolder: onPath},
		"past relative entries of PATH": {path: ".::" + onPath, wantFolder: onPath},
		"by the variable first":         {variable: filepath.Join(configured, OwnPlugin), path: onPath, wantFolder: configured},
		"a path that is spelled out":    {given: "./" + OwnPlugin, variable: "unused", path: onPath, wantFolder: working},
		"not in the working directory":  {path: ".:", wantError: "set PINCER_BOUND"},
		"nor by a bare name":            {given: OwnPlugin, path: ".", wantError: "write ./pincer-bound"},
		"nor by a relative variable":    {variable: "./" + OwnPlugin, wantError: "must be an absolute path"},
		"a wrong variable is an error":  {variable: filepath.Join(configured, "typo"), path: onPath, wantError: "no such file"},
		"a folder":                      {given: configured, wantError: "is a directory"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("PINCER_BOUND", c.variable)
			t.Setenv("PATH", c.path)
			got, err := Plugin(c.given)
			if c.wantError == "" && got != filepath.Join(c.wantFolder, OwnPlugin) {
				t.Errorf("got %q and error %v, want it in %s", got, err, c.wantFolder)
			}
			if c.wantError != "" && (err == nil || !strings.Contains(err.Error(), c.wantError)) {
				t.Errorf("got %q and error %v, want an error with %q", got, err, c.wantError)
			}
		})
	}
}

func TestThePluginIsFoundBesideTheProgramThroughASymlink(t *testing.T) {
	installed, elsewhere := folderWithPlugin(t), folderWithPlugin(t)
	program, err := os.ReadFile(os.Args[0])
	if err == nil {
		err = os.WriteFile(filepath.Join(installed, "finder"), program, 0o755)
	}
	if err == nil {
		err = os.Symlink(filepath.Join(installed, "finder"), filepath.Join(elsewhere, "finder"))
	}
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command(filepath.Join(elsewhere, "finder"))
	cmd.Env = []string{"PATH=" + elsewhere}
	output, err := cmd.Output()
	if want := filepath.Join(installed, OwnPlugin); err != nil || !strings.HasPrefix(string(output), want) {
		t.Errorf("got %q and error %v, want %s", output, err, want)
	}
}
