// Package testkit holds what tests share: public data, programs old and new, tiny random problems and
// exhaustive search.
package testkit

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

// Data returns the path of a file in the public data folder, which PINCER_DATA names. It skips the
// test where that is not set.
func Data(tb testing.TB, elements ...string) string {
	tb.Helper()
	root := os.Getenv("PINCER_DATA")
	if root == "" {
		tb.Skip("PINCER_DATA does not name the public data folder")
	}
	return filepath.Join(append([]string{root}, elements...)...)
}

// Known is the best published cost of a public instance under a formulation.
type Known struct {
	Instance, Formulation string
	Cost                  int
}

// BestKnown returns every best published cost. No true bound is above one.
func BestKnown(tb testing.TB) []Known {
	tb.Helper()
	file, err := os.Open(Data(tb, "reference", "best_known.csv"))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	var known []Known
	for _, row := range rows[1:] {
		cost, err := strconv.Atoi(row[3])
		if err != nil {
			tb.Fatal(err)
		}
		known = append(known, Known{row[0], row[1], cost})
	}
	return known
}
