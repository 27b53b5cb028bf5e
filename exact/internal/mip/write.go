package mip

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/exact/internal/lp"
)

// sink writes text, and keeps its first error for Flush.
type sink struct{ *bufio.Writer }

func (s sink) printf(format string, args ...any) { _, _ = fmt.Fprintf(s, format, args...) }

func number(x float64) string { return strconv.FormatFloat(x+0, 'g', 15, 64) }

// sense returns a row's relation and right-hand side. The rows of a Model have one side, or two equal ones.
func sense(row *lp.Row) (letter, sign string, rhs float64) {
	switch {
	case row.Lower == row.Upper:
		return "E", "=", row.Lower
	case math.IsInf(row.Lower, -1):
		return "L", "<=", row.Upper
	}
	return "G", ">=", row.Lower
}

// WriteLP writes the model in CPLEX's LP format, with its lazy rows as plain ones.
func (m *Model) WriteLP(w io.Writer, comments []string) error {
	out := sink{bufio.NewWriter(w)}
	for _, comment := range comments {
		out.printf("\\ %s\n", comment)
	}
	terms := func(index []int32, value []float64) {
		if len(index) == 0 {
			out.printf(" 0 %s", m.Names[0])
		}
		for k, j := range index {
			sign := "+"
			if value[k] < 0 {
				sign = "-"
			}
			out.printf(" %s %s %s", sign, number(math.Abs(value[k])), m.Names[j])
			if k%4 == 3 && k+1 < len(index) {
				out.printf("\n ")
			}
		}
	}
	all := make([]int32, len(m.Cost))
	for j := range all {
		all[j] = int32(j)
	}
	out.printf("Minimize\n cost:")
	terms(all, m.Cost)
	out.printf("\nSubject To\n")
	for i, row := range slices.Concat(m.Rows, m.Lazy) {
		out.printf(" r%d:", i+1)
		terms(row.Index, row.Value)
		_, sign, rhs := sense(row)
		out.printf(" %s %s\n", sign, number(rhs))
	}
	out.printf("Bounds\n")
	for j, name := range m.Names {
		out.printf(" %s <= %s <= %s\n", number(m.Lower[j]), name, number(m.Upper[j]))
	}
	out.printf("Generals\n")
	for _, name := range m.Names {
		out.printf(" %s\n", name)
	}
	out.printf("End\n")
	return out.Flush()
}

// WriteMPS writes the model in free MPS format.
func (m *Model) WriteMPS(w io.Writer, comments []string) error {
	out, rows := sink{bufio.NewWriter(w)}, slices.Concat(m.Rows, m.Lazy)
	for _, comment := range comments {
		out.printf("* %s\n", comment)
	}
	out.printf("NAME otnplan FREE\nROWS\n N cost\n")
	type cell struct {
		row   int
		value float64
	}
	columns := make([][]cell, len(m.Cost))
	for i, row := range rows {
		letter, _, _ := sense(row)
		out.printf(" %s r%d\n", letter, i+1)
		for k, j := range row.Index {
			columns[j] = append(columns[j], cell{i + 1, row.Value[k]})
		}
	}
	out.printf("COLUMNS\n first 'MARKER' 'INTORG'\n")
	for j, name := range m.Names {
		out.printf(" %s cost %s\n", name, number(m.Cost[j]))
		for _, c := range columns[j] {
			out.printf(" %s r%d %s\n", name, c.row, number(c.value))
		}
	}
	out.printf(" last 'MARKER' 'INTEND'\nRHS\n")
	for i, row := range rows {
		if _, _, rhs := sense(row); rhs != 0 {
			out.printf(" rhs r%d %s\n", i+1, number(rhs))
		}
	}
	out.printf("BOUNDS\n")
	for j, name := range m.Names {
		out.printf(" UP bnd %s %s\n", name, number(m.Upper[j]))
		if m.Lower[j] != 0 {
			out.printf(" LO bnd %s %s\n", name, number(m.Lower[j]))
		}
	}
	out.printf("ENDATA\n")
	return out.Flush()
}
