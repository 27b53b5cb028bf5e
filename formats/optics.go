package formats

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/foreign"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// ReadOptics reads a catalogue of line rates: a table with a row for each, an
// "optics" object in JSON, an instance or a plan that has one, or GNPy's equipment file. A fault in the file is an *Error.
func ReadOptics(f *File) (optics *model.Optics, notes []string, err error) {
	defer guard.Recover(&err)
	defer publish(&err)
	if f == nil {
		return nil, nil, errNoFile
	}
	r := &reading{}
	optics, err = r.readCatalogue(f)
	if err != nil {
		return nil, nil, err
	}
	r.reportBooks()
	return optics, r.Notes, nil
}

func (r *reading) readCatalogue(f *File) (*model.Optics, error) {
	doc, book, err := openList(f, &r.Notes)
	switch {
	case err != nil:
		return nil, err
	case doc != nil && foreign.IsGNPyEquipment(doc.Root):
		optics, err := foreign.ReadGNPyEquipment(doc, &r.Notes)
		r.Unused(f.Name, doc.Unused())
		return optics, err
	case doc != nil:
		return native.ReadOptics(doc, &r.Notes)
	}
	return tables.Reader{Context: &r.Context, Book: r.keepBook(f, book), Alone: true}.ReadOptics()
}

// adjustOptics applies the options that change the instance's catalogue.
func (r *reading) adjustOptics() error {
	o := &r.Options
	if r.Instance.Optics == nil || (o.RatePrices == nil && o.MarginDB == nil && o.FirstTHz == 0) {
		return nil
	}
	optics := r.Instance.Optics.Clone() // it may be the caller's
	optics.MarginDB, optics.FirstTHz = *cmp.Or(o.MarginDB, &optics.MarginDB), cmp.Or(o.FirstTHz, optics.FirstTHz)
	r.Instance.Optics = optics
	if o.RatePrices != nil {
		table, err := r.sideTable(o.RatePrices)
		if err == nil {
			err = table.ReadPrices(optics)
		}
		if err != nil {
			return err
		}
	}
	return optics.Validate()
}

// openList parses a file that holds either JSON or tables.
func openList(f *File, notes *input.Notes) (doc *tree.Document, book *sheet.Book, err error) {
	if sheet.IsZip(f.Data) {
		book, err = sheet.ParseWorkbook((*input.File)(f))
		return nil, book, err
	}
	content, err := input.Decode((*input.File)(f), notes)
	if err != nil {
		return nil, nil, err
	}
	if isJSON(strings.TrimSpace(input.Head(content))) {
		doc, err = tree.ParseJSON(f.Name, content)
	} else {
		book, err = sheet.ParseCSV(f.Name, content)
	}
	return doc, book, err
}

// rateFinder finds the highest rate on sale that can serve a flow.
type rateFinder struct {
	position map[string]int
	// levels are the rates, highest first, each with the links that it can cross.
	levels  []level
	usable  *graphs.Graph
	grouped bool
}

type level struct {
	gbps  float64
	graph *graphs.Graph
	// whole is set if it can cross all that any rate can.
	whole bool
}

// newRateFinder returns nil if the instance sells no rate, or has faulty links.
func newRateFinder(in *model.Instance) *rateFinder {
	if in.Optics == nil {
		return nil
	}
	all, position, ok := raw.Graph(in.Nodes, in.Links)
	if !ok {
		return nil
	}
	f := &rateFinder{position: position, usable: all.Subgraph(func(e int) bool { return in.InReach(in.Links[e]) }), grouped: len(in.RiskGroups) > 0}
	for _, rate := range in.Optics.Rates {
		if rate.Legacy {
			continue
		}
		crosses := func(link model.Link) bool { return link.Stretch().Within(in.Optics.Reach(rate)) }
		whole := !slices.ContainsFunc(in.Links, func(link model.Link) bool { return in.InReach(link) && !crosses(link) })
		f.levels = append(f.levels, level{rate.Gbps, all.Subgraph(func(e int) bool { return crosses(in.Links[e]) }), whole})
	}
	if len(f.levels) == 0 {
		return nil
	}
	slices.SortStableFunc(f.levels, func(x, y level) int { return cmp.Compare(y.gbps, x.gbps) })
	return f
}

// largest returns the highest rate whose links join a flow's ends, and protect it as well as all links do.
// With risk groups that is hard to tell, so it must cross every link.
func (f *rateFinder) largest(flow model.LSP) float64 {
	a, b := f.position[flow.A], f.position[flow.B]
	separators := func(g *graphs.Graph) int {
		nodes, edges := g.Separators(a, b)
		return len(nodes) + len(edges)
	}
	serves := func(l level) bool {
		return l.whole || (!f.grouped && l.graph.Connected(a, b) && separators(l.graph) == separators(f.usable))
	}
	first := slices.IndexFunc(f.levels, serves)
	if first < 0 { // each rate lacks a link that another can cross
		first = len(f.levels) - 1
	}
	return f.levels[first].gbps
}
