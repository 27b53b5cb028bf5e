package tables

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

var separatorLine = regexp.MustCompile(`(?i)^"?sep=(.)"?[ \t]*\n`)

// ParseCSV reads a table separated by commas, semicolons, tabs or bars.
func ParseCSV(file, content string) (*Sheet, error) {
	s := &Sheet{file: file}
	if match := separatorLine.FindStringSubmatch(content); match != nil {
		s.delimiter, content = []rune(match[1])[0], content[len(match[0])-1:]
	} else {
		s.delimiter = sniffDelimiter(content)
	}
	if s.delimiter == ' ' {
		content = strings.ReplaceAll(content, "\t", " ")
	}
	reader, cells := newCSVReader(content, s.delimiter), 0
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return s, nil
		} else if err != nil {
			return nil, input.Place{File: file}.Errorf("the table cannot be read: %v", err)
		}
		line, _ := reader.FieldPos(0)
		if cells += len(record) + 4; cells > input.MaxValues {
			return nil, input.Place{File: file, Line: line}.Errorf("the table holds more than the limit of %d cells", input.MaxValues)
		}
		// The lenient reader would let an unclosed quote swallow the rows below it.
		if last := record[len(record)-1]; strings.Contains(last, "\n") && int(reader.InputOffset()) == len(content) && !strings.HasSuffix(strings.TrimSpace(content), `"`) {
			return nil, input.Place{File: file, Line: line}.Errorf("a quote is not closed; is the file truncated?")
		}
		s.addRow(line, record)
	}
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
