package certificate

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/pincer-timetabling/pincer/cmd/internal/handover"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/internal/definition"
	"github.com/pincer-timetabling/pincer/internal/locate"
	"github.com/pincer-timetabling/pincer/internal/memory"
)

// partial begins the name of the folder in which the files wait until all are whole.
const partial = ".partial"

// Limits are what writing a certificate may take.
type Limits struct {
	// Solving is the time to prove the bound again. Zero means no limit.
	Solving time.Duration
	Size    memory.Bytes
	// Threads is how many cores it may keep busy. Zero means all.
	Threads int
}

// Probe reports why no certificate could be written in a folder, as far as can be known before the run.
func Probe(folder string) error {
	_, remove, err := stage(folder)
	remove()
	return err
}

// stage makes a new folder inside the given one. The function removes it, and the given one if that is new and empty.
func stage(folder string) (staged string, remove func(), err error) {
	fresh := os.Mkdir(folder, 0o777) == nil
	if staged, err = os.MkdirTemp(folder, partial); err != nil {
		err = fmt.Errorf("no certificate can be written in %s: %w", folder, cmp.Or(errors.Unwrap(err), err))
	}
	return staged, func() {
		if _ = os.RemoveAll(staged); fresh {
			_ = os.Remove(folder)
		}
	}, err
}

// Write writes a result's certificate. If it fails, the folder is as it was.
func Write(ctx context.Context, folder string, result *host.Result, limits Limits) (*host.Certificate, error) {
	staged, remove, err := stage(folder)
	defer remove()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	model := &handover.Limited{Left: limits.Size}
	modelled := make(chan struct{})
	go func() {
		defer close(modelled)
		if err := create(staged, modelFile, func(f *os.File) error { model.Writer = f; return writeModel(ctx, model, result) }); err != nil {
			cancel(err)
		}
	}()
	var claim *host.Certificate
	var proofSize int64
	err = create(staged, proofFile, func(f *os.File) (err error) {
		if claim, err = prove(ctx, f, result, limits); err == nil {
			proofSize, err = f.Seek(0, io.SeekEnd)
		}
		return err
	})
	<-modelled
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	} else if memory.Bytes(proofSize) > model.Left {
		return nil, handover.ErrTooLarge
	}
	if err := writeClaims(staged, result, claim); err != nil {
		return nil, err
	}
	return claim, publish(staged, folder)
}

// writeModel abandons a model that is still being built when the context ends, as building heeds none.
func writeModel(ctx context.Context, w io.Writer, result *host.Result) error {
	var m *definition.Model
	built := make(chan error, 1)
	go func() {
		var err error
		m, err = definition.New(result.Problem, result.Formulation)
		built <- err
	}()
	select {
	case <-ctx.Done():
		return context.Cause(ctx)
	case err := <-built:
		if err != nil {
			return err
		}
		return m.Write(w)
	}
}

func create(folder, name string, write func(*os.File) error) error {
	f, err := os.Create(filepath.Join(folder, name))
	if err != nil {
		return err
	}
	return cmp.Or(write(f), f.Sync(), f.Close())
}

// prove has pincer-bound write the proof, within the memory limit.
func prove(ctx context.Context, proof *os.File, result *host.Result, limits Limits) (*host.Certificate, error) {
	program, err := locate.Plugin("")
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var answer, complaint bytes.Buffer
	command := exec.CommandContext(ctx, program, handover.Command)
	command.Stdout, command.Stderr, command.ExtraFiles = &answer, &complaint, []*os.File{proof}
	if limits.Threads > 0 {
		command.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", limits.Threads))
	}
	input, err := command.StdinPipe()
	if err = cmp.Or(err, command.Start()); err != nil {
		return nil, err
	}
	go func() {
		request := handover.NewRequest(result)
		request.Solving, request.Size = limits.Solving, limits.Size
		if json.NewEncoder(input).Encode(request) != nil {
			return // it has ended, and says why
		}
		if err := memory.Supervise(ctx, command.Process.Pid, input); err != nil {
			cancel(fmt.Errorf("%s %w", locate.OwnPlugin, err))
		}
	}()
	if err := command.Wait(); err != nil {
		line, _, _ := strings.Cut(strings.TrimPrefix(complaint.String(), locate.OwnPlugin+": "), "\n")
		return nil, cmp.Or(context.Cause(ctx), errors.New(cmp.Or(line, locate.OwnPlugin+" ended with "+err.Error())))
	}
	claim := &host.Certificate{}
	return claim, json.Unmarshal(answer.Bytes(), claim)
}

// writeClaims writes the timetable, if there is one, and the manifest.
func writeClaims(folder string, result *host.Result, claim *host.Certificate) error {
	m := manifest{
		Version: version, Formulation: result.Formulation.Name(), Weights: weightsOf(result.Formulation),
		LowerBound: claim.Bound, Infeasible: claim.Infeasible,
	}
	if result.Timetable != nil {
		m.Cost = &result.Score.Cost
		if err := format.WriteTimetable(filepath.Join(folder, timetableFile), result.Problem, result.Timetable); err != nil {
			return err
		}
	}
	return create(folder, manifestFile, func(f *os.File) error {
		encoder := json.NewEncoder(f)
		encoder.SetIndent("", "  ")
		return encoder.Encode(m)
	})
}

// publish replaces any old certificate. Its manifest goes first and the new one comes last.
func publish(staged, folder string) error {
	for _, name := range []string{manifestFile, timetableFile} {
		if err := os.Remove(filepath.Join(folder, name)); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	for _, path := range Paths(staged) {
		if err := os.Rename(path, filepath.Join(folder, filepath.Base(path))); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	return nil
}
