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

// Check returns the error that Write would meet on opening the path, and changes nothing.
func Check(path string) error {
	f, target, err := open(path, true)
	if err == nil && target != "" {
		err = errors.Join(f.Close(), os.Remove(f.Name()))
	}
	return describe(path, err)
}

// Write replaces the file with what fill writes. A device or a pipe is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	f, target, err := open(path, false)
	if err != nil {
		return describe(path, err)
	}
	if err = fill(f); err == nil && target != "" {
		err = f.Sync()
	}
	if err = cmp.Or(err, f.Close()); err == nil && target != "" {
		err = os.Rename(f.Name(), target)
	}
	if err != nil && target != "" {
		_ = os.Remove(f.Name()) // the first error is the one to tell
	}
	return describe(path, err)
}

// open returns a temporary file and the name that it is to take, or a device and no name.
func open(path string, trial bool) (f *os.File, target string, err error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		target = path
	case err != nil:
		return nil, "", err
	case info.IsDir():
		return nil, "", errors.New("it is a directory")
	case !info.Mode().IsRegular() && trial:
		return nil, "", nil // opening a pipe would wait for its reader
	case !info.Mode().IsRegular():
		f, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f, "", err
	case info.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	default:
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return nil, "", err
		}
	}
	f, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".otnplan-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil && info != nil {
		_ = f.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	return f, target, err
}

func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
