package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestOnlyAPassOrASkipForWantOfDataSucceeds(t *testing.T) {
	strict := testkit.Binary(t, "scripts/strict")
	for name, c := range map[string]struct {
		body, data, says string
		fails            bool
	}{
		"a pass":              {body: ``, says: "ok  \tsample"},
		"a skip for the data": {body: `t.Skip("` + noData + `")`, says: "1 skipped for want of the public data\n1 passed, 0 failed\n"},
		"the same with data":  {body: `t.Skip("` + noData + `")`, data: "/data", says: "TestSample was skipped", fails: true},
		"another skip":        {body: `t.Skip("no browser")`, says: "no browser", fails: true},
		"a skipped subtest":   {body: `t.Run("sub", func(t *testing.T) { t.SkipNow() })`, says: "TestSample/sub was skipped", fails: true},
		"a failure":           {body: `t.Error("wrong cost")`, says: "wrong cost", fails: true},
		"a crash":             {body: `go panic("lost"); select {}`, says: "panic: lost", fails: true},
		"a broken build":      {body: `missing()`, says: "undefined: missing", fails: true},
	} {
		t.Run(name, func(t *testing.T) {
			command := exec.Command(strict, "-count=1", "-vet=off", ".")
			command.Dir, command.Env = t.TempDir(), append(os.Environ(), "PINCER_DATA="+c.data)
			for file, text := range map[string]string{
				"go.mod":         "module sample\n",
				"sample_test.go": "package sample\nimport \"testing\"\nfunc TestFine(*testing.T) {}\nfunc TestSample(t *testing.T) {" + c.body + "}\n",
			} {
				if err := os.WriteFile(filepath.Join(command.Dir, file), []byte(text), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			output, err := command.CombinedOutput()
			ending := map[bool]string{false: " passed, 0 failed\n", true: " passed, 1 failed\n"}[c.fails]
			if said := string(output); (err != nil) != c.fails || !strings.Contains(said, c.says) || !strings.HasSuffix(said, ending) {
				t.Errorf("got error %v, want %q and then %q in:\n%s", err, c.says, ending, said)
			}
		})
	}
}
