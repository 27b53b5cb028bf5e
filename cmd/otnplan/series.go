package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/text"
)

// openSeries reads some files, and those in some folders. The empty name stands for none, and alone gives nil.
func (c *console) openSeries(paths []string) (*formats.Series, error) {
	var files []*formats.File
	size := 0
	for _, given := range slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return path == "" }) {
		inside, err := c.filesAt(given)
		if err != nil {
			return nil, err
		}
		for _, path := range inside {
			file, err := c.open(path)
			if err != nil {
				return nil, err
			}
			files, size = append(files, file), size+len(file.Data)
			if size > formats.MaxSeriesBytes {
				return nil, fmt.Errorf("%s: with this file the series is larger than the limit of %d MiB", path, formats.MaxSeriesBytes>>20)
			}
		}
	}
	if len(files) == 0 {
		return nil, nil
	}
	return &formats.Series{Files: files}, nil
}

// noSample matches the files that come along with a data set, or that a program leaves behind.
var noSample = regexp.MustCompile(`(?i)^(\.|~\$|readme|licen[cs]e|thumbs\.db$|desktop\.ini$)`)

// filesAt returns the files in a folder by name, or else the path itself.
func (c *console) filesAt(path string) (files []string, err error) {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() || path == "-" {
		return []string{path}, nil // opening it reports any fault
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, err
	}
	var passed []string
	for _, entry := range entries {
		if entry.IsDir() || noSample.MatchString(entry.Name()) {
			passed = append(passed, entry.Name())
		} else {
			files = append(files, filepath.Join(path, entry.Name()))
		}
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s: the folder holds no files of demands", path)
	}
	if len(passed) > 0 {
		c.note(fmt.Sprintf("%s: did not use %s", path, text.List(passed, 4)))
	}
	return files, nil
}
