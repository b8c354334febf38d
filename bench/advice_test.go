package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestAdviceIsComparedWithTheBestClosedDay(t *testing.T) {
	testkit.Binary(t, "cmd/pincer-bound")
	// Each course misses a day. Only b can gain one, as a has too few lectures.
	const text = "Name: Two\nCourses: 2\nRooms: 2\nDays: 2\nPeriods_per_day: 2\nCurricula: 0\nConstraints: 3\n\n" +
		"COURSES:\na s 1 2 9\nb t 2 2 9\n\nROOMS:\nx 9\ny 9\n\nCURRICULA:\n\nUNAVAILABILITY_CONSTRAINTS:\na 0 0\nb 1 0\nb 1 1\n\nEND.\n"
	path := filepath.Join(t.TempDir(), "two.ctt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	o, err := parseOptions([]string{"--advice", "--instances", path, "--out", t.TempDir(), "--data", "", "--pincer", testkit.Binary(t, "cmd/pincer")}, &table)
	for i := 0; i < 2 && err == nil; i++ {
		_ = os.Remove(filepath.Join(o.out, "two", "opened.json"))
		err = raceAdvice(t.Context(), o, &table)
	}
	if err != nil || strings.Count(table.String(), "| two | 10 | 2 | 5 | 5 | 5 | 0 |") != 2 || !strings.Contains(table.String(), "on 1 of 1") {
		t.Fatalf("%v\n%s", err, &table)
	}
	if _, err := os.Stat(filepath.Join(o.out, "two", "opened.json")); err == nil {
		t.Error("the closed days were tried again")
	}
}
