package sweep

import (
	"encoding/json"
	"io"

	"github.com/pincer-timetabling/pincer/host"
)

// formatVersion is that of the summary. Fields may be added within a version.
const formatVersion = 1

type summary struct {
	Version   int             `json:"version"`
	Complete  bool            `json:"complete"`
	Best      []string        `json:"best"`
	Instances []versionRecord `json:"instances"`
	Runs      []runRecord     `json:"runs"`
}

// figures are what a version and a run both have.
type figures struct {
	Instance   string      `json:"instance"`
	Name       string      `json:"name"`
	Status     host.Status `json:"status"`
	Cost       *int        `json:"cost"`
	LowerBound int         `json:"lower_bound"`
	Scale      int         `json:"scale,omitzero"`
	Error      string      `json:"error,omitzero"`
}

type versionRecord struct {
	figures
	IgnoredRules map[string]int `json:"ignored_rules,omitzero"`
	Notes        []string       `json:"notes,omitempty"`
	BetterThan   []string       `json:"better_than"`
	EqualTo      []string       `json:"equal_to"`
	Incomparable []string       `json:"not_comparable_with"`
	Result       string         `json:"result"`
	Report       string         `json:"report"`
	Timetable    string         `json:"timetable,omitzero"`
}

type runRecord struct {
	figures
	Seed    uint64  `json:"seed"`
	State   string  `json:"state"`
	Reused  bool    `json:"reused"`
	Seconds float64 `json:"seconds"`
}

func (v *Version) figures(result *host.Result, err error) figures {
	f := figures{Instance: v.Path, Name: v.Name, Status: host.Unknown, Scale: v.Best.Scale}
	if err != nil {
		f.Error = err.Error()
	}
	if result != nil {
		f.Status, f.LowerBound = result.Status, result.Bound.Value()
		if result.Timetable != nil {
			f.Cost = &result.Score.Cost
		}
	}
	return f
}

func (v *Version) runRecord(run Run) runRecord {
	r := runRecord{figures: v.figures(run.Result, run.Err), Seed: run.Seed, State: "done", Reused: run.Reused}
	if run.Failed() {
		r.State = "failed"
	} else if run.Err != nil {
		r.State, r.Error = "interrupted", ""
	}
	if run.Result != nil {
		r.Seconds = run.Result.Elapsed.Seconds()
	}
	return r
}

// WriteJSON writes the comparison for programs.
func (s *Sweep) WriteJSON(w io.Writer) error {
	all := summary{Version: formatVersion, Complete: s.Count(Run.unfinished) == 0, Best: names(s.winners())}
	for _, v := range s.Versions {
		all.Instances = append(all.Instances, versionRecord{
			figures: v.figures(v.Best, v.Refuted), IgnoredRules: v.Best.IgnoredRules, Notes: v.Best.Notes,
			BetterThan: names(v.others[better]), EqualTo: names(v.others[equal]), Incomparable: names(v.others[incomparable]),
			Result: v.file(resultFile), Report: v.file(reportFile), Timetable: v.timetableFile(),
		})
		for _, run := range v.Runs {
			all.Runs = append(all.Runs, v.runRecord(run))
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(all)
}
