// Package wire converts between Pincer's types and the messages of its gRPC contract. Functions
// named Encode trust their argument. Those named Decode check it, as it comes from another process.
package wire

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// longestTimeLimit is as good as none, and keeps a limit in seconds from overflowing a duration.
const longestTimeLimit = 100 * 365 * 24 * time.Hour

// EncodeTask spells out every weight, so that a plugin need not know the standard formulations.
// A time limit of zero means none.
func EncodeTask(task host.Task, timeLimit time.Duration) *pincerv1.Task {
	weights := map[string]int32{}
	for _, term := range timetable.Terms() {
		weights[term.String()] = int32(task.Formulation.Weight(term))
	}
	return &pincerv1.Task{
		Problem:          encodeProblem(task.Problem),
		Formulation:      task.Formulation.Name(),
		Weights:          weights,
		TimeLimitSeconds: timeLimit.Seconds(),
		Method:           task.Method,
		Seed:             task.Seed,
		BoundOnly:        task.BoundOnly,
		WantsOutline:     task.WantsOutline,
		EarlierOutline:   task.EarlierOutline,
		RequiredFeatures: features.UsedBy(task.Problem),
	}
}

// DecodeTask returns a task whose problem is valid and fits its formulation, and its time limit.
func DecodeTask(message *pincerv1.Task) (task host.Task, timeLimit time.Duration, err error) {
	if message.GetProblem() == nil {
		return task, 0, errors.New("the first request must carry a task with a problem")
	}
	seconds := message.GetTimeLimitSeconds()
	if seconds < 0 || math.IsNaN(seconds) {
		return task, 0, fmt.Errorf("the time limit is %v seconds; give a positive number, or 0 for none", seconds)
	}
	timeLimit = time.Duration(math.Ceil(min(seconds, longestTimeLimit.Seconds()) * float64(time.Second)))

	task = host.Task{
		Problem:        decodeProblem(message.GetProblem()),
		Seed:           message.GetSeed(),
		Method:         message.GetMethod(),
		BoundOnly:      message.GetBoundOnly(),
		WantsOutline:   message.GetWantsOutline(),
		EarlierOutline: message.GetEarlierOutline(),
	}
	if err := task.Problem.Validate(); err != nil {
		return task, 0, err
	}
	if task.Formulation, err = decodeFormulation(message); err != nil {
		return task, 0, err
	}
	return task, timeLimit, task.Formulation.Check(task.Problem)
}

func decodeFormulation(message *pincerv1.Task) (f timetable.Formulation, err error) {
	f = timetable.UD2()
	if name := message.GetFormulation(); name != "" {
		if f, err = timetable.ParseFormulation(name); err != nil {
			return f, err
		}
	}
	weighted := map[timetable.Term]bool{}
	for _, name := range slices.Sorted(maps.Keys(message.GetWeights())) {
		term, err := timetable.ParseTerm(name)
		if err != nil {
			return f, err
		}
		if weighted[term] {
			return f, fmt.Errorf("the weight of %v is given twice", term)
		}
		weighted[term] = true
		if f, err = f.WithWeight(term, int(message.GetWeights()[name])); err != nil {
			return f, err
		}
	}
	return f, nil
}

// each converts every item of a list. An empty list becomes nil.
func each[From, To any](items []From, convert func(From) To) []To {
	if len(items) == 0 {
		return nil
	}
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func narrow(index int) int32 { return int32(index) }
func widen(index int32) int  { return int(index) }
