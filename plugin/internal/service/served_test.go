package service

// These tests call "pincer-bound serve", which puts the service before Pincer's own bounder.

import (
	"errors"
	"io"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/testkit"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// prove sends a task and nothing else, and reads to the end.
func prove(t *testing.T, client pincerv1.BoundServiceClient, task *pincerv1.Task) (bound int, infeasible bool, err error) {
	stream, err := client.Prove(t.Context())
	if err != nil {
		return 0, false, err
	}
	_, _ = stream.Send(&pincerv1.ProveRequest{Task: task}), stream.CloseSend()
	for {
		response, err := stream.Recv()
		if errors.Is(err, io.EOF) {
			return bound, infeasible, nil
		} else if err != nil {
			return bound, infeasible, err
		}
		bound = max(bound, int(response.GetBound().GetValue()))
		infeasible = infeasible || response.GetInfeasibility() != nil
	}
}

func TestTheServerProvesWhatExhaustiveSearchFinds(t *testing.T) {
	target, _ := testkit.Server(t, "localhost:0")
	client := pincerv1.NewBoundServiceClient(dial(t, target))
	for seed := range uint64(30) {
		p, f := testkit.Tiny(seed)
		optimum, feasible := testkit.Optimum(p, f)
		bound, infeasible, err := prove(t, client, wire.EncodeTask(host.Task{Problem: p, Formulation: f}, 0))
		if err != nil || infeasible == feasible || feasible && bound != optimum {
			t.Errorf("seed %d: got bound %d, infeasible %t and error %v; the optimum is %d, feasible %t",
				seed, bound, infeasible, err, optimum, feasible)
		}
	}
	_, _, err := prove(t, client, &pincerv1.Task{Problem: &pincerv1.Problem{Days: 1, PeriodsPerDay: 1}, Method: "magic"})
	if status.Code(err) != codes.InvalidArgument {
		t.Errorf("an unknown method gave %v", err)
	}
}
