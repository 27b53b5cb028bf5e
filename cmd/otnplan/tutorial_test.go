package main

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// TestTutorial runs each command of docs/tutorial.md, and looks in its output for the lines that the page shows under it.
func TestTutorial(t *testing.T) {
	page, workbook := string(readFile(t, filepath.Join("..", "..", "docs", "tutorial.md"))), readFile(t, sample("tutorial.xlsx"))
	t.Chdir(t.TempDir())
	if err := errors.Join(os.Mkdir("testdata", 0o777), os.WriteFile(filepath.Join("testdata", "tutorial.xlsx"), workbook, 0o666)); err != nil {
		t.Fatal(err)
	}
	printed, commands := "", 0
	for line := range strings.Lines(page) {
		shown, isCode := strings.CutPrefix(line, "    ")
		args, isCommand := strings.CutPrefix(shown, "$ otnplan ")
		switch {
		case isCommand:
			printed, commands = string(output(t, strings.Fields(args)...)), commands+1
		case !isCode:
			printed = ""
		// Other processors round in other ways, and may find another plan.
		case printed != "" && runtime.GOARCH == "amd64" && !strings.Contains(printed, strings.TrimSpace(shown)):
			t.Errorf("the page shows %q, but the output is\n%s", shown, printed)
		}
	}
	if commands < 5 {
		t.Errorf("found only %d commands", commands)
	}
}

func TestEveryFlagOfSolveHasATopic(t *testing.T) {
	help := string(output(t, "solve", "--help"))
	if strings.Contains(help, "\nFlags:") || !strings.Contains(help, "\nService classes:\n      --classes") {
		t.Error(help)
	}
}
