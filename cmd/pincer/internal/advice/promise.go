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
	paid := s.penalties(t)
	proved, lost := make([]int, s.considered), make([]int, s.considered)
	for id := range s.considered {
		proved[id], lost[id] = s.stake(&s.requests[id], t.shares), s.stake(&s.requests[id], paid)
		if order = append(order, id); s.requests[id].soft && lost[id] > 0 {
			sure = append(sure, id)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return slices.Compare([]int{proved[b], lost[b]}, []int{proved[a], lost[a]}) })
	slices.SortStableFunc(sure, func(a, b int) int { return lost[b] - lost[a] })
	return order, sure
}

// stake returns the points of some shares that a request bears on directly.
func (l *layout) stake(r *request, shares []share) (points int) {
	alone := []*request{r}
	for i := range shares {
		switch s := &shares[i]; {
		case r.soft:
			points += s.points - l.left(s, alone)
		case len(r.courses) == 0 && s.ofRooms, slices.ContainsFunc(r.courses, s.members.Has):
			points += s.points
		}
	}
	return points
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
