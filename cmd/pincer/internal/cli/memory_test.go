package cli_test

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// boundWithin runs cores in the real plugin until it has nothing left to try.
func (w workplace) boundWithin(limit string, p *timetable.Problem) (bound int, warnings []string) {
	_, err := format.WriteInstance(filepath.Join(w.folder, "problem.json"), p)
	w.must(err)
	w.plugin = filepath.Join(programs(w.T), "pincer-bound")
	output, err := w.pincer("bound", "problem.json", "--method", "cores", "--threads", "2", "--memory-limit", limit, "--json").Output()
	w.must(err)
	w.expect(output, map[string]string{"stop_reason": "exhausted", "failed": "[]"})
	var result struct {
		Bound    int `json:"lower_bound"`
		Warnings []string
	}
	w.must(json.Unmarshal(output, &result))
	return result.Bound, result.Warnings
}

func TestComponentsThatDoNotFitTogetherAreAllBounded(t *testing.T) {
	const courses = 12
	p := testkit.LongWeek(courses)
	for c := 0; c < courses; c += 2 {
		p.Courses[c].Teacher = p.Courses[c+1].Teacher
	}
	bound, warnings := newWorkplace(t).boundWithin("200MB", p)
	if bound != 5*courses || len(warnings) != 1 || !strings.HasPrefix(warnings[0], "cores has to wait its turn for memory") {
		t.Errorf("the bound is %d, with the warnings %q", bound, warnings)
	}
}

func TestAComponentThatDoesNotFitAloneIsLeftOut(t *testing.T) {
	const shared, courses = 8, 9
	p := testkit.LongWeek(courses)
	for c := range shared {
		p.Courses[c].Teacher = "Ashby"
	}
	bound, warnings := newWorkplace(t).boundWithin("200MB", p)
	said := slices.ContainsFunc(warnings, func(warning string) bool { return strings.HasPrefix(warning, "cores is left out where it needs") })
	if bound < 5*(courses-shared) || bound > 5*courses || !said {
		t.Errorf("the bound is %d, with the warnings %q", bound, warnings)
	}
}
