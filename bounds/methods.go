package bounds

import (
	"context"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/bounds/internal/coursecolumns"
	"github.com/pincer-timetabling/pincer/bounds/internal/daycolumns"
	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/partition"
	"github.com/pincer-timetabling/pincer/bounds/internal/programs"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// setUps holds, for each method of the catalog, how it divides the ledger and which jobs it runs.
var setUps = map[string]func(r *run){
	catalog.Split: (*run).paperSplit,
	catalog.Rooms: func(r *run) {
		rooms, _ := r.splitCost()
		r.add(catalog.Rooms, programs.Rooms, rooms)
	},
	catalog.Cores: func(r *run) {
		for _, c := range r.splitTime(r.whole) {
			r.enter(catalog.Cores, c.cores, c)
		}
	},
	catalog.DayColumns:    func(r *run) { r.onEachComponent(catalog.DayColumns, daycolumns.Bound) },
	catalog.CourseColumns: func(r *run) { r.onEachComponent(catalog.CourseColumns, coursecolumns.Bound) },
	catalog.Partition: func(r *run) {
		_, periods := r.splitCost()
		r.add(catalog.Partition, partition.Bound, periods)
	},
	catalog.Surface:  func(r *run) { r.add(catalog.Surface, programs.Surface, r.whole) },
	catalog.Surface2: func(r *run) { r.add(catalog.Surface2, programs.Surface2, r.whole) },
	catalog.TwoStage: func(r *run) {
		first, second := r.splitStages()
		r.add(catalog.Rooms, programs.Rooms, second)
		r.add(catalog.TwoStage, programs.TwoStage, first)
	},
	catalog.Monolithic: func(r *run) { r.add(catalog.Monolithic, programs.Monolithic, r.whole) },
	catalog.Exact:      func(r *run) { r.add(catalog.Exact, r.exact, r.whole) },
}

// splitCost opens the accounts of the room part and the time part. Travel and weighted closures are in neither.
func (r *run) splitCost() (rooms, periods *ledger.Account) {
	split := r.whole.SplitTerms(
		ledger.Share{Name: "rooms", Terms: instance.RoomTerms()},
		ledger.Share{Name: "time", Terms: instance.TimeTerms()},
	)
	return split[0], split[1]
}

// splitStages opens accounts that charge capacity and suitability with time, and stability apart.
func (r *run) splitStages() (first, second *ledger.Account) {
	split := r.whole.SplitTerms(
		ledger.Share{Name: "time and seats", Terms: append(instance.TimeTerms(), instance.SeatTerms()...)},
		ledger.Share{Name: "stability", Terms: []timetable.Term{timetable.RoomStability}},
	)
	return split[0], split[1]
}

func (r *run) onEachComponent(name string, method method) {
	for _, c := range r.splitTime(r.whole) {
		r.enter(name, method, c)
	}
}

const (
	// smallComponent is the most lectures in a component that is worth an integer program.
	smallComponent = 120
	// programHeadStart is how long that program runs before column generation joins it.
	programHeadStart = 2 * time.Second
)

// paperSplit is the method of Cacchiani, Caprara, Roberti and Toth: integer programs for the room
// part and for small components, and column generation for the others.
func (r *run) paperSplit() {
	rooms, periods := r.splitCost()
	r.add(catalog.Rooms, programs.Rooms, rooms)
	for _, c := range r.splitTime(periods) {
		columns := r.enter(catalog.DayColumns, daycolumns.Bound, c)
		columns.Weight = c.whileGaining(columns)
		if c.Instance().Lectures() <= smallComponent {
			columns.Weight = after(r.enter(catalog.Split, programs.Time, c), programHeadStart, columns.Weight)
		}
	}
}

func (c *component) cores(ctx context.Context, account *ledger.Account) error {
	return cores.Bound(ctx, account, &c.findings)
}

func (c *component) dayColumns(ctx context.Context, account *ledger.Account) error {
	optimal, err := daycolumns.Solve(ctx, account)
	if optimal != nil {
		c.byColumns.Store(&optimal)
	}
	return err
}

func (r *run) findings() []*cores.Findings {
	findings := make([]*cores.Findings, len(r.components))
	for i, c := range r.components {
		findings[i] = &c.findings
	}
	return findings
}

func (r *run) exact(ctx context.Context, account *ledger.Account) error {
	return r.exactFrom(ctx, account, r.findings())
}

func (r *run) exactFrom(ctx context.Context, account *ledger.Account, known []*cores.Findings) error {
	optimal, err := cores.Exact(ctx, account, known, r.link.State().Best)
	if optimal != nil {
		r.link.Send(host.Update{Source: catalog.Exact, Timetable: optimal})
	}
	return err
}
