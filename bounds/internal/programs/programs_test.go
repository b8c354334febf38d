package programs

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/highs"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/mip"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

type method func(context.Context, *ledger.Account) error

var methods = map[string]method{
	mip.Rooms.Name: Rooms, mip.Time.Name: Time, mip.Surface.Name: Surface,
	mip.Surface2.Name: Surface2, mip.TwoStage.Name: TwoStage, mip.Monolithic.Name: Monolithic,
}

func needHiGHS(tb testing.TB) {
	tb.Helper()
	if _, err := highs.Version(); err != nil {
		tb.Skip(err)
	}
}

func run(t *testing.T, m method, in *instance.Instance) *ledger.Account {
	t.Helper()
	account := ledger.New(in, func() {})
	if err := m(t.Context(), account); err != nil {
		t.Fatal(err)
	}
	return account
}

func refuted(account *ledger.Account) bool {
	_, refuted := account.Refuted()
	return refuted
}

// exhaustive returns a function that finds the least cost without some terms, once for each list.
func exhaustive(p *timetable.Problem, f timetable.Formulation) func(omitted []timetable.Term) (int, bool) {
	known, feasible := map[string]int{}, false
	return func(omitted []timetable.Term) (int, bool) {
		key := fmt.Sprint(omitted)
		if _, done := known[key]; !done {
			known[key], feasible = testkit.Least(p, f, func(penalty timetable.Penalty) bool { return !slices.Contains(omitted, penalty.Term) })
		}
		return known[key], feasible
	}
}

func TestNoMethodExceedsWhatItCountsAndExactOnesMeetIt(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(150) {
		p, f := testkit.Tiny(seed)
		in := instance.New(p, f)
		leastWithout := exhaustive(p, f)
		for name, m := range methods {
			account := run(t, m, in)
			omitted := account.Statement().Omitted
			least, feasible := leastWithout(omitted)
			exact := name == mip.Monolithic.Name ||
				name == mip.TwoStage.Name && in.Weights.Double == 0 ||
				name == mip.Surface.Name && in.Weights.Double == 0 && !in.ForbidsRooms()
			switch {
			case feasible && (refuted(account) || account.Value() > least):
				t.Errorf("seed %d: %s claims %d (refuted: %t), above %d", seed, name, account.Value(), refuted(account), least)
			case exact && feasible && account.Value() != least:
				t.Errorf("seed %d: %s claims %d, want %d", seed, name, account.Value(), least)
			case exact && !feasible && !refuted(account):
				t.Errorf("seed %d: %s does not refute", seed, name)
			case exact && feasible && account.Tight() != (len(omitted) == 0):
				t.Errorf("seed %d: %s omits %v, yet tight is %t", seed, name, omitted, account.Tight())
			}
		}
	}
}

func TestMonolithicIsExactOnLongDays(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		size := testkit.Size{Days: 1 + random.IntN(2), Slots: 7 + random.IntN(2), Courses: 3, Rooms: 1, Curricula: 3, Lectures: 5}
		p, f := testkit.RandomProblem(random, size), testkit.RandomFormulation(random)
		for c := range p.Courses {
			p.Courses[c].Unavailable = slices.Sorted(slices.Values(random.Perm(p.Periods())[:p.Periods()-5]))
		}
		if seed%10 == 0 {
			stretchDays(p)
		}
		optimum, feasible := testkit.Optimum(p, f)
		if account := run(t, Monolithic, instance.New(p, f)); refuted(account) == feasible || feasible && account.Value() != optimum {
			t.Errorf("seed %d: got %d (refuted: %t), want %d (feasible: %t)", seed, account.Value(), refuted(account), optimum, feasible)
		}
	}
}

// stretchDays moves a problem's periods to the end of the longest day that there can be.
func stretchDays(p *timetable.Problem) {
	const slots = timetable.MaxPeriodsPerDay
	shift := slots - p.PeriodsPerDay
	for c := range p.Courses {
		var closed []int
		for period := range p.Days * slots {
			if s := period%slots - shift; s < 0 || slices.Contains(p.Courses[c].Unavailable, period/slots*p.PeriodsPerDay+s) {
				closed = append(closed, period)
			}
		}
		p.Courses[c].Unavailable = closed
	}
	p.PeriodsPerDay = slots
}

// mediumProblem takes HiGHS some work, but is beyond exhaustive search.
func mediumProblem(seed uint64) *instance.Instance {
	random := rand.New(rand.NewPCG(seed, 3))
	p := testkit.RandomProblem(random, testkit.Size{Days: 3, Slots: 3, Courses: 6, Rooms: 2, Curricula: 3, Lectures: 10})
	return instance.New(p, testkit.RandomFormulation(random))
}

func TestMethodsStayTrueWhenCutShort(t *testing.T) {
	needHiGHS(t)
	cut := 0
	for seed := range uint64(4) {
		in := mediumProblem(seed)
		whole := run(t, Monolithic, in)
		for name, m := range methods {
			for _, turns := range []time.Duration{2, 4, 9} {
				var clock time.Duration
				ctx, cancel := pace.WithBudget(pace.WithGate(t.Context(), func() { clock++ }, func() time.Duration { return clock }), turns)
				account := ledger.New(in, func() {})
				err := m(ctx, account)
				cancel()
				if errors.Is(err, context.Canceled) {
					cut++
				} else if err != nil {
					t.Fatal(err)
				}
				if !refuted(whole) && (refuted(account) || account.Value() > whole.Value()) {
					t.Errorf("seed %d: %s claims %d after %d turns, above %d", seed, name, account.Value(), turns, whole.Value())
				}
			}
		}
	}
	if cut == 0 {
		t.Error("no run was cut short")
	}
}

