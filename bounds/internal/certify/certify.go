// Package certify writes a proof of a run's bound that VeriPB can check against the model of package definition.
//
// It follows the run's outline on clauses that it derives from the model, and adds the room part by counting.
// If that is short of the run's bound, it searches on for a while: on periods, and then with rooms. Nothing
// here has to be trusted, and docs/certificates.md says how the pieces add up.
package certify

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/pincer-timetabling/pincer/bounds/internal/cores"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/instance"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/pb"
	"github.com/pincer-timetabling/pincer/internal/terms"
)

// A search beyond the outline may take so many times as long as the run did, and some time more:
// day columns can end a run in seconds where its cores would have needed half a minute.
const (
	searchRuns  = 2
	searchExtra = time.Minute
)

// Solving may take one of so many shares of the memory, as trimming its trace takes the others.
const (
	memoryShares   = 3
	memoryInterval = 100 * time.Millisecond
)

// certifier is one call of [Write].
type certifier struct {
	*encoder
	result *host.Result
	fixed  int // the cost that every timetable has by the model's own words
	// The proof is of a contradiction, or else of the sum of the books and the room part.
	refuted  func() fact
	books    []cores.Book
	bound    int // of the books
	rooms    share
	warnings []string
}

// Write is bounds.Certify.
func Write(ctx context.Context, result *host.Result, out io.Writer) (*host.Certificate, error) {
	c, err := newCertifier(result, out)
	if err != nil {
		return nil, err
	}
	writing, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() {
		if errors.Is(ctx.Err(), context.Canceled) {
			cancel()
		}
	})()
	solving, stop := whileMemoryLasts(ctx)
	defer stop()
	if err := c.prove(writing, solving); err != nil {
		return nil, err
	}
	return c.write(writing)
}

// whileMemoryLasts returns a context that also ends when the process has used its share for solving.
func whileMemoryLasts(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	go func() {
		for ; ctx.Err() == nil; time.Sleep(memoryInterval) {
			if allowed, limited := memory.Allowed(); limited && memory.Held() > allowed.Now/memoryShares {
				stop()
			}
		}
	}()
	return ctx, stop
}

func newCertifier(result *host.Result, out io.Writer) (*certifier, error) {
	m, err := definition.New(result.Problem, result.Formulation)
	if err != nil {
		return nil, err
	}
	w := &writer{Circuit: m.Circuit, out: bufio.NewWriterSize(out, 1<<20), modelled: m.Rows, last: fact(m.Rows), defined: map[pb.Lit]fact{}}
	c := &certifier{encoder: newEncoder(m, instance.New(result.Problem, result.Formulation), w), result: result}
	for _, cost := range m.Costs {
		c.fixed += cost.Weight * cost.Fixed
	}
	return c, nil
}

// missing returns by how much the proof is short of the run's bound.
func (c *certifier) missing() int { return c.result.Bound.Value() - c.fixed - c.bound - c.rooms.bound }

// prove searches for as long as the second context lasts.
func (c *certifier) prove(ctx, solving context.Context) error {
	defer c.objective.Close()
	if c.result.Status != host.Infeasible && c.missing() <= 0 {
		return nil
	}
	if c.addPeriods(solving); c.result.Status == host.Infeasible {
		c.refuted = c.refute(solving)
		return nil
	}
	err := c.follow(ctx, solving)
	if err == nil {
		c.goBeyond(solving)
	}
	return err
}

// goBeyond proves what the outline lacks.
func (c *certifier) goBeyond(ctx context.Context) {
	ctx, stop := context.WithTimeout(ctx, searchRuns*c.result.Elapsed+searchExtra)
	defer stop()
	c.addRoomPart(ctx)
	if c.missing() > 0 && c.splitMayDo() {
		c.search(ctx, c.rooms)
	}
	if c.missing() > 0 && c.refuted == nil && c.roomsMayDo() && ctx.Err() == nil {
		c.addRooms(ctx)
		costs, excess := c.countCrowds(c.mergedCosts())
		c.addCosts(costs, true)
		c.search(ctx, excess)
	}
}

// follow proves the cores of the run's outline again.
func (c *certifier) follow(ctx, solving context.Context) error {
	c.addCosts(c.mergedCosts(), false)
	var outlines []cores.Outline
	_ = json.Unmarshal([]byte(c.result.Bound.Outline), &outlines) // another bounder's, or none, only costs time
	err := c.settle(ctx, solving, outlines)
	c.bound, c.books = c.objective.Books()
	return err
}

func (e *encoder) addPeriods(ctx context.Context) {
	for c := 0; c < len(e.Starts) && !e.full() && ctx.Err() == nil; c++ {
		e.countMeetings(c)
	}
	e.addConstraints(ctx, false)
	e.totalLoads()
}

