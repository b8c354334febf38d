package heuristics

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The sources that timetables are sent under.
const (
	source             = "annealing"
	constructionSource = "construction"
	polishSource       = "polishing"
)

const (
	// firstRoundPerLecture makes the first round just long enough for an easy instance.
	firstRoundPerLecture = 500 * time.Microsecond
	// roundGrowth is how much longer each round is than the last.
	roundGrowth = 4
	// longestRound is where growth stops in a run without a time limit.
	longestRound = 20 * time.Minute
	// freePolish is how long polishing may run before it must share the time equally.
	freePolish = 20 * time.Second
	// offerEvery spaces out timetables that do not close the gap, as the host scores each one.
	offerEvery = 100 * time.Millisecond
)

// search is the annealing on one core.
type search struct {
	tables             *anneal.Tables
	link               host.Link
	index              int // it runs while the annealer has more cores than this
	seeds              *rand.PCG
	explorer, polisher *anneal.State

	reached             int     // the least cost of the timetables that the explorer no longer holds
	speed               float64 // of the last round with rooms, in proposals a nanosecond
	leads               int     // how many the run had seen at the last polish
	polishes            int
	explored, polishing time.Duration
	lastOffer           time.Time
}

func newSearch(tables *anneal.Tables, link host.Link, index int, seed uint64) *search {
	seeds := rand.NewPCG(seed, uint64(index))
	return &search{
		tables: tables, link: link, index: index, seeds: seeds, reached: math.MaxInt,
		explorer: anneal.NewState(tables, seeds.Uint64()), polisher: anneal.NewState(tables, seeds.Uint64()),
	}
}

func (s *search) run(ctx context.Context) {
	given := s.link.State()
	if !s.start(ctx) {
		return
	}
	if given.HasBest && given.Leads == 0 {
		s.polish(ctx, given.Best)
	}
	length := time.Duration(s.tables.Lectures()) * firstRoundPerLecture
	if length == 0 {
		return
	}
	s.explore(ctx, fitRound(ctx, length))
	for sketching := s.tables.CanSketch(); ctx.Err() == nil; {
		if length = min(length*roundGrowth, longestRound); sketching {
			sketching = s.sketch(ctx, fitRound(ctx, length))
		} else {
			s.explore(ctx, fitRound(ctx, length))
		}
	}
}

// fitRound returns the length of a round. If the time limit would cut the next one short, this one
// is the last and takes all the time there is.
func fitRound(ctx context.Context, length time.Duration) time.Duration {
	deadline, limited := ctx.Deadline()
	if left := time.Until(deadline); limited && left < length*(2+roundGrowth) {
		return max(left-left/100, time.Millisecond)
	}
	return length
}

// ownBest returns the least cost that the search has reached without a lead.
func (s *search) ownBest() int { return min(s.reached, s.explorer.BestCost()) }

// start gives the explorer a feasible timetable: its own, or else the first that the run finds.
func (s *search) start(ctx context.Context) bool {
	if s.explorer.Construct(func() bool { return s.await(ctx) && !s.link.State().HasBest }) {
		s.link.Send(host.Update{Source: constructionSource, Timetable: s.explorer.Best()})
		return true
	}
	state := s.link.State()
	if state.HasBest {
		s.explorer.Load(state.Best)
	}
	return state.HasBest
}

// explore runs one round with rooms.
func (s *search) explore(ctx context.Context, length time.Duration) {
	start, before, proposals := time.Now(), s.explored, 0
	for progress := 0.0; progress < 1 && s.await(ctx); progress = float64(time.Since(start)) / float64(length) {
		began := time.Now()
		s.explorer.Run(s.tables.Explore(progress), anneal.Batch)
		s.explored, proposals = s.explored+time.Since(began), proposals+anneal.Batch
		s.offerIfDue(s.explorer, source)
		s.polishIfDue(ctx)
	}
	s.speed = float64(proposals) / float64(s.explored-before+1)
	s.offer(s.explorer, source)
}

// polishIfDue polishes a new lead or, while leads do better than exploring, the run's best.
func (s *search) polishIfDue(ctx context.Context) {
	switch state := s.link.State(); {
	case s.polishing > freePolish+s.explored:
	case state.Leads != s.leads:
		s.leads = state.Leads
		s.polish(ctx, state.Lead)
	case state.HasBest && s.polishes > 0 && state.Cost < s.ownBest():
		s.polish(ctx, state.Best)
	}
}

func (s *search) polish(ctx context.Context, lead timetable.Timetable) {
	s.polisher.Load(lead)
	s.runPolish(ctx, s.polisher, s.polishes, polishSource, func(took time.Duration) { s.polishing += took })
	s.polishes++
}

// runPolish gives a state its nth polish and offers the result. It reports each batch's time.
func (s *search) runPolish(ctx context.Context, state *anneal.State, n int, source string, batchTook func(time.Duration)) {
	for took := range state.Polish(n) {
		s.offerIfDue(state, source)
		if batchTook(took); !s.await(ctx) {
			break
		}
	}
	s.offer(state, source)
}

func (s *search) offerIfDue(state *anneal.State, source string) {
	if time.Since(s.lastOffer) >= offerEvery || state.BestCost() <= s.link.State().Bound {
		s.offer(state, source)
	}
}

func (s *search) offer(state *anneal.State, source string) {
	if run := s.link.State(); !run.HasBest || state.BestCost() < run.Cost {
		s.link.Send(host.Update{Source: source, Timetable: state.Best()})
		s.lastOffer = time.Now()
	}
}

// await waits until the search has a core, and reports whether the run goes on.
func (s *search) await(ctx context.Context) bool {
	for ctx.Err() == nil {
		state := s.link.State()
		if state.Threads > s.index {
			return true
		}
		select {
		case <-state.Changed:
		case <-ctx.Done():
		}
	}
	return false
}
