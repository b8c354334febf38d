// Package partition bounds the time terms of an instance that is too large for one model, after
// Hao and Benlic. It cuts the instance into pieces, drops the conflicts between pieces, and solves
// each piece as an integer program.
//
// Every course and every curriculum is charged in one piece only, so the pieces' bounds add up. A
// piece borrows, free of charge, the other courses of its curricula, so no curriculum is lost.
package partition

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/bounds/internal/pace"
	"github.com/pincer-timetabling/pincer/bounds/internal/programs"
	"github.com/pincer-timetabling/pincer/internal/catalog"
	"github.com/pincer-timetabling/pincer/internal/instance"
)

const (
	// firstLectures is the size of the first pieces, many of which HiGHS solves at once.
	firstLectures = 16
	// firstBudget is a piece's time in the first round: enough for a linear program and some cuts.
	firstBudget = 150 * time.Millisecond
	// budgetGrowth is steep because each round starts a piece's search afresh.
	budgetGrowth = 4
	// longestBudget stands for no limit, and keeps the budget from overflowing.
	longestBudget = 1000 * time.Hour
	// A round that adds no more than one part in stallShare to a cut's sum is the cut's last.
	stallShare = 20
)

// Bound raises an account with ever larger pieces, and returns nil once it has solved pieces that
// nothing but rooms link. Otherwise it returns the error of the context or of [programs.Time].
func Bound(ctx context.Context, account *ledger.Account) error {
	return BoundBy(ctx, account, byProgram)
}

func byProgram(ctx context.Context, piece *ledger.Account) error {
	return programs.TimeAs(ctx, piece, catalog.Partition)
}

// Solver bounds one piece, and returns nil if it has solved it. It may be called for several at once.
type Solver func(ctx context.Context, piece *ledger.Account) error

// BoundBy is [Bound] with another way to solve the pieces.
func BoundBy(ctx context.Context, account *ledger.Account, solver Solver) error {
	in := account.Instance()
	components := in.Components()
	largest := 0
	for _, component := range components {
		largest = max(largest, in.LecturesOf(component.Courses))
	}
	s := &search{account: account, solver: solver}
	account.Recall(catalog.Partition, &s.stand)
	s.Size, s.Budget = max(s.Size, firstLectures), min(max(s.Budget, firstBudget), longestBudget)
	for ; s.Size < largest; s.Size *= 2 {
		// A cut that beats the last shows that larger pieces pay, so it makes way for the next.
		record := s.record
		if err := s.solve(ctx, Cut(in, s.Size, uint64(s.Size)), func(before, after int) bool {
			return after > record || (after-before)*stallShare <= after
		}); err != nil {
			return err
		}
	}
	return s.solve(ctx, components, func(int, int) bool { return false })
}

// search is the state that passes from one cut to the next.
type search struct {
	account *ledger.Account
	solver  Solver
	record  int // the best sum of a cut
	stand
}

// stand is how far a search has come. A later run begins at that of the best sum.
type stand struct {
	Size   int           `json:"size"`
	Budget time.Duration `json:"budget"`
}

// solve gives the pieces of a cut turns under growing budgets, until all are solved or a round's
// sums before and after are enough.
func (s *search) solve(ctx context.Context, cut []instance.Piece, enough func(before, after int) bool) error {
	if _, refuted := s.account.Refuted(); refuted {
		return nil
	}
	pieces := s.account.SplitPieces(cut)
	for open := pieces; ; {
		before := total(pieces)
		var err error
		open, err = s.round(ctx, open, pieces)
		if err != nil || len(open) == 0 {
			return err
		}
		s.Budget = min(s.Budget*budgetGrowth, longestBudget)
		if enough(before, total(pieces)) {
			return nil
		}
	}
}

// round gives some pieces of a cut one turn each, and returns those that ran out of time.
func (s *search) round(ctx context.Context, pieces, cut []*ledger.Account) ([]*ledger.Account, error) {
	var mu sync.Mutex
	open := slices.Clone(pieces)
	err := pace.Each(ctx, len(pieces), func(ctx context.Context, i int) error {
		if _, refuted := s.account.Refuted(); refuted {
			open[i] = nil
			return nil
		}
		turn, cancel := pace.WithBudget(ctx, s.Budget)
		defer cancel()
		err := s.solver(turn, pieces[i])
		mu.Lock()
		defer mu.Unlock()
		if sum := total(cut); sum > s.record {
			s.record = sum
			s.account.Note(catalog.Partition, s.stand)
		}
		if errors.Is(err, context.Canceled) {
			return nil
		}
		open[i] = nil
		return err
	})
	return slices.DeleteFunc(open, func(piece *ledger.Account) bool { return piece == nil }), err
}

func total(pieces []*ledger.Account) int {
	sum := 0
	for _, piece := range pieces {
		sum += piece.Value()
	}
	return sum
}
