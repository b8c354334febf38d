package report

import (
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/terms"
	"github.com/pincer-timetabling/pincer/timetable"
)

func (o *outcome) indexRules() {
	for index, rule := range o.Problem.Rules {
		if rule.Weight > 0 {
			o.wishes = append(o.wishes, index)
			continue
		}
		o.firm = append(o.firm, index)
		for _, who := range o.about(rule) {
			o.firmOn[who] = append(o.firmOn[who], index)
		}
	}
}

// indexPenalties makes one penalty of those that a wish puts on one period taught, as a wish about
// each curriculum may put hundreds there.
func (o *outcome) indexPenalties() {
	onPlace := map[[2]int]int{} // by rule and row
	for _, penalty := range o.Score.Penalties {
		counted, bearers := o.chargeOf(penalty)
		o.byCharge[counted] += penalty.Cost
		if isWish(penalty) {
			o.byRule[penalty.Rule] += penalty.Cost
		}
		if terms.Table[penalty.Term].Shape == terms.Place {
			key := [2]int{penalty.Rule, penalty.Lectures[0]}
			if i, met := onPlace[key]; met {
				o.paid[i].Units += penalty.Units
				o.paid[i].Cost += penalty.Cost
				continue
			}
			onPlace[key] = len(o.paid)
		}
		for _, who := range bearers {
			o.borneBy[who] = append(o.borneBy[who], len(o.paid))
		}
		o.paid = append(o.paid, penalty)
	}
}

func isWish(penalty timetable.Penalty) bool { return penalty.Term >= terms.Standard }

// chargeOf returns what a reason would count a penalty under, and whose week should show it.
func (o *outcome) chargeOf(penalty timetable.Penalty) (charge, []party) {
	switch {
	case !isWish(penalty) && penalty.Curriculum != timetable.None:
		return charge{term: penalty.Term, member: penalty.Curriculum}, []party{{aCurriculum, o.curriculumName(penalty.Curriculum)}}
	case !isWish(penalty):
		return charge{term: penalty.Term, member: penalty.Course}, []party{{aCourse, o.courseName(penalty.Course)}}
	}
	wish := host.Charge{Rule: penalty.Rule, Bearer: penalty.Bearer}
	if penalty.Bearer != "" || len(penalty.Lectures) == 0 {
		return wishCharge(wish), o.bearers(wish)
	}
	var involved []party // of a list of courses, which may be long
	for _, row := range penalty.Lectures {
		involved = append(involved, party{aCourse, o.courseName(o.Timetable[row].Course)})
	}
	return wishCharge(wish), distinct(involved)
}
