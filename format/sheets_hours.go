package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/lazy"
	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/when"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/internal/phrase"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The kinds of part, as their names end.
const (
	lecturePart   = "lecture"
	tutorialPart  = "tutorial"
	practicalPart = "practical"
)

// part is the lectures, the tutorials or the practicals of an offering.
type part struct {
	kind             string
	meetings, length int
	course           int
}

// hours is what a row says of the time that it takes, in periods.
type hours struct {
	lecture, tutorial, practical int
	counted                      bool // lecture counts the meetings, whatever their length
	whole                        bool // lecture is all that the course takes, of whatever kind
	at                           place
}

// readHours returns an offering's parts, of which there is at least one.
func (r *sheetReader) readHours(o *offering, fixed []givenTime) []part {
	h, length := r.hoursOf(o.rows[0], fixed), r.lengthOf(o.get(tables.Length))
	kind := r.kindOf(o.rows[0])
	if starts, span := startsAmong(fixed); length == 0 && span > 1 && (h.counted && h.lecture == starts || !h.counted && h.lecture == starts*span) {
		length = span
	}
	if h.practical > 0 || h.tutorial > 0 && kind == tutorialPart {
		kind = lecturePart
	}
	if h.whole && kind == practicalPart {
		h.lecture, h.practical = 0, h.lecture
	}
	var parts []part
	for _, p := range []part{
		{kind: kind, meetings: h.lecture}, {kind: tutorialPart, meetings: h.tutorial}, {kind: practicalPart, meetings: h.practical},
	} {
		if p.meetings == 0 {
			continue
		}
		periods, first := p.meetings, len(parts) == 0
		switch p.length = 1; {
		case first && h.counted && h.lecture > 0:
			p.length = max(length, 1)
		case first && length > 0:
			if p.length, p.meetings = length, periods/length; periods%length != 0 {
				r.fault(h.at, "%d hours cannot be divided into lectures of length %d; give the rest a row of its own", periods, length)
			}
		case p.kind == practicalPart && h.practical > 0:
			p.length = r.blockLength(periods, h.at)
			p.meetings = periods / p.length
		}
		parts = append(parts, p)
	}
	if len(parts) == 0 {
		if r.fileVersion == 0 {
			r.assume(at(o.rows[0].At()), false, "course %s has no lectures, so it will not be in the timetable", shown(o.name))
		}
		return []part{{kind: kind, length: max(length, 1)}}
	}
	return parts
}

// blockLength is all of a practical's periods, if a day has as many.
func (r *sheetReader) blockLength(periods int, at place) int {
	length := periods
	for r.calendar != nil && (length > r.problem.PeriodsPerDay || periods%length != 0) {
		length--
	}
	if length < periods {
		r.assume(at, true, "a practical of %d hours does not fit in a day, so it is %d blocks of %d", periods, periods/length, length)
	}
	return length
}

// hoursOf reads the first of the columns that a row has filled in.
func (r *sheetReader) hoursOf(row tables.Row, fixed []givenTime) (h hours) {
	filled := slices.DeleteFunc(slices.Clone(hoursColumns), func(heading string) bool { return row.Get(heading).Text == "" })
	count := func(heading, what string) int {
		f := figure(row.Get(heading))
		if filled = slices.DeleteFunc(filled, func(other string) bool { return other == heading }); words.Nothing(f.text) {
			return 0
		}
		number, _ := r.number(f, what, 0, timetable.MaxLectures)
		return number
	}
	if len(filled) == 0 {
		starts, _ := startsAmong(fixed)
		if i := slices.IndexFunc(hoursColumns, func(heading string) bool { return row.Table.Has(heading) }); i >= 0 && starts == 0 {
			r.fault(at(row.Get(hoursColumns[i]).At), "the number of lectures is missing")
		}
		return hours{lecture: max(starts, 1), counted: true}
	}
	switch h.at = at(row.Get(filled[0]).At); filled[0] {
	case tables.LTP:
		h, filled = r.readLTP(row), filled[1:]
	case tables.Hours, tables.Credits:
		h.lecture, h.whole = count(filled[0], "the number of hours"), true
	default:
		if h.counted = filled[0] == tables.Lectures; h.counted {
			h.lecture = count(tables.Lectures, "the number of lectures")
		} else {
			h.lecture = count(tables.LectureHours, "the number of lecture hours")
		}
		h.tutorial, h.practical = count(tables.TutorialHours, "the number of tutorial hours"), count(tables.PracticalHours, "the "+
			"number of practical hours")
	}
	for _, heading := range filled {
		f := row.Get(heading)
		total, err := words.Number(figure(f).text)
		if length := max(r.quietLength(row), 1); err != nil || total != h.tutorial+h.practical+h.lecture*max(bit(h.counted)*length, 1) {
			spelt, _ := row.Table.Heading(heading)
			r.passOver(at(f.At), true, "%s under %s was passed over, as the row gives its hours otherwise too", shown(f.Text), shown(spelt))
		}
	}
	return h
}

