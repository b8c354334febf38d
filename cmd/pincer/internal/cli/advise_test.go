package cli_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/annex"
)

// advised is what pincer advise --json says.
type advised struct {
	Changes []annex.Change
	Advice  struct {
		Complete bool
		Together *annex.Change
	}
}

// answer runs pincer with its own plugin and some more variables, and decodes what it prints.
func (w workplace) answer(into any, env []string, args ...string) {
	w.Helper()
	var complaints strings.Builder
	cmd := w.pincer(append(args, "--json")...)
	cmd.Env, cmd.Stderr = append(os.Environ(), env...), &complaints
	printed, err := cmd.Output()
	if err != nil {
		w.Fatalf("pincer %q: %v\n%s", args, err, &complaints)
	}
	w.must(json.Unmarshal(printed, into))
}

// advise returns the costs that are advised, having held each to pincer check without any flag.
func (w workplace) advise(env []string, args ...string) (said advised, costs []int) {
	w.Helper()
	w.answer(&said, env, append([]string{"advise", "-o", "advice"}, args...)...)
	changes := said.Changes
	if said.Advice.Together != nil {
		changes = append(slices.Clip(changes), *said.Advice.Together)
	}
	for _, change := range changes {
		var checked struct{ Cost int }
		if w.answer(&checked, nil, "check", change.Instance, change.Timetable); checked.Cost != change.Cost {
			w.Errorf("%+v, but check gives %d", change, checked.Cost)
		}
		costs = append(costs, change.Cost)
	}
	return said, costs
}

// cramped is small.ectt with a day closed to algebra, which then misses a day as well as seats.
var cramped = strings.NewReplacer("UnavailabilityConstraints: 1", "UnavailabilityConstraints: 3", "botany 0 0", "botany 0 0\nalgebra 0 0\nalgebra 0 1")

// crowded is small.ectt without a timetable, as algebra has more lectures than the week has periods.
var crowded = strings.NewReplacer("Noether 2 2", "Noether 5 2")

func (w workplace) edit(name string, changes *strings.Replacer) {
	w.must(os.WriteFile(filepath.Join(w.folder, name), []byte(changes.Replace(w.read(name))), 0o600))
}

func TestAdvisedFilesGiveTheStatedCost(t *testing.T) {
	for name, test := range map[string]struct {
		edit *strings.Replacer
		// converted is the form that small.ectt is first given, if any.
		converted, args, form string
		want                  []int
	}{
		"a standard form":      {cramped, "small.ctt", "small.ctt --top 3", ".ctt", []int{7, 7, 12, 2}},
		"a workbook":           {cramped, "small.xlsx", "small.xlsx --top 1", ".xlsx", []int{7, 2}},
		"weights of one's own": {cramped, "", "small.ectt --top 1 --formulation UD1 --weight min_working_days=20", ".xlsx", []int{11, 1}},
		"rules":                {cramped, "", "rules.json", ".json", []int{0}},
		"no timetable":         {crowded, "", "small.ectt", ".ectt", []int{15}},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorkplace(t)
			if w.edit("small.ectt", test.edit); test.converted != "" {
				w.must(w.pincer("convert", "small.ectt", test.converted).Run())
			}
			said, costs := w.advise(nil, strings.Fields(test.args)...)
			if !slices.Equal(costs, test.want) || !said.Advice.Complete || filepath.Ext(said.Changes[0].Instance) != test.form {
				t.Errorf("got the costs %v in %+v, want %v in %s files", costs, said, test.want, test.form)
			}
		})
	}
}
