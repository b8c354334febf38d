package record_test

import (
	"bytes"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/timetable"
)

// sample is the result that testdata/version1.json holds.
func sample(tb testing.TB) *host.Result {
	p := &timetable.Problem{
		Name: "Small", Days: 2, PeriodsPerDay: 2,
		Courses: []timetable.Course{{Name: "Linear <algebra>", Teacher: "Noether", Lectures: 2, MinWorkingDays: 2, Students: 35}},
		Rooms:   []timetable.Room{{Name: "hall", Capacity: 30}, {Name: "lab", Capacity: 20}},
	}
	f, err := timetable.UD2().WithWeight(timetable.RoomStability, 3)
	if err != nil {
		tb.Fatal(err)
	}
	t := timetable.Timetable{{Room: 0, Period: 1}, {Room: 1, Period: 2}}
	score, err := timetable.Evaluate(p, f, t)
	if err != nil {
		tb.Fatal(err)
	}
	reason := host.Reason{Points: 10, Terms: []timetable.Term{timetable.RoomCapacity}, Courses: []string{"Linear <algebra>"}, Rooms: []string{"hall"}}
	return &host.Result{
		Problem: p, Formulation: f, Seed: 1<<64 - 1, Status: host.Feasible, StopReason: host.TimeLimit,
		Timetable: t, Score: score, TimetableSource: "annealing", BoundSource: "pincer-bound", BoundAttained: true,
		Bound: host.Bound{
			Parts:   []host.Part{{Name: "rooms", Method: "rooms", Value: 10, Reasons: []host.Reason{reason}}},
			Omitted: []timetable.Term{timetable.MinWorkingDays},
		},
		History: []host.Progress{
			{Elapsed: time.Millisecond, Source: "rooms", Bound: 10},
			{Elapsed: time.Second, Source: "annealing", HasCost: true, Cost: 23, Bound: 10},
		},
		Warnings: []string{"other failed: crashed"}, Failed: []string{"other"},
		Versions: map[string]string{"pincer": "v1.0.0"}, Elapsed: 1500 * time.Millisecond,
	}
}

func written(tb testing.TB, result *host.Result) string {
	var text strings.Builder
	if err := record.Write(&text, result); err != nil {
		tb.Fatal(err)
	}
	return text.String()
}

