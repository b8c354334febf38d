package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestEachDisruptionBreaksThePublishedTimetableAndIsRepaired(t *testing.T) {
	testkit.Binary(t, "cmd/pincer-bound")
	data := t.TempDir()
	for path, text := range map[string]string{
		"four.ctt": "Name: Four\nCourses: 4\nRooms: 2\nDays: 2\nPeriods_per_day: 2\nCurricula: 0\nConstraints: 0\n\n" +
			"COURSES:\na s 1 1 9\nb t 1 1 9\nc u 1 1 9\nd v 1 1 9\n\nROOMS:\nx 9\ny 9\n\nCURRICULA:\n\nUNAVAILABILITY_CONSTRAINTS:\n\nEND.\n",
		"timetables/four-best.sol": "a x 0 0\nb y 0 0\nc x 1 0\nd y 1 0\n",
	} {
		path = filepath.Join(data, path)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o750), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	var table strings.Builder
	o, err := parseOptions([]string{"--repair", "--instances", filepath.Join(data, "four.ctt"), "--out", t.TempDir(), "--data", "",
		"--pincer", testkit.Binary(t, "cmd/pincer")}, &table)
	if err != nil {
		t.Fatal(err)
	}
	o.data = data // which has no published figures
	for _, o.untilFewest = range []bool{true, false} {
		if err := raceRepairs(t.Context(), o, &table); err != nil {
			t.Fatal(err)
		}
	}
	for _, want := range []string{"| lecture | 1 | 1 |", "| room | 1 | 1 |", "| period | 2 | 2 |", "| curriculum | 2 | 2 |", "proved in 4 of 4 cases"} {
		if strings.Count(table.String(), want) != 2 {
			t.Errorf("%q is not twice in\n%s", want, &table)
		}
	}
}
