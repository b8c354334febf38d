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
	// choosyConflicts limits a search for accepted rooms, which can hang on a counting argument.
	choosyConflicts = 20_000
	// wanderConflicts is enough for the solver to forget its last model.
	wanderConflicts = 2000
)

// Leads makes timetables whose periods are optimal for the time terms. It tries for periods in
// which every course can have a room that it accepts, and settles for any allowed room when that
// takes too long.
//
// Rooms enter as Hall's conditions, found by matching as models break them. Those on allowed rooms
// hold in every timetable and may raise the bound. Those on accepted rooms are a restriction: they
// hang on an assumption, and no core that is found under it is counted.
//
// Long lectures, starts in given rooms and routes ask for more than a matching in each period. There the rooms
// themselves enter the model, once periods have passed the conditions.
type Leads struct {
	*search
	account  *ledger.Account
	accepts  instance.Acceptance
	choosy   sat.Lit // the assumption
	hopeless bool    // no optimal periods meet the assumption
	spare    int     // how many more clauses there is room for
	made     int
	random   *rand.Rand
}

// NewLeads goes on from the findings on the components of an account, which is charged for time terms
// alone. The hint holds periods to start from. The caller must close the result.
func NewLeads(ctx context.Context, account *ledger.Account, known []*Findings, hint timetable.Timetable, accepts instance.Acceptance, seed uint64) (*Leads, error) {
	s, err := open(ctx, account.Instance(), false, shortCalls)
	if err != nil {
		return nil, err
	}
	s.replay(known)
	s.suggest(ctx, hint)
	s.raised = func() { account.Raise(s.claim(catalog.Cores, false)) }
	return &Leads{
		search: s, account: account, accepts: accepts, choosy: s.NewLit(),
		spare: mostClauses - size(s.In, false), random: rand.New(rand.NewPCG(seed, 0)),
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
		if fallback = l.Timetable(); l.Placed != nil {
			break
		}
		if housed := l.house(fallback, l.In.Allowed, sat.True); housed && !l.linksRooms() {
			break
		} else if housed {
			if err := l.addRooms(ctx); err != nil {
				return nil, err
			}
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

// choosyLead looks for a timetable in accepted rooms, beginning with the given periods.
func (l *Leads) choosyLead(ctx context.Context, lead timetable.Timetable) timetable.Timetable {
	for !l.hopeless && l.spare >= 0 {
		if l.Placed != nil && l.allAccepted(lead) || l.house(lead, l.accepts, l.choosy) && l.Placed == nil {
			return lead
		}
		switch l.Solve(ctx, append(l.assumptions(), l.choosy), choosyConflicts) {
		case sat.Satisfiable:
			lead = l.Timetable()
		case sat.Unsatisfiable:
			l.hopeless = true
		case sat.Unknown:
			return nil
		}
	}
	return nil
}

func (l *Leads) linksRooms() bool {
	return slices.ContainsFunc(l.In.Courses, func(course instance.Course) bool { return course.Length > 1 && !course.NoRoom }) ||
		l.In.AnyRule(func(rule *instance.Rule) bool { return rule.Hard() && rule.ReadsRooms() })
}

// addRooms adds the rooms to the model, and keeps each course to those that it accepts under the assumption.
func (l *Leads) addRooms(ctx context.Context) error {
	if l.spare -= size(l.In, true) - size(l.In, false); l.spare < 0 {
		return errTooManyClauses
	}
	if err := l.encodeRooms(ctx); err != nil {
		return err
	}
	for c := range l.In.Courses {
		l.Forbid(l.InRooms(c, func(_, room int) bool { return !l.accepts(c, room) }), l.choosy)
	}
	return nil
}

func (l *Leads) allAccepted(t timetable.Timetable) bool {
	return !slices.ContainsFunc(t, func(at timetable.Lecture) bool { return at.Room != timetable.None && !l.accepts(at.Course, at.Room) })
}

// wander sends the solver to another corner of the optimal periods.
func (l *Leads) wander(ctx context.Context) {
	var lits []sat.Lit
	for _, week := range l.Starts {
		if lit := week[l.random.IntN(len(week))]; lit != sat.False {
			lits = append(lits, lit)
		}
	}
	defer l.Prefer(lits)()
	l.Solve(ctx, l.assumptions(), wanderConflicts)
}