func TestAResultReadsBackTheSame(t *testing.T) {
	// The fixture is never written again: every later release must read it as it is.
	fixture, err := os.ReadFile("testdata/version1.json")
	if err != nil {
		t.Fatal(err)
	}
	now := written(t, sample(t))
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(now)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"version 1": string(fixture), "this version": now, "UTF-16": wide, "a byte-order mark": "\ufeff" + now,
		"an unknown field": strings.Replace(now, `"seed"`, `"novelty": [1], "seed"`, 1),
	} {
		if got, err := record.Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, sample(t)) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestAResultWithoutATimetableReadsBack(t *testing.T) {
	result := sample(t)
	result.Timetable, result.Score, result.History, result.Bound = nil, timetable.Score{}, nil, host.Bound{}
	result.Status, result.Infeasibility = host.Infeasible, &host.Infeasibility{Method: "cores"}
	text := written(t, result)
	for _, field := range []string{`"cost": null`, `"gap": null`, `"lower_bound": 0`, `"bounds": []`, `"causes":[]`} {
		if !strings.Contains(text, field) {
			t.Errorf("%s is not in\n%s", field, text)
		}
	}
	if got, err := record.Read(strings.NewReader(text)); err != nil || got.Status != host.Infeasible || got.Timetable != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWhatIsNewerOrInconsistentIsRefused(t *testing.T) {
	text := written(t, sample(t))
	for _, test := range []struct {
		changes []string
		phrase  string
	}{
		{[]string{`"version": 1`, `"version": 3`, `"feasible"`, `{}`}, "use a newer Pincer"},
		{[]string{`"status"`, `"state"`}, "not a saved result"},
		{[]string{`"gap": 13,`, `"gap": 13`}, "line 9"},
		{[]string{`"gap": 13`, `"gap": "13"`}, "line 8"},
		{[]string{`"instance"`, `"other"`}, "no instance"},
		{[]string{`"UD2"`, `"UD9"`}, "unknown formulation"},
		{[]string{`"cost": 23`, `"cost": 22`}, "its timetable costs 23"},
		{[]string{`"cost": 23`, `"cost": null`}, "or none of them"},
		{[]string{`"room_capacity":1,`, `"room_capacity":2,`}, "its timetable costs 43"},
		{[]string{`"room_capacity":20`, `"room_capacity":19`}, "costs by term"},
		{[]string{`"gap": 13`, `"gap": 0`}, "differ by 13"},
		{[]string{`"lower_bound": 10`, `"lower_bound": 23`}, "add up to 10"},
		{[]string{`"points":10`, `"points":9`}, "do not add up"},
		{[]string{`"points":10`, `"points":30`, `"value":10`, `"value":30`, `"lower_bound": 10`, `"lower_bound": 30`}, "above its cost"},
		{[]string{`"feasible"`, `"optimal"`}, `status "optimal"`},
		{[]string{`"feasible"`, `"infeasible"`}, `status "infeasible"`},
		{[]string{`"feasible"`, `"splendid"`}, `status "splendid"`},
		{[]string{`"room":"lab"`, `"room":"attic"`}, "attic"},
		{[]string{`"day":1,"period":0`, `"day":0,"period":2`}, "not in its instance"},
		{[]string{`"day":1,"period":0`, `"day":0,"period":1`}, "infeasible"},
		{[]string{`"cost":23`, `"cost":5`}, "history"},
		{[]string{`"seconds": 1.5`, `"seconds": 1e300`}, "seconds"},
	} {
		_, err := record.Read(strings.NewReader(strings.NewReplacer(test.changes...).Replace(text)))
		if err == nil || !strings.Contains(err.Error(), test.phrase) {
			t.Errorf("after %q: got %v, want %q", test.changes, err, test.phrase)
		}
	}
}

func TestAResultWithRulesReadsBackAndIsHeldToThem(t *testing.T) {
	// This fixture too is never written again.
	fixture, err := os.ReadFile("testdata/version2.json")
	if err != nil {
		t.Fatal(err)
	}
	result, err := record.Read(bytes.NewReader(fixture))
	if err != nil {
		t.Fatal(err)
	}
	if result.Score.Cost != 5 || result.Timetable[3].Room != timetable.None || len(result.Notes) != 1 || len(result.Problem.Rules) != 3 {
		t.Errorf("got %+v", result)
	}
	text := written(t, result)
	if again, err := record.Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(again, result) {
		t.Errorf("got %+v, %v", again, err)
	}
	for _, test := range []struct{ old, changed, phrase string }{
		{`"max_days":3`, `"max_days":2`, "costs by term"},
		{`"max_days":3`, `"max_days":3,"min_days":1`, "costs by term"},
		{`"count":1,"weight":3`, `"count":2,"weight":3`, "costs by rule"},
		{`"room":null`, `"room":"hall"`, "infeasible"},
		{`"room":"lab"`, `"room":null`, "room"},
		{`"rules":[{"rule":1,`, `"rules":[{"rule":7,`, "its bound"},
	} {
		_, err := record.Read(strings.NewReader(strings.Replace(text, test.old, test.changed, 1)))
		if err == nil || !strings.Contains(err.Error(), test.phrase) {
			t.Errorf("with %s: got %v, want %q", test.changed, err, test.phrase)
		}
	}
}

func TestAdviceAndARepairReadBack(t *testing.T) {
	// Nor are these fixtures written again.
	read := func(name string) *host.Result {
		fixture, err := os.ReadFile("testdata/" + name)
		if err != nil {
			t.Fatal(err)
		}
		result, err := record.Read(bytes.NewReader(fixture))
		if err != nil {
			t.Fatal(err)
		}
		if again, err := record.Read(strings.NewReader(written(t, result))); err != nil || !reflect.DeepEqual(again, result) {
			t.Errorf("%s: got %+v, %v", name, again, err)
		}
		return result
	}
	if a := annex.Of[annex.Advice](read("advice.json").Annex); !a.Complete || len(a.Changes) != 2 || a.Changes[0].Bound != 2 || a.Changes[0].Instance == "" {
		t.Errorf("got %+v", a)
	}
	if r := annex.Of[annex.Repair](read("repair.json").Annex); !r.Proved || r.Changes != 2 || r.ChangesBound != 2 || r.Moves[0].From.Room != "lab" || r.TradeOffs[0].Cost != 12 {
		t.Errorf("got %+v", r)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(written(f, sample(f))))
	f.Add([]byte(`{"version":1,"status":"unknown"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := record.Read(bytes.NewReader(data))
		if err != nil {
			return
		}
		if result.Status == host.Optimal && result.Score.Cost != result.Bound.Value() {
			t.Error("a false optimum was accepted")
		}
		if _, err := record.Read(strings.NewReader(written(t, result))); err != nil {
			t.Errorf("what was accepted does not read back: %v", err)
		}
	})
}
