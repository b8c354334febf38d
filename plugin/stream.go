package plugin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

// maxWarnings is far more than one launch has reason to give. A flood of them is nonsense.
const maxWarnings = 100

// refusal is a plugin's considered answer, which a restart would only repeat.
type refusal string

func (r refusal) Error() string { return string(r) }

// prove relays one call of Prove. Like all errors of a launch but a refusal, its error reads on
// from the words "the plugin".
func (l *launch) prove(service pincerv1.BoundServiceClient, task host.Task, link host.Link) error {
	stream, err := service.Prove(l.ctx)
	if err != nil {
		return l.explain(err)
	}
	go sendStates(l.ctx, stream, task, link)

	for warnings := 0; warnings <= maxWarnings; {
		l.heard()
		var raw wire.Raw
		if err := stream.RecvMsg(&raw); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return l.explain(err)
		}
		l.lookAway() // the link may keep us waiting, as a served client does that is slow to read
		update, err := decodeResponse(task, &raw)
		if err != nil {
			return fmt.Errorf("sent %w", err)
		}
		if update.Warning != "" {
			warnings++
		}
		if update.Bound != nil || update.Timetable != nil || update.Infeasibility != nil || update.Warning != "" {
			link.Send(update)
		}
	}
	return fmt.Errorf("sent more than %d warnings", maxWarnings)
}

func decodeResponse(task host.Task, raw *wire.Raw) (host.Update, error) {
	var response pincerv1.ProveResponse
	if err := wire.Unmarshal(raw, &response); err != nil {
		return host.Update{}, err
	}
	return wire.DecodeUpdate(task, &response)
}

// explain puts the failure of a call in a user's words.
func (l *launch) explain(err error) error {
	if l.ctx.Err() != nil {
		return context.Cause(l.ctx)
	}
	switch answer := status.Convert(err); answer.Code() {
	case codes.Unavailable:
		return l.explainLoss(err)
	case codes.InvalidArgument, codes.ResourceExhausted, codes.Unimplemented, codes.Aborted, codes.DataLoss:
		return refusal(answer.Message())
	default:
		return fmt.Errorf("broke off: %s", answer.Message())
	}
}

// stateInterval spaces requests out. A young annealer improves thousands of times a second, and
// the plugin has to score each timetable that it is sent.
const stateInterval = 10 * time.Millisecond

// sendStates sends the task, and then each change of the best timetable or the threads. If the
// stream fails, its receiver learns why.
func sendStates(ctx context.Context, stream pincerv1.BoundService_ProveClient, task host.Task, link host.Link) {
	var timeLimit time.Duration
	if deadline, ok := ctx.Deadline(); ok {
		timeLimit = max(time.Until(deadline), 1)
	}
	state := link.State()
	first := changes(host.State{Threads: -1}, state)
	first.Task = wire.EncodeTask(task, timeLimit)
	if stream.Send(first) != nil {
		return
	}
	for {
		select {
		case <-state.Changed:
		case <-ctx.Done():
			return
		}
		before := state
		state = link.State()
		request := changes(before, state)
		if request.Best == nil && request.Threads == nil {
			continue
		}
		if stream.Send(request) != nil {
			return
		}
		time.Sleep(stateInterval)
	}
}

// changes returns the request that takes a plugin from one state to the next.
func changes(before, after host.State) *pincerv1.ProveRequest {
	request := &pincerv1.ProveRequest{}
	if after.Threads != before.Threads {
		request.Threads = proto.Int32(int32(min(after.Threads, launchedThreads)))
	}
	if after.HasBest && (!before.HasBest || after.Cost != before.Cost) {
		request.Best, request.Cost = wire.EncodeTimetable(after.Best), proto.Int64(int64(after.Cost))
	}
	return request
}
