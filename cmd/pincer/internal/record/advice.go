package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/annex"
)

// advised is only there in the record of pincer advise. Other commands have changes of another kind.
type advised struct {
	Changes json.RawMessage `json:"changes,omitzero"`
	Advice  *advice         `json:"advice,omitzero"`
}

type advice struct {
	Complete   bool          `json:"complete"`
	BestSet    bool          `json:"best_set"`
	SetSize    int           `json:"set_size"`
	Considered int           `json:"considered"`
	Runs       int           `json:"runs"`
	Seconds    float64       `json:"seconds"`
	StopReason string        `json:"stop_reason"`
	Together   *annex.Change `json:"together"`
}

func advisedOf(result *host.Result) advised {
	a := annex.Of[annex.Advice](result.Annex)
	if a == nil {
		return advised{}
	}
	changes, _ := json.Marshal(list(a.Changes)) // they hold only text and integers
	return advised{changes, &advice{a.Complete, a.BestSet, a.SetSize, a.Considered, a.Runs, seconds(a.Elapsed), a.StopReason, a.Together}}
}

// restoreAdvice takes advice on trust, as far as its figures agree. Its timetables are in other files.
func (r *record) restoreAdvice(result *host.Result) error {
	a := r.Advice
	if a == nil {
		return nil
	}
	if a.Seconds < 0 || a.Seconds > maxSeconds {
		return fmt.Errorf("its advice took %g seconds", a.Seconds)
	}
	restored := &annex.Advice{
		Complete: a.Complete, Together: a.Together, BestSet: a.BestSet, SetSize: a.SetSize,
		Considered: a.Considered, Runs: a.Runs, StopReason: a.StopReason, Elapsed: duration(a.Seconds),
	}
	result.Annex = restored
	if err := json.Unmarshal(r.Changes, &restored.Changes); err != nil {
		return fmt.Errorf("its changes: %w", err)
	}
	unsound := func(c annex.Change) bool {
		return c.Bound < 0 || c.Bound > c.Cost || r.Cost != nil && c.Cost >= *r.Cost
	}
	if slices.ContainsFunc(restored.Changes, unsound) || a.Together != nil && unsound(*a.Together) {
		return errors.New("it advises a change that saves nothing, or whose bound is above its cost")
	}
	return nil
}
