package bounds_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/timetable"
)

// linkFunc is a link that gives the prover one core and no news.
type linkFunc func(host.Update)

func (linkFunc) State() host.State         { return host.State{Threads: 1} }
func (f linkFunc) Send(update host.Update) { f(update) }

// One teacher has a course for each of 300 curricula, whose one lecture is isolated wherever it is.
// The whole has too many conflicts to encode in clauses, and each of its pieces is easy.
func TestALargeComponentIsBoundedPieceByPiece(t *testing.T) {
	const curricula, optimum = 300, 2 * 300
	p := &timetable.Problem{Days: 20, PeriodsPerDay: 15, Rooms: []timetable.Room{{Name: "hall"}}}
	for c := range curricula {
		name := fmt.Sprint(c)
		p.Courses = append(p.Courses, timetable.Course{Name: name, Teacher: "Ashby", Lectures: 1})
		p.Curricula = append(p.Curricula, timetable.Curriculum{Name: name, Courses: []int{c}})
	}
	ctx, stop := context.WithTimeout(t.Context(), 2*time.Minute)
	defer stop()
	var last host.Bound
	err := bounds.Prover{}.Prove(ctx, host.Task{Problem: p, Formulation: timetable.UD2()}, linkFunc(func(update host.Update) {
		if update.Infeasibility != nil || update.Warning != "" {
			t.Errorf("got %+v", update)
		}
		if update.Bound != nil {
			if last = *update.Bound; last.Value() >= optimum {
				stop()
			}
		}
	}))
	byPieces := slices.ContainsFunc(last.Parts, func(part host.Part) bool { return part.Method == catalog.Partition })
	if err != nil || last.Value() != optimum || !byPieces {
		t.Errorf("the bound is %d: %+v, %v", last.Value(), last.Parts, err)
	}
}
