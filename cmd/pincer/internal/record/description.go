package record

import (
	"encoding/json"
	"io"

	"github.com/pincer-timetabling/pincer/cmd/pincer/internal/load"
	"github.com/pincer-timetabling/pincer/format"
	"github.com/pincer-timetabling/pincer/timetable"
)

type description struct {
	Version int `json:"version"`
	scaling
	Counts      map[string]int         `json:"counts"`
	Formulation string                 `json:"formulation"`
	Weights     map[timetable.Term]int `json:"weights"`
	Remarks     []remark               `json:"remarks"`
	Lines       []string               `json:"lines"`
	Instance    json.RawMessage        `json:"instance"`
}

type remark struct {
	Where   string `json:"where"`
	Row     int    `json:"row,omitempty"`
	Column  int    `json:"column,omitempty"`
	Text    string `json:"text"`
	Matters bool   `json:"matters"`
}

// WriteDescription writes what was made of an instance's file.
func WriteDescription(w io.Writer, in *load.Input) error {
	p := in.Problem
	instance, err := format.MarshalJSON(p)
	if err != nil {
		return err
	}
	d := description{
		Version: Version, Formulation: in.Formulation.Name(), Weights: byTerm(in.Formulation.Weight),
		Remarks: []remark{}, Lines: in.Details(), Instance: instance, scaling: scaling{in.FET().Scale, in.FET().Ignored},
		Counts: map[string]int{
			"courses": len(p.Courses), "teachers": len(p.Teachers()), "curricula": len(p.Curricula), "rooms": len(p.Rooms), "rules": len(p.Rules),
		},
	}
	for _, note := range in.Notes {
		d.Remarks = append(d.Remarks, remark{note.Where, note.Row, note.Column, note.Text, note.Matters})
	}
	return writeObject(w, d)
}