// readBack exports a model and has HiGHS solve the file.
func readBack(t *testing.T, p *timetable.Problem, f timetable.Formulation, name string) (value int, feasible bool) {
	t.Helper()
	model, err := mip.Kinds()[slices.Index(mip.Exportable(), name)].Build(instance.New(p, f), mip.MaxExportSize)
	if err != nil {
		t.Fatal(err)
	}
	file, err := os.Create(filepath.Join(t.TempDir(), "model.mps"))
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(model.WriteMPS(file), file.Close()); err != nil {
		t.Fatal(err)
	}
	solver, err := highs.New()
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	solver.ReadFile(file.Name())
	result, err := solver.SolveMIP(t.Context(), highs.Search{})
	if err != nil && !errors.Is(err, highs.ErrInfeasible) {
		t.Fatal(err)
	}
	return ledger.RoundUp(result.Bound), err == nil
}

func TestHiGHSFindsTheSameValueInAnExportedModel(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(20) {
		p, f := testkit.Tiny(1000 + seed)
		for _, name := range mip.Exportable() {
			account := run(t, methods[name], instance.New(p, f))
			if value, feasible := readBack(t, p, f, name); feasible == refuted(account) || feasible && value != account.Value() {
				t.Errorf("seed %d: %s reads back as %d (feasible: %t), want %d", seed, name, value, feasible, account.Value())
			}
		}
	}
}

// Time stops when its bound meets the annealed cost, so a cost that is too low would make it tight
// too soon.
func TestTimeIsExactWhereRoomsAreNoObstacle(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(100) {
		p, f := testkit.Tiny(2000 + seed)
		in := instance.New(p, f).Only(instance.TimeTerms()...)
		in.Rooms = slices.Repeat(in.Rooms[:1], len(in.Courses))
		got, want := run(t, Time, in), run(t, Surface, in)
		if refuted(got) != refuted(want) || !refuted(want) && (got.Value() != want.Value() || !got.Tight()) {
			t.Errorf("seed %d: got %d (tight: %t), want %d", seed, got.Value(), got.Tight(), want.Value())
		}
	}
}

func TestBoundsStayTrueWithCostsOfVeryDifferentSizes(t *testing.T) {
	needHiGHS(t)
	for seed := range uint64(40) {
		p, f := testkit.Tiny(3000 + seed)
		random := rand.New(rand.NewPCG(seed, 5))
		for c := range p.Courses {
			p.Courses[c].Students = p.Courses[c].Students*50_000 + random.IntN(3)
		}
		for r := range p.Rooms {
			p.Rooms[r].Capacity *= 50_000
		}
		for _, term := range timetable.Terms() {
			if changed, err := f.WithWeight(term, []int{1, timetable.MaxWeight - 1, timetable.MaxWeight}[random.IntN(3)]); err == nil {
				f = changed
			}
		}
		optimum, feasible := testkit.Optimum(p, f)
		for _, name := range []string{mip.Rooms.Name, mip.TwoStage.Name, mip.Monolithic.Name} {
			if account := run(t, methods[name], instance.New(p, f)); feasible && (refuted(account) || account.Value() > optimum) {
				t.Errorf("seed %d: %s claims %d (refuted: %t), above %d", seed, name, account.Value(), refuted(account), optimum)
			}
		}
	}
}

// crowded has a course of two lectures that lacks so many seats in its best room, and a course that
// wants the same room in one of the two periods, at one seat.
func crowded(lacking int) *timetable.Problem {
	return &timetable.Problem{
		Name: "crowded", Days: 1, PeriodsPerDay: 2,
		Rooms: []timetable.Room{{Name: "hall", Capacity: 10}, {Name: "annex", Capacity: 9}},
		Courses: []timetable.Course{
			{Name: "large", Teacher: "Ames", Lectures: 2, Students: 10 + lacking},
			{Name: "small", Teacher: "Birk", Lectures: 1, Students: 10},
		},
	}
}

func TestMonolithicFallsShortByAPointInTenMillionAndThenIsNotTight(t *testing.T) {
	needHiGHS(t)
	f, err := timetable.ParseFormulation("UD2")
	if err == nil {
		f, err = f.WithWeight(timetable.RoomCapacity, 1000)
	}
	if err != nil {
		t.Fatal(err)
	}
	for lacking, short := range map[int]int{4_990: 0, 5_000: 1, 17_000: 3, 900_000: 180} {
		p := crowded(lacking)
		optimum, _ := testkit.Optimum(p, f)
		account := run(t, Monolithic, instance.New(p, f))
		if account.Value() != optimum-short || account.Tight() != (short == 0) {
			t.Errorf("the optimum is %d: got %d (tight: %t), want %d less", optimum, account.Value(), account.Tight(), short)
		}
	}
}
