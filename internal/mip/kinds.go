package mip

import (
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Kind is one way to model an instance. Every feasible timetable maps to a solution that costs no
// more than the timetable does, so the model's optimum is a lower bound.
type Kind struct {
	Name  string
	size  func(*instance.Instance) int
	build func(*instance.Instance) *Model
}

// The models.
var (
	// Rooms ignores periods: see [RoomModel].
	Rooms = Kind{catalog.Rooms, roomsSize, func(in *instance.Instance) *Model { return buildRooms(in, WholeScope(in)).Model }}
	// Time ignores rooms. It is the descriptive model of Cacchiani, Caprara, Roberti and Toth.
	Time = Kind{"time", timeSize, buildTime}
	// Surface is Burke, Mareček, Parkes and Rudová's: Time, with no more lectures at once than rooms.
	Surface = Kind{catalog.Surface, surfaceSize, buildSurface}
	// Surface2 is theirs too. It sends each lecture to the large or to the small rooms.
	Surface2 = Kind{catalog.Surface2, surface2Size, buildSurface2}
	// TwoStage is Lach and Lübbecke's first stage: periods, charged with the least that the rooms
	// of each period can cost.
	TwoStage = Kind{catalog.TwoStage, twoStageSize, buildTwoStage}
	// Monolithic chooses a period and a room for every lecture. Its optimum is that of a problem without rules.
	Monolithic = Kind{catalog.Monolithic, monolithicSize, buildMonolithic}
)

// Kinds lists the models.
func Kinds() []Kind { return []Kind{Rooms, Time, Surface, Surface2, TwoStage, Monolithic} }

// Size returns an upper limit on the model's number of coefficients, without building it.
func (k Kind) Size(in *instance.Instance) int { return k.size(in) }

// Build returns the model, unless its size is above a limit.
func (k Kind) Build(in *instance.Instance, limit int) (*Model, error) {
	if err := checkSize(k.Name, k.size(in), limit); err != nil {
		return nil, err
	}
	model := k.build(in)
	model.Name, model.omitted = k.Name, in.Beyond()
	for _, term := range in.Weights.Terms() {
		if !slices.Contains(model.Counts, term) {
			model.omitted = append(model.omitted, term.String())
		}
	}
	return model, nil
}

func checkSize(name string, size, limit int) error {
	if size > limit {
		return fmt.Errorf("the %s model is %w: it would have up to %d coefficients, and the limit is %d", name, instance.ErrTooLarge, size, limit)
	}
	return nil
}

// timeAnd lists the standard time terms and some more.
func timeAnd(more ...timetable.Term) []timetable.Term {
	return append(instance.StandardTimeTerms(), more...)
}

// newTimeBuilder writes the blocks that every model with periods has.
func newTimeBuilder(in *instance.Instance) *builder {
	b := &builder{Model: &Model{}, in: in}
	b.lectures()
	b.conflicts()
	b.workingDays()
	b.curriculumDays()
	return b
}

func timeSize(in *instance.Instance) int {
	return lecturesSize(in) + conflictsSize(in) + workingDaysSize(in) + curriculumDaysSize(in) + doublesSize(in, 1)
}

func buildTime(in *instance.Instance) *Model {
	b := newTimeBuilder(in)
	b.doubles(b.anyRoom)
	b.Counts = timeAnd()
	return b.Model
}

func surfaceSize(in *instance.Instance) int { return timeSize(in) + lecturesSize(in) }

func buildSurface(in *instance.Instance) *Model {
	b := newTimeBuilder(in)
	b.doubles(b.anyRoom)
	b.roomCount()
	b.Counts = timeAnd()
	return b.Model
}

func surface2Size(in *instance.Instance) int {
	return timeSize(in) + placesSize(in, 2) + stabilitySize(in, 2) + doublesSize(in, 2)
}

func buildSurface2(in *instance.Instance) *Model {
	b := newTimeBuilder(in)
	b.places(largeAndSmall(in), true)
	b.stability()
	b.doubles(b.eachPool)
	b.Counts, b.Coarse = timeAnd(instance.RoomTerms()...), len(in.Only(instance.RoomTerms()...).Weights.Terms()) > 0
	return b.Model
}

// maxMatchingSize is the most that TwoStage spends on an exact account of suitability, lest the
// first linear program take all its time.
const maxMatchingSize = 1_000_000

// matchesRooms reports whether TwoStage matches each period's lectures to rooms. Hall's condition
// on room sizes is exact for capacity and much smaller, but blind to suitability.
func matchesRooms(in *instance.Instance) bool {
	return placesSize(in, len(in.Rooms)) <= maxMatchingSize && anyUnsuitable(in)
}

func anyUnsuitable(in *instance.Instance) bool {
	return slices.ContainsFunc(in.Courses, func(course instance.Course) bool { return course.Picky() })
}

func twoStageSize(in *instance.Instance) int {
	if matchesRooms(in) {
		return timeSize(in) + placesSize(in, len(in.Rooms))
	}
	return surfaceSize(in) + hallSize(in)
}

func buildTwoStage(in *instance.Instance) *Model {
	b := newTimeBuilder(in)
	b.doubles(b.anyRoom)
	if matchesRooms(in) {
		// Once periods are chosen this is a transportation problem, whose optimum is integer.
		b.places(equalRooms(in, WholeScope(in).Courses), false)
		b.Counts = timeAnd(instance.SeatTerms()...)
		return b.Model
	}
	b.roomCount()
	b.hallCapacity()
	if b.Counts = timeAnd(instance.SeatTerms()...); anyUnsuitable(in) {
		b.Counts, b.Coarse = timeAnd(timetable.RoomCapacity), true
	}
	return b.Model
}

func monolithicSize(in *instance.Instance) int {
	rooms := len(in.Rooms)
	return surfaceSize(in) + placesSize(in, rooms) + stabilitySize(in, rooms) + doublesSize(in, rooms) + travelSize(in)
}

func buildMonolithic(in *instance.Instance) *Model {
	b := newTimeBuilder(in)
	b.roomCount()
	b.places(singleRooms(in), true)
	b.stability()
	b.doubles(b.eachPool)
	b.travel()
	b.Counts = timeAnd(append(instance.RoomTerms(), timetable.Travel)...)
	return b.Model
}
