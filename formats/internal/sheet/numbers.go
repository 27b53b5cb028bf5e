package sheet

import (
	"fmt"
	"regexp"
	"slices"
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
	// own is what its columns show, and others what the rest of the table does, once that is asked.
	own, others marks
	asked       bool
	// told is set once a number in doubt has had its note.
	told bool
	// noThousands is set where no number reaches 1,000.
	noThousands bool
}

// marks holds cells that show the point, and the comma, to be the decimal mark.
type marks struct{ point, comma string }

func (m marks) settled() bool { return (m.point == "") != (m.comma == "") }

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
			n.own.learn(r.Peek(column))
		}
	}
	return n
}

func (m *marks) learn(cell string) {
	if !strings.ContainsAny(cell, ".,") || (m.point != "" && !strings.Contains(cell, ",")) {
		return
	}
	digits, _ := splitUnit(cell)
	digits = spelling.Replace(digits)
	switch point, comma := withPoint.MatchString(digits), withComma.MatchString(digits); {
	case eitherWay.MatchString(digits) || point == comma:
	case point:
		m.point = digits
	default:
		m.comma = digits
	}
}

// elsewhere returns what all columns of numbers show. Lists and ids, such as 1,2 or 3.1, show nothing, and nor do the numbers that a workbook stores.
func (n *numbers) elsewhere() marks {
	t := n.table
	for column := 0; !n.asked && t.delimiter != 0 && column < len(t.Titles); column++ {
		title := t.Titles[column]
		isName := title.Risk() != "" || title.HasWord("id", "ids", "no", "name", "group", "route", "path", "avoid", "version", "port", "slot", "date")
		if isName || column == t.Ends[0] || column == t.Ends[1] {
			continue
		}
		for _, r := range t.Body {
			n.others.learn(r.Peek(column))
		}
	}
	n.asked = true
	return n.others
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
	x, err := n.parse(r, column, digits)
	return quantity{Value: x * float64(times), Unit: symbol}, err
}

func (n *numbers) parse(r Row, column int, cell string) (float64, error) {
	at, field := n.table.At(r), n.table.Name(column)
	bare := spelling.Replace(cell)
	if !strings.ContainsAny(cell, ".,' \u2019") {
		return input.ParseNumber(at, field, bare)
	}
	point, comma := withPoint.MatchString(bare), withComma.MatchString(bare)
	if spaced.MatchString(cell) || (!point && !comma) {
		return input.ParseNumber(at, field, cell)
	}
	if eitherWay.MatchString(bare) {
		var settled bool
		point, settled = n.decide(r, column, strings.Contains(bare, "."))
		if !settled {
			return 0, at.FieldErrorf(field, "%s is ambiguous: its mark could be a decimal one or group the thousands; write it without grouping or with a fourth decimal", input.Quote(cell))
		}
	}
	if point {
		return input.ParseNumber(at, field, strings.ReplaceAll(bare, ",", ""))
	}
	return input.ParseNumber(at, field, strings.NewReplacer(".", "", ",", ".").Replace(bare))
}

// decide tells whether the decimal mark is the point, for a number such as 1.234 or 1,234.
func (n *numbers) decide(r Row, column int, dotted bool) (point, settled bool) {
	t := n.table
	switch {
	case n.noThousands:
		return dotted, true
	case dotted && t.delimiter == 0: // as a workbook stores every number
		point = true
	case n.own.settled():
		return n.own.point != "", true
	case n.own == marks{} && inWholeMoney(r.Peek(column)):
		return !dotted, true
	case n.own == marks{} && n.elsewhere().settled():
		point = n.others.point != ""
	case n.own.point == "" && dotted && t.delimiter != ';':
		point = true
	default:
		return false, false
	}
	if !n.told {
		n.told = true
		n.question(r, column, dotted == point)
	}
	return point, true
}

// inWholeMoney reports whether a cell is in a currency itself, which has no third decimal.
func inWholeMoney(cell string) bool {
	_, symbol := splitUnit(cell)
	money, _ := unit.Money.Parse(symbol)
	return money.Size == 1
}

// question notes a number that only another column settles, and one that is read as a fraction among whole hundreds.
func (n *numbers) question(r Row, column int, asFraction bool) {
	t := n.table
	place := fmt.Sprintf("%s: line %d: read %s under %s", t.Label(), r.Line, input.Quote(r.Peek(column)), input.Quote(t.Name(column)))
	inHundreds := func(other Row) bool {
		digits, _ := splitUnit(other.Peek(column))
		whole, err := strconv.Atoi(digits)
		return err == nil && whole >= 100
	}
	switch {
	case !asFraction:
		t.ctx.Addf("%s as thousands, since %s has the other decimal mark", place, input.Quote(n.others.point+n.others.comma))
	case t.delimiter == ';' && n.others.settled(), n.others.settled() && n.others.comma != "":
		t.ctx.Addf("%s as a number with three decimals, since %s has the same decimal mark", place, input.Quote(n.others.point+n.others.comma))
	case n.own == marks{} && slices.ContainsFunc(t.Body, inHundreds):
		t.ctx.Addf("%s as a number below 1000 with three decimals, though others are whole hundreds; write thousands without a mark", place)
	}
}
