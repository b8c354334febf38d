package service

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
	"github.com/pincer-timetabling/pincer/timetable"
)

// exposed returns a bounder that hands its link to the test.
func exposed() (host.BounderFunc, <-chan host.Link) {
	links := make(chan host.Link, 1)
	return func(ctx context.Context, _ host.Task, link host.Link) error {
		links <- link
		<-ctx.Done()
		return nil
	}, links
}

func await(link host.Link, holds func(host.State) bool) host.State {
	for {
		state := link.State()
		if holds(state) {
			return state
		}
		<-state.Changed
	}
}

func checkStatus(t *testing.T, err error, code codes.Code, text string) {
	t.Helper()
	if got := status.Convert(err); got.Code() != code || !strings.Contains(got.Message(), text) {
		t.Errorf("got status %v, want %v with %q", got, code, text)
	}
}

func TestAClientThatSendsOnlyAProblemGetsHeartbeatsAndBounds(t *testing.T) {
	bounder, links := exposed()
	stream := open(t.Context(), t, connect(t, bounder), opening())
	_ = stream.CloseSend()
	link := <-links
	if response, err := stream.Recv(); err != nil || proto.Size(response) != 0 {
		t.Fatalf("got %v and error %v, want a heartbeat", response, err)
	}
	link.Send(boundOf(3))
	if got := next(t, stream).GetBound().GetValue(); got != 3 {
		t.Errorf("got bound %d", got)
	}
	if state := link.State(); state.Threads != testThreads || state.HasBest || state.Bound != 3 {
		t.Errorf("got state %+v", state)
	}
}

func TestTheClientsCostIsNeverTakenOnTrust(t *testing.T) {
	bounder, links := exposed()
	stream := open(t.Context(), t, connect(t, bounder), opening())
	link := <-links
	for warning, request := range map[string]*pincerv1.ProveRequest{
		"a cost without its timetable": {},
		"is not in the problem":        placing(2, 0),
		"places 0 lectures":            {Best: &pincerv1.Timetable{}},
		"passed over":                  placing(0, 1),
	} {
		request.Cost = proto.Int64(0)
		_ = stream.Send(request)
		if got := next(t, stream).GetWarning(); !strings.Contains(got, warning) || link.State().HasBest {
			t.Errorf("got warning %q and state %+v, want %q and no timetable", got, link.State(), warning)
		}
	}

	request := placing(1, 0)
	request.Cost = proto.Int64(0)
	_ = stream.Send(request)
	if got := next(t, stream).GetWarning(); !strings.Contains(got, "costs 7, not 0") {
		t.Errorf("got warning %q", got)
	}
	if state := await(link, func(s host.State) bool { return s.HasBest }); state.Cost != 7 {
		t.Errorf("the bounder sees cost %d", state.Cost)
	}
}

func TestTheBounderSeesTheCheapestVerifiedTimetable(t *testing.T) {
	bounder, links := exposed()
	stream := open(t.Context(), t, connect(t, bounder), opening())
	link := <-links
	link.Send(host.Update{Timetable: timetable.Timetable{{Period: 1}}})
	if got := next(t, stream); got.GetTimetable() != nil || !strings.Contains(got.GetWarning(), "passed over") || link.State().HasBest {
		t.Errorf("an infeasible timetable gave %v", got)
	}
	link.Send(host.Update{Timetable: timetable.Timetable{{}}})
	_ = stream.Send(placing(1, 0))
	_ = stream.Send(&pincerv1.ProveRequest{Threads: proto.Int32(0)})
	if state := await(link, func(s host.State) bool { return s.Threads == 0 }); state.Cost != 5 || state.Leads != 1 {
		t.Errorf("got state %+v", state)
	}
	_ = stream.Send(&pincerv1.ProveRequest{Threads: proto.Int32(1000)})
	if state := await(link, func(s host.State) bool { return s.Threads > 0 }); state.Threads != testThreads {
		t.Errorf("got %d threads", state.Threads)
	}
}

func TestTheFirstRequestHoldsFromTheStart(t *testing.T) {
	first := opening()
	first.Best, first.Threads = placing(1, 0).GetBest(), proto.Int32(0)
	states := make(chan host.State, 1)
	open(t.Context(), t, connect(t, func(_ context.Context, _ host.Task, link host.Link) error {
		states <- link.State()
		return nil
	}), first)
	if state := <-states; state.Threads != 0 || state.Cost != 7 || state.Leads != 0 {
		t.Errorf("got state %+v", state)
	}
}

func TestACallGoesOnWhileCausesAreNarrowed(t *testing.T) {
	bounder, links := exposed()
	stream := open(t.Context(), t, connect(t, bounder), opening())
	link := <-links
	for _, summary := range []string{"wide", "narrow"} {
		link.Send(host.Update{Infeasibility: &host.Infeasibility{Causes: []host.Cause{{Summary: summary}}}})
		if got := next(t, stream).GetInfeasibility().GetCauses()[0].GetSummary(); got != summary {
			t.Errorf("got cause %q, want %q", got, summary)
		}
		if _, err := stream.Recv(); err != nil {
			t.Fatalf("got %v in place of a heartbeat", err)
		}
	}
}

func TestCountingAnswersInPlaceOfTheBounder(t *testing.T) {
	crowded := opening()
	crowded.Task.Problem.Courses[0].Lectures = 2
	stream := open(t.Context(), t, connect(t, sending(boundOf(1))), crowded)
	if got := next(t, stream); got.GetSource() != "counting" || len(got.GetInfeasibility().GetCauses()) != 1 {
		t.Errorf("got %v", got)
	}
	checkStatus(t, outcome(stream), codes.OK, "")
}

