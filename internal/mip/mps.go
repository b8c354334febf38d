package mip

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
)

// MaxExportSize is the most coefficients of an exported model, which is built in memory.
const MaxExportSize = 25_000_000

// Exportable lists the names of the models.
func Exportable() []string {
	var names []string
	for _, kind := range Kinds() {
		names = append(names, kind.Name)
	}
	return names
}

func (l label) name() string {
	name := []byte(l.stem)
	for _, index := range l.indices[:l.count] {
		name = strconv.AppendInt(append(name, '_'), int64(index), 10)
	}
	return string(name)
}

// WriteMPS writes the model in free MPS format. The constant is the cost of a column fixed at one,
// since solvers disagree on the sign of a right-hand side in the objective row.
func (m *Model) WriteMPS(w io.Writer) error {
	out := bufio.NewWriter(w) // keeps the first error for Flush
	fmt.Fprintf(out, "* Pincer's %s model, to be minimised. Indices in names count from 0.\n", m.Name)
	for _, term := range m.omitted {
		fmt.Fprintf(out, "* It leaves out %s.\n", term)
	}
	fmt.Fprintf(out, "NAME %s FREE\nROWS\n N cost\n", m.Name)
	rowNames := make([]string, len(m.Rows))
	for i, row := range m.Rows {
		rowNames[i] = row.name()
		fmt.Fprintf(out, " %c %s\n", row.Sense, rowNames[i])
	}
	m.writeColumns(out, rowNames)
	fmt.Fprintln(out, "RHS")
	for i, row := range m.Rows {
		if row.Limit != 0 {
			fmt.Fprintf(out, " rhs %s %d\n", rowNames[i], row.Limit)
		}
	}
	fmt.Fprintln(out, "BOUNDS\n FX bound constant 1")
	for _, v := range m.Variables {
		fmt.Fprintf(out, " UP bound %s %d\n", v.name(), v.Upper)
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

func (m *Model) writeColumns(out io.Writer, rowNames []string) {
	type cell struct{ row, coefficient int32 }
	columns := make([][]cell, len(m.Variables))
	for i, row := range m.Rows {
		for _, entry := range row.Sum {
			columns[entry.Var] = append(columns[entry.Var], cell{int32(i), entry.Coefficient})
		}
	}
	writeAll := func(integer bool) {
		for j, v := range m.Variables {
			if v.Integer != integer {
				continue
			}
			name := v.name()
			if v.Cost != 0 || len(columns[j]) == 0 {
				fmt.Fprintf(out, " %s cost %d\n", name, v.Cost)
			}
			for _, cell := range columns[j] {
				fmt.Fprintf(out, " %s %s %d\n", name, rowNames[cell.row], cell.coefficient)
			}
		}
	}
	fmt.Fprintln(out, "COLUMNS\n integers 'MARKER' 'INTORG'")
	writeAll(true)
	fmt.Fprintf(out, " others 'MARKER' 'INTEND'\n constant cost %d\n", m.Constant)
	writeAll(false)
}
