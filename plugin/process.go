package plugin

import (
	"context"
	"fmt"
	"io"
	"net/netip"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/pincer-timetabling/pincer/internal/memory"
)

// pipeDelay is how long a dead plugin's output is read, should a child of it hold the pipes open.
const pipeDelay = 50 * time.Millisecond

// handshakeLine finds go-plugin's handshake, even after stray output that did not end its line.
var handshakeLine = regexp.MustCompile(`\d\|\d+\|(unix|tcp)\|.*`)

// process is a plugin's process, as a runner for go-plugin. Unlike go-plugin's own runner, it dies
// with its context, with its host and along with its children, and it lets stray output pass.
type process struct {
	cmd    *exec.Cmd
	cancel context.CancelFunc
	logger func() *zerolog.Logger
	// supervise holds the running process to the memory limit.
	supervise func(allowances io.Writer)
	stdin     io.Writer // held open until Wait; see followHost
	obeys     bool      // it has sent memoryMark

	// go-plugin reads nothing of the output but the handshake, through this pipe.
	handshakeReader *io.PipeReader
	handshakeWriter *io.PipeWriter
	certificate     string // for the handshake's last field; see certificateMark

	// exited is closed when the process has been reaped, or could not start. The rest may be read
	// after that.
	exited    chan struct{}
	greeted   bool   // it has sent its handshake
	lastWords string // the line of standard error most likely to explain a crash
	panicked  bool   // lastWords heads a stack trace
}

// newProcess prepares a process. It calls overran if that takes more memory than it may.
func newProcess(ctx context.Context, path string, logger func() *zerolog.Logger, overran func(error)) *process {
	ctx, cancel := context.WithCancel(ctx)
	p := &process{cmd: exec.CommandContext(ctx, path), cancel: cancel, logger: logger, exited: make(chan struct{})}
	p.handshakeReader, p.handshakeWriter = io.Pipe()
	p.cmd.SysProcAttr = isolated()
	p.cmd.Cancel = func() error { return killGroup(p.cmd.Process) }
	p.cmd.WaitDelay = pipeDelay
	p.supervise = func(allowances io.Writer) {
		if err := memory.Supervise(ctx, p.cmd.Process.Pid, allowances); err != nil {
			overran(err)
		}
	}
	return p
}

func (p *process) Start(context.Context) error {
	started := make(chan error)
	go p.run(started)
	return <-started
}

func (p *process) run(started chan<- error) {
	// Linux sends the signal for a parent's death when the starting thread ends, so hold on to it.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer p.handshakeWriter.Close()
	defer close(p.exited)

	stdout, stderr := &lineWriter{handle: p.outputLine}, &lineWriter{handle: p.errorLine}
	p.cmd.Stdout, p.cmd.Stderr = stdout, stderr
	var err error
	if p.stdin, err = p.cmd.StdinPipe(); err == nil {
		err = p.cmd.Start()
	}
	started <- err
	if err != nil {
		return
	}
	_ = p.cmd.Wait()             // ending reads the outcome
	_ = killGroup(p.cmd.Process) // in case it left children
	stderr.flush()
}

// outputLine passes the handshake on to go-plugin and logs the rest.
func (p *process) outputLine(line string) {
	_, certificate, announced := strings.Cut(line, certificateMark)
	greeting := handshakeLine.FindString(line)
	switch {
	case announced && !p.greeted:
		p.certificate = certificate
	case strings.HasSuffix(line, memoryMark):
		p.obeys = true
	case greeting != "" && !p.greeted:
		if p.greeted = true; p.obeys {
			go p.supervise(p.stdin)
		} else {
			go p.supervise(io.Discard)
		}
		_, _ = io.WriteString(p.handshakeWriter, greeting+p.certificate+"\n")
	default:
		logLine(p.logger(), line)
	}
}

// errorLine keeps the last plain line, or the one that heads a Go stack trace.
func (p *process) errorLine(line string) {
	if logLine(p.logger(), line) || p.panicked {
		return
	}
	p.lastWords = line
	for _, heading := range []string{"panic: ", "fatal error: ", "SIGSEGV: ", "SIGABRT: ", "SIGBUS: ", "SIGILL: ", "SIGFPE: "} {
		p.panicked = p.panicked || strings.HasPrefix(line, heading)
	}
}

// ending says how a process that has exited came to its end.
func (p *process) ending() string {
	if p.lastWords == "" {
		return p.cmd.ProcessState.String()
	}
	return fmt.Sprintf("%v, after %.200q", p.cmd.ProcessState, p.lastWords)
}

// Wait reports no error, since go-plugin would only log what the client says better.
func (p *process) Wait(context.Context) error {
	<-p.exited
	return nil
}

func (p *process) Kill(context.Context) error {
	p.cancel()
	return nil
}

func (p *process) ID() string {
	if p.cmd.Process == nil {
		return ""
	}
	return strconv.Itoa(p.cmd.Process.Pid)
}

func (p *process) Name() string                    { return p.cmd.Path }
func (p *process) Stdout() io.ReadCloser           { return p.handshakeReader }
func (p *process) Stderr() io.ReadCloser           { return io.NopCloser(strings.NewReader("")) }
func (p *process) Diagnose(context.Context) string { return "" }

// PluginToHost keeps a plugin from sending its host to another machine.
func (p *process) PluginToHost(network, address string) (string, string, error) {
	if at, err := netip.ParseAddrPort(address); network == "tcp" && (err != nil || !at.Addr().IsLoopback()) {
		return "", "", fmt.Errorf("its address %q is not on loopback", address)
	}
	return network, address, nil
}

func (p *process) HostToPlugin(network, address string) (string, string, error) {
	return network, address, nil
}
