// Package mip writes timetabling problems and their relaxations as integer programs. It holds no
// solver and needs no cgo.
//
// Each block of rows is written once, and kinds.go composes the models from them. A model charges
// only what its instance's weights charge, and a term of weight zero adds no rows.
package mip

import (
	"math"

	"github.com/pincer-timetabling/pincer/timetable"
)

// Model is a program to be minimised. All its numbers are integers, and so is its optimum.
type Model struct {
	Name      string
	Variables []Variable
	Rows      []Row
	// Constant is the part of the objective that no choice affects.
	Constant int
	// Counts lists the terms and kinds of rule that the model charges, where the instance does.
	Counts []timetable.Term
	// omitted names what the instance has and the model leaves out, for a file's readers.
	omitted []string
	// Coarse says that the model counts room terms only in part.
	Coarse bool
}

// Variable lies between zero and Upper. No cost is negative.
type Variable struct {
	label
	Cost, Upper int
	Integer     bool
}

// Sense is the relation between a row's sum and its limit. Its value is its letter in MPS.
type Sense byte

// The senses of a row.
const (
	AtMost  Sense = 'L'
	AtLeast Sense = 'G'
	Equal   Sense = 'E'
)

// Row is a linear constraint. No variable occurs twice in it.
type Row struct {
	label
	Sum   Sum
	Sense Sense
	Limit int
}

// Range returns the least and the greatest value that the row allows its sum.
func (r *Row) Range() (lower, upper float64) {
	lower, upper = float64(r.Limit), float64(r.Limit)
	switch r.Sense {
	case AtMost:
		lower = math.Inf(-1)
	case AtLeast:
		upper = math.Inf(1)
	}
	return lower, upper
}

// Var is an index into [Model.Variables].
type Var int32

// none stands for a variable that was left out because it can only be zero.
const none Var = -1

// Entry is a variable with its coefficient.
type Entry struct {
	Var         Var
	Coefficient int32
}

// Sum is a linear expression.
type Sum []Entry

// plus appends multiples of variables, passing over those that are none.
func (s Sum) plus(coefficient int, variables ...Var) Sum {
	for _, v := range variables {
		if v != none && coefficient != 0 {
			s = append(s, Entry{v, int32(coefficient)})
		}
	}
	return s
}

func sum(variables ...Var) Sum { return Sum(nil).plus(1, variables...) }

// label names a variable or a row. It is spelled out only on export.
type label struct {
	stem    string
	indices [3]int32
	count   uint8
}

func named(stem string, indices ...int) label {
	l := label{stem: stem, count: uint8(len(indices))}
	for i, index := range indices {
		l.indices[i] = int32(index)
	}
	return l
}

func (m *Model) variable(v Variable) Var {
	m.Variables = append(m.Variables, v)
	return Var(len(m.Variables) - 1)
}

func (m *Model) integer(name label, upper, cost int) Var {
	return m.variable(Variable{name, cost, upper, true})
}

func (m *Model) binary(name label, cost int) Var { return m.integer(name, 1, cost) }

func (m *Model) continuous(name label, upper, cost int) Var {
	return m.variable(Variable{name, cost, upper, false})
}

// require adds a row, unless the variables' bounds already imply it.
func (m *Model) require(name label, s Sum, sense Sense, limit int) {
	least, most := 0, 0
	for _, entry := range s {
		reach := int(entry.Coefficient) * m.Variables[entry.Var].Upper
		least, most = least+min(reach, 0), most+max(reach, 0)
	}
	if sense != AtLeast && most > limit || sense != AtMost && least < limit {
		m.Rows = append(m.Rows, Row{name, s, sense, limit})
	}
}
