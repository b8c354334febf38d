package cores

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/sat"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

const (
	// choosyConflicts limits a search for suiting rooms, which can hang on a counting argument.
	choosyConflicts = 20_000
	// wanderConflicts is enough for the solver to forget its last model.
	wanderConflicts = 2000
)

// Leads makes timetables whose periods are optimal for the time terms. It tries for periods in
// which every course can have a room that suits it, and settles for any allowed room when that
// takes too long.
//
// Rooms enter as Hall's conditions, found by matching as models break them. Those on allowed rooms
// hold in every timetable and may raise the bound. Those on suiting rooms are a restriction: they
// hang on an assumption, and no core that is found under it is counted.
type Leads struct {
	*search
	account  *ledger.Account
	suits    instance.Suits
	choosy   sat.Lit // the assumption
	hopeless bool    // no optimal periods meet the assumption
	spare    int     // how many more clauses there is room for
	made     int
	random   *rand.Rand
}

// NewLeads goes on from the trails of the components of an account, which is charged for time terms
// alone. The hint holds periods to start from. The caller must close the result.
func NewLeads(ctx context.Context, account *ledger.Account, trails []*Trail, hint timetable.Timetable, suits instance.Suits, seed uint64) (*Leads, error) {
	s, err := open(ctx, account.Instance(), false, shortCalls)
	if err != nil {
		return nil, err
	}
	s.replay(trails)
	s.suggest(ctx, hint)
	s.raised = func() { account.Raise(s.claim(catalog.Cores, false)) }
	return &Leads{
		search: s, account: account, suits: suits, choosy: s.NewLit(),
		spare: mostClauses - clauses(s.in, false), random: rand.New(rand.NewPCG(seed, 0)),
	}, nil
}

// Next returns another timetable, or nil if the instance turns out to have none.
func (l *Leads) Next(ctx context.Context) (timetable.Timetable, error) {
	if l.made++; l.made > 1 {
		l.wander(ctx)
	}
	var fallback timetable.Timetable
	for {
		if err := l.minimise(ctx); err != nil {
			return nil, conclude(err, l.account, catalog.Cores)
		}
		if fallback = l.periods(); l.house(fallback, l.in.Allowed, sat.True) {
			break
		}
		if l.spare < 0 {
			return nil, errTooManyClauses
		}
	}
	if lead := l.choosyLead(ctx, slices.Clone(fallback)); lead != nil {
		return lead, nil
	}
	return fallback, nil
}

// choosyLead looks for a timetable in suiting rooms, beginning with the given periods.
func (l *Leads) choosyLead(ctx context.Context, lead timetable.Timetable) timetable.Timetable {
	for !l.hopeless && l.spare >= 0 {
		if l.house(lead, l.suits, l.choosy) {
			return lead
		}
		switch l.Solve(ctx, append(l.assumptions(), l.choosy), choosyConflicts) {
		case sat.Satisfiable:
			lead = l.periods()
		case sat.Unsatisfiable:
			l.hopeless = true
		case sat.Unknown:
			return nil
		}
	}
	return nil
}

// wander sends the solver to another corner of the optimal periods.
func (l *Leads) wander(ctx context.Context) {
	var lits []sat.Lit
	for _, week := range l.taught {
		if lit := week[l.random.IntN(len(week))]; lit != sat.False {
			lits = append(lits, lit)
		}
	}
	defer l.Prefer(lits)()
	l.Solve(ctx, l.assumptions(), wanderConflicts)
}

// house gives each lecture a room that it accepts, and reports whether it could. If not, it adds a
// condition that these periods break, to hold whenever the given literal does.
func (l *Leads) house(t timetable.Timetable, accepts instance.Suits, when sat.Lit) bool {
	byPeriod := make([][]*timetable.Lecture, l.in.Periods)
	for i := range t {
		byPeriod[t[i].Period] = append(byPeriod[t[i].Period], &t[i])
	}
	var shortages [][]bool
	for _, lectures := range byPeriod {
		short := match(lectures, len(l.in.Rooms), accepts)
		if short != nil && !slices.ContainsFunc(shortages, func(known []bool) bool { return slices.Equal(known, short) }) {
			shortages = append(shortages, short)
			l.limit(short, accepts, when)
		}
	}
	return shortages == nil
}

// limit adds Hall's condition for a set of rooms: in no period are there more courses that accept
// none but these than there are such rooms. It adds nothing once there is no room for the clauses.
func (l *Leads) limit(rooms []bool, accepts instance.Suits, when sat.Lit) {
	var confined []int
	for c := range l.in.Courses {
		elsewhere := false
		for room, among := range rooms {
			elsewhere = elsewhere || !among && accepts(c, room)
		}
		if !elsewhere {
			confined = append(confined, c)
		}
	}
	count := 0
	for _, among := range rooms {
		if among {
			count++
		}
	}
	if l.spare -= len(confined) * (count + 1) * l.in.Periods; l.spare < 0 {
		return
	}
	for period := range l.in.Periods {
		taught := make([]sat.Lit, len(confined))
		for i, c := range confined {
			taught[i] = l.taught[c][period]
		}
		l.Add(-when, -sat.NewCounter(taught).AtLeast(l.Solver, count+1))
	}
}

// match gives the lectures of one period distinct rooms by augmenting paths. If that cannot be
// done, it returns a set of rooms that too many of the lectures are confined to.
func match(lectures []*timetable.Lecture, rooms int, accepts instance.Suits) (short []bool) {
	occupant := make([]*timetable.Lecture, rooms)
	visited := make([]bool, rooms)
	var seat func(lecture *timetable.Lecture) bool
	seat = func(lecture *timetable.Lecture) bool {
		for room := range rooms {
			if visited[room] || !accepts(lecture.Course, room) {
				continue
			}
			visited[room] = true
			if occupant[room] == nil || seat(occupant[room]) {
				occupant[room], lecture.Room = lecture, room
				return true
			}
		}
		return false
	}
	for _, lecture := range lectures {
		if clear(visited); !seat(lecture) {
			return visited
		}
	}
	return nil
}
