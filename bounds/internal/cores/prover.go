package cores

import (
	"context"
	"errors"

	"github.com/pincer-timetabling/pincer/bounds/internal/ledger"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/timetable"
)

// stallConflicts is the search for one core after which a ladder is the quicker way.
const stallConflicts = hardCoreEfforts * mostEffort

// prover bounds the time terms of an account: by cores and, if those stall, by a ladder.
type prover struct {
	account  *ledger.Account
	findings *Findings
	method   string
	// patience is the most conflicts for one core before the search counts as stalled.
	patience int
}

func (p prover) prove(ctx context.Context) error {
	err := p.byCores(ctx)
	if errors.Is(err, errStalled) {
		err = p.byLadder(ctx)
	}
	return conclude(err, p.account, p.method)
}

func (p prover) byCores(ctx context.Context) error {
	s, err := p.resume(ctx, shortCalls)
	if err != nil {
		return err
	}
	defer s.Close()
	if s.retrace(ctx, p.earlier()) {
		return errStalled
	}
	if s.canTotal() {
		s.patience = p.patience
	}
	if err := s.minimise(ctx); err != nil {
		return err
	}
	p.finish(s, s.Timetable())
	return nil
}

// byLadder goes on in a new solver. Its searches are few and long, which repays CaDiCaL's
// simplification.
func (p prover) byLadder(ctx context.Context) error {
	s, err := p.resume(ctx, nil)
	if err != nil {
		return err
	}
	defer s.Close()
	optimal, err := s.climb(ctx, p.account, p.method, p.earlier().rung())
	if optimal != nil {
		p.finish(s, optimal)
	}
	return err
}

// earlier returns the outline of an earlier run on the same courses, or an empty one.
func (p prover) earlier() (outline Outline) {
	p.account.RecallOutline(&outline)
	return outline
}

// resume opens a search where the findings end.
func (p prover) resume(ctx context.Context, options map[string]int) (*search, error) {
	s, err := open(ctx, p.account.Instance().Only(instance.TimeTerms()...), false, options)
	if err != nil {
		return nil, err
	}
	s.replay([]*Findings{p.findings})
	s.raised = func() {
		claim := s.claim(p.method, false)
		claim.Outline = p.findings.record(s)
		p.account.Raise(claim)
	}
	s.raised()
	return s, nil
}

func (p prover) finish(s *search, optimal timetable.Timetable) {
	p.findings.finish(optimal)
	p.account.Raise(s.claim(p.method, true))
}
