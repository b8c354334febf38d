package wire

import (
	"slices"

	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

func encodeProblem(p *timetable.Problem) *pincerv1.Problem {
	return &pincerv1.Problem{
		Name:             p.Name,
		Days:             int32(p.Days),
		PeriodsPerDay:    int32(p.PeriodsPerDay),
		DayLabels:        p.DayLabels,
		PeriodLabels:     p.PeriodLabels,
		Extended:         p.Extended,
		MinDailyLectures: int32(p.MinDailyLectures),
		MaxDailyLectures: int32(p.MaxDailyLectures),
		Courses:          each(p.Courses, func(c timetable.Course) *pincerv1.Course { return encodeCourse(p, c) }),
		Rooms: each(p.Rooms, func(r timetable.Room) *pincerv1.Room {
			return &pincerv1.Room{Name: r.Name, Capacity: int32(r.Capacity), Building: r.Building}
		}),
		Curricula: each(p.Curricula, func(q timetable.Curriculum) *pincerv1.Curriculum {
			return &pincerv1.Curriculum{Name: q.Name, Courses: each(q.Courses, narrow)}
		}),
		Rules: each(p.Rules, encodeRule),
	}
}

func decodeProblem(p *pincerv1.Problem) *timetable.Problem {
	return &timetable.Problem{
		Name:             p.GetName(),
		Days:             int(p.GetDays()),
		PeriodsPerDay:    int(p.GetPeriodsPerDay()),
		DayLabels:        p.GetDayLabels(),
		PeriodLabels:     p.GetPeriodLabels(),
		Extended:         p.GetExtended(),
		MinDailyLectures: int(p.GetMinDailyLectures()),
		MaxDailyLectures: int(p.GetMaxDailyLectures()),
		Courses:          each(p.GetCourses(), decodeCourse),
		Rooms: each(p.GetRooms(), func(r *pincerv1.Room) timetable.Room {
			return timetable.Room{Name: r.GetName(), Capacity: int(r.GetCapacity()), Building: r.GetBuilding()}
		}),
		Curricula: each(p.GetCurricula(), func(q *pincerv1.Curriculum) timetable.Curriculum {
			return timetable.Curriculum{Name: q.GetName(), Courses: each(q.GetCourses(), widen)}
		}),
		Rules: each(p.GetRules(), decodeRule),
	}
}

func encodeCourse(p *timetable.Problem, c timetable.Course) *pincerv1.Course {
	return &pincerv1.Course{
		Name:            c.Name,
		Teacher:         c.Teacher,
		CoTeachers:      c.CoTeachers,
		Lectures:        int32(c.Lectures),
		Length:          int32(c.Length),
		NoRoom:          c.NoRoom,
		MinWorkingDays:  int32(c.MinWorkingDays),
		Students:        int32(c.Students),
		DoubleLectures:  c.DoubleLectures,
		Unavailable:     encodeSet(c.Unavailable, p.Periods()),
		UnsuitableRooms: encodeSet(c.UnsuitableRooms, len(p.Rooms)),
	}
}

// encodeSet returns at most size indices. Repeats mean nothing and a valid problem may have any
// number of them, so a longer list loses its own.
func encodeSet(indices []int, size int) []int32 {
	encoded := each(indices, narrow)
	if len(encoded) > size {
		slices.Sort(encoded)
		encoded = slices.Compact(encoded)
	}
	return encoded
}

func decodeCourse(c *pincerv1.Course) timetable.Course {
	return timetable.Course{
		Name:            c.GetName(),
		Teacher:         c.GetTeacher(),
		CoTeachers:      c.GetCoTeachers(),
		Lectures:        int(c.GetLectures()),
		Length:          int(c.GetLength()),
		NoRoom:          c.GetNoRoom(),
		MinWorkingDays:  int(c.GetMinWorkingDays()),
		Students:        int(c.GetStudents()),
		DoubleLectures:  c.GetDoubleLectures(),
		Unavailable:     each(c.GetUnavailable(), widen),
		UnsuitableRooms: each(c.GetUnsuitableRooms(), widen),
	}
}

func encodeRule(r timetable.Rule) *pincerv1.Rule {
	return &pincerv1.Rule{
		Kind: r.Kind, Name: r.Name, Weight: int32(r.Weight),
		Courses: each(r.Courses, narrow), Teacher: r.Teacher, Curriculum: r.Curriculum,
		Periods: each(r.Periods, narrow), Rooms: each(r.Rooms, narrow), Value: int32(r.Value), Slots: each(r.Slots, narrow),
		Lectures: each(r.Lectures, encodeLecture),
	}
}

func decodeRule(r *pincerv1.Rule) timetable.Rule {
	return timetable.Rule{
		Kind: r.GetKind(), Name: r.GetName(), Weight: int(r.GetWeight()),
		Courses: each(r.GetCourses(), widen), Teacher: r.GetTeacher(), Curriculum: r.GetCurriculum(),
		Periods: each(r.GetPeriods(), widen), Rooms: each(r.GetRooms(), widen), Value: int(r.GetValue()), Slots: each(r.GetSlots(), widen),
		Lectures: each(r.GetLectures(), decodeLecture),
	}
}
