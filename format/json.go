package format

import (
	"bytes"
	"encoding/json"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Pincer's JSON form, the only one that holds every problem exactly. A reader of version 1 passes
// over a field that it does not know, so whatever must not be passed over needs a new version.

type jsonProblem struct {
	Version       int              `json:"version"`
	Name          string           `json:"name"`
	Days          int              `json:"days"`
	PeriodsPerDay int              `json:"periods_per_day"`
	DayLabels     []string         `json:"day_labels,omitempty"`
	PeriodLabels  []string         `json:"period_labels,omitempty"`
	DailyLectures *jsonDailyLoad   `json:"daily_lectures,omitempty"`
	Courses       []jsonCourse     `json:"courses"`
	Rooms         []jsonRoom       `json:"rooms"`
	Curricula     []jsonCurriculum `json:"curricula"`
	Rules         []jsonRule       `json:"rules,omitempty"`
}

type jsonDailyLoad struct {
	Min int `json:"min"`
	Max int `json:"max"`
}

type jsonCourse struct {
	Name            string       `json:"name"`
	Teacher         string       `json:"teacher,omitempty"`
	Teachers        []string     `json:"teachers,omitzero"`
	Lectures        int          `json:"lectures"`
	Length          int          `json:"length,omitempty"`
	NeedsRoom       *bool        `json:"needs_room,omitempty"`
	MinWorkingDays  int          `json:"min_working_days"`
	Students        int          `json:"students"`
	DoubleLectures  bool         `json:"double_lectures,omitempty"`
	Unavailable     []jsonPeriod `json:"unavailable,omitempty"`
	UnsuitableRooms []string     `json:"unsuitable_rooms,omitempty"`
}

type jsonPeriod struct {
	Day    int `json:"day"`
	Period int `json:"period"`
}

type jsonRoom struct {
	Name     string `json:"name"`
	Capacity int    `json:"capacity"`
	Building string `json:"building,omitempty"`
}

type jsonCurriculum struct {
	Name    string   `json:"name"`
	Courses []string `json:"courses"`
}

type jsonRule struct {
	Rule       string        `json:"rule"`
	Name       string        `json:"name,omitempty"`
	Weight     int           `json:"weight,omitempty"`
	Courses    []string      `json:"courses,omitempty"`
	Teacher    string        `json:"teacher,omitempty"`
	Curriculum string        `json:"curriculum,omitempty"`
	Periods    []jsonPeriod  `json:"periods,omitempty"`
	Rooms      []string      `json:"rooms,omitempty"`
	Slots      []int         `json:"slots,omitempty"`
	Value      *int          `json:"value,omitempty"`
	Lectures   []jsonLecture `json:"lectures,omitempty"`
}

type jsonLecture struct {
	Course string `json:"course"`
	Room   string `json:"room,omitempty"`
	jsonPeriod
}

// MarshalJSON returns a valid problem in Pincer's JSON form, without white space. Problems that
// differ only in the order or the repeats of a course's constraints give the same bytes.
func MarshalJSON(p *timetable.Problem) ([]byte, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return json.Marshal(toJSON(&newConversion(p, "JSON").problem))
}

func writeJSON(w *bytes.Buffer, fitted *conversion) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(toJSON(&fitted.problem))
}

func toJSON(p *timetable.Problem) jsonProblem {
	out := jsonProblem{
		Version: versionFor(p), Name: p.Name, Days: p.Days, PeriodsPerDay: p.PeriodsPerDay,
		DayLabels: p.DayLabels, PeriodLabels: p.PeriodLabels,
		Courses: []jsonCourse{}, Rooms: []jsonRoom{}, Curricula: []jsonCurriculum{},
	}
	if p.Extended {
		out.DailyLectures = &jsonDailyLoad{p.MinDailyLectures, p.MaxDailyLectures}
	}
	for _, course := range p.Courses {
		out.Courses = append(out.Courses, toJSONCourse(p, course, out.Version))
	}
	for _, room := range p.Rooms {
		out.Rooms = append(out.Rooms, jsonRoom(room))
	}
	for _, curriculum := range p.Curricula {
		out.Curricula = append(out.Curricula, jsonCurriculum{curriculum.Name, namesOf(curriculum.Courses, courseName(p))})
	}
	for _, rule := range p.Rules {
		out.Rules = append(out.Rules, toJSONRule(p, rule))
	}
	return out
}

func toJSONCourse(p *timetable.Problem, course timetable.Course, version int) jsonCourse {
	out := jsonCourse{
		Name: course.Name, Teacher: course.Teacher, Lectures: course.Meetings(), MinWorkingDays: course.MinWorkingDays,
		Students: course.Students, DoubleLectures: course.DoubleLectures,
		Unavailable: toJSONPeriods(p, course.Unavailable), UnsuitableRooms: namesOf(course.UnsuitableRooms, roomName(p)),
	}
	if version >= rulesVersion {
		out.Teacher, out.Teachers = "", append([]string{}, course.Teachers()...)
	}
	if course.Length > 1 {
		out.Length = course.Length
	}
	if course.NoRoom {
		out.NeedsRoom = new(false)
	}
	return out
}

func toJSONRule(p *timetable.Problem, rule timetable.Rule) jsonRule {
	out := jsonRule{
		Rule: rule.Kind, Name: rule.Name, Weight: rule.Weight,
		Courses: namesOf(rule.Courses, courseName(p)), Teacher: rule.Teacher, Curriculum: rule.Curriculum,
		Periods: toJSONPeriods(p, rule.Periods), Rooms: namesOf(rule.Rooms, roomName(p)), Slots: rule.Slots,
	}
	if terms.Kind(rule.Kind).Has(terms.Value) {
		out.Value = &rule.Value
	}
	for _, lecture := range rule.Lectures {
		day, slot := p.DaySlot(lecture.Period)
		out.Lectures = append(out.Lectures, jsonLecture{p.Courses[lecture.Course].Name, roomOf(p, lecture), jsonPeriod{day, slot}})
	}
	return out
}

// roomOf returns the name of a lecture's room, which is empty if it has none.
func roomOf(p *timetable.Problem, lecture timetable.Lecture) string {
	if lecture.Room == timetable.None {
		return ""
	}
	return p.Rooms[lecture.Room].Name
}

func toJSONPeriods(p *timetable.Problem, periods []int) (out []jsonPeriod) {
	for _, period := range periods {
		day, slot := p.DaySlot(period)
		out = append(out, jsonPeriod{day, slot})
	}
	return out
}
