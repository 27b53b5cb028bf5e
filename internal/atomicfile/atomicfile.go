// Package atomicfile writes files so that a crash or a full disk leaves either
// the old content or the new, never a part.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// TemporaryPrefix begins the name of a file that is being written.
const TemporaryPrefix = ".otnplan-"

// Check returns the error that Write would meet on opening the target, and changes nothing.
func (t Target) Check() error {
	if t.kind == device { // opening a pipe would wait for its reader
		return nil
	}
	f, err := t.open()
	if err == nil {
		err = f.Close()
	}
	if err == nil && t.Replaced() {
		err = os.Remove(f.Name())
	}
	return describe(t.given, err)
}

// Write replaces the file with what fill writes. A device, a pipe or an open descriptor is written to directly.
func (t Target) Write(fill func(io.Writer) error) error {
	f, err := t.open()
	if err != nil {
		return describe(t.given, err)
	}
	if !t.Replaced() {
		return describe(t.given, cmp.Or(fill(f), f.Close()))
	}
	defer os.Remove(f.Name()) //nolint:errcheck // it is gone unless there is an earlier error to tell
	err = cmp.Or(fill(f), f.Sync(), f.Close())
	if err == nil {
		err = os.Rename(f.Name(), t.path)
	}
	if err == nil {
		syncFolder(filepath.Dir(t.path))
	}
	return describe(t.given, err)
}

// open returns a temporary file beside a target that is replaced, and otherwise the target itself.
func (t Target) open() (*os.File, error) {
	switch {
	case t.kind == ownDescriptor:
		return duplicate(t.descriptor)
	case !t.Replaced():
		return os.OpenFile(t.given, os.O_WRONLY|os.O_APPEND, 0)
	case t.info != nil && t.info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only")
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(t.path), TemporaryPrefix+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && t.info != nil {
		_ = f.Chmod(t.info.Mode().Perm()) // not every file system has modes
	}
	return f, err
}

// syncFolder makes a rename outlast a power cut, on the systems that can.
func syncFolder(path string) {
	folder, err := os.Open(path)
	if err == nil {
		_ = errors.Join(folder.Sync(), folder.Close())
	}
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	inner, ok := errors.AsType[*fs.PathError](err)
	if ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
