package certificate

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"

	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

// Refusal is an error that is the certificate's fault.
type Refusal struct{ error }

func refuse(format string, args ...any) error { return Refusal{fmt.Errorf(format, args...)} }

// Verdict is what a certificate has put beyond doubt.
type Verdict struct {
	// Status is optimal, feasible or infeasible, or unknown if there is a bound and no timetable.
	Status host.Status
	Bound  int
	Cost   *int
	// Checker is VeriPB's version.
	Checker string
}

// Verify holds the certificate in a folder to a problem.
func Verify(ctx context.Context, folder string, p *timetable.Problem, f timetable.Formulation) (*Verdict, error) {
	for _, path := range Paths(folder) {
		// Reading a pipe or a device might never end.
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return nil, refuse("its %s is no ordinary file", info.Name())
		}
	}
	claimed, err := readManifest(folder)
	if err != nil {
		return nil, Refusal{err}
	}
	if claimed.Formulation != f.Name() || !maps.Equal(claimed.Weights, weightsOf(f)) {
		return nil, refuse("it counts other costs; to verify it for those, give %s", claimed.flags())
	}
	// VeriPB gets the fresh model, so the folder's cannot change between the comparison and the check.
	scratch, err := os.MkdirTemp("", "pincer")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(scratch)
	if err := rewriteModel(ctx, scratch, folder, &host.Result{Problem: p, Formulation: f}); err != nil {
		return nil, err
	}
	cost, err := scoreTimetable(folder, p, f)
	if err != nil {
		return nil, Refusal{err}
	}
	verdict, err := check(ctx, filepath.Join(scratch, modelFile), filepath.Join(folder, proofFile))
	if err != nil {
		return nil, err
	}
	return verdict, verdict.settle(cost, claimed)
}

// flags returns those that choose the manifest's costs.
func (m manifest) flags() string {
	flags := fmt.Sprintf("--formulation %+.8q", m.Formulation)
	standard, err := timetable.ParseFormulation(m.Formulation)
	if err == nil {
		flags = "--formulation " + standard.Name()
	}
	for _, term := range timetable.Terms() {
		if m.Weights[term] != standard.Weight(term) {
			flags += fmt.Sprintf(" --weight %v=%d", term, m.Weights[term])
		}
	}
	return flags
}

// rewriteModel writes the model into the scratch folder, and refuses a certificate of any other.
func rewriteModel(ctx context.Context, scratch, folder string, task *host.Result) error {
	fresh, stored := sha256.New(), sha256.New()
	out, err := os.Create(filepath.Join(scratch, modelFile))
	if err != nil {
		return err
	}
	if err := cmp.Or(writeModel(ctx, io.MultiWriter(out, fresh), task), out.Close()); err != nil {
		return err
	}
	in, err := os.Open(filepath.Join(folder, modelFile))
	if err != nil {
		return Refusal{err}
	}
	defer in.Close()
	if _, err := io.Copy(stored, in); err != nil {
		return Refusal{err}
	}
	if !bytes.Equal(fresh.Sum(nil), stored.Sum(nil)) {
		return refuse("its %s is not the model of this instance: it was made for other data, or has been edited", modelFile)
	}
	return nil
}

// scoreTimetable returns the cost of the folder's timetable, or nil if it has none.
func scoreTimetable(folder string, p *timetable.Problem, f timetable.Formulation) (cost *int, err error) {
	path := filepath.Join(folder, timetableFile)
	if _, err := os.Stat(path); errors.Is(err, os.ErrNotExist) {
		return cost, nil
	}
	t, _, err := format.ReadTimetable(path, p)
	if err != nil {
		return nil, err
	}
	score, err := timetable.Evaluate(p, f, t)
	if err == nil && !score.Feasible() {
		err = fmt.Errorf("its timetable breaks a hard constraint: %s", score.Violations[0].Message)
	}
	return &score.Cost, err
}

// settle adds the timetable's cost to what VeriPB has verified, and holds the manifest to both.
func (v *Verdict) settle(cost *int, claimed manifest) error {
	switch infeasible := v.Status == host.Infeasible; {
	case cost != nil && (infeasible || *cost < v.Bound):
		return fmt.Errorf("VeriPB accepts a proof that the timetable, of cost %d, refutes; this is a fault in Pincer's model or in VeriPB", *cost)
	case claimed.Infeasible != infeasible || claimed.LowerBound != v.Bound:
		return refuse("its %s claims another bound than its proof shows", manifestFile)
	case (cost == nil) != (claimed.Cost == nil) || cost != nil && *cost != *claimed.Cost:
		return refuse("its %s is missing, or has another cost than its %s claims", timetableFile, manifestFile)
	case cost != nil && *cost == v.Bound:
		v.Status = host.Optimal
	case cost != nil:
		v.Status = host.Feasible
	}
	v.Cost = cost
	return nil
}
