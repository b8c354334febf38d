package instance

import (
	"slices"

	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Weights holds the weight of each term. A zero weight means that the term is not charged.
type Weights struct {
	Capacity, MinDays, Isolated, Stability, Windows, Load, Suitability, Double, Travel int
	// kinds holds, for each kind of rule, the least weight of any such rule.
	kinds [len(terms.Table) - terms.Standard]int
}

func (w *Weights) field(term timetable.Term) *int {
	if term >= terms.Standard {
		return &w.kinds[term-terms.Standard]
	}
	return [terms.Standard]*int{
		timetable.RoomCapacity: &w.Capacity, timetable.MinWorkingDays: &w.MinDays,
		timetable.IsolatedLectures: &w.Isolated, timetable.RoomStability: &w.Stability,
		timetable.Windows: &w.Windows, timetable.StudentLoad: &w.Load,
		timetable.RoomSuitability: &w.Suitability, timetable.DoubleLectures: &w.Double, timetable.Travel: &w.Travel,
	}[term]
}

func weightsOf(f timetable.Formulation) Weights {
	var w Weights
	for _, term := range timetable.Terms() {
		*w.field(term) = f.Weight(term)
	}
	return w
}

// include charges a rule's kind, unless the rule is hard.
func (w *Weights) include(rule *Rule) {
	if least := w.field(rule.Term); !rule.Hard() && (*least == 0 || rule.Weight < *least) {
		*least = rule.Weight
	}
}

// Of returns the weight of a standard term, or the least of a kind of rule.
func (w *Weights) Of(term timetable.Term) int { return *w.field(term) }

// Terms lists the terms and kinds of rule that are charged.
func (w *Weights) Terms() []timetable.Term {
	return Select(func(term timetable.Term, _ *terms.Term) bool { return w.Of(term) > 0 })
}

// LeastOf returns the least weight above zero among some terms, or one if none is charged.
func (w *Weights) LeastOf(some ...timetable.Term) int {
	least := 0
	for _, term := range some {
		if weight := w.Of(term); weight > 0 && (least == 0 || weight < least) {
			least = weight
		}
	}
	return max(least, 1)
}

// CommonDivisor returns the greatest common divisor of two weights.
func CommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// ChargesDays reports whether [Instance.DayCost] can be above zero.
func (w *Weights) ChargesDays() bool { return w.Isolated > 0 || w.Windows > 0 || w.Load > 0 }

// Select lists the terms and kinds of rule whose entries in the table pass a test.
func Select(passes func(timetable.Term, *terms.Term) bool) []timetable.Term {
	var selected []timetable.Term
	for i := range terms.Table {
		if passes(timetable.Term(i), &terms.Table[i]) {
			selected = append(selected, timetable.Term(i))
		}
	}
	return selected
}

// AllTerms returns every term and kind of rule.
func AllTerms() []timetable.Term {
	return Select(func(timetable.Term, *terms.Term) bool { return true })
}

// TimeTerms returns the terms and kinds of rule that periods alone decide or bound from below.
func TimeTerms() []timetable.Term {
	return Select(func(_ timetable.Term, entry *terms.Term) bool { return entry.Part == terms.Time })
}

// StandardTimeTerms is [TimeTerms] without the kinds of rule.
func StandardTimeTerms() []timetable.Term {
	return Select(func(term timetable.Term, entry *terms.Term) bool {
		return entry.Part == terms.Time && term < terms.Standard
	})
}

// RoomTerms returns the terms and kinds of rule that rooms alone decide.
func RoomTerms() []timetable.Term {
	return Select(func(_ timetable.Term, entry *terms.Term) bool { return entry.Part == terms.Rooms })
}

// SeatTerms returns those of [RoomTerms] that [Instance.RoomCost] charges lecture by lecture.
func SeatTerms() []timetable.Term {
	return slices.DeleteFunc(RoomTerms(), func(term timetable.Term) bool { return term == timetable.RoomStability })
}
