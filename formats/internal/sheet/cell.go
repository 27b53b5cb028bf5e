package sheet

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/formats/internal/input"
)

type cellAt struct{ line, column int }

// kind is the type of a cell.
type kind int8

const (
	plain kind = iota // text or a number
	date
	boolean
	failed  // the error value of a formula
	unsaved // a formula without a saved value
	merged  // covered by a merged cell
)

var errorValues = []string{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!"}

func (s *Sheet) kindAt(r Row, column int) kind {
	text := r.Peek(column)
	if strings.HasPrefix(text, "#") && slices.Contains(errorValues, text) {
		return failed
	}
	return s.kinds[cellAt{r.Line, column}]
}

// refusal says why a cell of this kind is no data.
func (k kind) refusal(text string) string {
	switch k {
	case date:
		return "is a date or a time (" + text + "); format the cell as a number or as text, and type it again"
	case boolean:
		return "is " + text + ", not a name or a number"
	case failed:
		return "is the error " + input.Quote(text)
	case unsaved:
		return "is the formula " + input.Quote(text) + ", which has no saved value; open the workbook in a spreadsheet program, recalculate and save it"
	case merged:
		return "is part of a merged cell, whose value could be for each cell or for all together; unmerge it"
	}
	return ""
}

var (
	numeric = regexp.MustCompile(`^(\d+ ?[x×*] ?|\p{Sc} ?)?[-+\x{2212}]?[.,]?\d[\d.,' \x{2019}]*([eE][-+]?\d+)?([a-zA-Z/\p{Sc}\x{b0}\x{3bc}]{1,8})?$`)
	year    = regexp.MustCompile(`^(19|20)\d\d($|\D)`)
)

// IsNumeric reports whether a cell looks like a number, with or without a unit.
func IsNumeric(cell string) bool { return numeric.MatchString(norm.NFKC.String(cell)) }

// IsYear reports whether a text begins with a year.
func IsYear(cell string) bool { return year.MatchString(cell) }

// IsWordy reports whether a cell holds something other than a number.
func IsWordy(cell string) bool { return !input.IsBlank(cell) && !IsNumeric(cell) }

// IsTotal reports whether a cell titles a sum.
func IsTotal(cell string) bool {
	return len(cell) <= 30 && slices.Contains([]string{"total", "totals", "sum", "grandtotal"}, input.NewTitle(cell).Key)
}
