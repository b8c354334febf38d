package plugin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/rs/zerolog"
	"google.golang.org/grpc"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/features"
	"github.com/pincer-timetabling/pincer/internal/locate"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
	pincerv1 "github.com/pincer-timetabling/pincer/proto/pincer/v1"
)

const (
	// maxRestarts gets a run past bad luck, and gives up soon on a plugin that is simply broken.
	maxRestarts = 2
	// defaultPatience is ten missed heartbeats, which a merely overloaded machine does not cause.
	defaultPatience = 10 * time.Second
)

// Client is a [host.Bounder] that launches a plugin process for each call. The zero value runs
// Pincer's own plugin and logs nothing.
type Client struct {
	// Path is the plugin's file. A bare name is looked for beside the running program and then on
	// PATH, never in the working directory. Empty means the absolute path in the environment
	// variable PINCER_BOUND, or else the name pincer-bound.
	Path string
	// Logger gets the plugin's log entries at their own levels, and its other output at debug level.
	Logger zerolog.Logger

	// patience replaces defaultPatience in tests.
	patience time.Duration
}

// String returns the name of the plugin's file, by which a run's warnings and result know it.
func (c Client) String() string { return filepath.Base(cmp.Or(c.Path, locate.OwnPlugin)) }

// Features lists all there are, as the client takes any problem. A plugin that does not know all of
// a problem's features is sent a relaxation; see [host.Relax].
func (c Client) Features() []string { return features.All() }

// Prove launches the plugin and relays between it and the link, until the plugin has finished or
// the context ends. Either way it kills the process and returns nil.
//
// Every fault is a warning to the link, and the bounds already sent still hold. A plugin that
// crashes, is silent for ten seconds or sends nonsense is restarted twice at most. If it fails a
// third time, is missing or refuses the task, Prove also returns the fault.
func (c Client) Prove(ctx context.Context, task host.Task, link host.Link) error {
	if err := task.Problem.Validate(); err != nil {
		return err
	}
	if err := task.Formulation.Check(task.Problem); err != nil {
		return err
	}
	task, link = host.Relax(task, link, c.String(), c.Features()) // undoes one made for a wrapper of the client
	err := c.supervise(ctx, task, link)
	if err != nil {
		c.warn(link, err)
	}
	return err
}

// warn words a fault as the host words a worker's error, so that the user reads the last one once.
func (c Client) warn(link host.Link, fault error) {
	link.Send(host.Update{Warning: fmt.Sprintf("%v failed: %v", c, fault)})
}

// supervise launches the plugin until it succeeds or is given up on.
func (c Client) supervise(ctx context.Context, task host.Task, link host.Link) error {
	path, err := locate.Plugin(c.Path)
	if err != nil {
		return err
	}
	for restarts := 0; ; restarts++ {
		err := c.proveOnce(ctx, path, task, link)
		switch {
		case err == nil || ended(ctx):
			return nil
		case errors.As(err, new(refusal)), errors.Is(err, memory.ErrTooSmall):
			return err
		case restarts == maxRestarts:
			return fmt.Errorf("the plugin %w; giving up after %d restarts", err, maxRestarts)
		}
		c.warn(link, fmt.Errorf("the plugin %w; restart %d of %d", err, restarts+1, maxRestarts))
		task.Seed++ // the same search would meet the same fault
	}
}

func (c Client) proveOnce(ctx context.Context, path string, task host.Task, link host.Link) error {
	l := c.newLaunch(ctx, path)
	defer l.close()
	conn, err := l.connect()
	if err != nil {
		return err
	}
	if len(features.UsedBy(task.Problem)) > 0 {
		// A plugin need not answer, and then knows none. If it is lost, the call of Prove says how.
		description, _ := l.describe(conn, &pincerv1.DescribeRequest{SkipVersions: true})
		l.lookAway()
		task, link = host.Relax(task, link, c.String(), description.GetFeatures())
		l.heard()
	}
	return l.prove(pincerv1.NewBoundServiceClient(conn), task, link)
}

// Versions launches the plugin and asks for the version of each program and library in it. That of
// a library which it could not load begins with "missing".
func (c Client) Versions(ctx context.Context) (map[string]string, error) {
	path, err := locate.Plugin(c.Path)
	if err != nil {
		return nil, err
	}
	l := c.newLaunch(ctx, path)
	defer l.close()
	versions, err := l.versions()
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%v %w", c, err))
	}
	return versions, nil
}

func (l *launch) versions() (map[string]string, error) {
	conn, err := l.connect()
	if err != nil {
		return nil, err
	}
	description, err := l.describe(conn, &pincerv1.DescribeRequest{})
	return description.GetVersions(), err
}

func (l *launch) describe(conn *grpc.ClientConn, request *pincerv1.DescribeRequest) (*pincerv1.DescribeResponse, error) {
	var raw wire.Raw
	if err := conn.Invoke(l.ctx, pincerv1.BoundService_Describe_FullMethodName, request, &raw); err != nil {
		return nil, fmt.Errorf("gave no versions: %w", cmp.Or(context.Cause(l.ctx), err))
	}
	var response pincerv1.DescribeResponse
	if err := wire.Unmarshal(&raw, &response); err != nil {
		return nil, fmt.Errorf("sent %w", err)
	}
	return &response, nil
}

func (c Client) newLaunch(ctx context.Context, path string) *launch {
	return newLaunch(ctx, path, c.Logger, cmp.Or(c.patience, defaultPatience))
}

// ended reports whether the context is over. gRPC can notice a deadline just before the context does.
func ended(ctx context.Context) bool {
	if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) <= 0 {
		<-ctx.Done()
	}
	return ctx.Err() != nil
}