func (e *encoder) addRooms(ctx context.Context) {
	e.addConstraints(ctx, true)
	for _, l := range e.hall() {
		if !e.full() {
			e.require(l.Threshold, sync.OnceValue(l.proof))
		}
	}
}

// addRoomPart bounds the room part by as much as the run did, or else by as much as could be.
func (c *certifier) addRoomPart(ctx context.Context) {
	goal := c.missing()
	if i := slices.IndexFunc(c.result.Bound.Parts, func(part host.Part) bool { return part.Name == "rooms" }); i >= 0 {
		goal = min(goal, c.result.Bound.Parts[i].Value)
	} else if c.result.Timetable != nil {
		goal = min(goal, c.costOf(terms.Rooms))
	}
	if goal <= 0 {
		return
	}
	var err error
	if c.rooms, err = c.boundRooms(ctx, goal); err != nil && ctx.Err() == nil {
		c.warnings = append(c.warnings, fmt.Sprintf("the certificate has no bound on the room part: %v", err))
	}
}

// costOf returns what the run's timetable costs in one part of the split.
func (c *certifier) costOf(part terms.Part) (cost int) {
	for _, penalty := range c.result.Score.Penalties {
		if terms.Table[penalty.Term].Part == part {
			cost += penalty.Cost
		}
	}
	return cost
}

// splitMayDo reports whether cores on periods might still close what is missing.
func (c *certifier) splitMayDo() bool {
	return c.result.Timetable == nil || c.costOf(terms.Time)+c.rooms.bound >= c.result.Bound.Value()
}

// roomsMayDo reports whether the clauses of the rooms are few enough to try.
func (c *certifier) roomsMayDo() bool {
	const clausesEach = 20
	return len(c.Placed)*c.in.Periods*len(c.in.Rooms)*clausesEach < mostClauses
}

// search goes on from the cores so far, and keeps its books if they and a share of the rest are better.
func (c *certifier) search(ctx context.Context, rest share) {
	if !c.objective.Minimise(ctx, c.result.Bound.Value()-c.fixed-rest.bound) {
		c.refuted = c.contradiction()
	}
	if bound, books := c.objective.Books(); bound+rest.bound > c.bound+c.rooms.bound {
		c.bound, c.books, c.rooms = bound, books, rest
	}
}

func (c *certifier) write(ctx context.Context) (*host.Certificate, error) {
	entries := c.enter(c.books)
	if err := c.main.trim(ctx); err != nil {
		return nil, err
	}
	w, cost := c.w, "INF"
	fmt.Fprintf(w.out, "pseudo-Boolean proof version 3.0\nf %d;\n", w.modelled)
	if c.result.Timetable != nil {
		line := []byte("sol one")
		for _, lit := range c.Solution(c.result.Timetable) {
			line = c.AppendLit(append(line, ' '), lit)
		}
		fmt.Fprintf(w.out, "%s;\n", line)
		cost = strconv.Itoa(c.result.Score.Cost)
	}
	c.defineAll(entries)

	certificate := &host.Certificate{Infeasible: c.refuted != nil, Warnings: c.warnings}
	var conclusion string
	if c.refuted != nil {
		conclusion = fmt.Sprintf("INF : %d", c.refuted())
	} else {
		certificate.Bound = c.fixed + c.bound + c.rooms.bound
		conclusion = fmt.Sprintf("%d : %d", certificate.Bound, c.addUp(entries))
	}
	fmt.Fprintf(w.out, "output NONE;\nconclusion BOUNDS %s %s;\nend pseudo-Boolean proof;\n", conclusion, cost)
	return certificate, errors.Join(w.out.Flush(), ctx.Err())
}

// defineAll introduces the gates before the lemmas, as VeriPB indexes all that it holds to check a definition.
func (c *certifier) defineAll(entries []entry) {
	define := func(lits []pb.Lit) {
		for _, lit := range lits {
			c.w.define(lit)
		}
	}
	for _, j := range c.journals {
		for _, id := range j.needed {
			define(c.names(j.clause(id)))
		}
	}
	for _, book := range entries {
		define(c.names(book.Counter.Outputs()))
	}
}

// addUp derives the bound.
func (c *certifier) addUp(entries []entry) fact {
	s := sum{}.plus(c.fixed, 1)
	if c.rooms.bound > 0 {
		s = s.plus(1, c.rooms.proof())
	}
	for _, book := range entries {
		s = s.plus(book.Weight, c.balance(book))
	}
	return max(c.w.added(s), 1)
}
