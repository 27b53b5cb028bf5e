package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// The limits on a workbook. A cell counts whether or not it is empty, if one to its right is not.
const (
	maxWorkbookCells = 26_000_000 // a matrix of model.MaxNodes
	// maxListBytes limits the parts that list the sheets and the styles, which are read whole.
	maxListBytes = 32 << 20
)

var errTooManyCells = fmt.Errorf("the workbook holds more than the limit of %d cells, counting the empty ones to the left of a value", maxWorkbookCells)

// IsZip reports whether a file is a zip archive, as every .xlsx workbook is.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// workbook reads the parts of an .xlsx file. It is written here because excelize's row reader
// gives no types, takes a damaged sheet for a short one, and fills a row before any limit can act.
type workbook struct {
	parts   map[string]*zip.File
	strings []string
	formats []numberFormat // by style
	// stale is set if the workbook asks to be calculated on opening, as those written by programs do.
	stale bool
	// cells counts against maxWorkbookCells.
	cells int
}

// contents is the part workbook.xml.
type contents struct {
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
}

type relationships struct {
	List []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// ParseWorkbook returns the sheets of an .xlsx file, with the values that their cells store.
func ParseWorkbook(f *input.File) (*Book, error) {
	at := input.Place{File: f.Name}
	w, main, err := openArchive(f.Data)
	if err != nil {
		return nil, at.Errorf("%v", err)
	}
	list, targets, err := w.readContents(main)
	if err != nil {
		return nil, at.Errorf("%v", err)
	}
	book := &Book{File: f.Name, noun: "sheet"}
	var grids []*grid
	for _, entry := range list.Sheets {
		s := book.Add(input.CleanName(entry.Name))
		s.Hidden = entry.State != "" && entry.State != "visible"
		g, err := w.readGrid(s, targets[entry.ID])
		if err != nil {
			return nil, s.At(Row{}).Errorf("%v", err)
		}
		grids = append(grids, g)
	}
	empty := true
	for _, g := range grids {
		if err := g.fill(); err != nil {
			return nil, g.sheet.At(Row{}).Errorf("%v", err)
		}
		empty = empty && len(g.sheet.Rows) == 0
	}
	if empty {
		return nil, at.Errorf("the workbook is empty")
	}
	return book, nil
}

// openArchive looks only at the zip directory. The zip reader holds each part to the size stated there.
func openArchive(data []byte) (w *workbook, main string, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, "", errors.New("the workbook or zip archive is damaged or truncated")
	}
	w = &workbook{parts: map[string]*zip.File{}}
	var size uint64
	for _, part := range archive.File {
		size += min(part.UncompressedSize64, input.MaxUnpackedBytes+1)
		if size > input.MaxUnpackedBytes {
			return nil, "", fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", input.MaxUnpackedBytes>>20)
		}
		name := partName(part.Name)
		w.parts[name] = part
		if path.Base(name) == "workbook.xml" {
			main = name
		}
	}
	if main == "" {
		return nil, "", errors.New("this is a zip archive but no .xlsx workbook or KMZ map; unpack it, or save it as .xlsx")
	}
	return w, main, nil
}

func partName(name string) string {
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// readContents reads all but the sheets, and returns their list and the parts by id.
func (w *workbook) readContents(main string) (list contents, targets map[string]string, err error) {
	var related relationships
	folder := path.Dir(main)
	err = cmp.Or(unmarshal(w, main, &list), unmarshal(w, path.Join(folder, "_rels/workbook.xml.rels"), &related))
	if err != nil {
		return list, nil, err
	}
	w.stale = isTrue(list.Calculation.OnLoad)
	targets = map[string]string{}
	texts, styles := path.Join(folder, "sharedstrings.xml"), path.Join(folder, "styles.xml")
	for _, r := range related.List {
		if !path.IsAbs(r.Target) {
			r.Target = path.Join(folder, r.Target)
		}
		targets[r.ID] = partName(r.Target)
		switch path.Base(r.Type) {
		case "sharedStrings":
			texts = targets[r.ID]
		case "styles":
			styles = targets[r.ID]
		}
	}
	if w.parts[texts] != nil {
		err = w.scan(texts, w.readString)
	}
	if err == nil && w.parts[styles] != nil {
		err = w.readStyles(styles)
	}
	return list, targets, err
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func damaged(name string, cause error) error {
	return fmt.Errorf("the workbook is damaged or truncated, in its part %s: %w", input.Quote(name), cause)
}

// unmarshal reads a small part whole.
func unmarshal[T any](w *workbook, name string, into *T) error {
	if w.parts[name] != nil && w.parts[name].UncompressedSize64 > maxListBytes {
		return fmt.Errorf("the workbook's part %s is larger than the limit of %d MiB", input.Quote(name), maxListBytes>>20)
	}
	return w.scan(name, func(d *xml.Decoder, root xml.StartElement) error { return d.DecodeElement(into, &root) })
}

// scan calls visit at each element of a part that an earlier call has not consumed.
// It reads the part to its end, which also checks its checksum, and once only.
func (w *workbook) scan(name string, visit func(*xml.Decoder, xml.StartElement) error) error {
	part := w.parts[name]
	if part == nil {
		return damaged(name, errors.New("it is missing"))
	}
	delete(w.parts, name)
	r, err := part.Open()
	if err != nil {
		return damaged(name, err)
	}
	defer r.Close() //nolint:errcheck // only read from
	d := xml.NewDecoder(r)
	for empty := true; ; {
		token, err := d.Token()
		start, isStart := token.(xml.StartElement)
		if isStart {
			empty, err = false, visit(d, start)
		}
		switch {
		case err == nil:
		case errors.Is(err, io.EOF) && !empty:
			return nil
		case errors.Is(err, errTooManyCells):
			return err
		default:
			return damaged(name, err)
		}
	}
}

func (w *workbook) count(cells int) error {
	w.cells += cells
	if w.cells > maxWorkbookCells {
		return errTooManyCells
	}
	return nil
}

func (w *workbook) readString(d *xml.Decoder, start xml.StartElement) error {
	if start.Name.Local != "si" {
		return nil
	}
	c, err := readContent(d)
	w.strings = append(w.strings, c.text)
	return cmp.Or(err, w.count(1))
}
