package bench

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/model"
)

const logHeader = "instance,digest,scheme,method,settings,seed,status,cost,lower_bound,seconds,time_to_best\n"

// cutMark ends a line that a killed run left unfinished.
const cutMark = " (cut short)\n"

// Log is a CSV file of rows. Each row is appended in one write, so several
// shards may share a file, and a killed run leaves at most one broken line.
type Log struct {
	// Rows are those that the file held when it was opened.
	Rows []Row
	file *os.File
}

// ReadLog returns the rows of a log. A line that was cut short is passed over; any other bad one is an error.
func ReadLog(path string) ([]Row, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	content := strings.ReplaceAll(strings.TrimPrefix(string(data), "\ufeff"), "\r\n", "\n")
	if !strings.HasPrefix(content, logHeader) && !strings.HasPrefix(logHeader, content) {
		return nil, fmt.Errorf("%s: line 1: this is not a log of otnplan bench, whose header is %s", path, strings.TrimSpace(logHeader))
	}
	var rows []Row
	number := 0
	for line := range strings.Lines(content) {
		number++
		if line == logHeader || strings.TrimSpace(line) == "" || !strings.HasSuffix(line, "\n") || strings.HasSuffix(line, cutMark) {
			continue
		}
		row, ok := parseRow(line)
		if !ok {
			return nil, fmt.Errorf("%s: line %d: this is not a row as otnplan bench writes it; mend or delete the line", path, number)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

func parseRow(line string) (Row, bool) {
	cells, err := csv.NewReader(strings.NewReader(line)).Read()
	if err != nil || len(cells) != strings.Count(logHeader, ",")+1 {
		return Row{}, false
	}
	row := Row{Key: Key{Instance: cells[0], Digest: cells[1], Scheme: model.Scheme(cells[2]), Method: cells[3], Settings: cells[4]}, Status: cells[6]}
	row.Seed, err = strconv.ParseUint(cells[5], 10, 64)
	for i, to := range []*float64{&row.Cost, &row.Bound, &row.Seconds, &row.TimeToBest} {
		x, bad := strconv.ParseFloat(cells[7+i], 64)
		if *to = x; bad != nil || !(x >= 0) || math.IsInf(x, 0) {
			return Row{}, false
		}
	}
	_, unknown := row.Scheme.Rules()
	return row, err == nil && unknown == nil
}

// OpenLog opens a log for appending, and creates it if need be.
func OpenLog(path string) (*Log, error) {
	rows, err := ReadLog(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	switch {
	case err != nil:
	case strings.HasPrefix(logHeader, string(data)):
		_, err = file.WriteString(logHeader[len(data):])
	case !bytes.HasSuffix(data, []byte("\n")):
		_, err = file.WriteString(cutMark)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &Log{Rows: rows, file: file}, nil
}

// Append writes one row through to the disk.
func (l *Log) Append(row Row) error {
	if l == nil {
		return os.ErrInvalid
	}
	number := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
	var line bytes.Buffer
	if err := csv.NewWriter(&line).WriteAll([][]string{{
		row.Instance, row.Digest, string(row.Scheme), row.Method, row.Settings, strconv.FormatUint(row.Seed, 10), row.Status,
		number(row.Cost), number(row.Bound), number(math.Round(row.Seconds*1e3) / 1e3), number(math.Round(row.TimeToBest*1e3) / 1e3),
	}}); err != nil {
		return err
	}
	if _, err := l.file.Write(line.Bytes()); err != nil {
		return err
	}
	return l.file.Sync()
}

// Close closes the file.
func (l *Log) Close() error {
	if l == nil {
		return os.ErrInvalid
	}
	return l.file.Close()
}
