package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/atomicfile"
	"github.com/otnplan/otnplan/internal/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// console is a command's view of the world: results go to stdout; progress, notes and errors to stderr.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	began          time.Time
	quiet          bool
	inputs         []string // the files read, which no output may replace
	failed         error    // the first failure to write to stdout

	live      bool // a progress line is on the terminal
	lastShown time.Time
	lastPhase string
}

func (c *console) printf(format string, args ...any) {
	c.endProgress()
	if _, err := fmt.Fprintf(c.stdout, format, args...); err != nil && c.failed == nil {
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

func printJSON[T any](c *console, v T) error {
	c.endProgress()
	encoder := json.NewEncoder(c.stdout)
	encoder.SetIndent("", " ")
	return encoder.Encode(v)
}

// open reads a file, or standard input for "-".
func (c *console) open(path string) (*formats.File, error) {
	if path == "-" {
		return formats.ReadFile("stdin", c.stdin)
	}
	c.inputs = append(c.inputs, path)
	return formats.Open(path)
}

// openPlan reads and verifies a plan. If it is invalid, the result has the plan but no audit.
func (c *console) openPlan(path string) (p digest.Plan, err error) {
	file, err := c.open(path)
	if err != nil {
		return p, err
	}
	if p.Plan, err = formats.ReadPlan(file); err != nil {
		return p, err
	}
	if p.Audit, err = model.Verify(p.Plan); err != nil {
		return p, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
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

// checkOutputs refuses, before any work is done, files that cannot be written or would destroy an input.
func (c *console) checkOutputs(paths ...string) error {
	for i, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		for _, input := range c.inputs {
			if sameFile(path, input) {
				return fmt.Errorf("cannot write %s: it is also an input", path)
			}
		}
		for _, other := range paths[:i] {
			if path == other {
				return fmt.Errorf("cannot write %s: it is given for two outputs", path)
			}
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
	}
	return nil
}

func sameFile(a, b string) bool {
	x, errX := os.Stat(a)
	y, errY := os.Stat(b)
	return errX == nil && errY == nil && x.Mode().IsRegular() && os.SameFile(x, y)
}

// write fills a file, or standard output for "-". An empty path writes nothing.
func (c *console) write(path string, fill func(io.Writer) error) error {
	switch path {
	case "":
		return nil
	case "-":
		c.endProgress()
		return fill(c.stdout)
	}
	return atomicfile.Write(path, fill)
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

// writePlan is write for a plan. If its own file fails after all, the plan is saved in the temporary folder.
func (c *console) writePlan(path string, plan *model.Plan) error {
	cause := c.write(path, func(w io.Writer) error { return formats.WritePlan(w, plan) })
	if cause == nil || path == "-" {
		return cause
	}
	f, err := os.CreateTemp("", "otnplan-*.json")
	if err != nil || errors.Join(formats.WritePlan(f, plan), f.Close()) != nil {
		return cause
	}
	return fmt.Errorf("%w; the plan was saved as %s", cause, f.Name())
}

// written lists the outputs that went to files.
func (c *console) written(paths ...string) {
	for _, path := range paths {
		if path != "" && path != "-" {
			c.field("written", "%s", path)
		}
	}
}
