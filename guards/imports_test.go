package guards_test

import (
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestInternalImportsOnlyTimetableAndItself(t *testing.T) {
	listing := run(t, testkit.Root(), "go", "list", "-f", "{{.ImportPath}} {{join .Imports ` `}}", "./internal/...")
	for line := range strings.Lines(listing) {
		importer, imports, _ := strings.Cut(line, " ")
		for imported := range strings.FieldsSeq(imports) {
			if name, ours := strings.CutPrefix(imported, module+"/"); ours && name != "timetable" && !strings.HasPrefix(name, "internal/") {
				t.Errorf("%s imports %s; move it to the package that uses it", importer, name)
			}
		}
	}
}

func TestTheHostLinksNoNativeCode(t *testing.T) {
	t.Setenv("CGO_ENABLED", "1") // or the files that need it would not be listed
	const native = "{{if and .CgoFiles (not .Standard)}}{{.ImportPath}}{{end}}"
	if found := run(t, testkit.Root(), "go", "list", "-deps", "-f", native, "./cmd/pincer", "./host", "./plugin"); found != "" {
		t.Errorf("a crash in these would cost the timetable:\n%s", found)
	}
}
