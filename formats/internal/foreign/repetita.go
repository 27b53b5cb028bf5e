package foreign

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

var (
	repetitaStart   = regexp.MustCompile(`(?m)^\s*(NODES|DEMANDS)([ \t]+\d+)?\s*\n(\s*#.*\n)*\s*label[ \t]+(x|src)[ \t]`)
	repetitaSection = regexp.MustCompile(`^([A-Z_]{5,})(?:\s+(\d{1,9}))?$`)
)

// IsRepetita reports whether a text begins like a graph or a demand file of REPETITA.
func IsRepetita(head string) bool { return repetitaStart.MatchString(head) }

// ReadRepetita reads a graph, demands, or both. Edges and demands name nodes by position, and traffic is in kbps.
func ReadRepetita(file, content string, ctx *input.Context) (*raw.Network, error) {
	book, err := repetitaSections(file, content)
	if err != nil {
		return nil, err
	}
	d := raw.New(&ctx.Notes)
	for _, s := range book.Sheets {
		t := s.Under(ctx, 0)
		switch s.Name {
		case "NODES":
			err = readRepetitaNodes(t, d)
		case "EDGES":
			err = readRepetitaEdges(t, d, ctx.LinksInstalled)
		case "DEMANDS":
			err = readRepetitaDemands(t, d)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(d.Nodes) > 0 && book.Named("EDGES") == nil {
		return nil, input.Place{File: file}.Errorf("there is no EDGES section; the file seems truncated")
	}
	book.Report(&ctx.Notes)
	return d, nil
}

// repetitaSections checks each section against the count that it states.
func repetitaSections(file, content string) (*sheet.Book, error) {
	if err := sheet.CheckSize(file, content, ' '); err != nil {
		return nil, err
	}
	book := sheet.NewSections(file)
	var counts []string
	at := input.Place{File: file}
	for line := range strings.Lines(content) {
		at.Line++
		line = strings.TrimSpace(line)
		match := repetitaSection.FindStringSubmatch(line)
		switch {
		case line == "" || line[0] == '#':
		case match != nil:
			book.Add(match[1])
			counts = append(counts, match[2])
		case len(counts) == 0:
			return nil, at.Errorf("found %s where NODES or DEMANDS should begin", input.Quote(line))
		default:
			book.Sheets[len(counts)-1].AddRow(at.Line, strings.Fields(line))
		}
	}
	for i, s := range book.Sheets {
		if len(s.Rows) == 0 {
			return nil, s.At(sheet.Row{}).Errorf("there is no line of titles; the file seems truncated")
		}
		if counts[i] != "" && counts[i] != strconv.Itoa(len(s.Rows)-1) {
			return nil, s.At(s.Rows[0]).Errorf("%s are announced, but there are %d; is the file truncated?", counts[i], len(s.Rows)-1)
		}
		for _, row := range s.Rows {
			if row.Width() != s.Rows[0].Width() {
				return nil, s.At(row).Errorf("the line has %s, but there are %d titles", text.Count(row.Width(), "word"), s.Rows[0].Width())
			}
		}
	}
	return book, nil
}

func readRepetitaNodes(t *sheet.Table, d *raw.Network) error {
	points := tables.NewPoints(t)
	var renamed []string
	for position, row := range t.Rows[1:] {
		label, err := t.Needed(row, 0)
		node := model.Node{ID: label}
		if d.Names.Has(label) {
			node.ID += "#" + strconv.Itoa(position)
			renamed = append(renamed, node.ID)
		}
		if err := cmp.Or(err, points.Place(row, &node)); err != nil {
			return err
		}
		if node.Lon != nil && *node.Lon == 0 && *node.Lat == 0 { // stands for "unknown"
			node.Lon, node.Lat = nil, nil
		}
		if err := d.AddNode(t.At(row), node); err != nil {
			return err
		}
	}
	noteRenamed(d.Notes, renamed)
	return nil
}

func findRepetitaEnds(t *sheet.Table) error {
	t.Ends = [2]int{t.FindKey(input.From, "src"), t.FindKey(input.To, "dest")}
	if t.Ends[0] == sheet.None || t.Ends[1] == sheet.None {
		return t.At(t.Header).Errorf("the titles src and dest are needed")
	}
	t.Use(0) // the labels only number the lines
	return nil
}

func readRepetitaEdges(t *sheet.Table, d *raw.Network, installed bool) error {
	if err := findRepetitaEnds(t); err != nil {
		return err
	}
	for _, row := range t.Body {
		a, b, err := t.Pair(row)
		if err != nil {
			return err
		}
		from, fromErr := d.Names.At(t.At(row), a)
		to, toErr := d.Names.At(t.At(row), b)
		if err := cmp.Or(fromErr, toErr, d.AddLink(t.At(row), from, to, 0)); err != nil {
			return err
		}
		if !installed {
			continue
		}
		err = readRepetitaCapacity(t, row, d)
		if err != nil {
			return err
		}
	}
	return nil
}

// readRepetitaCapacity makes the last link an IP link.
func readRepetitaCapacity(t *sheet.Table, row sheet.Row, d *raw.Network) error {
	const kbpsPerGbps = 1e6
	capacity, capacityErr := t.Text(row, t.FindKey(input.Gbps, "bw"))
	metric, metricErr := t.Text(row, t.FindKey(input.Metric, "weight"))
	lightpaths, err := ipLink(t.At(row), capacity, metric)
	for k := range lightpaths {
		lightpaths[k].Gbps /= kbpsPerGbps
	}
	d.Carry(lightpaths...)
	return cmp.Or(capacityErr, metricErr, err)
}

func readRepetitaDemands(t *sheet.Table, d *raw.Network) error {
	column := t.FindKey(input.Traffic, "bw")
	if column == sheet.None {
		return t.At(t.Header).Errorf("the title bw is needed")
	}
	if err := findRepetitaEnds(t); err != nil {
		return err
	}
	d.Traffic.StateUnit("kbps", d.Notes)
	d.Traffic.Order = &raw.Order{}
	if err := readListedDemands(t, column, &d.Traffic); err != nil {
		return err
	}
	if len(d.Nodes) == 0 {
		return nil
	}
	err := d.Traffic.Align(t.At(sheet.Row{}), d.Names, new(input.Notes))
	d.Traffic.Order = nil
	return err
}