func (r *sheetReader) quietLength(row tables.Row) (length int) {
	r.fails(func() { length = r.lengthOf(row.Get(tables.Length)) })
	return length
}

var hourLetters = lazy.Regexp(`^l[tpsjdc]+`)

func (r *sheetReader) readLTP(row tables.Row) hours {
	f := row.Get(tables.LTP)
	h := hours{at: at(f.At)}
	heading, _ := row.Table.Heading(tables.LTP)
	order := hourLetters().FindString(strings.NewReplacer("structure", "", "credits", "c", "hours", "").Replace(words.Key(heading)))
	if order == "" {
		order = "ltp"
	}
	byLetter, ok := words.Hours(f.Text, order)
	switch {
	case words.Nothing(f.Text):
	case f.Stored != "" && notAFigure().MatchString(f.Text):
		r.fault(h.at, "the spreadsheet has turned these hours into the date or time %s; format the column as text, and type them again", f.Text)
		return h
	case !ok:
		r.fault(h.at, "%s is not a number of hours for each of %s", shown(f.Text), strings.ToUpper(strings.Join(strings.Split(order, ""), "-")))
		return h
	}
	for _, letter := range slices.Sorted(maps.Keys(byLetter)) {
		figure := byLetter[letter]
		if into := map[byte]*int{'l': &h.lecture, 't': &h.tutorial, 'p': &h.practical}[letter]; into != nil {
			*into, _ = r.number(field{figure, h.at}, "the number of hours", 0, timetable.MaxLectures)
		} else if letter != 'c' && strings.Trim(figure, "0.") != "" {
			r.passOver(h.at, true, "the %s hours of %c in %s were passed over; only L, T and P are timetabled", figure, letter-'a'+'A', shown(f.Text))
		}
	}
	return h
}

var inMinutes = lazy.Regexp(`(?i)^(\d+)\s*(?:m|mins?|minutes)?\.?$|^(\d):(\d\d)(?::00)?$|^(\d)[.,](25|50?|75)$`)

// minutesIn reads 90, 90 min, 1:30 and 1.5, or returns 0.
func minutesIn(text string) int {
	match := inMinutes().FindStringSubmatch(text)
	if match == nil {
		return 0
	}
	minutes, _ := strconv.Atoi(match[1] + match[3])
	inHours, _ := strconv.ParseFloat(match[2]+match[4]+"."+match[5], 64)
	return minutes + int(inHours*when.Hour)
}

// lengthOf reads a length in periods or in minutes, and returns 0 if none is given.
func (r *sheetReader) lengthOf(cell tables.Field) int {
	const fewestMinutes = 30
	f := figure(cell)
	if words.Nothing(f.text) {
		return 0
	}
	minutes := minutesIn(f.text)
	if minutes >= max(fewestMinutes, r.problem.PeriodsPerDay+1) && r.calendar != nil && r.calendar.Periods.Step() > 0 {
		step := r.calendar.Periods.Step()
		periods := (minutes + step - 1) / step
		r.assume(f.at, minutes%step != 0, "%d minutes were read as %s, as these are %d minutes apart", minutes, phrase.Count(periods, "period"), step)
		f.text = strconv.Itoa(periods)
	}
	return r.length(f)
}

var mixedKinds = lazy.Regexp(`(?i)[+/&,]|\b(and|with|cum)\b`)

// kindOf returns the kind of part that a row's flag or type says it is.
func (r *sheetReader) kindOf(row tables.Row) string {
	kind := row.Get(tables.Type)
	switch isLab := r.yes(row.Get(tables.IsLab), "the flag for a laboratory"); {
	case isLab || words.Laboratory(kind.Text) && !mixedKinds().MatchString(kind.Text):
		return practicalPart
	case words.Tutorial(kind.Text):
		return tutorialPart
	case !words.Nothing(kind.Text) && !words.Lecture(kind.Text) && !words.Roomless(kind.Text) && r.roomsOfType(kind.Text) == nil:
		hidesLab := words.Laboratory(kind.Text) && !row.Table.Has(tables.LTP, tables.PracticalHours)
		r.passOver(at(kind.At), hidesLab, "the type %s was passed over, as it is not one of lecture, tutorial and practical", shown(kind.Text))
	}
	return lecturePart
}
