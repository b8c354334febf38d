package bounds

// The default schedule. Every job is listed at the start, and its weight says when it runs:
//
//  1. The room part, and cores on each component of the time part. Column generation joins in on a
//     component that cores do not finish at once, and the one that is gaining gets most time.
//     Either gives way once the other has proved what it aims at. Columns count seats too, if the room part is zero.
//  2. Once the time part is settled, timetables are made from its optimal periods.
//  3. If those do not meet the bound, rooms and periods interact, and the exact stage joins in.
//
// Where a rule keeps lectures in their places, the exact stage also runs first.
//
// Beside them, a plain search for any timetable runs for as long as nobody has one.
//
// Where memory is short, that search, the room part and cores are the last to give way.

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/conflict"
	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/partition"
	"github.com/pincer-timetabling/pincer/bounds/internal/programs"
	"github.com/pincer-timetabling/pincer/bounds/internal/turns"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

const (
	// coresHeadStart is enough for cores to finish most components on their own.
	coresHeadStart = time.Second
	// exactHeadStartPerLecture is how long leads run before the exact stage, by the instance's size.
	exactHeadStartPerLecture = 3 * time.Millisecond
	// programsHeadStart is how long the exact stage runs before integer programs join it. They are
	// slow, but they can count, which clause learning cannot.
	programsHeadStart = 3 * time.Second
	// keepHeadStart is enough for the exact stage to finish most repairs on its own.
	keepHeadStart = 3 * time.Second
	// manyCurricula is the size from which a component's cores are quicker to find piece by piece.
	manyCurricula = 300
	// sideWeight is for a job that seldom decides a run.
	sideWeight = 0.3
)

func (r *run) schedule() {
	rooms, periods := r.splitCost()
	maker := &leadMaker{run: r}
	r.add(catalog.Rooms, maker.planRooms, rooms).Essential = true

	r.splitTime(periods)
	timeAndSeats, stability := r.splitStages()
	r.seatComponents(timeAndSeats)
	var timeJobs []*turns.Job
	for _, c := range r.components {
		timeJobs = append(timeJobs, r.contest(c, func(ctx context.Context, account *ledger.Account) error {
			if rooms.Value() == 0 { // or else columns with seats would not add to it
				stability.Raise(ledger.Claim{Method: catalog.Rooms, Counts: instance.RoomTerms()})
				account = c.seated
			}
			return c.dayColumns(ctx, account)
		})...)
	}
	feasibility := r.add(conflict.Method, r.anyTimetable, r.whole)
	feasibility.Moot, feasibility.Essential = func() bool { return r.link.State().HasBest }, true

	leads := r.add("the search for leads", maker.makeLeads, periods)
	leads.Weight = func() float64 {
		if slices.ContainsFunc(timeJobs, func(job *turns.Job) bool { return !job.Ended() }) {
			return 0
		}
		if !maker.tried.Load() {
			return gainingWeight
		}
		return 1
	}
	exact := r.add(catalog.Exact, r.exact, r.whole)
	exact.Weight = after(leads, time.Duration(r.whole.Instance().Lectures())*exactHeadStartPerLecture, func() float64 {
		if leader, value := r.whole.Leader(); leader == catalog.Exact && value > rooms.Value()+periods.Value() {
			return gainingWeight // no lead can meet the bound any more
		}
		return 1
	})

	r.add(catalog.Rooms, programs.Rooms, stability).Weight = after(exact, programsHeadStart, constant(sideWeight))
	r.add(catalog.TwoStage, programs.TwoStage, timeAndSeats).Weight = after(exact, programsHeadStart, constant(sideWeight))
	if r.whole.Instance().Lectures() <= smallComponent {
		r.add(catalog.Monolithic, programs.Monolithic, r.whole).Weight = after(exact, programsHeadStart, constant(sideWeight))
	}
	if r.whole.Instance().Keeps() {
		r.putExactFirst(feasibility)
	}
}

// putExactFirst runs the exact stage from nothing, ahead of all other jobs but one. A rule that keeps
// lectures in their rooms and periods ties the two parts together, and leaves little to search.
func (r *run) putExactFirst(exempt *turns.Job) {
	others := r.jobs
	first := r.add(catalog.Exact, func(ctx context.Context, account *ledger.Account) error {
		return r.exactFrom(ctx, account, nil)
	}, r.whole)
	first.Weight = constant(2 * gainingWeight)
	for _, job := range others {
		if job.Weight == nil {
			job.Weight = constant(1)
		}
		if job != exempt {
			job.Weight = after(first, keepHeadStart, job.Weight)
		}
	}
}

// contest adds the methods that compete on a component, and returns those that leads wait for.
func (r *run) contest(c *component, dayColumns method) []*turns.Job {
	search, columns := r.enter(catalog.Cores, c.cores, c), r.enter(catalog.DayColumns, dayColumns, c)
	search.Essential, search.Moot = true, c.surpassed
	if len(c.Instance().Curricula) < manyCurricula {
		search.Weight = c.unlessOutdone(search, c.whileGaining(search))
		columns.Weight = after(search, coresHeadStart, c.behindLadder(search, c.unlessOutdone(columns, c.whileGaining(columns))))
		return []*turns.Job{search}
	}
	// A cut counts for nothing until most of its pieces are solved, so gain is no guide here.
	pieces := r.enter(catalog.Partition, func(ctx context.Context, account *ledger.Account) error {
		return partition.BoundBy(ctx, account, cores.OnPieces())
	}, c)
	pieces.Essential = true
	pieces.Weight = after(search, coresHeadStart, constant(2*gainingWeight))
	columns.Weight = after(search, coresHeadStart, constant(laggingWeight))
	return []*turns.Job{search, pieces}
}

// anyTimetable sends a feasible timetable, or proves that there is none.
func (r *run) anyTimetable(ctx context.Context, account *ledger.Account) error {
	found, err := conflict.Search(ctx, account.Instance())
	if errors.Is(err, conflict.ErrNoTimetable) {
		account.Refute(conflict.Method)
		return nil
	} else if err == nil {
		r.link.Send(host.Update{Source: conflict.Method, Timetable: found})
	}
	return err
}
