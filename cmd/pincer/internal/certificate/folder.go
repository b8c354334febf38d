// Package certificate writes a run's certificate into a folder, and verifies one. docs/certificates.md
// describes both.
package certificate

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/pincer-timetabling/pincer/timetable"
)

// version stands for the files, and for every byte of the model.
const version = 1

// The files of a certificate. The manifest is written last, so a folder without one is not whole.
const (
	modelFile     = "model.opb"
	proofFile     = "proof.pbp"
	timetableFile = "timetable.csv"
	manifestFile  = "certificate.json"
)

// Paths lists the files that a certificate in a folder would replace.
func Paths(folder string) (paths []string) {
	for _, name := range []string{modelFile, proofFile, timetableFile, manifestFile} {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

// manifest says what a certificate is about and what it claims. Verifying believes none of it.
type manifest struct {
	Version     int                    `json:"version"`
	Formulation string                 `json:"formulation"`
	Weights     map[timetable.Term]int `json:"weights"`
	LowerBound  int                    `json:"lower_bound"`
	Infeasible  bool                   `json:"infeasible"`
	Cost        *int                   `json:"cost"`
}

func weightsOf(f timetable.Formulation) map[timetable.Term]int {
	weights := map[timetable.Term]int{}
	for _, term := range timetable.Terms() {
		weights[term] = f.Weight(term)
	}
	return weights
}

func readManifest(folder string) (m manifest, err error) {
	text, err := os.ReadFile(filepath.Join(folder, manifestFile))
	if errors.Is(err, os.ErrNotExist) {
		return m, fmt.Errorf("it has no %s, so it is no certificate or was never finished", manifestFile)
	} else if err != nil {
		return m, err
	}
	var head struct{ Version int }
	if json.Unmarshal(text, &head) == nil && head.Version > version {
		return m, fmt.Errorf("it is of version %d, and this Pincer reads up to %d; use a later one", head.Version, version)
	}
	if err := json.Unmarshal(text, &m); err != nil || m.Version < 1 {
		return m, errors.Join(fmt.Errorf("its %s is damaged", manifestFile), err)
	}
	return m, nil
}
