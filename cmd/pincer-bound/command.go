package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer-bound/internal/server"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/version"
	"github.com/pincer-timetabling/pincer/plugin"
)

const (
	// defaultClients leaves each a share of a desktop's memory that holds a large instance's models.
	defaultClients = 4
	// maxSetting is far above any machine's cores, and fits the contract's 32 bits.
	maxSetting = 1 << 12
)

// runFailure is an error that is not the user's usage.
type runFailure struct{ error }

// execute runs the command line and returns the exit code, which means what pincer's does.
func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	root := &cobra.Command{
		Use: "pincer-bound",
		Long: `pincer-bound proves lower bounds on the cost of a course timetable.

pincer starts it when it needs it, so there is no need to run it by hand: try "pincer solve INSTANCE"
or "pincer bound INSTANCE". To give bounds to a scheduler in any language, run "pincer-bound serve".`,
		Version:           version.String(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
	}
	root.AddCommand(serveCommand(), certifyCommand())
	err := root.ExecuteContext(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(os.Stderr, "pincer-bound:", err)
	if errors.As(err, new(runFailure)) {
		return 1
	}
	return 2
}

// serveFlags are the flags of the serve command.
type serveFlags struct {
	address          string
	files            server.TLSFiles
	clients, threads int
	memory           memory.Bytes
}

func serveCommand() *cobra.Command {
	var f serveFlags
	command := &cobra.Command{
		Use:   "serve",
		Short: "Serve bounds over gRPC",
		Long: `Serve pincer.v1.BoundService, with gRPC's health checks and reflection, until interrupted.

Once it listens, it prints its address on standard output. Any address but loopback or a Unix socket
needs --tls-cert, --tls-key and --client-ca.`,
		Example: `  pincer-bound serve
  pincer-bound serve --listen unix:pincer.sock
  pincer-bound serve --listen :7420 --tls-cert server.pem --tls-key server.key --client-ca clients.pem`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return f.serve(command.Context()) },
	}
	flags := command.Flags()
	flags.StringVar(&f.address, "listen", server.DefaultAddress, "the `ADDRESS` to listen on: HOST:PORT (port 0 is any free one) or unix:PATH")
	flags.IntVar(&f.clients, "max-clients", defaultClients, "serve at most `N` clients at a time, and refuse the next")
	flags.IntVar(&f.threads, "threads", runtime.GOMAXPROCS(0), "give each client at most `N` cores")
	flags.Var(&f.memory, "memory-limit", memory.Usage("the server and all its clients"))
	flags.StringVar(&f.files.Certificate, "tls-cert", "", "the server's certificate, a PEM `FILE`")
	flags.StringVar(&f.files.Key, "tls-key", "", "its private key, a PEM `FILE`")
	flags.StringVar(&f.files.ClientCA, "client-ca", "", "admit only clients whose certificate an authority in this PEM `FILE` signed")
	return command
}

func (f serveFlags) serve(ctx context.Context) error {
	if min(f.clients, f.threads) < 1 || max(f.clients, f.threads) > maxSetting {
		return fmt.Errorf("--max-clients and --threads must be from 1 to %d", maxSetting)
	}
	limit := cmp.Or(f.memory, memory.Default())
	memory.SetLimit(limit)
	if err := memory.CheckRoom("the server"); err != nil {
		return err
	}
	endpoint, err := server.NewEndpoint(f.address, f.files)
	if err != nil {
		return err
	}
	program, err := os.Executable()
	if err != nil {
		return runFailure{fmt.Errorf("finding this program, to run it for each call: %w", err)}
	}
	console := zerolog.ConsoleWriter{Out: os.Stderr, NoColor: true, TimeFormat: time.DateTime}
	logger := zerolog.New(console).Level(zerolog.InfoLevel).With().Timestamp().Logger()
	service := plugin.Service{
		Bounder: servedProver{program: program}, Check: checkMethod,
		MaxClients: f.clients, MaxThreads: f.threads, Logger: logger,
	}
	err = server.Serve(ctx, service, endpoint, func(target string) {
		logger.Info().Int("max_clients", f.clients).Int("threads", f.threads).Stringer("memory_limit", limit).
			Msg("listening on " + target)
		fmt.Println(target)
	})
	if err != nil {
		return runFailure{err}
	}
	return nil
}
