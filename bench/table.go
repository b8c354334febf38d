package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// absent fills a cell that has no value.
const absent = "–"

// markdown renders the standings: totals, speed ratios, failures, then a table for each solver.
func (s standings) markdown() string {
	var page strings.Builder
	fmt.Fprintf(&page, "# %s, %g s a run\n\n%s. Threads: %d. Seed: %d.", s.Formulation, s.Limit, s.journal.Machine, s.Threads, s.Seed)
	if s.Plant != 0 {
		fmt.Fprintf(&page, " Hard rules planted with seed %d.", s.Plant)
	}
	if s.Shuffle != 0 {
		fmt.Fprintf(&page, " Instances renamed and shuffled with seed %d.", s.Shuffle)
	}
	page.WriteString("\n\n" + table(s.totals()))
	if ratios := s.ratios(); len(ratios) > 0 {
		page.WriteString("\nTime to a proof, as a geometric mean over the instances that either side proves, " +
			"with a time-out counted at the limit:\n\n" + strings.Join(ratios, ""))
	}
	if faults := s.faults(); len(faults) > 0 {
		page.WriteString("\n## Failed runs\n\n" + strings.Join(faults, ""))
	}
	if warnings := s.remarks(func(r run) string { return strings.Join(r.Warnings, "; ") }); len(warnings) > 0 {
		page.WriteString("\n## Warnings\n\n" + strings.Join(warnings, ""))
	}
	for _, entrant := range s.solvers {
		fmt.Fprintf(&page, "\n## %s\n\n%s", entrant.name, table(s.details(entrant)))
	}
	return page.String()
}

// table renders rows under the first, with all columns but the first aligned right.
func table(rows [][]string) string {
	rule := append([]string{"---"}, slices.Repeat([]string{"---:"}, len(rows[0])-1)...)
	var text strings.Builder
	for _, row := range slices.Insert(rows, 1, rule) {
		text.WriteString("| " + strings.Join(row, " | ") + " |\n")
	}
	return text.String()
}

func (s standings) totals() [][]string {
	rows := [][]string{{"Solver", "Version", "Runs", "Proved", "Timetables", "Sum of costs", "Sum of bounds", "Peak MB"}}
	for _, entrant := range s.solvers {
		runs := s.runsOf(entrant)
		t := add(runs)
		proved, timetables := strconv.Itoa(len(s.proofTimes(entrant))), strconv.Itoa(t.timetables)
		if entrant.role == boundOnly {
			proved, timetables = absent, absent
		}
		rows = append(rows, []string{
			entrant.name, strings.Join(t.versions, ", "), strconv.Itoa(len(runs)), proved, timetables,
			t.costCell(), strconv.Itoa(t.bounds), megabytes(t.peakBytes),
		})
	}
	return rows
}

// total sums up one solver's runs.
type total struct {
	runs, timetables, reached int
	costs, bounds             int
	peakBytes                 int64
	versions                  []string
}

func add(runs []run) total {
	t := total{runs: len(runs)}
	for _, r := range runs {
		if r.Cost != nil {
			t.timetables++
			t.costs += *r.Cost
		}
		if r.ReachedTarget != nil {
			t.reached++
		}
		if r.Version != "" && !slices.Contains(t.versions, r.Version) {
			t.versions = append(t.versions, r.Version)
		}
		t.bounds += r.Bound
		t.peakBytes = max(t.peakBytes, r.PeakBytes)
	}
	return t
}

func (t total) costCell() string { return sumCell(t.costs, t.timetables, t.runs) }

// sumCell marks a sum that lacks some of its terms, as it is smaller than it should be.
func sumCell(sum, terms, wanted int) string {
	switch terms {
	case 0:
		return absent
	case wanted:
		return strconv.Itoa(sum)
	}
	return fmt.Sprintf("%d (%d of %d)", sum, terms, wanted)
}

// column is one column of a solver's table, with its cell in the last row.
type column struct {
	title string
	cell  func(run) string
	sum   string
}

func (s standings) details(entrant solver) [][]string {
	runs := s.runsOf(entrant)
	rows := make([][]string, len(runs)+2)
	for _, c := range s.columns(entrant, runs) {
		rows[0] = append(rows[0], c.title)
		for i, r := range runs {
			rows[i+1] = append(rows[i+1], c.cell(r))
		}
		rows[len(runs)+1] = append(rows[len(runs)+1], c.sum)
	}
	return rows
}

