package formats

import (
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/foreign"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// source is what one file holds: an instance of our own, a draft, or tables
// whose meaning depends on what the file is given for.
type source struct {
	native *model.Instance
	draft  *draft.Draft
	sheets []*tables.Sheet
}

// readSource recognises a file by its content.
func readSource(f *File, o *Options, notes *input.Notes) (src source, err error) {
	if tables.IsZip(f.Data) {
		src.sheets, err = tables.ParseWorkbook((*input.File)(f))
		return src, err
	}
	content, err := input.Decode((*input.File)(f), notes)
	if err != nil {
		return src, err
	}
	switch start := strings.TrimSpace(input.Head(content)); {
	case strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[") || strings.HasPrefix(start, "//") || strings.HasPrefix(start, "/*"):
		return readJSON(f.Name, content, o, notes)
	case strings.HasPrefix(start, "<"):
		src.draft, err = readXML(f.Name, content, notes)
	case foreign.SNDlibStart.MatchString(start):
		src.draft, err = foreign.ReadSNDlib(f.Name, content, notes)
	case foreign.GMLStart.MatchString(start):
		src.draft, err = foreign.ReadGML(f.Name, content, notes)
	default:
		var table *tables.Sheet
		table, err = tables.ParseCSV(f.Name, content)
		src.sheets = []*tables.Sheet{table}
	}
	return src, err
}

func readJSON(file, content string, o *Options, notes *input.Notes) (src source, err error) {
	doc, err := tree.ParseJSON(file, content)
	if err != nil {
		return src, err
	}
	switch root := doc.Root; {
	case root.Get("elements") != nil && root.Get("connections") != nil:
		src.draft, err = foreign.ReadGNPy(doc, notes)
	case root.Get("path-request") != nil:
		src.draft, err = foreign.ReadGNPyRequests(doc, notes)
	case foreign.IsNodeLink(root):
		src.draft, err = foreign.ReadNodeLink(doc, notes)
	case root.Get("format", "nodes", "links", "lsps") != nil:
		src.native, err = native.ReadInstance(doc, o.CapacityGbps, o.reshapes(), notes)
	default:
		err = doc.At(root).Errorf("this JSON is not an otnplan instance, a node-link graph or a GNPy network")
	}
	return src, err
}

func readXML(file, content string, notes *input.Notes) (*draft.Draft, error) {
	doc, err := tree.ParseXML(file, content)
	if err != nil {
		return nil, err
	}
	switch root := doc.Root; {
	case strings.EqualFold(root.Key, "graphml"):
		return foreign.ReadGraphML(doc, notes)
	case root.Get("networkStructure", "demands") != nil:
		return foreign.ReadSNDlibXML(doc, notes)
	case root.Get("physicalTopology", "layer") != nil:
		return foreign.ReadNet2Plan(doc, notes)
	}
	return nil, doc.At(doc.Root).Errorf("this XML, with root element %s, is not SNDlib, GraphML or Net2Plan", input.Quote(doc.Root.Key))
}
