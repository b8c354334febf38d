package plugin

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	goplugin "github.com/hashicorp/go-plugin"
	"github.com/hashicorp/go-plugin/runner"
	"github.com/rs/zerolog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/pincer-timetabling/pincer/plugin/internal/wire"
)

const (
	// patienceTicks is how many steps the watchdog divides its patience into. It counts them instead
	// of reading the clock, so that a suspended host does not blame the plugin when it wakes.
	patienceTicks = 10
	// reapDelay is the longest that a client waits for a killed process to disappear.
	reapDelay = 100 * time.Millisecond
	// exitDelay is how long after a broken connection a process may exit and be given as the cause.
	exitDelay = time.Second
	// maxSocketParent leaves room for go-plugin's 38 bytes in a socket's path, which may have 103.
	maxSocketParent = 65
)

// launch is the life of one plugin process, from start to kill.
type launch struct {
	// ctx ends with the caller's, or with a cause of its own when the plugin hangs or overruns. The
	// process is killed when it ends, which in turn ends every call that waits on the process.
	ctx     context.Context
	cancel  context.CancelCauseFunc
	process *process
	client  *goplugin.Client

	socketFolder string
	silentTicks  atomic.Int32
	logger       atomic.Pointer[zerolog.Logger]
}

// newLaunch prepares a launch, which must be closed.
func newLaunch(ctx context.Context, path string, logger zerolog.Logger, patience time.Duration) *launch {
	l := &launch{}
	l.ctx, l.cancel = context.WithCancelCause(ctx)
	logger = logger.With().Str("plugin", filepath.Base(path)).Logger()
	l.logger.Store(&logger)
	l.process = newProcess(l.ctx, path, l.logger.Load, l.cancel)

	go l.watch(patience)
	return l
}

// configure sets go-plugin up to run the process.
func (l *launch) configure() (*goplugin.ClientConfig, error) {
	tlsConfig, certificate, err := hostTLS()
	if err != nil {
		return nil, err
	}
	logOutput := func(line string) { logLine(l.logger.Load(), line) }
	return &goplugin.ClientConfig{
		HandshakeConfig:  handshake,
		Plugins:          goplugin.PluginSet{pluginName: adapter{}},
		AllowedProtocols: []goplugin.Protocol{goplugin.ProtocolGRPC},
		TLSConfig:        tlsConfig,
		Logger:           bridge(l.logger.Load),
		SyncStdout:       &lineWriter{handle: logOutput},
		SyncStderr:       &lineWriter{handle: logOutput},
		UnixSocketConfig: &goplugin.UnixSocketConfig{TempDir: socketParent()},
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(wire.MaxMessageBytes)),
			grpc.WithStreamInterceptor(l.adopt),
		},
		RunnerFunc: func(_ hclog.Logger, template *exec.Cmd, socketFolder string) (runner.Runner, error) {
			l.socketFolder = socketFolder
			l.process.cmd.Env = append(template.Environ(),
				certificateVariable+"="+certificate, levelVariable+"="+l.logger.Load().GetLevel().String())
			return l.process, nil
		},
	}, nil
}

// adopt closes a stream's connection when the launch ends. While go-plugin opens its first stream it
// heeds no context, and if that fails it drops the connection unclosed, which gRPC goes on redialling.
func (l *launch) adopt(ctx context.Context, description *grpc.StreamDesc, conn *grpc.ClientConn, method string,
	open grpc.Streamer, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	context.AfterFunc(l.ctx, func() { _ = conn.Close() })
	return open(ctx, description, conn, method, options...)
}

// socketParent returns the temporary folder, unless that is unusable or too deep for a socket.
func socketParent() string {
	folder := os.TempDir()
	if info, err := os.Stat(folder); runtime.GOOS != "windows" && (err != nil || !info.IsDir() || len(folder) > maxSocketParent) {
		return "/tmp"
	}
	return folder
}

// connect starts the process and returns an authenticated connection to it.
func (l *launch) connect() (*grpc.ClientConn, error) {
	config, err := l.configure()
	if err != nil {
		return nil, l.explainStart(err)
	}
	l.client = goplugin.NewClient(config)
	protocol, err := l.client.Client()
	// The socket has served its one purpose. Without its name nobody else can connect, and a killed
	// host leaves no litter.
	_ = os.RemoveAll(l.socketFolder)
	if err != nil {
		return nil, l.explainStart(err)
	}
	conn, err := protocol.Dispense(pluginName)
	if err != nil {
		return nil, err
	}
	l.heard()
	return conn.(*grpc.ClientConn), nil
}

// heard notes a sign of life.
func (l *launch) heard() { l.silentTicks.Store(0) }

// lookAway stops the watchdog until the plugin is next heard, as nobody is listening to it.
func (l *launch) lookAway() { l.silentTicks.Store(math.MinInt32) }

// watch ends the launch if the plugin stays silent for too long, before or after its handshake.
func (l *launch) watch(patience time.Duration) {
	ticker := time.NewTicker(patience / patienceTicks)
	defer ticker.Stop()
	for l.silentTicks.Add(1) <= patienceTicks {
		select {
		case <-ticker.C:
		case <-l.ctx.Done():
			return
		}
	}
	l.cancel(fmt.Errorf("hung: it was silent for %v", patience))
}

// explainStart puts a failure to connect in a user's words.
func (l *launch) explainStart(err error) error {
	if l.ctx.Err() != nil {
		return context.Cause(l.ctx)
	}
	if status.Code(err) == codes.Canceled { // by go-plugin, which has seen the process exit
		return l.explainLoss(err)
	}
	select {
	case <-l.process.exited:
		if l.process.cmd.Process != nil && !l.process.greeted {
			return fmt.Errorf("ended before its handshake (%s)", l.process.ending())
		}
	default:
	}
	return fmt.Errorf("could not be started: %w", err)
}

// explainLoss puts a broken connection in a user's words.
func (l *launch) explainLoss(err error) error {
	select {
	case <-l.process.exited:
		if l.ctx.Err() == nil {
			return fmt.Errorf("crashed (%s)", l.process.ending())
		}
	case <-time.After(exitDelay):
		return fmt.Errorf("broke off: %s", status.Convert(err).Message())
	case <-l.ctx.Done():
	}
	return context.Cause(l.ctx)
}

// close kills the process outright. A plugin holds nothing worth saving, and go-plugin's polite
// request waits two seconds for a busy one and for ever for a stopped one.
func (l *launch) close() {
	silent := zerolog.Nop()
	l.logger.Store(&silent)
	l.cancel(nil)
	if l.client == nil {
		return
	}
	released := make(chan struct{})
	go func() {
		l.client.Kill()
		close(released)
	}()
	select {
	case <-released:
	case <-time.After(reapDelay):
	}
}
