package record

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
)

// repaired is only there in the record of pincer repair, whose changes are a number, or null.
type repaired struct {
	ChangesBound *int          `json:"changes_lower_bound,omitzero"`
	Repair       *annex.Repair `json:"repair,omitzero"`
}

func (r *record) addRepair(result *host.Result) {
	repair := annex.Of[annex.Repair](result.Annex)
	if repair == nil {
		return
	}
	r.repaired, r.Changes = repaired{&repair.ChangesBound, repair}, json.RawMessage("null")
	if result.Timetable != nil {
		r.Changes = json.RawMessage(strconv.Itoa(repair.Changes))
	}
}

// restoreRepair holds a repair's figures to each other. The old timetable is not saved, only the moves.
func (r *record) restoreRepair(result *host.Result) error {
	repair := r.Repair
	if repair == nil {
		return nil
	}
	var changes *int
	if json.Unmarshal(r.Changes, &changes) != nil || r.ChangesBound == nil || (changes == nil) != (r.Cost == nil) {
		return errors.New("a repair must have a bound on its changes and, with a timetable, their number")
	}
	result.Annex, repair.ChangesBound = repair, *r.ChangesBound
	for _, move := range repair.Moves {
		repair.Changes += move.Changes
	}
	switch {
	case repair.ChangesBound < 0 || slices.ContainsFunc(repair.TradeOffs, func(row annex.TradeOff) bool {
		return row.Bound < 0 || row.Bound > row.Cost || row.Changes > row.MaxChanges || row.Changes < repair.ChangesBound
	}) || !slices.IsSortedFunc(repair.TradeOffs, func(a, b annex.TradeOff) int { return a.MaxChanges - b.MaxChanges }):
		return errors.New("its trade-offs contradict their bounds or are out of order")
	case r.Cost == nil:
		return nil
	case repair.Changes != *changes:
		return errors.New("its moves do not add up to its changes")
	case repair.Changes < repair.ChangesBound || *r.Cost < repair.CostBound || repair.MaxChanges != nil && repair.Changes > *repair.MaxChanges:
		return errors.New("its repair contradicts its bounds")
	case repair.Proved != (*r.Cost == repair.CostBound && (repair.MaxChanges != nil || repair.Changes == repair.ChangesBound)):
		return errors.New("its figures do not bear out whether the repair is proved")
	}
	return nil
}
