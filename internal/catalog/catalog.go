// Package catalog is the one table of bound methods. It feeds the flag, the help and the tests,
// and holds no solver, so the host can use it without cgo.
package catalog

import (
	"fmt"
	"strings"
)

// The names of the methods.
const (
	Split         = "split"
	Rooms         = "rooms"
	Cores         = "cores"
	DayColumns    = "day-columns"
	CourseColumns = "course-columns"
	Surface       = "surface"
	Surface2      = "surface2"
	TwoStage      = "two-stage"
	Partition     = "partition"
	Monolithic    = "monolithic"
	Exact         = "exact"
)

// Method describes a bound method.
type Method struct {
	Name    string
	Summary string
	// NeedsHiGHS says that the method cannot run without the HiGHS library.
	NeedsHiGHS bool
	// KnowsRules says that it leaves out no rule of its part, and not the length of lectures.
	KnowsRules bool
}

// Methods lists every method that can be asked for by name.
func Methods() []Method {
	return []Method{
		{Name: Split, Summary: "the room part plus the time part, by integer programs and column generation", NeedsHiGHS: true},
		{Name: Rooms, Summary: "the room part alone, as an integer program", NeedsHiGHS: true, KnowsRules: true},
		{Name: Cores, Summary: "the time part alone, by unsatisfiable cores", KnowsRules: true},
		{Name: DayColumns, Summary: "the time part alone, by branch and price over whole days", NeedsHiGHS: true},
		{Name: CourseColumns, Summary: "the time part alone, by column generation over courses' weeks", NeedsHiGHS: true},
		{Name: Surface, Summary: "an integer program over periods, with all rooms as one", NeedsHiGHS: true},
		{Name: Surface2, Summary: "an integer program over periods, with large and small rooms", NeedsHiGHS: true},
		{Name: TwoStage, Summary: "an integer program over periods that also charges room capacity", NeedsHiGHS: true},
		{Name: Partition, Summary: "the time part cut into pieces small enough to solve", NeedsHiGHS: true},
		{Name: Monolithic, Summary: "the whole problem as one integer program", NeedsHiGHS: true},
		{Name: Exact, Summary: "the whole problem, by unsatisfiable cores", KnowsRules: true},
	}
}

// Find returns a method by name, in any letter case.
func Find(name string) (Method, error) {
	var names []string
	for _, method := range Methods() {
		if strings.EqualFold(method.Name, name) {
			return method, nil
		}
		names = append(names, method.Name)
	}
	return Method{}, fmt.Errorf("unknown method %q; the methods are %s", name, strings.Join(names, ", "))
}
