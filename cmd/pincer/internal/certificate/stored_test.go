package certificate_test

import (
	"archive/zip"
	"os"
	"path/filepath"
	"testing"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/certificate"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The instance has each kind of rule that version 1 began with, once hard and once with a weight, so its
// certificates pin the model's bytes. Never write them again: a model that changes needs a new version.
func TestCertificatesOfVersion1AreStillAccepted(t *testing.T) {
	t.Setenv("PINCER_VERIPB", testkit.VeriPB(t))
	p, _, err := format.ReadInstance(filepath.Join("testdata", "everything.json"))
	must(t, err)
	stored, err := zip.OpenReader(filepath.Join("testdata", "version1.zip"))
	must(t, err)
	defer stored.Close()
	folder := t.TempDir()
	must(t, os.CopyFS(folder, stored))

	everyTerm := timetable.UD2()
	for term, weight := range map[timetable.Term]int{
		timetable.Windows: 1, timetable.StudentLoad: 2, timetable.DoubleLectures: 3, timetable.RoomSuitability: 2, timetable.Travel: 1,
	} {
		everyTerm, err = everyTerm.WithWeight(term, weight)
		must(t, err)
	}
	hardSuitability, err := timetable.ParseFormulation("UD4")
	must(t, err)

	for name, want := range map[string]struct {
		formulation timetable.Formulation
		status      host.Status
		bound       int
	}{"every-term": {everyTerm, host.Optimal, 117}, "UD4": {hardSuitability, host.Unknown, 122}} {
		got, err := certificate.Verify(t.Context(), filepath.Join(folder, name), p, want.formulation)
		if err != nil || got.Status != want.status || got.Bound != want.bound {
			t.Errorf("%s: got %+v and error %v, want %v at %d", name, got, err, want.status, want.bound)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
