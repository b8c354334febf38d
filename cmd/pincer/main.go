// Pincer solves curriculum-based course timetabling problems and proves its timetables optimal.
// It holds no native code: the bounds come from pincer-bound, which it starts as a plugin.
package main

import (
	"os"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
