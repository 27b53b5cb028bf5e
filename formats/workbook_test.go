package formats

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// newBook makes a workbook from sheets written as "Name: a,b;c,d", and then lets edit change it.
func newBook(t testing.TB, edit func(*excelize.File) error, sheets ...string) *File {
	t.Helper()
	book := excelize.NewFile()
	var err error
	for _, sheet := range sheets {
		name, rows, _ := strings.Cut(sheet, ": ")
		_, made := book.NewSheet(name)
		err = errors.Join(err, made)
		for line, row := range strings.Split(rows, ";") {
			for column, cell := range strings.Split(row, ",") {
				err = errors.Join(err, setCell(book, name, fmt.Sprintf("%c%d", 'A'+column, line+1), cell))
			}
		}
	}
	if edit != nil {
		err = errors.Join(err, edit(book))
	}
	data, written := book.WriteToBuffer()
	if err := errors.Join(err, written); err != nil {
		t.Fatal(err)
	}
	return &File{Name: "book.xlsx", Data: data.Bytes()}
}

func setCell(book *excelize.File, sheet, at, cell string) error {
	x, err := strconv.ParseFloat(cell, 64)
	if err == nil {
		return book.SetCellFloat(sheet, at, x, -1, 64)
	}
	return book.SetCellStr(sheet, at, cell)
}

// rewrite changes the XML of the sheet that newBook made first.
func rewrite(t testing.TB, f *File, change func(string) string) *File {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(f.Data), int64(len(f.Data)))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range archive.File {
		if !strings.HasSuffix(part.Name, "sheet2.xml") {
			err = errors.Join(err, w.Copy(part))
			continue
		}
		from, opened := part.Open()
		to, created := w.Create(part.Name)
		content, read := io.ReadAll(from)
		_, written := io.WriteString(to, change(string(content)))
		err = errors.Join(err, opened, created, read, written)
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return &File{Name: f.Name, Data: out.Bytes()}
}

const (
	ringRows   = "from,to,km;Ulm,Hof,40;Hof,Jena,50;Jena,Ulm,60"
	demandRows = "from,to,Gbps;Ulm,Hof,1;Hof,Jena,2"
)

func TestSheetsKeepTheirJobs(t *testing.T) {
	book := func(sheets ...string) *File { return newBook(t, nil, sheets...) }
	hide := func(name string) func(*excelize.File) error {
		return func(f *excelize.File) error { return f.SetSheetVisible(name, false) }
	}
	sheets := func(choices ...Choice) Options { return Options{Layout: &Layout{Sheets: choices}} }
	years := book("Links: "+ringRows, "Demands 2026: "+demandRows, "Demands 2027: a,b,Mbps;Ulm,Hof,3000")
	runExamples(t, map[string]example{
		"links with odd titles": {network: book("Demands: "+demandRows, "Links: No,Von,Nach,km;1,Ulm,Hof,40;2,Hof,Jena,50;3,Jena,Ulm,60"), links: ring},
		"links beyond reading":  {network: book("Sheet7: "+demandRows, "Links: see the map"), fault: `sheet "Links": line 1: found no header`},
		"only demands":          {network: book("Demands: " + demandRows), fault: "no sheet holds the links"},
		"no names":              {network: book("One: "+demandRows, "Two: "+ringRows), links: ring, note: `did not use sheet "One"`},
		"the last noun":         {network: book("Link risks: group,a,b;g,Ulm,Hof", "Fibre types: G.652,0.2", "Site links: "+ringRows), links: ring, groups: "g:1"},
		"two years":             {network: years, lsps: "Hof-Jena:2 Hof-Ulm:1", note: `not "Demands 2027" (--sheet demands=`},
		"a chosen year":         {network: years, Options: sheets(Choice{"demands", "demands 2027"}), lsps: "Hof-Ulm:3"},
		"both years":            {network: years, Options: sheets(Choice{"demands", "Demands 2026"}, Choice{"demands", "Demands 2027"}), lsps: "Hof-Jena:2 Hof-Ulm:4"},
		"no such year":          {network: years, Options: sheets(Choice{"demands", "Demands 2028"}), fault: "the input has no such sheet"},
		"given twice":           {network: years, Options: Options{Demands: years}, note: `book.xlsx: did not use sheet "Demands 2027"`},
		"hidden groups":         {network: newBook(t, hide("SRLG"), "Links: "+ringRows, "SRLG: id,link;g,Ulm-Hof"), groups: "g:1", note: "although it is hidden"},
		"hidden and outdated": {
			network: newBook(t, hide("Traffic"), "Links: "+ringRows, "Traffic: a,b,gbps;Ulm,Hof,9", "New traffic: "+demandRows),
			lsps:    "Hof-Jena:2 Hof-Ulm:1", note: `sheet "Traffic" (hidden)`,
		},
		"a chosen layer": {network: fixture(t, "formats/layers.n2p"), Options: sheets(Choice{"links", "IP"}), note: `took the fibres from layer "IP"`},
	})
}

