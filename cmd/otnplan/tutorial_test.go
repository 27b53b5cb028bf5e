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
	page := string(readFile(t, filepath.Join("..", "..", "docs", "tutorial.md")))
	fresh, owned := readFile(t, sample("tutorial.xlsx")), readFile(t, sample("network.xlsx"))
	t.Chdir(t.TempDir())
	place := func(name string, data []byte) error {
		return os.WriteFile(filepath.Join("testdata", name), data, 0o666)
	}
	err := errors.Join(os.Mkdir("testdata", 0o777), place("tutorial.xlsx", fresh), place("network.xlsx", owned))
	if err != nil {
		t.Fatal(err)
	}
	printed, commands := "", 0
	for line := range strings.Lines(page) {
		shown, isCode := strings.CutPrefix(line, "    ")
		args, isCommand := strings.CutPrefix(shown, "$ otnplan ")
		switch {
		case isCommand:
			printed, commands = runShown(t, strings.Fields(args)), commands+1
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

// runShown returns what a command prints. The tutorial's network is meant to fail its audit.
func runShown(t *testing.T, args []string) string {
	t.Helper()
	if args[0] != "audit" {
		return string(output(t, args...))
	}
	var printed strings.Builder
	code := run(t.Context(), &console{stdout: &printed, stderr: &printed}, args)
	if code != exitNoPlan {
		t.Errorf("%v exits with %d: %s", args, code, printed.String())
	}
	return printed.String()
}

func TestEveryFlagOfSolveHasATopic(t *testing.T) {
	help := string(output(t, "solve", "--help"))
	if strings.Contains(help, "\nFlags:") || !strings.Contains(help, "\nService classes:\n      --classes") {
		t.Error(help)
	}
}
