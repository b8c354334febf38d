// Command pincer-bound proves lower bounds on the cost of a timetable. Pincer launches it as a
// plugin; "pincer-bound serve" offers the same gRPC contract to a scheduler in any language.
package main

import (
	"context"
	"os"

	"github.com/pincer-timetabling/pincer/bounds"
	"github.com/pincer-timetabling/pincer/internal/memory"
	"github.com/pincer-timetabling/pincer/internal/version"
	"github.com/pincer-timetabling/pincer/plugin"
)

func main() {
	if plugin.Launched() {
		memory.SetLimit(memory.Default()) // unless its host has a limit to share
		plugin.Serve(prover{})
		return
	}
	os.Exit(execute())
}

// prover is Pincer's bounder, able to say what it is made of.
type prover struct{ bounds.Prover }

// Versions has the form that package plugin looks for.
func (prover) Versions(context.Context) (map[string]string, error) { //nolint:unparam // the form needs an error
	versions := bounds.Versions()
	versions["pincer-bound"] = version.String()
	return versions, nil
}