func TestCellsHaveTypes(t *testing.T) {
	const name = "Demands"
	edited := func(edit func(*excelize.File) error) Options {
		return Options{Demands: newBook(t, edit, name+": "+demandRows)}
	}
	styled := func(style excelize.Style) Options {
		return edited(func(f *excelize.File) error {
			id, err := f.NewStyle(&style)
			return errors.Join(err, f.SetCellStyle(name, "C2", "C2", id))
		})
	}
	raw := func(stale bool, change func(string) string) Options {
		o := edited(func(f *excelize.File) error {
			return f.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: &stale})
		})
		return Options{Demands: rewrite(t, o.Demands, change)}
	}
	formula := func(value string) func(string) string {
		return func(xml string) string { return strings.Replace(xml, `"C2"><v>1</v>`, `"C2"><f>C3*2</f>`+value, 1) }
	}
	cutShort := func(xml string) string {
		kept, _, _ := strings.Cut(xml, `<row r="3"`)
		return kept
	}
	examples := map[string]example{
		"a date":            {Options: styled(excelize.Style{NumFmt: 14}), fault: "line 2: Gbps: is a date"},
		"a custom date":     {Options: styled(excelize.Style{CustomNumFmt: new(`[$-409]d\-mmm`)}), fault: "is a date"},
		"a unit's format":   {Options: styled(excelize.Style{CustomNumFmt: new(`0.0 "Mbps";[Red]-0.0`)}), lsps: "Hof-Jena:2 Hof-Ulm:0.001"},
		"a boolean":         {Options: edited(func(f *excelize.File) error { return f.SetCellBool(name, "C2", true) }), fault: "is TRUE"},
		"merged traffic":    {Options: edited(func(f *excelize.File) error { return f.MergeCell(name, "C2", "C3") }), fault: "line 3: Gbps: is part of a merged cell"},
		"a merged name":     {Options: edited(func(f *excelize.File) error { return f.MergeCell(name, "A2", "A3") }), lsps: "Hof-Ulm:1 Jena-Ulm:2"},
		"a hidden row":      {Options: edited(func(f *excelize.File) error { return f.SetRowVisible(name, 2, false) }), note: "with its 1 hidden row"},
		"a stray cell":      {Options: edited(func(f *excelize.File) error { return f.SetCellStr(name, "F3", "planned") }), note: `column "#6" of "Demands"`},
		"a saved formula":   {Options: raw(false, formula("<v>4</v>")), lsps: "Hof-Jena:2 Hof-Ulm:4"},
		"a saved zero":      {Options: raw(false, formula("<v>0</v>")), lsps: "Hof-Jena:2"},
		"no saved value":    {Options: raw(false, formula("")), fault: `is the formula "=C3*2", which has no saved value`},
		"a stand-in zero":   {Options: raw(true, formula("<v>0</v>")), fault: "no saved value"},
		"a sheet cut short": {Options: raw(false, cutShort), fault: `sheet "Demands": the workbook is damaged`},
	}
	for label, e := range examples {
		e.network = triangle()
		t.Run(label, e.run)
	}
}

func TestGNPyWorkbook(t *testing.T) {
	const (
		nodes = "Nodes: Title;;City,State,Country,Region,Latitude,Longitude,Type;Ulm,,,,48,10,ROADM;Hof,,,,,,ROADM;Jena,,,,,,ILA;Hut;Box,,,,,,FUSED;Tip"
		links = "Links: ,,east,,west;Node A,Node Z,Distance (km),Cable id,Distance (km);Box,Hut,10,c1;Ulm,Hut,20;Box,Hof,30,,25;Hof,Jena,50,c2;Jena,Ulm,,c1;Jena,Tip,5"
		asks  = "Service: route id,Source,Destination,TRX type,System: nb of channels,path bandwidth;r1,Ulm,Hof,T,80,3;r2,Hof,%s,T,80,4"
	)
	runExamples(t, map[string]example{
		"whole": {
			network: newBook(t, nil, nodes, links, fmt.Sprintf(asks, "Ulm"), "Eqpt: Node A,Node Z;Ulm,Hut"),
			links:   "Ulm-Hof:60 Hof-Jena:50 Jena-Ulm:80 Jena-Tip:5", groups: "c1:2", lsps: "Hof-Ulm:7", note: `sheet "Eqpt"`,
		},
		"traffic at a hut": {network: newBook(t, nil, nodes, links, fmt.Sprintf(asks, "Hut")), fault: `"Hut" is the site of an amplifier`},
		"an unlisted node": {network: newBook(t, nil, nodes, links+";Tip,Hoff,1"), fault: `line 9: unknown node "Hoff" (did you mean "Hof"?)`},
		"no ROADM":         {network: newBook(t, nil, "Nodes: City,Type;U,ILA;V;W", "Links: Node A,Node Z;U,V;V,W;W,U"), fault: "a ring without a ROADM"},
		"only like GNPy's": {network: newBook(t, nil, "Nodes: City,Type;U,core;V;W", "Links: Node A,Node Z;U,V;V,W;W,U"), links: "U-V:0 V-W:0 W-U:0"},
	})
}
