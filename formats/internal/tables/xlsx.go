package tables

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// maxWorkbookBytes limits a workbook's unpacked size.
const maxWorkbookBytes = 256 << 20

func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// ParseWorkbook returns the visible sheets, with the values that their cells store.
func ParseWorkbook(f *input.File) (sheets []*Sheet, err error) {
	at := input.Place{File: f.Name}
	defer func() {
		if cause := recover(); cause != nil {
			sheets, err = nil, at.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	if err := checkArchive(f.Data); err != nil {
		return nil, at.Errorf("%v", err)
	}
	book, err := excelize.OpenReader(bytes.NewReader(f.Data), excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes})
	if err != nil {
		return nil, at.Errorf("the workbook cannot be read: %v", err)
	}
	defer book.Close() //nolint:errcheck // only read from
	cells := 0
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err == nil && !visible {
			continue
		}
		s := &Sheet{file: f.Name, name: name}
		if err := readRows(book, s, &cells); err != nil {
			return nil, s.at(row{}).Errorf("%v", err)
		}
		if len(s.rows) > 0 {
			sheets = append(sheets, s)
		}
	}
	if len(sheets) == 0 {
		return nil, at.Errorf("the workbook is empty")
	}
	return sheets, nil
}

// checkArchive looks only at the zip directory. The zip reader holds each part to the size stated there.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errors.New("the workbook or zip archive is damaged or truncated")
	}
	var size uint64
	isWorkbook := false
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxWorkbookBytes+1); size > maxWorkbookBytes {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", maxWorkbookBytes>>20)
		}
		isWorkbook = isWorkbook || strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("this is a zip archive but no .xlsx workbook; unpack it, or save it as .xlsx")
	}
	return nil
}

func readRows(book *excelize.File, s *Sheet, cells *int) error {
	const lastRow = 1 << 20 // as in Excel
	rows, err := book.Rows(s.name)
	if err != nil {
		return err
	}
	for line := 1; rows.Next(); line++ {
		record, err := rows.Columns(excelize.Options{RawCellValue: true})
		if *cells += len(record); err == nil && (*cells > input.MaxValues || line > lastRow) {
			err = fmt.Errorf("the workbook holds more than the limit of %d cells or %d rows", input.MaxValues, lastRow)
		}
		if err != nil {
			return errors.Join(err, rows.Close())
		}
		s.addRow(line, record)
	}
	return errors.Join(rows.Error(), rows.Close())
}
