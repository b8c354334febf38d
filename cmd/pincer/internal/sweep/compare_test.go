package sweep

import (
	"bytes"
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/batch"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// found is a result with these figures, either of which may be unbounded.
func found(bound, cost int, changes ...func(*host.Result)) *host.Result {
	r := &host.Result{Formulation: timetable.UD2(), Status: host.Unknown, Problem: &timetable.Problem{Days: 1, PeriodsPerDay: 1}}
	if bound == unbounded {
		r.Status, r.Infeasibility = host.Infeasible, &host.Infeasibility{Method: "guessing"}
	} else {
		r.Bound.Parts = []host.Part{{Name: "whole", Method: "guessing", Value: bound}}
	}
	if cost != unbounded {
		r.Timetable, r.Score.Cost, r.Status = timetable.Timetable{}, cost, map[bool]host.Status{true: host.Optimal, false: host.Feasible}[bound == cost]
	}
	for _, change := range changes {
		change(r)
	}
	return r
}

func weighted(weight int) func(*host.Result) {
	return func(r *host.Result) { r.Formulation, _ = r.Formulation.WithWeight(timetable.Windows, weight) }
}

func wishing(name string, weight int) func(*host.Result) {
	return func(r *host.Result) {
		r.Problem.Rules = []timetable.Rule{{Kind: "max_days", Name: name, Teacher: "Ng", Value: 1, Weight: weight}}
	}
}

func fet(scale int) func(*host.Result) {
	return func(r *host.Result) {
		r.Scale = scale
		for _, term := range timetable.Terms() {
			r.Formulation, _ = r.Formulation.WithWeight(term, 0)
		}
	}
}

func ignoring(r *host.Result) { r.IgnoredRules = map[string]int{"ConstraintMoonPhase": 1} }

func loaded(t *testing.T) *load.Input {
	in, err := load.Instance("testdata/versions/today.ectt", load.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// compared calls the results a, b, c and so on.
func compared(t *testing.T, results ...*host.Result) *Sweep {
	s := &Sweep{}
	for i, result := range results {
		s.Versions = append(s.Versions, &Version{Input: loaded(t), Name: string(rune('a' + i)), Best: result})
	}
	s.compare()
	return s
}

func TestOnlyBoundsUnderOnePriceListMakeAVersionBetter(t *testing.T) {
	for name, c := range map[string]struct {
		a, b *host.Result
		want relation
	}{
		"a cost below a bound":               {found(0, 4), found(5, 9), better},
		"and without a timetable":            {found(0, 4), found(5, unbounded), better},
		"a cost at a bound":                  {found(5, 5), found(5, 9), unsettled},
		"a cheaper timetable alone":          {found(4, 4), found(3, 90), unsettled},
		"a timetable against none yet":       {found(4, 4), found(0, unbounded), unsettled},
		"equal optima":                       {found(5, 5), found(5, 5), equal},
		"equal gaps":                         {found(4, 5), found(4, 5), unsettled},
		"possible at any price":              {found(0, 90, weighted(1)), found(unbounded, unbounded), better},
		"perhaps also impossible":            {found(0, unbounded), found(unbounded, unbounded), unsettled},
		"both impossible":                    {found(unbounded, unbounded), found(unbounded, unbounded), unsettled},
		"other weights":                      {found(1, 1, weighted(2)), found(5, 5, weighted(1)), incomparable},
		"a wish renamed and repriced":        {found(1, 1, wishing("x", 1)), found(5, 5, wishing("y", 5)), incomparable},
		"a wish dropped":                     {found(1, 1), found(5, 5, wishing("x", 5)), better},
		"a wish made firm":                   {found(1, 1, wishing("x", 1)), found(5, 5, wishing("x", 0)), better},
		"more points that are less":          {found(10, 10, fet(20), wishing("x", 10)), found(2, 2, fet(2), wishing("x", 1)), better},
		"equal at two scales":                {found(10, 10, fet(20)), found(1, 1, fet(2)), equal},
		"one weight at two scales":           {found(1, 1, fet(20), weighted(1)), found(5, 5, fet(2), weighted(1)), incomparable},
		"soft conflicts and points":          {found(1, 1, fet(1)), found(5, 5, fet(0)), incomparable},
		"a cost without some constraints":    {found(1, 1, ignoring), found(5, 5), unsettled},
		"an optimum without them":            {found(5, 5, ignoring), found(5, 5), unsettled},
		"a timetable without them":           {found(1, 1, ignoring), found(unbounded, unbounded), unsettled},
		"a bound without them is still true": {found(1, 1), found(5, 5, ignoring), better},
	} {
		a, b := compared(t, c.a, c.b).Versions[0], compared(t, c.b).Versions[0]
		reverse := cmp.Or(map[relation]relation{better: worse}[c.want], c.want)
		if relate(a, b) != c.want || relate(b, a) != reverse {
			t.Errorf("%s: got relations %d and %d, want %d and %d", name, relate(a, b), relate(b, a), c.want, reverse)
		}
	}
}

func TestTheVerdictClaimsWhatIsProved(t *testing.T) {
	impossible := found(unbounded, unbounded)
	for want, results := range map[string][]*host.Result{
		"“b” is the best version. It costs 4, and no other can cost less than 5.": {found(7, 7), found(3, 4), found(5, 9), impossible},
		"“a” and “c” are equally good. Each costs 4":                              {found(4, 4), found(5, 9), found(4, 4)},
		"“b” is the best version. No other has a timetable.":                      {impossible, found(0, 9)},
		"No version is proved the best. Only “a” or “c” can be.":                  {found(2, 4), found(5, 9), found(3, 6)},
		"No version is proved the best. None can cost less than “a”, but":         {found(4, 4), found(4, 9), found(5, 6)},
		"“a” and “b” put different prices on idle periods.":                       {found(1, 1), found(5, 5, weighted(1))},
		"“a” is not charged for a wish of “b”: teacher Ng: teaching on":           {found(1, 1), found(5, 5, wishing("x", 5))},
		"Remove or replace the constraints":                                       {found(1, 1, ignoring)},
		"No timetable can meet all the requirements of any version.":              {impossible, impossible},
		"No run found a timetable. One may still exist.":                          {impossible, found(3, unbounded)},
		"The best timetable found costs 4. None can cost less than 3.":            {found(3, 4)},
	} {
		if got := compared(t, results...).Summary(); !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}

func merged(t *testing.T, earlier *host.Result, results ...*host.Result) *Version {
	v := &Version{Input: loaded(t), Runs: []Run{{Outcome: batch.Outcome{Err: errors.New("it left no result")}}}}
	for _, result := range results {
		v.Runs = append(v.Runs, Run{Outcome: batch.Outcome{Result: result}})
	}
	v.merge(earlier)
	return v
}

func TestMergingKeepsTheBestOfEachSide(t *testing.T) {
	lenient := func(r *host.Result) { r.Status = host.WithinGap }
	for i, c := range []struct {
		got         *Version
		status      host.Status
		bound, cost int
		refuted     bool
	}{
		{merged(t, nil), host.Unknown, 0, unbounded, false},
		{merged(t, nil, found(1, 7), found(5, 9), found(2, unbounded)), host.Feasible, 5, 7, false},
		{merged(t, found(1, 5), found(5, 9)), host.Optimal, 5, 5, false},
		{merged(t, nil, found(3, unbounded), found(unbounded, unbounded)), host.Infeasible, unbounded, unbounded, false},
		{merged(t, nil, found(1, 7), found(5, 8, lenient)), host.WithinGap, 5, 7, false},
		{merged(t, found(5, 7, lenient), found(1, 9)), host.Feasible, 5, 7, false},
		{merged(t, nil, found(1, 7), found(8, 8)), host.Feasible, 0, 7, true},
		{merged(t, found(unbounded, unbounded), found(7, 7)), host.Feasible, 0, 7, true},
	} {
		if best := c.got.Best; best.Status != c.status || boundOf(best) != c.bound || costOf(best) != c.cost || (c.got.Refuted != nil) != c.refuted {
			t.Errorf("case %d: got %s from %d to %d, and %v", i, best.Status, boundOf(best), costOf(best), c.got.Refuted)
		}
		if c.refuted && slices.ContainsFunc(c.got.Runs, func(run Run) bool { return run.Result != nil && boundOf(run.Result) > 0 }) {
			t.Errorf("case %d: a run keeps its bound", i)
		}
	}
}

func TestAResultOfTwoRunsCanBeSavedAndRead(t *testing.T) {
	text, _ := os.ReadFile("testdata/version1/best/today/result.json")
	solved, err := record.Read(bytes.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	for _, bound := range []int{11, 12, 13} {
		var saved bytes.Buffer
		best := merged(t, nil, withoutBound(solved), found(bound, unbounded)).Best
		if err := record.Write(&saved, best); err != nil {
			t.Fatal(err)
		}
		if read, err := record.Read(&saved); err != nil || costOf(read) != 12 || boundOf(read) != bound%13 {
			t.Errorf("with the bound %d: got %+v, %v", bound, read, err)
		}
	}
}

func TestNamesAreShortAndDistinct(t *testing.T) {
	var versions []*Version
	for _, path := range strings.Fields("x/a.ctt x/lists/ x/b.ctt x/b.xlsx x/c.ctt y/c.ctt x/d.ctt x/D.ctt x/d-1.ctt x/...ctt") {
		versions = append(versions, &Version{Path: path})
	}
	if got := strings.Join(names(New("", versions).Versions), " "); got != "a lists b.ctt b.xlsx x-c y-c d-2 D-3 d-1 version" {
		t.Errorf("got %s", got)
	}
}
