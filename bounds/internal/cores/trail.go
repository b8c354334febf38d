package cores

import (
	"sync"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Trail is what a search on one component has found, in a form that a search on the whole instance
// can take over: a core of a relaxation is a core of the whole. Any goroutine may use it.
type Trail struct {
	mu      sync.Mutex
	owners  []owner // of the penalties' tallies; those of the cores follow in order
	cores   []core
	periods timetable.Timetable // an optimal choice, without rooms, once the search has ended
}

func (t *Trail) record(s *search) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, tally := range s.tallies[len(t.owners):s.penalties] {
		t.owners = append(t.owners, tally.owner)
	}
	t.cores = s.cores
}

func (t *Trail) finish(periods timetable.Timetable) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.periods = periods
}

// Periods returns the component's optimal periods, without rooms, or nil if the search has not ended.
func (t *Trail) Periods() timetable.Timetable {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.periods
}

// replay relaxes the cores of trails from disjoint components without proving them again.
func (s *search) replay(trails []*Trail) {
	byOwner := make(map[owner]int, s.penalties)
	for t, tally := range s.tallies[:s.penalties] {
		byOwner[tally.owner] = t
	}
	for _, trail := range trails {
		trail.mu.Lock()
		owners, cores := trail.owners, trail.cores
		trail.mu.Unlock()

		var ours []int // by the trail's tally
		for _, owner := range owners {
			t, found := byOwner[owner]
			if !found {
				panic("cores: a trail is not from a part of this instance")
			}
			ours = append(ours, t)
		}
		for _, core := range cores {
			next := len(s.tallies)
			s.rebook(core, ours)
			ours = append(ours, next)
		}
	}
	s.admit()
}

// rebook books a core of another search, given our tally for each that the other had by then.
func (s *search) rebook(found core, ours []int) {
	if found.pool {
		s.pool(ours)
		return
	}
	members := make([]*soft, len(found.wishes))
	for i, w := range found.wishes {
		members[i] = s.softOf(wish{ours[w.tally], w.level})
	}
	s.relax(members)
}
