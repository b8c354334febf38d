package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/record"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/ui"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

func (a *app) uiCommand() *cobra.Command {
	options := ui.Options{Limits: ui.Limits{Upload: 32 * memory.MB, Time: 2 * time.Hour}}
	address, limits := &options.Address, &options.Limits
	var asJSON bool
	command := &cobra.Command{
		Use:   "ui",
		Short: "Serve a page for people who have no terminal",
		Long: `Serves a page on which to drop a workbook, watch it being solved and download the
timetable. It prints a URL with a secret, and admits only browsers that have opened
that. Runs and the secret are kept in a folder, so they outlast a restart.

An address that other machines can reach needs TLS or a reverse proxy.`,
		Example: `  pincer ui
  pincer ui --behind-proxy https://timetables.example.edu --folder /var/lib/pincer --runs 2
  pincer ui --listen :8443 --tls-cert cert.pem --tls-key key.pem`,
		Args: operands(),
		RunE: func(command *cobra.Command, _ []string) error {
			if err := settleUI(&options); err != nil {
				return err
			}
			options.Log = a.warnings
			syscall.Umask(0o077) // which the commands inherit, so all that they write is private too
			return blameDisk(ui.Serve(a.interruptible(command.Context(), func() {}), options, func(url string) error {
				if asJSON {
					return json.NewEncoder(a.stdout).Encode(map[string]any{"version": record.Version, "url": url})
				}
				if a.tell("%s", url); !a.quiet {
					fmt.Fprintf(a.console, "Open that link in a browser. Runs are kept in %s. Ctrl-C ends the server.\n", options.Folder)
				}
				return a.stdout.err
			}))
		},
	}
	flags := command.Flags()
	flags.StringVar(&address.Listen, "listen", ui.DefaultAddress, "listen on `ADDRESS`, as HOST:PORT; port 0 takes a free one")
	flags.StringVar(&address.Certificate, "tls-cert", "", "serve https with the certificate in `FILE`")
	flags.StringVar(&address.Key, "tls-key", "", "the certificate's key, in `FILE`")
	flags.StringVar(&address.Proxy, "behind-proxy", "", "the https `URL` of a reverse proxy that stands in front")
	flags.StringVar(&options.Folder, "folder", "", "keep the secret and the runs in `FOLDER` (default ~/.local/state/pincer)")
	flags.Var(&limits.Upload, "upload-limit", "refuse an upload above this `SIZE`")
	flags.IntVar(&limits.Runs, "runs", 1, "work on `N` runs at a time")
	flags.IntVar(&limits.Queue, "queue", 20, "let `N` more runs wait")
	flags.IntVar(&limits.Kept, "keep-runs", 200, "keep `N` runs at most")
	flags.IntVar(&limits.Days, "keep-days", 30, "delete a run `N` days after it last changed")
	flags.Var((*durationFlag)(&limits.Time), "time-limit", "the longest `TIME` that a run may be given")
	flags.IntVar(&limits.Threads, "threads", 0, "share `N` cores among the runs (default all)")
	flags.Var(&limits.Memory, "memory-limit", memory.Usage("all runs together"))
	flags.BoolVar(&asJSON, "json", false, "print the URL as one JSON object")
	return command
}

// settleUI checks the limits, and fills in the defaults that depend on the machine.
func settleUI(options *ui.Options) (err error) {
	if options.Program, err = os.Executable(); err != nil {
		return failure(err)
	}
	limits := &options.Limits
	limits.Threads, limits.Memory = cmp.Or(limits.Threads, runtime.GOMAXPROCS(0)), cmp.Or(limits.Memory, memory.Default())
	within := func(flag string, value, least, most int) error {
		if value < least || value > most {
			return fmt.Errorf("--%s is %d, outside %d to %d", flag, value, least, most)
		}
		return nil
	}
	const plenty = 100_000
	err = errors.Join(within("threads", limits.Threads, 1, maxThreads), within("runs", limits.Runs, 1, maxThreads),
		within("queue", limits.Queue, 0, plenty), within("keep-runs", limits.Kept, 1, plenty), within("keep-days", limits.Days, 1, plenty))
	if err != nil || options.Folder != "" {
		return err
	}
	state := os.Getenv("XDG_STATE_HOME")
	if !filepath.IsAbs(state) {
		home, err := os.UserHomeDir()
		if err != nil {
			return fmt.Errorf("%w, so give --folder to say where runs are kept", err)
		}
		state = filepath.Join(home, ".local", "state")
	}
	options.Folder = filepath.Join(state, "pincer")
	return nil
}
