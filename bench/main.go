// Bench races Pincer against other open solvers, checks every answer, and writes a table and a
// plot. Run it from the root of the checkout, as `make bench`.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/pflag"
)

func main() {
	o, err := parseOptions(os.Args[1:], os.Stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	switch {
	case len(o.fet) > 0:
		err = raceFET(ctx, o, os.Stdout)
	case o.repair:
		err = tabulate(ctx, o, raceRepairs)
	case o.certificates:
		err = tabulate(ctx, o, raceCertificates)
	case o.advice:
		err = tabulate(ctx, o, raceAdvice)
	default:
		err = race(ctx, o, os.Stdout)
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// tabulate shows a race's table as it grows, and saves it once it is whole.
func tabulate(ctx context.Context, o *options, race func(context.Context, *options, io.Writer) error) error {
	var table bytes.Buffer
	if err := race(ctx, o, io.MultiWriter(os.Stdout, &table)); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(o.out, "table.md"), table.Bytes(), 0o600)
}
