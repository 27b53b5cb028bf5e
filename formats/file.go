// Package formats reads networks and traffic in the formats that planners
// have, and reads and writes otnplan's own instance and plan files.
// docs/formats.md describes each.
package formats

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// The limits on input. Larger input is refused before memory is spent on it.
const (
	maxFileBytes = 512 << 20
	maxDepth     = 100
	maxValues    = 40_000_000
)

// File is the content of an input file. The name serves only in messages and,
// where the content has none, as the network's name.
type File struct {
	Name string
	Data []byte
}

var errNoFile = errors.New("the file is nil")

// Error is a fault in an input file.
type Error struct {
	File string
	// Line is 0 if the fault has no one line. In a workbook it is the row.
	Line int
	// Field is empty if the fault has no one field.
	Field string
	Cause string
}

func (e *Error) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(": line %d", e.Line)
	}
	if e.Field != "" {
		place += ": " + e.Field
	}
	return place + ": " + e.Cause
}

// place is a spot in an input file.
type place struct {
	file string
	line int
}

func (p place) errorf(format string, args ...any) error { return p.fieldErrorf("", format, args...) }

func (p place) fieldErrorf(field, format string, args ...any) error {
	return &Error{File: p.file, Line: p.line, Field: field, Cause: fmt.Sprintf(format, args...)}
}

// Open reads a file from disk.
func Open(path string) (*File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, systemError(path, err)
	}
	defer f.Close() //nolint:errcheck // only read from
	if info, err := f.Stat(); err == nil && info.Size() > maxFileBytes {
		return nil, tooLarge(path)
	}
	return ReadFile(path, f)
}

// ReadFile reads a file's content from r.
func ReadFile(name string, r io.Reader) (*File, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, systemError(name, err)
	}
	if len(data) > maxFileBytes {
		return nil, tooLarge(name)
	}
	return &File{Name: name, Data: data}, nil
}

func systemError(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func tooLarge(name string) error {
	return place{file: name}.errorf("the file is larger than the limit of %d MiB", maxFileBytes>>20)
}

// notes collects what was merged, dropped, renamed or rescaled.
type notes []string

func (n *notes) addf(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }
