package cores

import (
	"context"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
)

// retrace proves again those cores of an earlier run that the search does not yet have, and stops at the first
// that it cannot. It reports whether it has come to that run's ladder.
func (s *search) retrace(ctx context.Context, earlier Outline) (ladder bool) {
	for _, found := range earlier.cores[min(len(s.cores), len(earlier.cores)):] {
		if found.grain > 0 {
			return s.canTotal()
		}
		var members []*soft
		var lits []sat.Lit
		for _, w := range found.wishes {
			member := s.byWish[w]
			if member == nil || member.weight == 0 || slices.Contains(members, member) {
				return false
			}
			members, lits = append(members, member), append(lits, member.lit)
		}
		if members == nil || s.Solve(ctx, lits, retraceConflicts) != sat.Unsatisfiable {
			return false
		}
		s.relax(members)
		s.admit()
		s.raised()
	}
	return false
}

// retraceConflicts is generous, as the solver lacks what it learned while it looked for the cores.
const retraceConflicts = 50 * stallConflicts

// rung returns the grains that the outline's ladder has proved, each of which is booked as a core.
func (o Outline) rung() int {
	total := slices.IndexFunc(o.cores, func(c core) bool { return c.grain > 0 })
	if total < 0 {
		return 0
	}
	return len(o.cores) - 1 - total
}
