package diagnose

import (
	"path/filepath"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

func read(tb testing.TB, path string) *timetable.Problem {
	tb.Helper()
	p, _, err := format.ReadInstance(path)
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

func TestNoPublicInstanceHasAFinding(t *testing.T) {
	paths, err := filepath.Glob(testkit.Data(t, "instances", "*.ectt"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("found no instances: %v", err)
	}
	for _, path := range paths {
		if findings := Count(read(t, path), timetable.UD2()); len(findings) > 0 {
			t.Errorf("%s: %q", filepath.Base(path), findings)
		}
	}
}

func BenchmarkCountOnPublicInstances(b *testing.B) {
	for _, name := range []string{"comp07", "erlangen2011_2", "erlangen2012_1", "UUMCAS_A131"} {
		p := read(b, testkit.Data(b, "instances", name+".ectt"))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Count(p, timetable.UD2())
			}
		})
	}
}
