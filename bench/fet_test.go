package main

import (
	"io"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestTheSetsOfFETsFilesAreRacedAndJudged(t *testing.T) {
	const list = `file,fet_conflicts
FET-5-official/Algeria/Mechanical-Batna_Univ/ET2012-2013-S2.fet,0
FET-5-official/Iran/Sharif-University/Sharif.fet,
`
	data := t.TempDir()
	if err := os.CopyFS(data, fstest.MapFS{"reference/fet.csv": {Data: []byte(list)}}); err != nil {
		t.Fatal(err)
	}
	testkit.Binary(t, "cmd/pincer-bound")
	for args, want := range map[string]string{
		"--fet solved":                      "| ET2012-2013-S2 | whole | 0 | 0 | 0 | 0 | 0 | optimal |",
		"--fet unsolved --fet-time-limit 0": "| Sharif | whole | | | 0 | 0 | 0 | optimal |",
	} {
		o, err := parseOptions(append(strings.Fields(args), "--pincer", testkit.Binary(t, "cmd/pincer"), "--data", data, "--out", t.TempDir()), io.Discard)
		if err != nil {
			t.Fatal(err)
		}
		var table strings.Builder
		if err := raceFET(t.Context(), o, &table); err != nil || len(o.fet) != 1 || !strings.Contains(table.String(), want) {
			t.Errorf("%s: got %v and\n%s", args, err, &table)
		}
	}
}
