package advice

import (
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// byPromise orders the requests by the points that they bear on: those of the proof's reasons, and then
// those that the best timetable loses. That is only a guess, so none is left out. It also returns the
// requests that are sure to make that very timetable cheaper, the likely best first.
func (s *search) byPromise(given set) (order, sure []int) {
	t := s.trial(given)
	proved, lost := s.stakes(t.shares), s.stakes(s.penalties(t))
	for id := range s.considered {
		if order = append(order, id); s.requests[id].soft && lost[id] > 0 {
			sure = append(sure, id)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare([]int{proved[b], lost[b]}, []int{proved[a], lost[a]}) })
	slices.SortStableFunc(sure, func(a, b int) int { return lost[b] - lost[a] })
	return order, sure
}

// stakes returns, for each request, the points of some shares that it bears on directly.
func (s *search) stakes(shares []share) []int {
	var ofRooms []int
	byMember, stakes := make([][]int, len(s.Courses)), make([]int, s.considered)
	for i, share := range shares {
		for c := range share.members.All() {
			byMember[c] = append(byMember[c], i)
		}
		if share.ofRooms || slices.Contains(share.terms, timetable.RoomCapacity) {
			ofRooms = append(ofRooms, i)
		}
	}
	for id := range stakes {
		alone, near := s.members(set{id}), ofRooms
		if courses := alone[0].courses; len(courses) > 0 {
			near = nil
			for _, c := range courses {
				near = append(near, byMember[c]...)
			}
			near = sortedSet(near)
		}
		for _, i := range near {
			if stakes[id] += shares[i].points; alone[0].soft {
				stakes[id] -= s.left(&shares[i], alone)
			}
		}
	}
	return stakes
}

// penalties returns those of a trial's timetable, each as a share.
func (s *search) penalties(t *trial) (paid []share) {
	if t.timetable == nil {
		return nil
	}
	problem := s.grant(s.members(t.set))
	score, _ := timetable.Evaluate(problem.Problem, s.formulation, t.timetable) // it has been scored before
	for _, penalty := range score.Penalties {
		reason := host.Reason{Points: penalty.Cost, Terms: []timetable.Term{penalty.Term}}
		switch {
		case penalty.Rule != timetable.None:
			reason.Rules = []host.Charge{{Rule: penalty.Rule, Bearer: penalty.Bearer}}
		case penalty.Course != timetable.None:
			reason.Courses = []string{s.Courses[penalty.Course].Name}
		default:
			reason.Curricula = []string{s.Curricula[penalty.Curriculum].Name}
		}
		share := s.share(reason, problem.origins)
		share.ofRooms = terms.Table[penalty.Term].Part != terms.Time
		paid = append(paid, share)
	}
	return paid
}
