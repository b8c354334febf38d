// Package ledger adds bounds up without counting a penalty twice.
//
// An account stands for a share of the cost and hands out an instance that is charged for that
// share alone, so a method cannot see a penalty that is not its own. An account can be split into
// accounts that share no penalty, and in several ways at once. Its value is the largest of what
// was claimed for it directly and the sum over each of its splits.
//
// Any goroutine may call any method.
package ledger

import (
	"encoding/json"
	"math"
	"slices"
	"sync"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Claim is a method's proved lower bound on the cost of an account's instance.
type Claim struct {
	Method string
	Value  int
	// Reasons break the value down, if the method can. Their points must add up to it.
	Reasons []Reason
	// Counts lists the terms and kinds of rule that the method charges. Any others are left out.
	Counts []timetable.Term
	// KnowsRules says that its solutions keep long lectures whole and obey the hard rules on subjects.
	KnowsRules bool
	// Tight says that the method has a solution of this cost that meets the lecture counts,
	// availability and conflicts, or for room terms the rooms' weekly capacity. Other methods need
	// no longer work on the account. It steers the schedule and has no bearing on any value. It is
	// void if the method has left out anything that the account has.
	Tight bool
	// Outline, if not nil, would spare the search to whoever proves the claim again.
	Outline json.Marshaler
}

// Reason claims that the penalties of some terms on some courses and curricula, given as indices
// into the account's instance, and those of some rules, cost at least so many points in every feasible timetable.
type Reason struct {
	Points                    int
	Terms                     []timetable.Term
	Courses, Curricula, Rooms []int
	Rules                     []host.Charge
}

// RoundUp turns a bound computed in floating point into an integer one. It first takes off a
// tolerance, ten times the solvers' own, so that rounding error cannot gain a point. Costs are
// never negative, so anything below zero, or not a finite number, is zero.
func RoundUp(bound float64) int {
	if math.IsNaN(bound) || math.IsInf(bound, 0) || bound <= 0 {
		return 0
	}
	return int(math.Ceil(bound - 1e-4 - 1e-7*bound))
}

// book is what all accounts of a ledger share.
type book struct {
	mu         sync.Mutex
	changed    func()
	raisedBy   string // the method of the last claim that raised an account
	infeasible string // the method that proved it
	notes      map[string]note
	earlier    map[string]json.RawMessage // by topic, as notes are; fixed before any method starts
}

// Account is one share of the cost.
type Account struct {
	book     *book
	name     string
	instance *instance.Instance
	piece    instance.Piece // of its parent, if it is one
	best     Claim
	outlined Claim // the best that has an outline
	tight    bool
	splits   [][]*Account
	outlook  outlook
}

// New returns the account for the whole cost of an instance. The ledger calls changed, without
// holding its lock, whenever a claim may have changed its state.
func New(in *instance.Instance, changed func()) *Account {
	shared := &book{changed: changed, notes: map[string]note{}, earlier: map[string]json.RawMessage{}}
	return &Account{book: shared, name: "whole", instance: in}
}

// Instance returns the relaxation that claims on this account must be lower bounds for.
func (a *Account) Instance() *instance.Instance { return a.instance }

// Raise records a claim, if it is the account's best.
func (a *Account) Raise(claim Claim) {
	claim.Tight = claim.Tight && a.CoveredBy(claim)
	a.book.mu.Lock()
	news := claim.Value > a.best.Value || a.best.Method == "" ||
		claim.Value == a.best.Value && len(claim.Reasons) > len(a.best.Reasons)
	if claim.Value > a.best.Value || a.book.raisedBy == "" {
		a.book.raisedBy = claim.Method
	}
	if news {
		a.best = claim
	}
	if claim.Outline != nil && claim.Value >= a.outlined.Value {
		a.outlined = claim
	}
	news = news || claim.Tight && !a.tight
	a.tight = a.tight || claim.Tight
	a.book.mu.Unlock()
	if news {
		a.book.changed()
	}
}

// CoveredBy reports whether a claim leaves out no term and no rule of the account's, and so may be tight.
func (a *Account) CoveredBy(claim Claim) bool {
	return len(a.omitted(claim)) == 0 && (claim.KnowsRules || a.instance.Plain())
}

// omitted lists the account's terms that a claim does not count.
func (a *Account) omitted(claim Claim) []timetable.Term {
	return slices.DeleteFunc(a.instance.Weights.Terms(), func(term timetable.Term) bool { return slices.Contains(claim.Counts, term) })
}

// Refute records a method's proof that the account's instance has no solution. As the instance is
// a relaxation, neither has the problem.
func (a *Account) Refute(method string) {
	a.book.mu.Lock()
	if a.book.infeasible == "" {
		a.book.infeasible = method
	}
	a.book.mu.Unlock()
	a.book.changed()
}

// Refuted returns the method that proved the problem infeasible, if one has.
func (a *Account) Refuted() (method string, refuted bool) {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	return a.book.infeasible, a.book.infeasible != ""
}

// Tight reports whether a tight claim was made on this account.
func (a *Account) Tight() bool {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	return a.tight
}

// Leader returns the method and the value of the best claim made on this account itself.
func (a *Account) Leader() (method string, value int) {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	return a.best.Method, a.best.Value
}

// LastRaisedBy returns the method that most recently raised any account of the ledger.
func (a *Account) LastRaisedBy() string {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	return a.book.raisedBy
}

// Value returns the best bound on the account's share.
func (a *Account) Value() int {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	value, _ := a.bestSplit()
	return value
}

// bestSplit returns the account's value and the split that gives it, or nil if only its own claim
// does. A split wins a tie, as it explains more.
func (a *Account) bestSplit() (value int, best []*Account) {
	value = a.best.Value
	for _, split := range a.splits {
		sum := 0
		for _, child := range split {
			childValue, _ := child.bestSplit()
			sum += childValue
		}
		if sum > value || sum == value && best == nil {
			value, best = sum, split
		}
	}
	return value, best
}

// Share names some terms for [Account.SplitTerms].
type Share struct {
	Name  string
	Terms []timetable.Term
}

// SplitTerms opens an account for each share. It panics if two shares have a term in common.
func (a *Account) SplitTerms(shares ...Share) []*Account {
	var terms []timetable.Term
	split := make([]*Account, len(shares))
	for i, share := range shares {
		terms = append(terms, share.Terms...)
		split[i] = &Account{book: a.book, name: share.Name, instance: a.instance.Only(share.Terms...)}
	}
	mustBeDistinct(terms)
	return a.add(split)
}

// SplitPieces opens an account for the time terms of each piece. It panics if two pieces have a
// course or a curriculum in common.
func (a *Account) SplitPieces(pieces []instance.Piece) []*Account {
	split := make([]*Account, len(pieces))
	for i, piece := range pieces {
		split[i] = &Account{book: a.book, name: "time", instance: a.instance.Restrict(piece), piece: piece}
	}
	mustBeApart(split)
	return a.add(split)
}

// Widen takes the pieces of another account on the same courses, and opens an account for each that is
// also charged for its courses' seats, and so is worth at least as much.
func (a *Account) Widen(pieces []*Account) []*Account {
	split := make([]*Account, len(pieces))
	for i, narrow := range pieces {
		split[i] = &Account{book: a.book, name: a.name, instance: a.instance.RestrictWithSeats(narrow.piece), splits: [][]*Account{{narrow}}}
	}
	mustBeApart(pieces)
	return a.add(split)
}

func mustBeApart(pieces []*Account) {
	var courses, curricula []int
	for _, account := range pieces {
		courses, curricula = append(courses, account.piece.Courses...), append(curricula, account.piece.Curricula...)
	}
	mustBeDistinct(courses)
	mustBeDistinct(curricula)
}

func (a *Account) add(split []*Account) []*Account {
	a.book.mu.Lock()
	defer a.book.mu.Unlock()
	a.splits = append(a.splits, split)
	return slices.Clone(split)
}

func mustBeDistinct[T ~int](items []T) {
	slices.Sort(items)
	if count := len(items); len(slices.Compact(items)) != count {
		panic("ledger: a split would count a penalty twice")
	}
}
