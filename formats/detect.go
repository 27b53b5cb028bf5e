package formats

import (
	"bytes"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/foreign"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/native"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// source is what one file holds: an instance of our own, a raw network, or tables
// whose meaning depends on what the file is given for.
type source struct {
	native  *model.Instance
	network *raw.Network
	book    *sheet.Book
	// installed is set with native, or alone for a file that is given for its lightpaths.
	installed *raw.Installation
}

type openBook struct {
	file *File
	book *sheet.Book
}

func (r *reading) readSource(f *File) (source, error) {
	book := r.bookOf(f)
	if book != nil {
		return source{book: book}, nil
	}
	src, err := r.recognise(f)
	if src.book != nil {
		r.keepBook(f, src.book)
	}
	return src, err
}

// bookOf returns the tables of a file that has been read before, or nil.
func (r *reading) bookOf(f *File) *sheet.Book {
	for _, open := range r.books {
		if open.file.Name == f.Name && bytes.Equal(open.file.Data, f.Data) {
			return open.book
		}
	}
	return nil
}

// keepBook enters the tables of a file, and returns those that stand for it.
func (r *reading) keepBook(f *File, book *sheet.Book) *sheet.Book {
	if r.bookOf(f) == nil {
		r.books = append(r.books, openBook{f, book})
		r.shelf.keep(book)
	}
	return r.bookOf(f)
}

// reportBooks notes what was not used of the tables, and forgets them.
func (r *reading) reportBooks() {
	for _, open := range r.books {
		open.book.Report(&r.Notes)
	}
	r.books = nil
}

// recognise reads a file by its content.
func (r *reading) recognise(f *File) (src source, err error) {
	plain := (*input.File)(f)
	if sheet.IsZip(f.Data) {
		plain, err = foreign.UnpackKMZ(plain, &r.Notes)
	}
	if err == nil && plain == nil {
		src.book, err = sheet.ParseWorkbook((*input.File)(f))
	}
	if plain == nil {
		return src, err
	}
	content, err := input.Decode(plain, &r.Notes)
	if err != nil {
		return src, err
	}
	switch start := strings.TrimSpace(input.Head(content)); {
	case isJSON(start):
		return r.readTree(f.Name, content, tree.ParseJSON, r.readJSON)
	case strings.HasPrefix(start, "<"):
		return r.readTree(f.Name, content, tree.ParseXML, r.readXML)
	case foreign.IsSNDlib(start):
		src.network, err = foreign.ReadSNDlib(f.Name, content, &r.Context)
	case foreign.IsPyNTM(start):
		src.network, err = foreign.ReadPyNTM(f.Name, content, &r.Context)
	case foreign.IsRepetita(start):
		src.network, err = foreign.ReadRepetita(f.Name, content, &r.Context)
	case foreign.IsGML(start):
		return r.readTree(f.Name, content, tree.ParseGML, r.readGML)
	default:
		src.book, err = sheet.ParseCSV(f.Name, content)
	}
	return src, err
}

func isJSON(start string) bool {
	return slices.ContainsFunc([]string{"{", "[", "//", "/*"}, func(mark string) bool { return strings.HasPrefix(start, mark) })
}

// readTree parses a document, reads it, and notes what the reader did not ask for.
// The reader of our own formats accounts for its keys itself.
func (r *reading) readTree(
	file, content string, parse func(file, content string) (*tree.Document, error), read func(*tree.Document) (source, error),
) (source, error) {
	doc, err := parse(file, content)
	if err != nil {
		return source{}, err
	}
	src, err := read(doc)
	if err == nil && src.installed == nil {
		r.Unused(file, doc.Unused())
	}
	return src, err
}

func (r *reading) readJSON(doc *tree.Document) (src source, err error) {
	switch root := doc.Root; {
	case r.wantsLightpaths && native.HoldsLightpaths(root):
		src.installed, err = native.ReadInstalled(doc, &r.Notes)
	case foreign.IsGNPy(root):
		src.network, err = foreign.ReadGNPy(doc, &r.Context)
	case foreign.IsGeoJSON(root):
		src.network, err = foreign.ReadGeoJSON(doc, &r.Notes)
	case foreign.IsNodeLink(root):
		src.network, err = foreign.ReadNodeLink(doc, &r.Notes)
	case root.Has("format", "nodes", "links", "lsps"):
		changes := native.Changes{CapacityGbps: r.Options.CapacityGbps, Optics: r.Options.Optics, Reshaped: r.reshapes(), KeepParallel: r.KeepParallel}
		changes.MoreClasses, changes.AsBuilt, changes.FirstTHz = len(r.ClassIDs) > 0, r.AsBuilt, r.Options.FirstTHz
		src.native, src.installed, err = native.ReadInstance(doc, changes, &r.Notes)
	default:
		err = doc.At(root).Errorf("this JSON is not an otnplan instance, a node-link graph, GeoJSON or a GNPy network")
	}
	return src, err
}

func (r *reading) readXML(doc *tree.Document) (src source, err error) {
	switch root := doc.Root; {
	case strings.EqualFold(root.Key, "graphml"):
		src.network, err = foreign.ReadGraphML(doc, &r.Notes)
	case foreign.IsKML(root):
		src.network, err = foreign.ReadKML(doc, &r.Notes)
	case foreign.IsTOTEM(root):
		src.network, err = foreign.ReadTOTEM(doc, &r.Notes)
	case root.Has("networkStructure", "demands"):
		src.network, err = foreign.ReadSNDlibXML(doc, &r.Context)
	case foreign.IsNet2Plan(root):
		src.network, err = foreign.ReadNet2Plan(doc, &r.Context)
	default:
		err = doc.At(root).Errorf("this XML, with root element %s, is not SNDlib, GraphML, Net2Plan, KML or TOTEM", input.Quote(root.Key))
	}
	return src, err
}

func (r *reading) readGML(doc *tree.Document) (src source, err error) {
	src.network, err = foreign.ReadGML(doc, &r.Notes)
	return src, err
}
