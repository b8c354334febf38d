package heuristics

import (
	"context"
	"math"
	"time"

	"github.com/pincer-timetabling/pincer/internal/anneal"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// Sketches are worth making while rooms add no more to them than this share, and a few points.
	roomShare  = 0.05
	roomPoints = 5
	// sketchShare of a round goes to the population, and the rest to finding rooms for its best.
	sketchShare = 0.93
	// restPerHousing spaces out the polishes of sketches that beat the run's best before a round ends.
	restPerHousing = 10
)

// sketch runs one round without rooms, and polishes what it finds. It reports whether the rooms
// added so little that the next round should be another such.
func (s *search) sketch(ctx context.Context, length time.Duration) bool {
	start, cooling := time.Now(), sketchShare*float64(length)
	population := anneal.NewPopulation(s.tables, s.explorer.Best(), s.speed*cooling, s.seeds.Uint64())
	housed, rested := math.MaxInt, start.Add(length/2)
	for progress := 0.0; progress < 1 && s.await(ctx); progress = float64(time.Since(start)) / cooling {
		began := time.Now()
		population.Advance(progress)
		s.explored += time.Since(began)
		if cost := population.BestCost(); began.After(rested) && cost < min(housed, s.link.State().Cost) {
			s.house(ctx, population.Best(), 0)
			housed, rested = cost, time.Now().Add(restPerHousing*time.Since(began))
		}
		s.polishIfDue(ctx)
	}
	s.house(ctx, population.Best(), 0)
	for n := 1; s.explorer.BestCost() > population.BestCost() && time.Since(start) < length && ctx.Err() == nil; n++ {
		s.house(ctx, s.explorer.Best(), n)
	}
	return float64(s.explorer.BestCost()) <= float64(population.BestCost())*(1+roomShare)+roomPoints
}

// house gives a sketch its nth polish, which leaves it in the explorer.
func (s *search) house(ctx context.Context, sketch timetable.Timetable, n int) {
	s.reached = s.ownBest()
	s.explorer.Load(sketch)
	s.runPolish(ctx, s.explorer, n, source, func(took time.Duration) {
		s.explored += took
		s.polishIfDue(ctx)
	})
}
