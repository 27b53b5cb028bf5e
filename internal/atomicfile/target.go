package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// Target is what a path leads to.
type Target struct {
	kind       kind
	given      string
	path       string      // of a file: absolute, and through no link
	info       fs.FileInfo // nil if nothing is there yet
	descriptor int
}

type kind int

const (
	file kind = iota
	device
	ownDescriptor
	foreignDescriptor
)

// descriptorPath matches the names that Unix systems give to a process's open descriptors.
var descriptorPath = regexp.MustCompile(`^(?:/dev|/proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// Locate follows a path and its links, even to a file that does not exist yet.
func Locate(path string) (Target, error) {
	t := Target{given: path}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return t, describe(path, err)
	case info.IsDir():
		return t, describe(path, errors.New("it is a directory"))
	default:
		t.info = info
	}
	t.path, err = resolve(path)
	match := descriptorPath.FindStringSubmatch(t.path)
	switch {
	case match != nil && (match[1] == "" || match[1] == strconv.Itoa(os.Getpid())):
		t.kind = ownDescriptor
		t.descriptor, err = strconv.Atoi(match[2])
	case match != nil:
		t.kind = foreignDescriptor
	case t.info != nil && !t.info.Mode().IsRegular():
		t.kind, err = device, nil
	}
	return t, describe(path, err)
}

// resolve follows links until it comes to something else, or to a descriptor.
// It never shortens ".." by the letter, which would be wrong after a link.
func resolve(path string) (string, error) {
	const maxLinks = 255
	path, err := absolute(path)
	if err != nil {
		return "", err
	}
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err = filepath.EvalSymlinks(folder)
		if err != nil {
			return "", err
		}
		path = filepath.Join(folder, name)
		next, notLink := os.Readlink(path)
		if notLink != nil || descriptorPath.MatchString(path) {
			return path, nil
		}
		path = next
		if !filepath.IsAbs(next) {
			path = folder + string(filepath.Separator) + next
		}
	}
	return "", errors.New("too many links")
}

func absolute(path string) (string, error) {
	switch {
	case runtime.GOOS == "windows":
		return filepath.Abs(path)
	case filepath.IsAbs(path):
		return path, nil
	}
	folder, err := os.Getwd()
	return folder + "/" + path, err
}

// Replaced reports whether Write replaces the target, so that it may be written more than once.
func (t Target) Replaced() bool { return t.kind == file }

// Is reports whether the target is a certain regular file.
func (t Target) Is(info fs.FileInfo) bool {
	return t.info != nil && info != nil && info.Mode().IsRegular() && os.SameFile(t.info, info)
}

// Clashes reports whether writing one of two targets would destroy the other.
func (t Target) Clashes(other Target) bool {
	switch {
	case !t.Replaced() && !other.Replaced():
		return false
	case runtime.GOOS == "windows" || runtime.GOOS == "darwin":
		return t.Is(other.info) || strings.EqualFold(t.path, other.path)
	}
	return t.Is(other.info) || t.path == other.path
}
