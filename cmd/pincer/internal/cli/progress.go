package cli

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/phrase"
)

const (
	// statusInterval keeps the status line's clock moving.
	statusInterval = 100 * time.Millisecond
	// rowInterval keeps a log short while the cost is tumbling.
	rowInterval = 500 * time.Millisecond
	// heartbeat is how long a log goes without a row when nothing changes.
	heartbeat = 30 * time.Second
)

// scaled is progress with the scale of its costs.
type scaled struct {
	host.Progress
	scale int
}

// columns is the one table of what progress shows. A negative width aligns left.
var columns = []struct {
	title string
	width int
	value func(scaled) string
}{
	{"time", 8, func(p scaled) string { return fmt.Sprintf("%.1fs", p.Elapsed.Seconds()) }},
	{"cost", 9, withCost(func(p scaled) string { return phrase.Scaled(p.Cost, p.scale) })},
	{"bound", 9, func(p scaled) string { return phrase.Scaled(p.Bound, p.scale) }},
	{"gap", 9, withCost(func(p scaled) string { return phrase.Scaled(p.Cost-p.Bound, p.scale) })},
	{"gap%", 7, withCost(func(p scaled) string {
		return fmt.Sprintf("%.1f%%", 100*float64(p.Cost-p.Bound)/float64(max(p.Cost, 1)))
	})},
	{"source", -1, func(p scaled) string { return strings.Join(strings.Fields(p.Source), " ") }},
}

func withCost(value func(scaled) string) func(scaled) string {
	return func(p scaled) string {
		if !p.HasCost {
			return "-"
		}
		return value(p)
	}
}

func formatRow(cell func(column int) string) string {
	var row strings.Builder
	for i, column := range columns {
		fmt.Fprintf(&row, "%*s  ", column.width, cell(i))
	}
	return strings.TrimRight(row.String(), " ")
}

// progress shows a run as it goes: as one status line, or as a row for each change, a few a second
// at most.
type progress struct {
	console    *console
	statusLine bool
	scale      int
	began      time.Time
	stop, done chan struct{}

	mu      sync.Mutex
	latest  host.Progress
	unshown bool
	shown   time.Time // when the last row was written; zero before the heading
}

func startProgress(c *console, statusLine bool, scale int) *progress {
	p := &progress{console: c, statusLine: statusLine, scale: scale, began: time.Now(), stop: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(p.done)
		ticks := time.NewTicker(statusInterval)
		defer ticks.Stop()
		for {
			select {
			case now := <-ticks.C:
				p.refresh(now)
			case <-p.stop:
				return
			}
		}
	}()
	return p
}

func (p *progress) update(latest host.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest, p.unshown = latest, true
}

func (p *progress) refresh(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	current := p.latest
	current.Elapsed = now.Sub(p.began)
	switch {
	case p.statusLine:
		p.console.setStatus(p.row(current, now))
	case p.unshown && now.Sub(p.shown) >= rowInterval:
		fmt.Fprintln(chatter{p.console}, p.row(p.latest, now))
		p.unshown = false
	case now.Sub(p.began) >= heartbeat && now.Sub(p.shown) >= heartbeat:
		current.Source = ""
		fmt.Fprintln(chatter{p.console}, p.row(current, now))
	}
}

// row formats a row that is about to be shown, and writes the heading before the first.
func (p *progress) row(state host.Progress, now time.Time) string {
	if p.shown.IsZero() {
		fmt.Fprintln(p.console, formatRow(func(i int) string { return columns[i].title }))
	}
	p.shown = now
	return formatRow(func(i int) string { return columns[i].value(scaled{state, p.scale}) })
}

// close leaves the last change as the last row.
func (p *progress) close() {
	close(p.stop)
	<-p.done
	if p.statusLine {
		p.console.setStatus("")
	}
	if p.unshown {
		fmt.Fprintln(p.console, p.row(p.latest, time.Now()))
	}
}
