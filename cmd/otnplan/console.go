package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
)

// console is a command's view of the world: results go to stdout; progress, notes and errors to stderr.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	began          time.Time
	quiet          bool
	interrupts     interrupts
	files          ledger
	// uptimeDeadline, if set, is when availability that was not asked for must be done, so that --time holds.
	uptimeDeadline time.Time
	failed         error // the first failure to write to stdout

	live      bool // a progress line is on the terminal
	lastShown time.Time
	lastPhase string
}

func (c *console) printf(format string, args ...any) {
	c.endProgress()
	_, err := fmt.Fprintf(c.stdout, format, args...)
	readerLeft := errors.Is(err, syscall.EPIPE) // such as head, which has what it wants
	if err != nil && !readerLeft && c.failed == nil {
		c.failed = fmt.Errorf("cannot write the output: %w", err)
	}
}

// field prints one labelled line of a summary. Names from files stay text.
func (c *console) field(label, format string, args ...any) {
	c.printf("%-12s %s\n", label, text.Printable(fmt.Sprintf(format, args...)))
}

func (c *console) logf(format string, args ...any) {
	c.endProgress()
	_, _ = fmt.Fprintf(c.stderr, format, args...) // there is nowhere to report this to
}

func (c *console) note(notes ...string) {
	for _, note := range notes {
		if !c.quiet {
			c.logf("note: %s\n", text.Printable(note))
		}
	}
}

// noteUnused tells of those named flags that were given, but have no effect for a reason.
func (c *console) noteUnused(flags *pflag.FlagSet, reason string, names ...string) {
	for _, name := range names {
		if flags.Changed(name) {
			c.note(fmt.Sprintf("--%s has no effect %s", name, reason))
		}
	}
}

func printJSON[T any](c *console, v T) error {
	c.endProgress()
	encoder := json.NewEncoder(c.stdout)
	encoder.SetIndent("", " ")
	return encoder.Encode(v)
}

// open reads a file, or standard input for "-".
func (c *console) open(path string) (*formats.File, error) {
	if path == "-" {
		f, _ := c.stdin.(*os.File)
		c.files.inputs = append(c.files.inputs, describe(f))
		return formats.ReadFile("stdin", c.stdin)
	}
	info, _ := os.Stat(path) // Open reports the error
	c.files.inputs = append(c.files.inputs, info)
	return formats.Open(path)
}

// openPlan reads and verifies a plan. If it is invalid, the result has the plan but no audit.
func (c *console) openPlan(path string) (p digest.Plan, err error) {
	file, err := c.open(path)
	if err != nil {
		return p, err
	}
	return digest.ReadPlan(file)
}

func (c *console) openPlans(paths []string) ([]digest.Plan, error) {
	plans := make([]digest.Plan, len(paths))
	for i, path := range paths {
		var err error
		if plans[i], err = c.openPlan(path); err != nil {
			return nil, err
		}
	}
	return plans, nil
}

// terminalWidth returns 0 if stderr is no terminal.
func (c *console) terminalWidth() int {
	f, ok := c.stderr.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}
