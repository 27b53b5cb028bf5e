package foreign

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// GNPyWorkbook is a network as GNPy's users keep it: a sheet of sites, and one of the spans between them.
type GNPyWorkbook struct {
	nodes, links *sheet.Table
	ctx          *input.Context
	// sites has the ROADMs and the sites of amplifiers and splices.
	sites *raw.Network
	// inLine is by site, and at lists the spans there.
	inLine []bool
	at     [][]int
	spans  []span
	// types is by site, and equipment holds what the sheet Eqpt puts there.
	types     []string
	equipment map[port]model.Part
}

type span struct {
	row  sheet.Row
	ends [2]int
	// fibres holds the one from each end.
	fibres [2]model.Part
	passed bool
}

// gnpyDefaultKm is the length that GNPy gives a span without one.
const gnpyDefaultKm = 80

// FindGNPyWorkbook returns nil unless a workbook has GNPy's sheets and titles. A column "City" and
// ends "Node A" and "Node Z" are not enough, since GNPy takes a site of two links and no type for an amplifier.
func FindGNPyWorkbook(book *sheet.Book, ctx *input.Context) *GNPyWorkbook {
	nodes, links := book.Named("Nodes"), book.Named("Links")
	if nodes == nil || links == nil || ctx.Sheets.Has(input.Links) || ctx.Sheets.Has(input.Nodes) {
		return nil
	}
	w := &GNPyWorkbook{
		nodes: nodes.Titled(ctx, func(title input.Title) bool { return title.Key == "city" }, input.Node),
		links: links.Pairs(ctx, nil), ctx: ctx,
	}
	if w.nodes == nil || w.links == nil || w.links.Titles[w.links.Ends[1]].Key != "nodez" {
		return nil
	}
	has := func(key string) bool {
		return slices.ContainsFunc(w.nodes.Titles, func(title input.Title) bool { return title.Key == key })
	}
	types := w.typeColumn()
	typed := slices.ContainsFunc(w.nodes.Body, func(row sheet.Row) bool {
		return slices.Contains([]string{"ROADM", "ILA", "FUSED"}, strings.ToUpper(row.Peek(types)))
	})
	if !has("city") || (!typed && (types == sheet.None || !has("state") || !has("region"))) {
		return nil
	}
	return w
}

func (w *GNPyWorkbook) typeColumn() int {
	return slices.IndexFunc(w.nodes.Titles, func(title input.Title) bool { return title.Key == "type" })
}

// Read takes the ROADMs as the nodes, and each chain of spans between two of them as a link.
func (w *GNPyWorkbook) Read(book *sheet.Book) (d *raw.Network, err error) {
	notes := &w.ctx.Notes
	w.sites = raw.New(notes)
	w.types, err = w.readSites()
	if err == nil {
		err = w.readSpans(notes)
	}
	if err == nil && w.ctx.Optics.BySignal() {
		err = w.readEquipment(book.Named("Eqpt"))
	}
	if err != nil {
		return nil, err
	}
	w.classify(notes)
	return w.joinSpans(notes)
}

func (w *GNPyWorkbook) readSites() (types []string, err error) {
	t := w.nodes
	t.Claim(input.Node, input.Lon, input.Lat)
	city, typeColumn, points := t.FindKey(input.Node, "city"), w.typeColumn(), tables.NewPoints(t)
	if city == sheet.None {
		return nil, t.At(t.Header).Errorf("the column City is needed")
	}
	for _, row := range t.Body {
		name, nameErr := t.Needed(row, city)
		stated, typeErr := t.Text(row, typeColumn)
		site := model.Node{ID: name}
		if err := cmp.Or(nameErr, typeErr, points.Place(row, &site)); err != nil {
			return nil, err
		}
		if err := w.sites.AddNode(t.At(row), site); err != nil {
			return nil, err
		}
		types = append(types, strings.ToUpper(stated))
	}
	return types, nil
}

func (w *GNPyWorkbook) readSpans(notes *input.Notes) error {
	t := w.links
	t.Claim(input.From, input.To, input.Km, input.Group)
	columns := newFibreColumns(t, w.ctx.Optics.BySignal())
	w.at = make([][]int, len(w.sites.Nodes))
	unmeasured := 0
	for _, row := range t.Body {
		s, err := w.readSpan(row, columns)
		if err != nil {
			return err
		}
		if s.fibres[0].Km == 0 {
			s.fibres[0].Km, s.fibres[1].Km = gnpyDefaultKm, gnpyDefaultKm
			unmeasured++
		}
		for _, site := range s.ends {
			w.at[site] = append(w.at[site], len(w.spans))
		}
		w.spans = append(w.spans, s)
	}
	if unmeasured > 0 {
		notes.Addf("gave %s without a length GNPy's default of %d km", text.Count(unmeasured, "span"), gnpyDefaultKm)
	}
	w.sites.Names.Report(notes)
	return nil
}

