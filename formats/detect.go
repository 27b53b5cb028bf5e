package formats

import (
	"strings"

	"github.com/otnplan/otnplan/model"
)

// source is what one file holds: an instance of our own, a draft, or tables
// whose meaning depends on what the file is given for.
type source struct {
	native *model.Instance
	draft  *draft
	sheets []*sheet
}

// readSource recognises a file by its content.
func readSource(f *File, o *Options, notes *notes) (src source, err error) {
	if isZip(f.Data) {
		src.sheets, err = parseWorkbook(f)
		return src, err
	}
	content, err := decode(f, notes)
	if err != nil {
		return src, err
	}
	switch start := strings.TrimSpace(head(content)); {
	case strings.HasPrefix(start, "{") || strings.HasPrefix(start, "[") || strings.HasPrefix(start, "//") || strings.HasPrefix(start, "/*"):
		return readJSON(f.Name, content, o, notes)
	case strings.HasPrefix(start, "<"):
		src.draft, err = readXML(f.Name, content, notes)
	case sndlibStart.MatchString(start):
		src.draft, err = readSNDlib(f.Name, content, notes)
	case gmlStart.MatchString(start):
		src.draft, err = readGML(f.Name, content, notes)
	default:
		var table *sheet
		table, err = parseCSV(f.Name, content)
		src.sheets = []*sheet{table}
	}
	return src, err
}

func readJSON(file, content string, o *Options, notes *notes) (src source, err error) {
	doc, err := parseJSON(file, content)
	if err != nil {
		return src, err
	}
	switch root := doc.root; {
	case root.get("elements") != nil && root.get("connections") != nil:
		src.draft, err = readGNPy(doc, notes)
	case root.get("path-request") != nil:
		src.draft, err = readGNPyRequests(doc, notes)
	case isNodeLink(root):
		src.draft, err = readNodeLink(doc, notes)
	case root.get("format", "nodes", "links", "lsps") != nil:
		src.native, err = readNative(doc, o, notes)
	default:
		err = doc.at(root).errorf("this JSON is not an otnplan instance, a node-link graph or a GNPy network")
	}
	return src, err
}

func readXML(file, content string, notes *notes) (*draft, error) {
	doc, err := parseXML(file, content)
	if err != nil {
		return nil, err
	}
	switch root := doc.root; {
	case strings.EqualFold(root.key, "graphml"):
		return readGraphML(doc, notes)
	case root.get("networkStructure", "demands") != nil:
		return readSNDlibXML(doc, notes)
	case root.get("physicalTopology", "layer") != nil:
		return readNet2Plan(doc, notes)
	}
	return nil, doc.at(doc.root).errorf("this XML, with root element %s, is not SNDlib, GraphML or Net2Plan", quote(doc.root.key))
}
