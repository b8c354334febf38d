package wire

import (
	"errors"
	"fmt"

	"github.com/pincer-timetabling/pincer/host"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// EncodeTimetable returns a message even for a timetable without lectures.
func EncodeTimetable(t timetable.Timetable) *pincerv1.Timetable {
	return &pincerv1.Timetable{Lectures: each(t, encodeLecture)}
}

func encodeLecture(l timetable.Lecture) *pincerv1.Lecture {
	return &pincerv1.Lecture{Course: int32(l.Course), Room: int32(l.Room), Period: int32(l.Period)}
}

func decodeLecture(l *pincerv1.Lecture) timetable.Lecture {
	return timetable.Lecture{Course: int(l.GetCourse()), Room: int(l.GetRoom()), Period: int(l.GetPeriod())}
}

// DecodeTimetable returns nil only where there is no message. Use [Verify] on the result.
func DecodeTimetable(message *pincerv1.Timetable) timetable.Timetable {
	if message == nil {
		return nil
	}
	t := make(timetable.Timetable, len(message.GetLectures()))
	for i, l := range message.GetLectures() {
		t[i] = decodeLecture(l)
	}
	return t
}

// Verify returns the reference scorer's cost of a timetable, or why it is not feasible.
func Verify(task host.Task, t timetable.Timetable) (cost int, err error) {
	// Scoring lists every clash, so a timetable of the wrong size is turned away first.
	lectures := 0
	for _, course := range task.Problem.Courses {
		lectures += course.Lectures
	}
	if len(t) != lectures {
		return 0, fmt.Errorf("it places %d lectures where the problem has %d", len(t), lectures)
	}
	score, err := timetable.Evaluate(task.Problem, task.Formulation, t)
	if err != nil {
		return 0, err
	}
	if !score.Feasible() {
		return 0, errors.New(score.Violations[0].Message)
	}
	return score.Cost, nil
}
