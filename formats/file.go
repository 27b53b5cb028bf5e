// Package formats reads networks and traffic in the formats that planners
// have, and reads and writes otnplan's own instance and plan files.
// docs/formats.md describes each.
package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/otnplan/otnplan/formats/internal/input"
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

func (e *Error) Error() string { return (*input.Fault)(e).Error() }

// publish turns a fault from the readers into an *Error.
func publish(err *error) {
	found, ok := errors.AsType[*input.Fault](*err)
	if ok {
		*err = (*Error)(found)
	}
}

// Open reads a file from disk.
func Open(path string) (file *File, err error) {
	defer publish(&err)
	f, err := os.Open(path)
	if err != nil {
		return nil, systemError(path, err)
	}
	defer f.Close() //nolint:errcheck // only read from
	var size int64
	info, err := f.Stat()
	if err == nil {
		size = info.Size()
	}
	if size > input.MaxFileBytes {
		return nil, input.TooLarge(path)
	}
	return readAll(path, f, size)
}

// ReadFile reads a file's content from r.
func ReadFile(name string, r io.Reader) (file *File, err error) {
	defer publish(&err)
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	return readAll(name, r, 0)
}

// readAll reads into a buffer of the expected size, which saves the copies of a growing one.
func readAll(name string, r io.Reader, size int64) (*File, error) {
	buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	if _, err := buffer.ReadFrom(io.LimitReader(r, input.MaxFileBytes+1)); err != nil {
		return nil, systemError(name, err)
	}
	if buffer.Len() > input.MaxFileBytes {
		return nil, input.TooLarge(name)
	}
	return &File{Name: name, Data: buffer.Bytes()}, nil
}

func systemError(name string, err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}