func (w *GNPyWorkbook) readSpan(row sheet.Row, columns fibreColumns) (span, error) {
	s := span{row: row}
	a, b, err := w.links.Pair(row)
	if err != nil {
		return s, err
	}
	s.ends, err = w.sites.Names.ResolveEnds(w.links.At(row), a, b)
	if err != nil {
		return s, err
	}
	s.fibres, err = columns.read(row)
	for _, fibre := range s.fibres {
		fault := fibre.Check("")
		switch {
		case fibre.Km < 0:
			return s, w.links.At(row).Errorf("the span from %s to %s has a negative length, %v", input.Quote(a), input.Quote(b), fibre.Km)
		case err == nil && fault != nil:
			return s, w.links.At(row).Errorf("the span from %s to %s: %v", input.Quote(a), input.Quote(b), fault)
		}
	}
	return s, err
}

// classify follows GNPy: a site of two spans is in line unless it is typed ROADM, and any other is a ROADM.
func (w *GNPyWorkbook) classify(notes *input.Notes) {
	types := w.types
	var inLine, untyped, promoted []string
	for site, node := range w.sites.Nodes {
		typedInLine := types[site] == "ILA" || types[site] == "FUSED"
		w.inLine = append(w.inLine, len(w.at[site]) == 2 && types[site] != "ROADM")
		switch {
		case w.inLine[site] && typedInLine:
			inLine = append(inLine, node.ID)
		case w.inLine[site]:
			untyped = append(untyped, node.ID)
		case typedInLine:
			promoted = append(promoted, node.ID)
		}
	}
	for _, n := range []struct {
		format string
		sites  []string
	}{
		{"collapsed %s of type ILA or FUSED into the links between ROADMs: %s", inLine},
		{"collapsed %s of two spans and no type, which GNPy takes for an ILA (type ROADM keeps one): %s", untyped},
		{"took %s of type ILA or FUSED for a ROADM, since it does not have two spans: %s", promoted},
	} {
		if len(n.sites) > 0 {
			notes.Addf(n.format, text.Count(len(n.sites), "site"), text.List(n.sites, 3))
		}
	}
}

func (w *GNPyWorkbook) joinSpans(notes *input.Notes) (*raw.Network, error) {
	d, risks := raw.New(notes), tables.NewRisks(w.links)
	for first, s := range w.spans {
		start := slices.IndexFunc(s.ends[:], func(site int) bool { return !w.inLine[site] })
		if s.passed || start < 0 {
			continue
		}
		chain, end := w.follow(s.ends[start], first)
		back, _ := w.follow(end, chain[len(chain)-1])
		forward, backward := w.parts(s.ends[start], chain), w.parts(end, back)
		a, b, at := w.sites.Nodes[s.ends[start]], w.sites.Nodes[end], w.links.At(s.row)
		if err := cmp.Or(mention(d, at, a), mention(d, at, b), d.AddLink(at, a.ID, b.ID, max(lengthOf(forward), lengthOf(backward)))); err != nil {
			return nil, err
		}
		if w.ctx.Optics.BySignal() {
			d.Links[len(d.Links)-1].Plant = raw.NewPlant(forward, backward)
		}
		for _, k := range chain {
			if err := risks.Share(w.spans[k].row, d); err != nil {
				return nil, err
			}
		}
	}
	loop := slices.IndexFunc(w.spans, func(s span) bool { return !s.passed })
	if loop >= 0 {
		return nil, w.links.At(w.spans[loop].row).Errorf("this span is on a ring without a ROADM; give its sites the type ROADM in the sheet Nodes")
	}
	for site, node := range w.sites.Nodes {
		if w.inLine[site] {
			d.Names.Exclude(node.ID, "is the site of an amplifier or a splice; give it the type ROADM to end traffic there")
		} else if err := mention(d, w.nodes.At(sheet.Row{}), node); err != nil {
			return nil, err
		}
	}
	return d, nil
}

func mention(d *raw.Network, at input.Place, node model.Node) error {
	if d.Names.Has(node.ID) {
		return nil
	}
	return d.AddNode(at, node)
}

// follow walks from a ROADM along a span to the next ROADM, and returns the spans that it passes.
func (w *GNPyWorkbook) follow(site, next int) (chain []int, end int) {
	for {
		s := &w.spans[next]
		s.passed = true
		chain, site = append(chain, next), s.ends[0]+s.ends[1]-site
		if !w.inLine[site] {
			return chain, site
		}
		next = w.at[site][0] + w.at[site][1] - next
	}
}
