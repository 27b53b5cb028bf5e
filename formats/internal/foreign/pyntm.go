package foreign

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

var (
	pyNTMStart   = regexp.MustCompile(`(?m)^[ \t"]*(INTERFACES|NODES|DEMANDS)_TABLE[ \t",;]*$`)
	pyNTMSection = regexp.MustCompile(`^[A-Z_]+_TABLE$`)
)

// IsPyNTM reports whether a text begins like a model file of pyNTM.
func IsPyNTM(head string) bool { return pyNTMStart.MatchString(head) }

// ReadPyNTM reads a model file. Its interfaces become the links. As in pyNTM, columns go by position, and traffic has no unit.
func ReadPyNTM(file, content string, ctx *input.Context) (*raw.Network, error) {
	book, err := pyNTMSections(file, content)
	if err != nil {
		return nil, err
	}
	d := raw.New(&ctx.Notes)
	for _, s := range book.Sheets {
		if len(s.Rows) == 0 {
			return nil, s.At(sheet.Row{}).Errorf("there is no line of titles; the file seems truncated")
		}
		t := s.Titled(ctx, func(title input.Title) bool { return title.Key == "name" })
		if t == nil {
			t = s.Under(ctx, 0)
		}
		t.Ends = [2]int{0, 1}
		switch {
		case len(t.Titles) < 3 && s.Name == "DEMANDS_TABLE", len(t.Titles) < 2 && s.Name == "INTERFACES_TABLE":
			return nil, t.At(t.Header).Errorf("there are too few columns; are they separated by tabs?")
		case s.Name == "INTERFACES_TABLE":
			err = readInterfaces(t, d, ctx.LinksInstalled)
		case s.Name == "NODES_TABLE":
			err = readPyNTMNodes(t, d)
		case s.Name == "DEMANDS_TABLE":
			err = readListedDemands(t, 2, &d.Traffic)
		}
		if err != nil {
			return nil, err
		}
	}
	d.ConvertCapacities()
	book.Report(&ctx.Notes)
	return d, nil
}

func pyNTMSections(file, content string) (*sheet.Book, error) {
	whole, err := sheet.ParseCSV(file, content)
	if err != nil {
		return nil, err
	}
	book := sheet.NewSections(file)
	section := book.Add("the top")
	for _, row := range whole.Sheets[0].Rows {
		switch {
		case pyNTMSection.MatchString(row.Peek(0)):
			section = book.Add(row.Peek(0))
		case row.Width() == 1: // older versions also part cells by spaces
			section.AddRow(row.Line, strings.Fields(row.Peek(0)))
		default:
			section.Rows = append(section.Rows, row)
		}
	}
	if len(book.Sheets[0].Rows) == 0 {
		book.Sheets = book.Sheets[1:]
	}
	return book, nil
}

func readInterfaces(t *sheet.Table, d *raw.Network, installed bool) error {
	t.Use()
	for _, row := range t.Body {
		a, b, err := t.Pair(row)
		if err != nil {
			return err
		}
		at := t.At(row)
		if err := cmp.Or(d.Mention(at, a), d.Mention(at, b), d.AddLink(at, a, b, 0)); err != nil {
			return err
		}
		if !installed {
			continue
		}
		err = readCircuit(t, row, d)
		if err != nil {
			return err
		}
	}
	return nil
}

// readCircuit makes the last link an IP link. The id of its circuit tells parallel ones apart.
func readCircuit(t *sheet.Table, row sheet.Row, d *raw.Network) error {
	const costColumn, capacityColumn = 3, 4
	if len(t.Titles) <= capacityColumn {
		return t.At(t.Header).Errorf("there are no columns of cost and capacity")
	}
	metric, metricErr := t.Needed(row, costColumn)
	capacity, capacityErr := t.Needed(row, capacityColumn)
	circuit, circuitErr := t.Text(row, t.FindKey(input.Link, "circuitid"))
	link := &d.Links[len(d.Links)-1]
	if circuit != "" {
		ends := raw.LinkKey(link.A, link.B)
		link.ID = ends[0] + "-" + ends[1] + "/" + circuit
	}
	return cmp.Or(metricErr, capacityErr, circuitErr, carry(d, t.At(row), capacity, metric))
}

// readPyNTMNodes reads coordinates, and the nodes that have no interface yet.
func readPyNTMNodes(t *sheet.Table, d *raw.Network) error {
	points := tables.NewPoints(t)
	for _, row := range t.Body {
		name, err := t.Needed(row, 0)
		if err != nil {
			return err
		}
		if err := d.Mention(t.At(row), name); err != nil {
			return err
		}
		v, _ := d.Names.Find(name)
		if err := points.Place(row, &d.Nodes[v]); err != nil {
			return err
		}
	}
	return nil
}

// readListedDemands reads a section with the two ends and the traffic in each row.
func readListedDemands(t *sheet.Table, column int, traffic *raw.Traffic) error {
	numbers := t.Measure(unit.Count, column)
	for _, row := range t.Body {
		from, to, err := t.Pair(row)
		if err != nil {
			return err
		}
		q, err := numbers.Read(row, column)
		if err == nil && q.Blank {
			err = t.Errorf(row, column, "%s is not a number", input.Quote(row.Peek(column)))
		}
		if err := cmp.Or(err, traffic.Add(t.At(row), from, to, q.Value)); err != nil {
			return err
		}
	}
	return nil
}
