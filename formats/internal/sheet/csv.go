package sheet

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[ \t]*\n`)

// ParseCSV reads a table separated by commas, semicolons, tabs, bars or spaces.
func ParseCSV(file, content string) (*Book, error) {
	book := &Book{File: file}
	s := book.Add("")
	match := separatorLine.FindStringSubmatch(content)
	if match != nil {
		s.delimiter, content = []rune(match[1])[0], content[len(match[0])-1:]
	} else {
		s.delimiter = sniffDelimiter(content)
	}
	if s.delimiter == ' ' {
		content = strings.ReplaceAll(content, "\t", " ")
	}
	if err := CheckSize(file, content, s.delimiter); err != nil {
		return nil, err
	}
	reader := newCSVReader(content, s.delimiter)
	reader.ReuseRecord = true
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return book, nil
		} else if err != nil {
			return nil, input.Place{File: file}.Errorf("the table cannot be read: %v", err)
		}
		line, _ := reader.FieldPos(0)
		// The lenient reader would let an unclosed quote swallow the rows below it.
		atEnd := int(reader.InputOffset()) == len(content)
		if atEnd && strings.Contains(record[len(record)-1], "\n") && !strings.HasSuffix(strings.TrimSpace(content), `"`) {
			return nil, input.Place{File: file, Line: line}.Errorf("a quote is not closed; is the file truncated?")
		}
		s.AddRow(line, record)
		if len(s.Rows) > 0 && s.Rows[len(s.Rows)-1].Width() > maxColumns && slices.ContainsFunc(record[1:], isNoNumber) {
			return nil, input.Place{File: file, Line: line}.Errorf("the row has values beyond the limit of %d columns", maxColumns)
		}
	}
}

// isNoNumber is a quick test, for the cells of a matrix on one line.
func isNoNumber(cell string) bool { return strings.Trim(cell, "0123456789.,eE+- ") != "" }

// maxColumns is the width of a spreadsheet. Only a line of numbers may be longer.
const maxColumns = 16_384

// CheckSize counts the cells of a text before any is stored. It takes a delimiter in quotes for one too,
// so that no quoting can hide cells from it, and allows a row more than a spreadsheet's width for that.
func CheckSize(file, content string, delimiter rune) error {
	const (
		rowCost = 4 // what a row takes to store, in cells
		widest  = 64 * maxColumns
	)
	at := input.Place{File: file}
	cells := 0
	for line := range strings.Lines(content) {
		at.Line++
		if line == "\n" {
			continue
		}
		width := 1 + strings.Count(line, string(delimiter))
		if delimiter == ' ' {
			width = countWords(line)
		}
		cells += width + rowCost
		if cells > input.MaxValues {
			return at.Errorf("the table holds more than the limit of %d cells", input.MaxValues)
		}
		if width > widest {
			return at.Errorf("the row holds more than the limit of %d cells", widest)
		}
	}
	return nil
}

func countWords(line string) (count int) {
	for range strings.FieldsSeq(line) {
		count++
	}
	return count
}

func newCSVReader(content string, delimiter rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(content))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = delimiter, -1, true, delimiter != '\t'
	return reader
}

// sniffDelimiter picks the delimiter that gives the most of the first rows one
// and the same width. A comma loses a tie, since it may be a decimal mark.
func sniffDelimiter(content string) rune {
	best, most := ' ', 0
	for _, delimiter := range "\t;|," {
		reader, widths := newCSVReader(content[:min(len(content), 1<<20)], delimiter), map[int]int{}
		for range 100 {
			record, err := reader.Read()
			if err != nil {
				break
			}
			if len(record) > 1 {
				widths[len(record)]++
			}
		}
		for _, rows := range widths {
			if rows > most {
				best, most = delimiter, rows
			}
		}
	}
	return best
}
