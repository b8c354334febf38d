package cores

import (
	"sync"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Findings are what a search on one component has found, in a form that a search on the whole instance
// can take over: a core of a relaxation is a core of the whole. Any goroutine may use it.
type Findings struct {
	mu      sync.Mutex
	outline Outline
	periods timetable.Timetable // an optimal choice, without rooms, once the search has ended
}

func (f *Findings) record(s *search) Outline {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, tally := range s.tallies[len(f.outline.owners):s.penalties] {
		f.outline.owners = append(f.outline.owners, tally.owner)
	}
	for _, course := range s.In.Courses[len(f.outline.Courses):] {
		f.outline.Courses = append(f.outline.Courses, course.Origin)
	}
	f.outline.cores = s.cores
	return f.outline
}

func (f *Findings) finish(periods timetable.Timetable) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.periods = periods
}

// Periods returns the component's optimal periods, without rooms, or nil if the search has not ended.
func (f *Findings) Periods() timetable.Timetable {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.periods
}

// replay relaxes the cores found on disjoint components without proving them again.
func (s *search) replay(known []*Findings) {
	byOwner := make(map[owner]int, s.penalties)
	for t, tally := range s.tallies[:s.penalties] {
		byOwner[tally.owner] = t
	}
	for _, findings := range known {
		findings.mu.Lock()
		owners, cores := findings.outline.owners, findings.outline.cores
		findings.mu.Unlock()

		var ours []int // by their tally
		for _, owner := range owners {
			t, found := byOwner[owner]
			if !found {
				panic("cores: the findings are not from a part of this instance")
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
	if found.grain > 0 {
		s.total(ours, found.grain)
		return
	}
	members := make([]*soft, len(found.wishes))
	for i, w := range found.wishes {
		members[i] = s.softOf(wish{ours[w.tally], w.level})
	}
	s.relax(members)
}
