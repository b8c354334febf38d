package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestACertificateIsWrittenAndVerified(t *testing.T) {
	testkit.Binary(t, "cmd/pincer-bound")
	t.Setenv("PINCER_VERIPB", testkit.VeriPB(t))
	small := filepath.Join(testkit.Root(), "cmd", "pincer", "internal", "cli", "testdata", "files", "small.ectt")
	var table strings.Builder
	o, err := parseOptions([]string{"--certificates", "--instances", small, "--out", t.TempDir(), "--data", "", "--pincer", testkit.Binary(t, "cmd/pincer")}, &table)
	if err == nil {
		err = raceCertificates(t.Context(), o, &table)
	}
	if got := table.String(); err != nil || !strings.Contains(got, "| small | 12 | 12 | 12 |") || !strings.Contains(got, "VeriPB verifies 1.") {
		t.Errorf("got error %v and\n%s", err, got)
	}
}
