package highs

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"fmt"
	"slices"
	"unsafe"
)

// Entry is a coefficient. Its index is that of a column in a [Row] and of a row in a [Column].
type Entry struct {
	Index int
	Value float64
}

// Row is a constraint. A side that is not bounded is infinite. No index may occur twice.
type Row struct {
	Lower, Upper float64
	Entries      []Entry
}

// Column is a variable. A side that is not bounded is infinite. No index may occur twice.
type Column struct {
	Cost, Lower, Upper float64
	Integer            bool
	Entries            []Entry
}

// Solver holds a program to be minimised, which may be changed between solves. Rows and columns
// are numbered from zero in the order in which they were added.
//
// Changes return no error. The first one that HiGHS refuses is reported by every later solve.
// One goroutine at a time may use a solver.
type Solver struct {
	handle unsafe.Pointer
	err    error
}

// New returns a solver with an empty program. The caller must close it.
func New() (*Solver, error) {
	if _, err := load(); err != nil {
		return nil, err
	}
	s := &Solver{handle: C.pincer_highs_create()}
	s.SetOption("output_flag", false)
	s.SetOption("threads", 1)
	s.SetOption("mip_rel_gap", 0)
	return s, nil
}

// Close frees the solver's memory.
func (s *Solver) Close() {
	if s.handle != nil {
		C.pincer_highs_destroy(s.handle)
		s.handle = nil
	}
}

func (s *Solver) check(status C.int, action string) {
	const statusError = -1
	if status == statusError && s.err == nil {
		s.err = fmt.Errorf("HiGHS could not %s", action)
	}
}

// SetOption sets one of HiGHS's options to a boolean, a number or a string. Leave alone the time
// limit, whose clock runs on while the solver waits for its turn, and the objective bound, beyond
// which "infeasible" would mean something else.
func (s *Solver) SetOption(name string, value any) {
	cName, cValue := C.CString(name), C.CString(fmt.Sprint(value))
	defer C.free(unsafe.Pointer(cName))
	defer C.free(unsafe.Pointer(cValue))
	s.check(C.pincer_highs_setStringOptionValue(s.handle, cName, cValue), "set option "+name)
}

// ReadFile replaces the program with the one in an MPS or LP file.
func (s *Solver) ReadFile(path string) {
	cPath := C.CString(path)
	defer C.free(unsafe.Pointer(cPath))
	s.check(C.pincer_highs_readModel(s.handle, cPath), "read "+path)
}

// Rows returns the number of rows.
func (s *Solver) Rows() int { return int(C.pincer_highs_getNumRow(s.handle)) }

// Columns returns the number of columns.
func (s *Solver) Columns() int { return int(C.pincer_highs_getNumCol(s.handle)) }

// AddRows appends rows and returns the index of the first. Many in one call are cheaper.
func (s *Solver) AddRows(rows ...Row) (first int) {
	first = s.Rows()
	var b batch
	for _, row := range rows {
		b.add(row.Lower, row.Upper, row.Entries)
	}
	s.check(C.pincer_highs_addRows(s.handle, C.int(len(rows)), doubles(b.lower), doubles(b.upper),
		C.int(len(b.index)), unsafe.SliceData(b.start), unsafe.SliceData(b.index), doubles(b.value)), "add rows")
	return first
}

// AddColumns appends columns and returns the index of the first. Many in one call are cheaper.
func (s *Solver) AddColumns(columns ...Column) (first int) {
	first = s.Columns()
	var b batch
	costs, integer := make([]float64, len(columns)), make([]C.int, len(columns))
	for j, column := range columns {
		b.add(column.Lower, column.Upper, column.Entries)
		costs[j] = column.Cost
		if column.Integer {
			integer[j] = 1
		}
	}
	s.check(C.pincer_highs_addCols(s.handle, C.int(len(columns)), doubles(costs), doubles(b.lower), doubles(b.upper),
		C.int(len(b.index)), unsafe.SliceData(b.start), unsafe.SliceData(b.index), doubles(b.value)), "add columns")
	if slices.Contains(integer, 1) {
		s.check(C.pincer_highs_changeColsIntegralityByRange(s.handle, C.int(first), C.int(first+len(columns)-1), &integer[0]),
			"make columns integer")
	}
	return first
}

// DeleteColumns removes the columns with the given ascending indices. The others close up.
func (s *Solver) DeleteColumns(columns []int) {
	if len(columns) == 0 {
		return
	}
	set := make([]C.int, len(columns))
	for i, j := range columns {
		set[i] = C.int(j)
	}
	s.check(C.pincer_highs_deleteColsBySet(s.handle, C.int(len(set)), &set[0]), "delete columns")
}

// SetOffset sets the objective's constant.
func (s *Solver) SetOffset(offset float64) {
	s.check(C.pincer_highs_changeObjectiveOffset(s.handle, C.double(offset)), "set the offset")
}

// SetCosts changes the costs of consecutive columns.
func (s *Solver) SetCosts(first int, costs ...float64) {
	if len(costs) > 0 {
		s.check(C.pincer_highs_changeColsCostByRange(s.handle, C.int(first), C.int(first+len(costs)-1), doubles(costs)),
			"change costs")
	}
}

// SetColumnBounds changes a column's bounds.
func (s *Solver) SetColumnBounds(column int, lower, upper float64) {
	s.check(C.pincer_highs_changeColBounds(s.handle, C.int(column), C.double(lower), C.double(upper)), "bound a column")
}

// SetRowBounds changes a row's bounds.
func (s *Solver) SetRowBounds(row int, lower, upper float64) {
	s.check(C.pincer_highs_changeRowBounds(s.handle, C.int(row), C.double(lower), C.double(upper)), "bound a row")
}

// batch is some rows or columns in HiGHS's compressed form.
type batch struct {
	lower, upper, value []float64
	start, index        []C.int
}

func (b *batch) add(lower, upper float64, entries []Entry) {
	b.lower, b.upper, b.start = append(b.lower, lower), append(b.upper, upper), append(b.start, C.int(len(b.index)))
	for _, entry := range entries {
		b.index, b.value = append(b.index, C.int(entry.Index)), append(b.value, entry.Value)
	}
}

func doubles(values []float64) *C.double { return (*C.double)(unsafe.SliceData(values)) }