func (s standings) columns(entrant solver, runs []run) []column {
	t := add(runs)
	var (
		name    = column{"Instance", func(r run) string { return r.Instance }, "Sum"}
		known   = publishedColumn("Best known cost", s.published.costs, runs)
		status  = column{"Status", func(r run) string { return string(r.Status) }, fmt.Sprintf("%d proved", len(s.proofTimes(entrant)))}
		cost    = column{"Cost", costCell, t.costCell()}
		bound   = column{"Bound", func(r run) string { return strconv.Itoa(r.Bound) }, strconv.Itoa(t.bounds)}
		took    = column{"Seconds", func(r run) string { return seconds(&r.Seconds) }, ""}
		first   = column{"First timetable, s", func(r run) string { return seconds(r.FirstTimetable) }, ""}
		memory  = column{"Peak MB", func(r run) string { return megabytes(r.PeakBytes) }, ""}
		target  = publishedColumn(s.Target, s.published.targets, runs)
		reached = column{"Reached at, s", func(r run) string { return seconds(r.ReachedTarget) }, fmt.Sprintf("%d reached", t.reached)}
	)
	switch {
	case entrant.role != boundOnly:
		return []column{name, known, status, cost, bound, took, first, memory}
	case s.Target == "":
		return []column{name, known, bound, took, memory}
	}
	return []column{name, known, target, bound, reached, took, memory}
}

func publishedColumn(title string, figures map[string]int, runs []run) column {
	sum, terms := 0, 0
	for _, r := range runs {
		if figure, ok := figures[r.Instance]; ok {
			sum += figure
			terms++
		}
	}
	cell := func(r run) string {
		if figure, ok := figures[r.Instance]; ok {
			return strconv.Itoa(figure)
		}
		return absent
	}
	return column{title, cell, sumCell(sum, terms, len(runs))}
}

// ratios compares Pincer with each peer, one list item each.
func (s standings) ratios() []string {
	i := slices.IndexFunc(s.solvers, func(entrant solver) bool { return entrant.role == ours })
	var items []string
	for _, rival := range s.solvers {
		if i < 0 || rival.role != peer {
			continue
		}
		if ratio, instances := s.speedRatio(s.solvers[i], rival); instances > 0 {
			items = append(items, fmt.Sprintf("- %s takes %.1f times as long as %s (instances: %d).\n",
				rival.name, ratio, s.solvers[i].name, instances))
		}
	}
	return items
}

// speedRatio returns the geometric mean of the rival's time to a proof over the entrant's, and the
// number of instances in it: those that both have run and either has proved.
func (s standings) speedRatio(entrant, rival solver) (ratio float64, instances int) {
	charged := func(r run) float64 {
		if r.provedWithin(s.Limit) {
			return r.Seconds
		}
		return s.Limit
	}
	logSum := 0.0
	for _, own := range s.runsOf(entrant) {
		other, ok := s.journal.find(own.Instance, rival.name)
		if ok && (own.provedWithin(s.Limit) || other.provedWithin(s.Limit)) {
			logSum += math.Log(charged(other) / charged(own))
			instances++
		}
	}
	return math.Exp(logSum / float64(instances)), instances
}

func (s standings) faults() []string { return s.remarks(func(r run) string { return r.Fault }) }

// remarks returns a list item for each run of which there is something to say.
func (s standings) remarks(about func(run) string) []string {
	var items []string
	for _, entrant := range s.solvers {
		for _, r := range s.runsOf(entrant) {
			if remark := about(r); remark != "" {
				items = append(items, fmt.Sprintf("- **%s on %s**: %s\n", r.Solver, r.Instance, remark))
			}
		}
	}
	return items
}

func costCell(r run) string {
	if r.Cost == nil {
		return absent
	}
	return strconv.Itoa(*r.Cost)
}

func seconds(value *float64) string {
	switch {
	case value == nil:
		return absent
	case *value < 10:
		return fmt.Sprintf("%.2f", *value)
	}
	return fmt.Sprintf("%.1f", *value)
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f", float64(bytes)/1e6) }
