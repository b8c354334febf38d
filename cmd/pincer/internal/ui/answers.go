package ui

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/look"
)

// This file reads what the page shows of the commands' JSON. docs/commands.md describes the fields.

type description struct {
	Scale   int            `json:"scale"`
	Ignored map[string]int `json:"ignored_rules"`
	Lines   []string       `json:"lines"`
	Remarks []struct {
		Where, Text string
		Row, Column int
		Matters     bool
	} `json:"remarks"`
	Instance struct {
		week
		Name string `json:"name"`
	} `json:"instance"`
}

type week struct {
	Days         int      `json:"days"`
	Periods      int      `json:"periods_per_day"`
	DayLabels    []string `json:"day_labels"`
	PeriodLabels []string `json:"period_labels"`
}

// Notes returns the remarks that may change the timetable, or else the others.
func (d *description) Notes(matters bool) (notes []message) {
	for _, remark := range d.Remarks {
		if remark.Matters != matters {
			continue
		}
		where := remark.Where
		if remark.Row > 0 {
			where += fmt.Sprintf(", row %d", remark.Row)
		}
		if letters, err := excelize.ColumnNumberToName(remark.Column); err == nil {
			where += ", column " + letters
		}
		notes = append(notes, newMessage(where+": "+remark.Text))
	}
	return notes
}

// Scoring says what counts, in the last line above the first heading.
func (d *description) Scoring() string { return d.Lines[max(slices.Index(d.Lines, "")-1, 0)] }

type section struct {
	Title string
	Lines []string
}

// Sections returns the lines under their headings, without the summary above and the remarks below.
func (d *description) Sections() (sections []section) {
	for i, line := range d.Lines {
		if i > 0 && d.Lines[i-1] == "" {
			sections = append(sections, section{Title: line})
		} else if item, indented := strings.CutPrefix(line, "  "); indented && len(sections) > 0 {
			last := &sections[len(sections)-1]
			last.Lines = append(last.Lines, withoutFolders(item))
		}
	}
	return slices.DeleteFunc(sections, func(s section) bool { return slices.Contains([]string{"Assumed", "Passed over", "Noticed"}, s.Title) })
}

// misfits reads the output of check. A timetable that names what the data no longer has is not even scored.
func (o output) misfits() (misfits []string, err error) {
	if o.code == exitUsage {
		faults := o.faults()
		return faults[:len(faults)-1], nil // without the advice to repair
	}
	var score struct{ Broken []struct{ Message string } }
	err = json.Unmarshal(o.answer, &score)
	for _, violation := range score.Broken {
		misfits = append(misfits, violation.Message)
	}
	const most = 100 // as many as a reader lists of a file's faults
	if len(misfits) > most {
		misfits = append(misfits[:most], fmt.Sprintf("And %d more.", len(misfits)-most))
	}
	return misfits, err
}

// figures are a cost, if there is a timetable, and a bound.
type figures struct {
	Cost    *int    `json:"cost"`
	Bound   int     `json:"lower_bound"`
	Seconds float64 `json:"seconds"`
}

// Gap is what may still be saved on a timetable.
func (f figures) Gap() int { return *f.Cost - f.Bound }

func (f figures) moment() look.Moment {
	m := look.Moment{Elapsed: time.Duration(f.Seconds * float64(time.Second)), Bound: f.Bound}
	if f.Cost != nil {
		m.Cost, m.HasCost = *f.Cost, true
	}
	return m
}

type result struct {
	figures
	Status        host.Status         `json:"status"`
	Attained      bool                `json:"bound_attained"`
	Infeasibility *host.Infeasibility `json:"infeasibility"`
	Warnings      []string            `json:"warnings"`
	Failed        []string            `json:"failed"`
	History       []figures           `json:"history"`

	// The rest is a repair's alone.
	Changes      int `json:"changes"`
	ChangesBound int `json:"changes_lower_bound"`
	Repair       *struct {
		Proved              bool
		Moves               []struct{ Summary string }
		Teachers, Curricula []string
		TradeOffs           []tradeOff `json:"trade_offs"`
	} `json:"repair"`
}

type tradeOff struct{ Changes, Cost int }

// Alternatives returns the other repairs that were found, each once.
func (r *result) Alternatives() []tradeOff {
	return slices.DeleteFunc(slices.Compact(slices.Clone(r.Repair.TradeOffs)), func(t tradeOff) bool { return t.Changes == r.Changes })
}

type advice struct {
	// Cost is that of the unchanged data, from which savings are counted.
	Cost    *int     `json:"cost"`
	Changes []change `json:"changes"`
	Search  struct {
		Together *change `json:"together"`
		Complete bool    `json:"complete"`
	} `json:"advice"`
}

type change struct {
	Summary string `json:"summary"`
	// Instance and Timetable are operands.
	Instance  string `json:"instance"`
	Timetable string `json:"timetable"`
}

// All lists the single changes, and then the best few together.
func (a *advice) All() []change {
	if a.Search.Together == nil {
		return a.Changes
	}
	return append(slices.Clone(a.Changes), *a.Search.Together)
}

// readEvents returns the history of a job so far and, for advice or a repair, its latest word for people.
// The file may not be there yet, and its last line may be unfinished.
func readEvents(path, command string) (history []figures, news string) {
	file, err := os.Open(path)
	if err != nil {
		return nil, ""
	}
	defer file.Close()
	for lines := json.NewDecoder(bufio.NewReader(file)); ; {
		var line struct {
			figures
			Event, Source, Message string
		}
		if lines.Decode(&line) != nil {
			return thin(history), news
		}
		switch line.Event {
		case "timetable", "bound":
			if history = append(history, line.figures); command == repair {
				news = reword(line.Source)
			}
		case "advice":
			news = line.Message
		}
	}
}

// thin keeps the last figures of each stretch of time that a screen can tell apart.
func thin(history []figures) (kept []figures) {
	const stretches = 500
	for i, now := range history {
		stretch := history[len(history)-1].Seconds / stretches
		if i+1 == len(history) || int(now.Seconds/stretch) != int(history[i+1].Seconds/stretch) {
			kept = append(kept, now)
		}
	}
	return kept
}
