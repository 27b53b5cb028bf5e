package table

import (
	"bytes"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestNamesStayText(t *testing.T) {
	sample := New("sheet", "name", "cost")
	sample.Add(Text("=SUM(A1)"), Number(-0.1-0.2))
	sample.Add(Text("\x1b[2J"), Number(7).If(false))
	var csv, xlsx bytes.Buffer
	if sample.WriteCSV(&csv) != nil || WriteXLSX(&xlsx, []*Table{sample}) != nil {
		t.Fatal("cannot write")
	}
	if want := "name,cost\n'=SUM(A1),-0.3\n\\x1b[2J,\n"; csv.String() != want {
		t.Errorf("CSV: got %q, want %q", &csv, want)
	}
	if want := "name      cost\n=SUM(A1)  -0.3\n\\x1b[2J\n"; sample.Text() != want {
		t.Errorf("text: got %q, want %q", sample.Text(), want)
	}
	book, err := excelize.OpenReader(&xlsx)
	if err != nil {
		t.Fatal(err)
	}
	value, _ := book.GetCellValue("sheet", "A2")
	if formula, _ := book.GetCellFormula("sheet", "A2"); value != "=SUM(A1)" || formula != "" {
		t.Errorf("xlsx: value %q, formula %q", value, formula)
	}
}
