package guards_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestExportedGoOnlyGrows(t *testing.T) {
	apidiff := tool(t, "apidiff")
	testkit.EachRelease(t, func(t *testing.T, release string) {
		released := filepath.Join(t.TempDir(), "api")
		run(t, testkit.ReleasedSource(t, release), apidiff, "-m", "-w", released, module)
		// It succeeds whatever it finds, so only its silence counts.
		if broken := run(t, testkit.Root(), apidiff, "-m", "-incompatible", released, module); broken != "" {
			t.Errorf("a program written against the release may no longer build:\n%s", broken)
		}
	})
}

func TestTheContractOnlyGrows(t *testing.T) {
	buf := tool(t, "buf")
	testkit.EachRelease(t, func(t *testing.T, release string) {
		run(t, testkit.Root(), buf, "breaking", "proto", "--against", filepath.Join(testkit.ReleasedSource(t, release), "proto"))
	})
}

func TestTheGeneratedGoIsThatOfTheContract(t *testing.T) {
	buf, proto, fresh := tool(t, "buf"), filepath.Join(testkit.Root(), "proto"), t.TempDir()
	t.Setenv("PATH", filepath.Dir(buf)+string(filepath.ListSeparator)+os.Getenv("PATH"))
	run(t, proto, buf, "generate", "--output", fresh)
	files, _ := filepath.Glob(filepath.Join(fresh, "pincer", "*", "*.go"))
	if len(files) == 0 {
		t.Fatal("nothing was generated")
	}
	for _, file := range files {
		if name := strings.TrimPrefix(file, fresh); code(t, file) != code(t, proto+name) {
			t.Errorf("proto%s is out of date; run make proto", name)
		}
	}
}

// code returns a generated file without its header, which names the compiler that read the contract.
func code(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	_, body, _ := strings.Cut(string(text), "\npackage ")
	return body
}
