package scripts_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestTheMachinesVeriPBIsNotBuiltAgain(t *testing.T) {
	deps, path := t.TempDir(), filepath.Dir(testkit.VeriPB(t))+string(os.PathListSeparator)+os.Getenv("PATH")
	if said := run(t, testkit.Root(), "env", "PATH="+path, "DEPS="+deps, "scripts/setup.sh", "veripb"); said != "" {
		t.Errorf("the set-up said %q", said)
	}
	run(t, deps, filepath.Join(only(t, deps, "*"), "veripb"), "--version")
}

func TestTheSystemsHiGHSIsTakenOnlyIfRecentEnough(t *testing.T) {
	pinned, _ := filepath.Glob(filepath.Join(testkit.Deps(), "highs", "lib", "libhighs.*"))
	if _, err := exec.LookPath("pkg-config"); err != nil || len(pinned) == 0 {
		t.Skip("needs pkg-config, and the HiGHS that make test sets up")
	}
	system := t.TempDir()
	library := filepath.Join(system, filepath.Base(pinned[0]))
	check(t, os.Symlink(pinned[0], library))

	for version, want := range map[string]string{"1.9.0": pinned[0], "1.14.0": pinned[0], "1.15.0": library, "2.0.0": library} {
		description := "libdir=" + system + "\nName: HiGHS\nDescription: a solver\nVersion: " + version + "\n"
		check(t, os.WriteFile(filepath.Join(system, "highs.pc"), []byte(description), 0o644))
		said := run(t, testkit.Root(), "env", "PKG_CONFIG_PATH="+system, "DEPS="+testkit.Deps(), "scripts/setup.sh", "highs")
		if got := strings.TrimSpace(said); got != want {
			t.Errorf("with HiGHS %s on the system, got %q, want %q", version, got, want)
		}
	}
}
