package sheet

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// grid holds the cells of a sheet that have a value, until the whole workbook is known to be within its limits.
type grid struct {
	*workbook
	sheet  *Sheet
	values []storedCell
	merges [][2]cellAt
	// at is the last cell seen, and width that of its row so far.
	at     cellAt
	width  int
	hidden bool
}

type storedCell struct {
	cellAt
	text string
}

func (w *workbook) readGrid(s *Sheet, part string) (*grid, error) {
	s.kinds = map[cellAt]kind{}
	g := &grid{workbook: w, sheet: s}
	return g, w.scan(part, func(d *xml.Decoder, start xml.StartElement) error {
		switch start.Name.Local {
		case "row":
			return g.beginRow(start)
		case "c":
			return g.readCell(d, start)
		case "mergeCell":
			return g.readMerge(attribute(start, "ref"))
		}
		return nil
	})
}

func attribute(start xml.StartElement, name string) string {
	for _, a := range start.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (g *grid) beginRow(start xml.StartElement) error {
	line, err := strconv.Atoi(cmp.Or(attribute(start, "r"), strconv.Itoa(g.at.line+1)))
	if err != nil || line <= g.at.line {
		return fmt.Errorf("the rows are out of order after row %d", g.at.line)
	}
	g.at, g.width, g.hidden = cellAt{line, -1}, 0, isTrue(attribute(start, "hidden"))
	return nil
}

func parseReference(name string) (cellAt, error) {
	column, line, err := excelize.CellNameToCoordinates(name)
	return cellAt{line, column - 1}, err
}

func (g *grid) readCell(d *xml.Decoder, start xml.StartElement) (err error) {
	at, name := cellAt{g.at.line, g.at.column + 1}, attribute(start, "r")
	if name != "" {
		at, err = parseReference(name)
	}
	if err != nil || at.line != g.at.line || at.column <= g.at.column || at.column >= maxColumns {
		return fmt.Errorf("cell %s is out of place in row %d", input.Quote(name), g.at.line)
	}
	g.at = at
	c, err := readContent(d)
	if err != nil {
		return err
	}
	text, k, err := g.interpret(c, attribute(start, "t"), attribute(start, "s"))
	text = input.CleanName(text)
	if err != nil || text == "" {
		return err
	}
	if k != plain {
		g.sheet.kinds[at] = k
	}
	if g.hidden && g.width == 0 {
		g.sheet.hiddenRows++
	}
	g.values = append(g.values, storedCell{at, text})
	added := at.column + 1 - g.width
	g.width = at.column + 1
	return g.count(added)
}

// content is what a cell or a shared string holds.
type content struct {
	text, formula string
	// computed is set if it has a formula, which is empty where it shares another cell's.
	computed bool
}

// escaped matches the way that a workbook writes a control character.
var escaped = regexp.MustCompile(`_x00[01][0-9A-Fa-f]_`)

// readContent reads to the end of the element that has just begun.
func readContent(d *xml.Decoder) (c content, err error) {
	var text, formula strings.Builder
	inside := ""
	for depth := 1; depth > 0 && err == nil; {
		var token xml.Token
		token, err = d.Token()
		switch t := token.(type) {
		case xml.StartElement:
			inside = t.Name.Local
			c.computed = c.computed || inside == "f"
			depth++
			if inside == "rPh" || depth > input.MaxDepth { // a reading aid, not part of the text
				depth--
				err = d.Skip()
			}
		case xml.EndElement:
			inside = ""
			depth--
		case xml.CharData:
			switch inside {
			case "v", "t":
				text.Write(t)
			case "f":
				formula.Write(t)
			}
		}
	}
	c.text, c.formula = text.String(), formula.String()
	if strings.Contains(c.text, "_x00") {
		c.text = escaped.ReplaceAllString(c.text, " ")
	}
	return c, err
}

// interpret returns the text and the kind of a cell with a type and a style.
func (w *workbook) interpret(c content, cellType, style string) (string, kind, error) {
	// Programs that write formulas leave out their values, or put 0 for each.
	if c.computed && ((c.text == "" && cellType != "str") || (w.stale && (c.text == "0" || c.text == ""))) {
		return "=" + c.formula, unsaved, nil
	}
	switch {
	case c.text == "" || cellType == "str" || cellType == "inlineStr":
		return c.text, plain, nil
	case cellType == "s":
		index, err := strconv.Atoi(strings.TrimSpace(c.text))
		if err != nil || index < 0 || index >= len(w.strings) {
			return "", plain, errors.New("a cell refers to a text that is missing")
		}
		return w.strings[index], plain, nil
	case cellType == "b" && isTrue(c.text):
		return "TRUE", boolean, nil
	case cellType == "b":
		return "FALSE", boolean, nil
	case cellType == "e":
		return c.text, failed, nil
	case cellType == "d":
		return c.text, date, nil
	}
	text, k := w.format(style).show(c.text)
	return text, k, nil
}

func (g *grid) readMerge(reference string) error {
	first, last, _ := strings.Cut(reference, ":")
	from, err := parseReference(first)
	if err != nil {
		return err
	}
	to, err := parseReference(cmp.Or(last, first))
	g.merges = append(g.merges, [2]cellAt{from, to})
	return cmp.Or(err, g.count(1))
}

// fill makes the sheet's rows.
func (g *grid) fill() error {
	for rest := g.values; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n].line == rest[0].line {
			n++
		}
		r := Row{rest[0].line, make([]string, rest[n-1].column+1)}
		for _, c := range rest[:n] {
			r.cells[c.column] = c.text
		}
		g.sheet.Rows, rest = append(g.sheet.Rows, r), rest[n:]
	}
	g.values = nil
	for _, merge := range g.merges {
		if err := g.cover(merge[0], merge[1]); err != nil {
			return err
		}
	}
	return nil
}

// cover marks the cells that a merged cell with a value covers. Those below it repeat its text.
func (g *grid) cover(from, to cellAt) error {
	const markCost = 8 // what a mark takes to store, in cells
	rows := g.sheet.Rows
	first, found := slices.BinarySearchFunc(rows, from.line, func(r Row, line int) int { return r.Line - line })
	if !found || rows[first].Peek(from.column) == "" {
		return nil
	}
	text, k := rows[first].Peek(from.column), cmp.Or(g.sheet.kinds[from], merged)
	for i := first; i < len(rows) && rows[i].Line <= to.line; i++ {
		r := &rows[i]
		missing := max(0, from.column+1-r.Width())
		if err := g.count(missing + markCost*max(1, to.column+1-from.column)); err != nil {
			return err
		}
		r.cells = append(r.cells, make([]string, missing)...)
		r.cells[from.column] = text
		for column := from.column; column <= to.column; column++ {
			at := cellAt{r.Line, column}
			if at != from {
				g.sheet.kinds[at] = k
			}
		}
	}
	return nil
}
