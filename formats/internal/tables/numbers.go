package tables

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// numbers reads the numbers of one table, with whichever decimal mark the table uses.
type numbers struct {
	sheet *Sheet
	// point and comma are cells that show that mark to be the decimal one.
	point, comma string
	// noThousands is set where no number reaches 1,000.
	noThousands bool
}

var (
	// spelling evens out the ways of writing signs and of grouping digits with spaces.
	spelling = strings.NewReplacer(" ", "", "'", "", "\u2019", "", "\u2212", "-", "\u2013", "-")
	// eitherWay is 1,234 or 1.234: a fraction or a thousand.
	eitherWay = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	withPoint = regexp.MustCompile(`^[-+]?(\d*|\d{1,3}(,\d{2,3})*,\d{3})(\.\d*)?([eE][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(\d*|\d{1,3}(\.\d{3})+)(,\d*)?([eE][-+]?\d+)?$`)
	spaced    = regexp.MustCompile(`\d[ '\x{2019}](\d{0,2}|\d{4,})($|[^\d])`)
)

// newNumbers learns the decimal mark from the given columns.
func newNumbers(s *Sheet, rows []row, columns ...int) *numbers {
	n := &numbers{sheet: s}
	for _, r := range rows {
		for _, column := range columns {
			cell := r.cell(column)
			if !strings.ContainsAny(cell, ".,") || (n.point != "" && !strings.Contains(cell, ",")) {
				continue
			}
			cell = spelling.Replace(cell)
			if point, comma := withPoint.MatchString(cell), withComma.MatchString(cell); eitherWay.MatchString(cell) || point == comma {
				continue
			} else if point {
				n.point = cell
			} else {
				n.comma = cell
			}
		}
	}
	return n
}

// isBlank reports whether a cell stands for "nothing".
func isBlank(cell string) bool {
	return strings.Trim(cell, "-\u2013\u2014\u2212") == "" || slices.Contains([]string{"n/a", "na", "null", "none"}, strings.ToLower(cell))
}

func (n *numbers) parse(r row, field, cell string) (float64, error) {
	cell = norm.NFKC.String(cell) // full-width digits
	at, plain := n.sheet.at(r), spelling.Replace(cell)
	if !strings.ContainsAny(cell, ".,' \u2019") {
		return input.ParseNumber(at, field, plain)
	}
	point, comma := withPoint.MatchString(plain), withComma.MatchString(plain)
	if spaced.MatchString(cell) || (!point && !comma) {
		return input.ParseNumber(at, field, cell)
	}
	if eitherWay.MatchString(plain) {
		switch dotted := strings.Contains(plain, "."); {
		case n.noThousands:
			point = dotted
		case dotted && n.sheet.delimiter == 0: // as a workbook stores every number
			point = true
		case (n.point == "") != (n.comma == ""):
			point = n.point != ""
		case n.point == "" && dotted && n.sheet.delimiter != ';':
			point = true
		default:
			return 0, at.FieldErrorf(field, "%s is ambiguous: its mark could be a decimal one or group the thousands; write it without grouping or with a fourth decimal", input.Quote(cell))
		}
	}
	if point {
		return input.ParseNumber(at, field, strings.ReplaceAll(plain, ",", ""))
	}
	return input.ParseNumber(at, field, strings.NewReplacer(".", "", ",", ".").Replace(plain))
}
