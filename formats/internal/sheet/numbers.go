package sheet

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// numbers reads the numbers of one table, with whichever decimal mark the table uses.
type numbers struct {
	table *Table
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

// newNumbers learns the decimal mark from some columns, which count as used.
func (t *Table) newNumbers(columns ...int) *numbers {
	t.Use(columns...)
	n := &numbers{table: t}
	for _, r := range t.Body {
		for _, column := range columns {
			n.learn(r.Peek(column))
		}
	}
	return n
}

func (n *numbers) learn(cell string) {
	if !strings.ContainsAny(cell, ".,") || (n.point != "" && !strings.Contains(cell, ",")) {
		return
	}
	digits, _ := splitUnit(cell)
	digits = spelling.Replace(digits)
	switch point, comma := withPoint.MatchString(digits), withComma.MatchString(digits); {
	case eitherWay.MatchString(digits) || point == comma:
	case point:
		n.point = digits
	default:
		n.comma = digits
	}
}

var leadingCurrency = regexp.MustCompile(`^(` + unit.Currencies + `) ?([-\d.,].*)$`)

// splitUnit parts "400 Mbps" or "$12k" into its number and its unit.
func splitUnit(cell string) (digits, symbol string) {
	rest, currency := cell, ""
	if cell != "" && (cell[0] < '0' || cell[0] > '9') {
		match := leadingCurrency.FindStringSubmatch(cell)
		if match != nil {
			rest, currency = match[2], match[1]
		}
	}
	digits = strings.TrimRightFunc(rest, func(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Sc) || r == '/' || r == '\u00b0' })
	if digits == "" {
		return cell, ""
	}
	return strings.TrimSpace(digits), currency + rest[len(digits):]
}

// quantity is a number as a cell writes it.
type quantity struct {
	Value float64
	// Unit is the one in the cell, if any.
	Unit string
	// Blank is set if the cell is empty, or holds a dash or "n/a".
	Blank bool
}

var multiple = regexp.MustCompile(`^(\d{1,6}) ?[x×*] ?(.+)$`)

// quantity reads a number that may have a unit, as in 400 Mbps or 4x10G.
func (n *numbers) quantity(r Row, column int) (quantity, error) {
	t, cell := n.table, r.Peek(column)
	k := t.kindAt(r, column)
	if k != plain {
		return quantity{}, t.Errorf(r, column, "%s", k.refusal(cell))
	}
	if input.IsBlank(cell) {
		return quantity{Blank: true}, nil
	}
	whole, err := strconv.Atoi(cell)
	if err == nil {
		return quantity{Value: float64(whole)}, nil
	}
	digits, symbol := splitUnit(norm.NFKC.String(cell)) // full-width digits
	times := 1
	if symbol != "" && multiple.MatchString(digits) {
		match := multiple.FindStringSubmatch(digits)
		times, _ = strconv.Atoi(match[1]) // at most six digits
		digits = match[2]
	}
	if symbol != "" && !IsNumeric(digits) {
		digits, symbol = cell, ""
	}
	x, err := n.parse(t.At(r), t.Name(column), digits)
	return quantity{Value: x * float64(times), Unit: symbol}, err
}

func (n *numbers) parse(at input.Place, field, cell string) (float64, error) {
	bare := spelling.Replace(cell)
	if !strings.ContainsAny(cell, ".,' \u2019") {
		return input.ParseNumber(at, field, bare)
	}
	point, comma := withPoint.MatchString(bare), withComma.MatchString(bare)
	if spaced.MatchString(cell) || (!point && !comma) {
		return input.ParseNumber(at, field, cell)
	}
	if eitherWay.MatchString(bare) {
		switch dotted := strings.Contains(bare, "."); {
		case n.noThousands:
			point = dotted
		case dotted && n.table.delimiter == 0: // as a workbook stores every number
			point = true
		case (n.point == "") != (n.comma == ""):
			point = n.point != ""
		case n.point == "" && dotted && n.table.delimiter != ';':
			point = true
		default:
			return 0, at.FieldErrorf(field, "%s is ambiguous: its mark could be a decimal one or group the thousands; write it without grouping or with a fourth decimal", input.Quote(cell))
		}
	}
	if point {
		return input.ParseNumber(at, field, strings.ReplaceAll(bare, ",", ""))
	}
	return input.ParseNumber(at, field, strings.NewReplacer(".", "", ",", ".").Replace(bare))
}
