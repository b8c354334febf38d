// Command strict is "go test" for CI: a test that is skipped counts as failed. The one excuse is that
// the test needs the public data, and PINCER_DATA is not set.
//
//	go run ./scripts/strict -count=1 ./...
package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
)

// noData is what a test says when it skips for want of the public data.
const noData = "PINCER_DATA does not name the public data folder"

func main() {
	s := &summary{out: os.Stdout, hasData: os.Getenv("PINCER_DATA") != "", output: map[test]string{}}
	if err := s.run(os.Args[1:]); err != nil {
		fmt.Println("go test:", err)
		s.failed = max(s.failed, 1) // a package can fail with no test to blame, as when it does not build
	}
	if s.excused > 0 {
		fmt.Printf("%d skipped for want of the public data\n", s.excused)
	}
	fmt.Printf("%d passed, %d failed\n", s.passed, s.failed)
	if s.failed > 0 || s.passed == 0 {
		os.Exit(1)
	}
}

// test names a test, or with no name its package.
type test struct{ Package, Test string }

// event is a line of "go test -json".
type event struct {
	test
	Action, Output string
}

// summary counts tests, and prints what "go test" would: a line for each package, and all that a
// failed test said.
type summary struct {
	out                     io.Writer
	hasData                 bool
	output                  map[test]string // of the tests that have not ended
	passed, failed, excused int
}

func (s *summary) run(args []string) error {
	command := exec.Command("go", append([]string{"test", "-json"}, args...)...)
	command.Stderr = os.Stderr
	events, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	for decoder := json.NewDecoder(events); err == nil; {
		var e event
		if err = decoder.Decode(&e); err == nil {
			s.take(e)
		}
	}
	if !errors.Is(err, io.EOF) {
		return errors.Join(err, events.Close(), command.Wait())
	}
	return command.Wait()
}

func (s *summary) take(e event) {
	switch {
	case e.Action == "build-output":
		fmt.Fprint(s.out, e.Output)
	case e.Action == "output":
		s.output[e.test] += e.Output
	case !slices.Contains([]string{"pass", "fail", "skip"}, e.Action):
	case e.Test == "":
		s.endPackage(e)
	default:
		s.endTest(e)
	}
}

func (s *summary) endTest(e event) {
	said := s.output[e.test]
	delete(s.output, e.test)
	switch {
	case e.Action == "pass":
		s.passed++
	case e.Action == "fail":
		s.failed++
		fmt.Fprint(s.out, said)
	case !s.hasData && strings.Contains(said, noData):
		s.excused++
	default:
		s.failed++
		fmt.Fprintf(s.out, "%sFAIL\t%s\t%s was skipped, but must run\n", said, e.Package, e.Test)
	}
}

// endPackage fails the tests that a panic or a time-out has left without an end.
func (s *summary) endPackage(e event) {
	for _, unfinished := range slices.Collect(maps.Keys(s.output)) {
		if unfinished.Package == e.Package && unfinished.Test != "" {
			s.endTest(event{test: unfinished, Action: e.Action})
		}
	}
	fmt.Fprint(s.out, strings.TrimPrefix(s.output[e.test], "PASS\n"))
	delete(s.output, e.test)
}
