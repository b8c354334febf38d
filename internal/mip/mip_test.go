package mip

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The models' optima are tested where there is a solver, in bounds/internal/programs.

func randomProblem(seed uint64) (*timetable.Problem, timetable.Formulation) {
	random := rand.New(rand.NewPCG(seed, 1))
	size := testkit.Size{
		Days: 1 + random.IntN(5), Slots: 1 + random.IntN(12), Lectures: 60,
		Courses: 1 + random.IntN(20), Rooms: random.IntN(6), Curricula: random.IntN(12),
	}
	return testkit.RandomProblem(random, size), testkit.RandomFormulation(random)
}

func TestModelsAreWellFormedAndNoLargerThanTheySay(t *testing.T) {
	for seed := range uint64(100) {
		in := instance.New(randomProblem(seed))
		for _, kind := range Kinds() {
			model, err := kind.Build(in, kind.Size(in))
			if err != nil {
				t.Fatal(err)
			}
			names, size := map[label]bool{}, 0
			for _, v := range model.Variables {
				names[v.label] = true
			}
			for _, row := range model.Rows {
				names[row.label] = true
				variables := map[Var]bool{}
				for _, entry := range row.Sum {
					variables[entry.Var] = true
				}
				if size += len(row.Sum); len(variables) < len(row.Sum) {
					t.Errorf("seed %d: %s repeats a variable in %s", seed, kind.Name, row.name())
				}
			}
			if size > kind.Size(in) || len(names) < len(model.Variables)+len(model.Rows) {
				t.Errorf("seed %d: %s has size %d of %d, or repeats a name", seed, kind.Name, size, kind.Size(in))
			}
		}
	}
}

func TestZeroWeightsLeaveOnlyTheHardConstraints(t *testing.T) {
	hard := []string{"lectures", "clique", "rooms", "room", "occupancy", "week"}
	for seed := range uint64(20) {
		in := instance.New(randomProblem(seed)).Only()
		for _, kind := range Kinds() {
			model := kind.build(in)
			soft := slices.ContainsFunc(model.Rows, func(row Row) bool { return !slices.Contains(hard, row.stem) })
			costly := slices.ContainsFunc(model.Variables, func(v Variable) bool { return v.Cost != 0 })
			if soft || costly || model.Constant != 0 || len(model.omitted) > 0 {
				t.Errorf("seed %d: %s charges or omits something", seed, kind.Name)
			}
		}
	}
}

func TestGrownCliquesCoverTheConflictsAndNothingElse(t *testing.T) {
	for seed := range uint64(50) {
		in := instance.New(randomProblem(seed))
		covered := make([][]int, len(in.Courses))
		for _, clique := range grownCliques(in) {
			for i, c := range clique {
				covered[c] = slices.Concat(covered[c], clique[:i], clique[i+1:])
			}
		}
		for c, want := range in.Neighbours() {
			if got := slices.Compact(slices.Sorted(slices.Values(covered[c]))); !slices.Equal(got, want) {
				t.Errorf("seed %d: course %d shares cliques with %v, want %v", seed, c, got, want)
			}
		}
	}
}

func TestAHugeModelIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	p := testkit.RandomProblem(random, testkit.Size{Days: 7, Slots: 20, Courses: 1000, Rooms: 500, Curricula: 10, Lectures: 3000})
	f := testkit.RandomFormulation(random)
	monolithic := Kinds()[slices.Index(Exportable(), "monolithic")]
	if _, err := monolithic.Build(instance.New(p, f), MaxExportSize); !errors.Is(err, instance.ErrTooLarge) {
		t.Errorf("got %v, want too large", err)
	}
}
