package anneal

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// seatTemperature lets a penalty come and go now and then, which keeps the periods moving.
	seatTemperature = 0.12
	// seatProposalsPerLecture is about a second's work on a faculty. If that fails, more seldom helps.
	seatProposalsPerLecture = 20_000
)

// seating is the mix of moves for [Seat].
var seating = Climate{RoomShare: 0.2, BlockShare: 0.15, ChainShare: 0.5, LeastPrice: strictPrice}

// Seat looks for rooms for a choice of periods that was made without them. It moves lectures
// between periods without raising the time terms, until each has a room that it accepts. It returns
// nil if that takes too long, or proceed returns false.
//
// Seats are counted in lectures here, not in students: a shortage of 80 seats would otherwise buy
// any number of isolated lectures. Spare rooms that no course accepts hold what overflows at first.
func Seat(in *instance.Instance, periods timetable.Timetable, accepts instance.Acceptance, seed uint64, proceed func() bool) timetable.Timetable {
	seated, spare := in.FirstFit(periods)
	lenient := in.Lenient(spare, accepts)
	target := lenient.TimeCost(instance.CourseDays(in.Problem, periods))
	s := NewState(NewTables(lenient), seed)
	s.Load(seated)
	for range 1 + seatProposalsPerLecture*len(periods)/Batch {
		if s.Run(seating.at(seatTemperature*s.timeUnit, 1), Batch); s.bestCost <= target && s.allAccepted() {
			return s.Best()
		}
		if !proceed() {
			break
		}
	}
	return nil
}

func (s *State) allAccepted() bool {
	return !slices.ContainsFunc(s.best, func(at lecture) bool { return s.in.Unsuitable(int(at.course), int(at.room)) })
}
