package format

import (
	"slices"
	"strings"

	"github.com/pincer-timetabling/pincer/format/internal/tables"
	"github.com/pincer-timetabling/pincer/format/internal/words"
	"github.com/pincer-timetabling/pincer/timetable"
)

// The rows of the settings table. Each term has one for its weight too.
const (
	settingVersion     = "Format version"
	settingName        = "Name"
	settingMinimum     = "Min daily lectures"
	settingMaximum     = "Max daily lectures"
	settingFormulation = "Formulation"
	settingDays        = "Days"
	settingPeriods     = "Periods per day"
	// settingExact may be repeated. Its value is a name, even if it looks like a list, a total or "TBA".
	settingExact = "Exact name"
)

func weightSetting(term timetable.Term) string {
	return "Weight of " + strings.ReplaceAll(term.String(), "_", " ")
}

func settingNames() []string {
	return append([]string{settingVersion, settingName, settingMinimum, settingMaximum, settingFormulation, settingDays, settingPeriods, settingExact},
		namesOf(timetable.Terms(), weightSetting)...)
}

var settingPadding = words.SetOf("weight of for penalty cost number no per a week")

var settingSynonyms = strings.NewReplacer("minimum", "min", "maximum", "max", "slots", "periods", "lecturesday", "dailylectures")

// settingKey is the same for "Weight of room capacity", "Room capacity weight" and "room_capacity".
func settingKey(name string) string {
	return settingSynonyms.Replace(strings.Join(slices.DeleteFunc(words.Keys(name), settingPadding.Has), ""))
}

func (r *sheetReader) readSettings() {
	known, settings := settingNames(), map[string]field{}
	for row := range r.rows(tables.Settings) {
		name, value := row.Get(tables.Setting), row.Get(tables.Value)
		switch i := slices.IndexFunc(known, func(other string) bool { return settingKey(other) == settingKey(name.Text) }); {
		case i < 0:
			r.passOver(at(name.At), true, "the unknown setting %s was passed over; the nearest is %s",
				shown(name.Text), shown(words.Nearest(name.Text, known)))
		case known[i] == settingExact:
			r.exact[value.Text] = value.Text != ""
		case known[i] == settingName || known[i] == settingDays || known[i] == settingPeriods:
			r.setOnce(settings, known[i], name.Text, displayed(value))
		default:
			r.setOnce(settings, known[i], name.Text, figure(value))
		}
	}
	if version := settings[settingVersion]; version.text != "" {
		r.fileVersion = r.version(version, rulesVersion)
	}
	r.problem.Name = r.label(settings[settingName], "the name")
	if least, most := settings[settingMinimum], settings[settingMaximum]; least.text+most.text != "" {
		r.readDailyLoad(least, most)
	}
	if days, periods := settings[settingDays], settings[settingPeriods]; days.text+periods.text != "" {
		r.weekRows = []weekRow{{day: days, period: periods}}
	}
	r.readFormulation(settings)
}

func (r *sheetReader) readDailyLoad(least, most field) {
	if least.text == "" {
		least.text = "0"
	}
	if most.text == "" {
		most = field{text: "64", at: least.at} // no day is longer
	}
	r.setDailyLoad(least, most)
	r.reading.given[timetable.StudentLoad] = most.at
}

func (r *sheetReader) readFormulation(settings map[string]field) {
	f, given := timetable.UD2(), settings[settingFormulation].text != ""
	if name := settings[settingFormulation]; given {
		var err error
		if f, err = timetable.ParseFormulation(words.Keyword(name.text)); err != nil {
			r.fault(name.at, "%v", err)
			return
		}
	}
	for _, term := range timetable.Terms() {
		if value := settings[weightSetting(term)]; value.text != "" {
			weight, _ := r.number(value, "the weight", 0, timetable.MaxWeight)
			var err error
			if f, err = f.WithWeight(term, weight); err != nil {
				r.fault(value.at, "%v", err)
			}
			given = true
		}
	}
	if given {
		r.reading.Formulation = f
	}
}
