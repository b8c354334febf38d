package record

import (
	"errors"
	"io"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/certificate"
	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/host"
	"github.com/pincer-timetabling/pincer/timetable"
)

type verified struct {
	Version    int         `json:"version"`
	Status     host.Status `json:"status"`
	Cost       *int        `json:"cost"`
	LowerBound *int        `json:"verified_lower_bound"`
	scaling
	Notes       []string               `json:"notes,omitempty"`
	Formulation string                 `json:"formulation"`
	Weights     map[timetable.Term]int `json:"weights"`
	Versions    map[string]string      `json:"versions"`
}

// WriteVerdict writes what a certificate has been verified to show.
func WriteVerdict(w io.Writer, in *load.Input, verdict *certificate.Verdict) error {
	v := verified{
		Version: Version, Status: verdict.Status, Cost: verdict.Cost, scaling: scaling{in.FET().Scale, in.FET().Ignored}, Notes: in.Caveats(),
		Formulation: in.Formulation.Name(), Weights: byTerm(in.Formulation.Weight), Versions: map[string]string{"veripb": verdict.Checker},
	}
	if verdict.Status != host.Infeasible {
		v.LowerBound = &verdict.Bound
	}
	return writeObject(w, v)
}

func (r *record) restoreCertificate(result *host.Result) error {
	result.Certificate = r.Certificate
	if c := r.Certificate; c != nil && (c.Bound < 0 || r.Cost != nil && (c.Infeasible || c.Bound > *r.Cost)) {
		return errors.New("its timetable refutes what its certificate is said to prove")
	}
	return nil
}
