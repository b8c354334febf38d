package when

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestSpellingsOfTimes(t *testing.T) {
	for label, spellings := range map[string][]string{
		"09:00":       {"9:00", "9.00", "9,00", "0900", "9h", "9 h 00", "9 am", "9:00 a.m.", "09:00:00", "9.00 Uhr"},
		"12:30":       {"12:30 PM"},
		"00:30":       {"12:30 AM"},
		"14:00–15:30": {"2pm", "14:00", "2 pm to 3:30 pm", "14.00 - 15.30", "2-3:30 pm"},
		"P2 (10:15)":  {"10:15"},
	} {
		for _, spelling := range spellings {
			if !sameTime(spelling, label) || sameTime(spelling, "21:00") {
				t.Errorf("%q should match %q and nothing else", spelling, label)
			}
		}
	}
}

// A list is read whole or refused, and never taken for one of its items or for another label.
func TestAListChoosesJustItsItems(t *testing.T) {
	type spelt struct {
		axis      *Axis
		spellings [][]string // by label
	}
	axes := []spelt{
		{Days(Weekdays), [][]string{{"Mon", "Mo", "monday"}, {"Tue", "Tu", "Tues."}, {"Wed", "WEDS"}, {"Thu", "Th"}, {"Fri"}, {"Sat", "Sa"}, {"Sun", "Su"}}},
		{Days([]string{"Montag", "Dienstag", "Mittwoch", "Donnerstag", "Sonntag"}), [][]string{{"Mo"}, {"Di", "Tuesday"}, {"Mi"}, {"Do"}, {"So"}}},
		{Periods([]string{"09:00", "10:00", "11:30", "14:00"}), [][]string{{"9:00", "9 am", "9h"}, {"10.00", "10:00-11:00"}, {"11:30"}, {"2 pm", "2:00", "14h00"}}},
		{Periods([]string{"1", "2", "10", "11"}, "8:00", "9:00", "10:11", "12:00"), [][]string{{"1", "P1"}, {"2", "2nd"}, {"10", "period 10"}, {"11", "12:00"}}},
	}
	rapid.Check(t, func(t *rapid.T) {
		s := axes[rapid.IntRange(0, len(axes)-1).Draw(t, "axis")]
		want := rapid.SliceOfNDistinct(rapid.IntRange(0, s.axis.Len()-1), 1, -1, rapid.ID).Draw(t, "members")
		var items []string
		for _, i := range want {
			items = append(items, rapid.SampledFrom(s.spellings[i]).Draw(t, "spelling"))
		}
		text := strings.Join(items, rapid.SampledFrom([]string{",", ", ", ";", " / ", " & ", " and ", "\n"}).Draw(t, "separator"))
		choice, err := s.axis.Choose(text)
		if err != nil || !slices.Equal(choice.Members(), want) {
			t.Fatalf("%q chooses %v, %v; want %v", text, choice.Members(), err, want)
		}
	})
}
