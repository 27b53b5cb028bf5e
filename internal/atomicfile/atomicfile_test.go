package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "plan.json"), errors.New("the disk is full")
	target, err := Locate(path)
	if err != nil {
		t.Fatal(err)
	}
	write := func(content string, outcome error) error {
		return target.Write(func(w io.Writer) error { _, err := io.WriteString(w, content); return errors.Join(err, outcome) })
	}
	if err := errors.Join(target.Check(), write("old", nil), target.Check()); err != nil {
		t.Fatal(err)
	}
	if err := write("new", full); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); string(content) != "old" || len(entries) != 1 {
		t.Errorf("the file holds %q, and the folder %v", content, entries)
	}
	_, err = Locate(folder)
	if err == nil {
		t.Error("a directory passed as writable")
	}
}
