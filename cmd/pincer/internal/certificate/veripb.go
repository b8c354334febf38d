package certificate

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/locate"
)

// accepted is all that VeriPB may say. It exits with 0 on a proof with unchecked assumptions too, and only adds a warning.
var accepted = regexp.MustCompile(`\ARunning VeriPB version (\S+)\ns VERIFIED BOUNDS (-?\d+|INF) <= obj <= \S+\n\z`)

// checker returns the path of VeriPB, or says how to get it.
func checker() (string, error) {
	return locate.Program("veripb", "PINCER_VERIPB", "it is in Pincer's archive, or with Rust run: cargo install --locked veripb@3.0.2")
}

// CheckerVersion returns the version of the VeriPB that would be run.
func CheckerVersion(ctx context.Context) (string, error) {
	program, err := checker()
	if err != nil {
		return "", err
	}
	said, err := exec.CommandContext(ctx, program, "--version").Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	line, _, _ := strings.Cut(string(said), "\n")
	if version, found := strings.CutPrefix(line, "Running VeriPB version "); found {
		return version, nil
	}
	return "", fmt.Errorf("%s is not VeriPB 3: it says %s", program, gist(line))
}

// check runs VeriPB.
func check(ctx context.Context, model, proof string) (*Verdict, error) {
	program, err := checker()
	if err == nil {
		proof, err = filepath.Abs(proof) // so that it is no flag
	}
	if err != nil {
		return nil, err
	}
	var said, complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, model, proof)
	command.Stdout, command.Stderr = &said, &complaint
	err = command.Run()
	exit, exited := errors.AsType[*exec.ExitError](err)
	match := accepted.FindStringSubmatch(said.String())
	switch {
	case ctx.Err() != nil:
		return nil, fmt.Errorf("VeriPB was stopped: %w", context.Cause(ctx))
	case err != nil && (!exited || !exit.Exited()):
		return nil, fmt.Errorf("%s failed: %w", program, err)
	case !strings.HasPrefix(said.String(), "Running VeriPB"):
		return nil, fmt.Errorf("%s is not VeriPB 3: it says %s", program, gist(said.String()+complaint.String()))
	case err != nil || match == nil:
		_, rest, _ := strings.Cut(said.String(), "\n")
		return nil, refuse("VeriPB does not accept its proof: %s", gist(complaint.String()+rest))
	case match[2] == "INF":
		return &Verdict{Status: host.Infeasible, Checker: match[1]}, nil
	}
	bound, err := strconv.Atoi(match[2])
	return &Verdict{Status: host.Unknown, Bound: bound, Checker: match[1]}, err
}

// gist quotes the start of an output, which may repeat a line of the proof.
func gist(output string) string {
	return fmt.Sprintf("%+.300q", strings.Join(strings.Fields(output), " "))
}
