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
	write := func(content string, outcome error) error {
		return Write(path, func(w io.Writer) error { _, err := io.WriteString(w, content); return errors.Join(err, outcome) })
	}
	if err := errors.Join(Check(path), write("old", nil), Check(path)); err != nil {
		t.Fatal(err)
	}
	if err := write("new", full); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	content, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); string(content) != "old" || len(entries) != 1 {
		t.Errorf("the file holds %q, and the folder %v", content, entries)
	}
	if Check(folder) == nil {
		t.Error("a directory passed as writable")
	}
}