func TestHowACallEnds(t *testing.T) {
	type requests = []*pincerv1.ProveRequest
	timed, started, crowded := opening(), opening(), opening()
	started.Best = placing(0, 0).GetBest()
	timed.Task.TimeLimitSeconds = 0.05
	crowded.Task.Problem.Rooms = make([]*pincerv1.Room, timetable.MaxRooms+1)
	overrun := func(context.Context, host.Task, host.Link) error { <-t.Context().Done(); return t.Context().Err() }

	for name, c := range map[string]struct {
		bounder  host.BounderFunc
		requests requests
		code     codes.Code
		text     string
	}{
		"the gap closes":      {sending(boundOf(5)), requests{opening(), placing(0, 0)}, codes.OK, ""},
		"time is up":          {sending(), requests{timed}, codes.OK, ""},
		"the solver overruns": {overrun, requests{timed}, codes.OK, ""},
		"a false bound":       {sending(boundOf(6)), requests{opening(), placing(0, 0)}, codes.DataLoss, "(method guess) claimed a lower bound of 6"},
		"false infeasibility": {
			sending(host.Update{Infeasibility: &host.Infeasibility{}}), requests{opening(), placing(0, 0)},
			codes.DataLoss, "claimed that no timetable exists",
		},
		"a false bound that overruns": {
			func(ctx context.Context, task host.Task, link host.Link) error {
				link.Send(boundOf(6))
				return overrun(ctx, task, link)
			},
			requests{started}, codes.DataLoss, "above the verified cost 5",
		},
		"no request":       {sending(), nil, codes.InvalidArgument, "must carry a task"},
		"a second task":    {sending(), requests{opening(), opening()}, codes.InvalidArgument, "only the first"},
		"negative threads": {sending(), requests{opening(), {Threads: proto.Int32(-1)}}, codes.InvalidArgument, "threads is -1"},
		"too many rooms":   {sending(), requests{crowded}, codes.ResourceExhausted, "rooms has more than 4000"},
		"an error": {
			func(context.Context, host.Task, host.Link) error { return errors.New("no HiGHS") },
			requests{opening()}, codes.Aborted, "no HiGHS",
		},
		"a panic": {func(context.Context, host.Task, host.Link) error { panic("oops") }, requests{opening()}, codes.Internal, "oops"},
	} {
		t.Run(name, func(t *testing.T) {
			checkStatus(t, outcome(open(t.Context(), t, connect(t, c.bounder), c.requests...)), c.code, c.text)
		})
	}
}

// oversized encodes any message as one that is too long, without taking its memory.
type oversized struct{ encoding.CodecV2 }

func (oversized) Marshal(any) (mem.BufferSlice, error) {
	const piece = 1 << 20
	return slices.Repeat(mem.BufferSlice{make(mem.SliceBuffer, piece)}, wire.MaxMessageBytes/piece+1), nil
}

func TestAnOversizedRequestIsRefused(t *testing.T) {
	codec := grpc.ForceCodecV2(oversized{encoding.GetCodecV2("proto")})
	stream, err := pincerv1.NewBoundServiceClient(connect(t, sending())).Prove(t.Context(), codec)
	if err != nil {
		t.Fatal(err)
	}
	_ = stream.Send(opening())
	checkStatus(t, outcome(stream), codes.ResourceExhausted, "larger than max")
}

func TestEveryUpdateIsDeliveredBeforeTheEnd(t *testing.T) {
	const updates = 10 * backlog
	stream := open(t.Context(), t, connect(t, func(_ context.Context, _ host.Task, link host.Link) error {
		for value := range updates {
			link.Send(boundOf(value + 1))
		}
		return nil
	}), opening())
	for want := range int64(updates) {
		if got := next(t, stream).GetBound().GetValue(); got != want+1 {
			t.Fatalf("got bound %d, want %d", got, want+1)
		}
	}
	checkStatus(t, outcome(stream), codes.OK, "")
}

func TestRefusedCallsGiveTheirPlaceBack(t *testing.T) {
	conn := connect(t, sending())
	for range 2 * testClients {
		checkStatus(t, outcome(open(t.Context(), t, conn)), codes.InvalidArgument, "")
	}
}

func TestClientsAreLimitedAndWorkStopsWhenOneLeaves(t *testing.T) {
	stopped := make(chan struct{}, 2*testClients)
	target := serve(t, func(ctx context.Context, task host.Task, link host.Link) error {
		defer func() { stopped <- struct{}{} }()
		return sending(boundOf(1))(ctx, task, link)
	})
	staying, leaving := dial(t, target), dial(t, target)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	next(t, open(ctx, t, staying, opening()))
	next(t, open(t.Context(), t, leaving, opening()))
	checkStatus(t, outcome(open(t.Context(), t, staying, opening())), codes.ResourceExhausted, "limit of 2 clients")

	cancel()
	<-stopped
	_ = leaving.Close()
	<-stopped
	for admitted := 0; admitted < testClients; { // a place is freed just after its bounder returns
		if _, err := open(t.Context(), t, staying, opening()).Recv(); err == nil {
			admitted++
		} else if status.Code(err) != codes.ResourceExhausted {
			t.Fatal(err)
		}
	}
}
