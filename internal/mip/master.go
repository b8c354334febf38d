package mip

import (
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

// Master is the part of the surface model that links courses: conflicts, the number of rooms, and
// the curricula's days. It lacks all that concerns one course alone (its number of lectures, its
// working days and its double lectures), which is left to columns that stand for its whole week.
type Master struct {
	*Model
	// Taught holds the variables for a course's lecture, by period, and Works those for its having
	// any, by day. A negative one does not exist, nor does Works for a course that has no use for it.
	Taught, Works [][]Var
}

// BuildMaster returns the master, unless its size is above a limit.
func BuildMaster(in *instance.Instance, limit int) (*Master, error) {
	if err := checkSize(catalog.CourseColumns, surfaceSize(in), limit); err != nil {
		return nil, err
	}
	b := &builder{Model: &Model{Name: catalog.CourseColumns, Counts: timeAnd()}, in: in}
	b.lectures()
	b.workingDays()
	b.Rows, b.Constant = nil, 0 // only the variables of those two blocks are wanted
	b.conflicts()
	b.roomCount()
	b.curriculumDays()
	return &Master{b.Model, b.taught, b.works}, nil
}
