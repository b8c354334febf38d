package ledger

import (
	"math"
	"reflect"
	"testing"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// twoYears returns the ledger of two curricula with one course each.
func twoYears() *Account {
	return New(instance.New(&timetable.Problem{
		Days: 2, PeriodsPerDay: 2, Rooms: []timetable.Room{{Name: "hall"}},
		Courses: []timetable.Course{
			{Name: "a", Teacher: "t1", Lectures: 1, MinWorkingDays: 1}, {Name: "b", Teacher: "t2", Lectures: 1, MinWorkingDays: 1},
		},
		Curricula: []timetable.Curriculum{{Name: "first", Courses: []int{0}}, {Name: "second", Courses: []int{1}}},
	}, timetable.UD2()), func() {})
}

func TestPartsAddUpAndMethodsOnOnePartDoNot(t *testing.T) {
	whole := twoYears()
	split := whole.SplitTerms(Share{"rooms", instance.RoomTerms()}, Share{"time", instance.TimeTerms()})
	years := split[1].SplitPieces(split[1].Instance().Components())
	split[0].Raise(Claim{Method: "rooms", Value: 5})
	years[0].Raise(Claim{Method: "cores", Value: 2})
	years[0].Raise(Claim{Method: "columns", Value: 1})
	years[1].Raise(Claim{Method: "cores", Value: 2})
	whole.Raise(Claim{Method: "exact", Value: 8})
	if value, stated := whole.Value(), whole.Statement().Value(); value != 9 || stated != 9 {
		t.Errorf("the value is %d and the statement's %d, not 9", value, stated)
	}
	whole.Raise(Claim{Method: "exact", Value: 10})
	if parts := whole.Statement().Parts; len(parts) != 1 || parts[0].Value != 10 || parts[0].Method != "exact" {
		t.Errorf("a better claim on the whole gave %+v", parts)
	}
}

func TestAPieceWithSeatsAddsToOtherPiecesButNotToTheRooms(t *testing.T) {
	whole := twoYears()
	split := whole.SplitTerms(Share{"rooms", instance.RoomTerms()}, Share{"time", instance.TimeTerms()})
	years := split[1].SplitPieces(split[1].Instance().Components())
	seated := whole.SplitTerms(Share{"time and seats", append(instance.TimeTerms(), instance.SeatTerms()...)})[0].Widen(years)
	split[0].Raise(Claim{Method: "rooms", Value: 1})
	years[0].Raise(Claim{Method: "cores", Value: 2})
	years[1].Raise(Claim{Method: "cores", Value: 2})
	seated[1].Raise(Claim{Method: "columns", Value: 5})
	if value, stated := whole.Value(), whole.Statement().Value(); value != 7 || stated != 7 {
		t.Errorf("the value is %d and the statement's %d, not 7", value, stated)
	}
}

func TestAStatementNamesWhatItCountsAndOmits(t *testing.T) {
	whole := twoYears()
	years := whole.SplitPieces(whole.Instance().Components())
	years[1].Raise(Claim{Method: "cores", Value: 2, Counts: instance.TimeTerms()})
	want := host.Bound{
		Parts: []host.Part{{Name: "time", Method: "cores", Value: 2, Reasons: []host.Reason{{
			Points: 2, Terms: []timetable.Term{timetable.MinWorkingDays, timetable.IsolatedLectures},
			Courses: []string{"b"}, Curricula: []string{"second"},
		}}}},
		Omitted: []timetable.Term{timetable.RoomCapacity, timetable.RoomStability},
	}
	if got := whole.Statement(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestASplitThatCountsAPenaltyTwicePanics(t *testing.T) {
	capacity := []timetable.Term{timetable.RoomCapacity}
	for name, split := range map[string]func(*Account){
		"term":       func(a *Account) { a.SplitTerms(Share{"rooms", instance.RoomTerms()}, Share{"seats", capacity}) },
		"course":     func(a *Account) { a.SplitPieces([]instance.Piece{{Courses: []int{0}}, {Courses: []int{0, 1}}}) },
		"curriculum": func(a *Account) { a.SplitPieces([]instance.Piece{{Curricula: []int{1}}, {Curricula: []int{1}}}) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("the split was accepted")
				}
			}()
			split(twoYears())
		})
	}
}

func TestRoundingErrorNeverGainsAPoint(t *testing.T) {
	for bound, want := range map[float64]int{35: 35, 35.00001: 35, 34.2: 35, -3: 0, math.Inf(1): 0, 1e6 + 0.05: 1e6} {
		if got := RoundUp(bound); got != want {
			t.Errorf("RoundUp(%v) is %d, not %d", bound, got, want)
		}
	}
}

func TestAClaimThatLeavesSomethingOutIsNotTight(t *testing.T) {
	for _, weight := range []int{0, 3} {
		p := twoYears().Instance().Problem
		p.Rules = []timetable.Rule{{Kind: "max_days", Curriculum: "first", Value: 1, Weight: weight}}
		account := New(instance.New(p, timetable.UD2()).Only(instance.TimeTerms()...), func() {})
		if account.Raise(Claim{Method: "columns", Counts: instance.StandardTimeTerms(), Tight: true}); account.Tight() {
			t.Errorf("weight %d: a method that knows no rule is tight", weight)
		}
		if omitted := account.Statement().Omitted; len(omitted) != min(weight, 1) {
			t.Errorf("weight %d: omitted %v", weight, omitted)
		}
		if account.Raise(Claim{Method: "cores", Counts: instance.TimeTerms(), KnowsRules: true, Tight: true}); !account.Tight() {
			t.Errorf("weight %d: a method that knows all is not tight", weight)
		}
	}
}
