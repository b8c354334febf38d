package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"io"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
	"github.com/pincer-timetabling/pincer/timetable"
)

// disruption changes a copy of a problem at random. It need not break the published timetable.
type disruption struct {
	name  string
	apply func(random *rand.Rand, p *timetable.Problem, published timetable.Timetable)
}

// disruptions are those of Lindahl, Stidsen and Sørensen, who also draw until the timetable is broken.
// Their added curriculum pays no penalties and this one does, which has no bearing on the fewest changes.
var disruptions = []disruption{
	{"lecture", func(random *rand.Rand, p *timetable.Problem, published timetable.Timetable) {
		at := published[random.IntN(len(published))]
		closePeriod(&p.Courses[at.Course], at.Period)
	}},
	{"room", func(random *rand.Rand, p *timetable.Problem, _ timetable.Timetable) {
		rule, day := timetable.Rule{Kind: "room_closed", Rooms: []int{random.IntN(len(p.Rooms))}}, random.IntN(p.Days)
		for slot := range p.PeriodsPerDay {
			rule.Periods = append(rule.Periods, p.Period(day, slot))
		}
		p.Rules = append(slices.Clip(p.Rules), rule)
	}},
	{"period", func(random *rand.Rand, p *timetable.Problem, _ timetable.Timetable) {
		period := random.IntN(p.Periods())
		for c := range p.Courses {
			closePeriod(&p.Courses[c], period)
		}
	}},
	{"curriculum", func(random *rand.Rand, p *timetable.Problem, _ timetable.Timetable) {
		courses := random.Perm(len(p.Courses))[:min(4, len(p.Courses))]
		p.Curricula = append(slices.Clip(p.Curricula), timetable.Curriculum{Name: "added", Courses: courses})
	}},
}

func closePeriod(course *timetable.Course, period int) {
	course.Unavailable = append(slices.Clip(course.Unavailable), period)
}

// disrupted returns the first draw that breaks the published timetable, however hard or easy it is to mend.
func (d disruption) disrupted(j job, published timetable.Timetable) (*timetable.Problem, error) {
	const mostDraws = 10_000
	name := fnv.New64a()
	fmt.Fprint(name, j.name, d.name)
	random := rand.New(rand.NewPCG(j.Seed, name.Sum64()))
	for range mostDraws {
		p := *j.problem
		p.Courses = slices.Clone(p.Courses)
		d.apply(random, &p, published)
		if score, err := timetable.Evaluate(&p, j.formulation, published); err != nil || !score.Feasible() {
			return &p, err
		}
	}
	return nil, fmt.Errorf("no disruption of the kind %q breaks the timetable of %s", d.name, j.name)
}

// repaired is what pincer repair --json says.
type repaired struct {
	Status       host.Status
	Cost         *int
	Changes      int
	ChangesBound int `json:"changes_lower_bound"`
	Seconds      float64
	Repair       annex.Repair
}

// provedAfter returns when the fewest changes, or that there is no timetable, were proved, or nil.
func (r *repaired) provedAfter() *float64 {
	if r.Status == host.Infeasible {
		return &r.Seconds
	}
	return r.Repair.FewestProvedSeconds
}

func (r *repaired) cells() string {
	if r.Cost == nil {
		return fmt.Sprintf("%s | | %s | | |", r.Status, seconds(r.provedAfter()))
	}
	last := r.Repair.TradeOffs[len(r.Repair.TradeOffs)-1]
	return fmt.Sprintf("%d | %d | %s | %d | %d | %d at %d", r.Changes, r.ChangesBound, seconds(r.provedAfter()), *r.Cost, r.Repair.CostBound, last.Cost, last.MaxChanges)
}

const repairHeading = `| Instance | Disruption | Changes | At least | Proved after, s | Cost | Within them at least | With more changes |
| --- | --- | ---: | ---: | ---: | ---: | ---: | ---: |
`

// raceRepairs repairs each disruption of each instance's published timetable.
func raceRepairs(ctx context.Context, o *options, out io.Writer) error {
	cases, proved, cheapest, slowest := 0, 0, 0, 0.0
	fmt.Fprint(out, repairHeading)
	for _, in := range o.instances {
		j, err := o.prepare(in)
		if err != nil {
			return err
		}
		for _, d := range disruptions {
			said, err := d.repair(ctx, j)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return fmt.Errorf("%s, %s: %w", in.name, d.name, err)
			}
			fmt.Fprintf(out, "| %s | %s | %s |\n", in.name, d.name, said.cells())
			if cases++; said.provedAfter() != nil {
				proved, slowest = proved+1, max(slowest, *said.provedAfter())
			}
			if said.Repair.Proved {
				cheapest++
			}
		}
	}
	fmt.Fprintf(out, "\nThe fewest changes, or that there is no timetable, are proved in %d of %d cases, each within %s s.\n", proved, cases, seconds(&slowest))
	if !o.untilFewest {
		fmt.Fprintf(out, "The cheapest such repair is proved in %d.\n", cheapest)
	}
	return nil
}

// repair makes one run, and holds its timetable to the cost and the changes that it states.
func (d disruption) repair(ctx context.Context, j job) (said repaired, err error) {
	old, path, mended := filepath.Join(j.data, "timetables", j.name+"-best.sol"), j.file(d.name+".json"), j.file(d.name+".sol")
	published, _, err := format.ReadTimetable(old, j.problem)
	if err != nil {
		return said, err
	}
	if j.problem, err = d.disrupted(j, published); err != nil {
		return said, err
	}
	if _, err := format.WriteInstance(path, j.problem); err != nil {
		return said, err
	}
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	run := process{args: []string{"repair", path, old, "-o", mended}, log: j.file(d.name + ".log")}
	if j.untilFewest {
		run.args, run.overhear = append(run.args, "--quiet", "--events", "/dev/stderr"), onFewest(interrupt)
	}
	if err := j.ask(ctx, run, &said); err != nil || said.Cost == nil {
		return said, err
	}
	t, _, err := format.ReadTimetable(mended, j.problem)
	if err == nil {
		_, err = verifiedCost(j, solver{role: ours}, answer{timetable: t, cost: said.Cost})
	}
	if lacking := slices.DeleteFunc(published, func(at timetable.Lecture) bool { return slices.Contains(t, at) }); len(lacking) != said.Changes {
		err = errors.Join(err, fmt.Errorf("the timetable has %d changes, not %d", len(lacking), said.Changes))
	}
	return said, err
}

var changesAndBound = regexp.MustCompile(`"source":"([\d,]+) changes?, at least (\d+)[";]`)

// onFewest is called when the events that are written to it show that the fewest changes are proved.
type onFewest func()

func (proved onFewest) Write(events []byte) (int, error) {
	for _, figures := range changesAndBound.FindAllStringSubmatch(string(events), -1) {
		if strings.ReplaceAll(figures[1], ",", "") == figures[2] {
			proved()
		}
	}
	return len(events), nil
}
