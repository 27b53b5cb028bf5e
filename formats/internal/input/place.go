// Package input holds what every reader shares: a file's text, the place of a
// fault in it, the notes on it, and the limits on its size.
package input

import "fmt"

// The limits on input. Larger input is refused before memory is spent on it.
const (
	MaxFileBytes = 512 << 20
	// MaxUnpackedBytes limits what is taken out of an archive.
	MaxUnpackedBytes = 256 << 20
	MaxDepth         = 100
	MaxValues        = 40_000_000
	// MaxItems limits one list. The longest that makes sense is that of model.MaxLSPs.
	MaxItems = 4_000_000
)

// File is the content of an input file.
type File struct {
	Name string
	Data []byte
}

// Fault is an error in an input file. Users see it as a formats.Error.
type Fault struct {
	File  string
	Line  int
	Field string
	Cause string
}

func (e *Fault) Error() string {
	place := e.File
	if e.Line > 0 {
		place += fmt.Sprintf(": line %d", e.Line)
	}
	if e.Field != "" {
		place += ": " + e.Field
	}
	return place + ": " + e.Cause
}

// Place is a spot in an input file.
type Place struct {
	File string
	Line int
}

// Errorf returns a fault at the place.
func (p Place) Errorf(format string, args ...any) error { return p.FieldErrorf("", format, args...) }

// FieldErrorf returns a fault in one field at the place.
func (p Place) FieldErrorf(field, format string, args ...any) error {
	return &Fault{File: p.File, Line: p.Line, Field: field, Cause: fmt.Sprintf(format, args...)}
}

// TooLarge returns the fault of a file above MaxFileBytes.
func TooLarge(name string) error {
	return Place{File: name}.Errorf("the file is larger than the limit of %d MiB", MaxFileBytes>>20)
}
