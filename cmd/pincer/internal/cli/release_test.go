package cli_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/testkit"
)

func TestTheFirstReleaseReadsAStandardResultAndRefusesOneWithRules(t *testing.T) {
	released, today := testkit.ReleasedBinary(t, testkit.Releases[0], "cmd/pincer"), filepath.Join(programs(t), "pincer")
	for instance, want := range map[string]string{"small.ectt": "No timetable can cost less than 12", "rules.json": "use a newer Pincer"} {
		result, err := exec.Command(today, "solve", filepath.Join("testdata", "files", instance), "--json").Output()
		if err != nil {
			t.Fatal(err)
		}
		report := exec.Command(released, "report", "-")
		report.Stdin = bytes.NewReader(result)
		if said, _ := report.CombinedOutput(); !strings.Contains(string(said), want) {
			t.Errorf("of %s it said %q, want %q", instance, said, want)
		}
	}
}
