package table

import (
	"errors"
	"io"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// WriteXLSX writes a workbook with a sheet per table. Text is stored as text, never as a formula.
func WriteXLSX(w io.Writer, tables []*Table) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	for i, t := range tables {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), t.Name)
		} else {
			_, err = book.NewSheet(t.Name)
		}
		if err == nil {
			err = t.writeSheet(book)
		}
		if err != nil {
			return err
		}
	}
	return book.Write(w)
}

func (t *Table) writeSheet(book *excelize.File) error {
	sheet, err := book.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	err = errors.Join(err, sheet.SetColWidth(1, len(t.Header), 18), sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	values := make([]any, len(t.Header)) // as excelize takes them
	for i, title := range t.Header {
		values[i] = excelize.Cell{StyleID: bold, Value: title}
	}
	err = errors.Join(err, sheet.SetRow("A1", values))
	for n := 0; n < len(t.Rows) && err == nil; n++ {
		for i, c := range t.Rows[n] {
			switch values[i] = nil; {
			case c.numeric:
				values[i] = c.exact()
			case c.text != "":
				values[i] = c.String()
			}
		}
		err = sheet.SetRow("A"+strconv.Itoa(n+2), values)
	}
	return errors.Join(err, sheet.Flush())
}
