package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/atomicfile"
	"github.com/otnplan/otnplan/model"
)

// ledger lists a command's files, so that no output destroys another file.
type ledger struct {
	inputs []fs.FileInfo
	// start is the starting plan, which only a plan may replace.
	start   []fs.FileInfo
	outputs []atomicfile.Target
}

// claim enters an output, unless it would destroy an input or an earlier output.
func (l *ledger) claim(path string, isPlan bool) (atomicfile.Target, error) {
	target, err := atomicfile.Locate(path)
	switch {
	case err != nil:
		return target, err
	case slices.ContainsFunc(l.inputs, target.Is):
		return target, fmt.Errorf("cannot write %s: it is also an input", path)
	case slices.ContainsFunc(l.start, target.Is) && (!isPlan || !target.Replaced()):
		return target, fmt.Errorf("cannot write %s: it is the starting plan, which only the new plan may replace", path)
	case slices.ContainsFunc(l.outputs, target.Clashes):
		return target, fmt.Errorf("cannot write %s: it is given for two outputs", path)
	}
	l.outputs = append(l.outputs, target)
	return target, nil
}

// describe returns what is behind an open file, or nil if there is none.
func describe(f *os.File) fs.FileInfo {
	info, err := f.Stat()
	if err != nil {
		return nil
	}
	return info
}

// checkOutputs refuses, before any work is done, files that cannot be written or would destroy another.
func (c *console) checkOutputs(paths ...string) error { return c.check(paths, false) }

// checkPlanOutputs is checkOutputs for plans.
func (c *console) checkPlanOutputs(paths ...string) error { return c.check(paths, true) }

func (c *console) check(paths []string, arePlans bool) error {
	for _, path := range paths {
		if path == "" || path == "-" {
			continue
		}
		target, err := c.files.claim(path, arePlans)
		if err == nil && c.stream(path) == nil {
			err = target.Check()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// inFolder makes a folder and returns the paths of the named files in it. Without a folder the paths are empty.
func inFolder(folder string, names []string) ([]string, error) {
	paths := make([]string, len(names))
	if folder == "" {
		return paths, nil
	}
	err := os.MkdirAll(folder, 0o777)
	if err != nil {
		return nil, fmt.Errorf("cannot write in %s: %w", folder, err)
	}
	for i, name := range names {
		paths[i] = strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator) + name
	}
	return paths, nil
}

// stream returns stdout for "-", stdout or stderr for the file that it is redirected to, and otherwise nil.
func (c *console) stream(path string) io.Writer {
	if path == "-" {
		return c.stdout
	}
	target, err := atomicfile.Locate(path)
	for _, w := range []io.Writer{c.stdout, c.stderr} {
		f, _ := w.(*os.File)
		if err == nil && target.Replaced() && target.Is(describe(f)) {
			return w
		}
	}
	return nil
}

// takesStdout reports whether an output leaves no room for a summary.
func (c *console) takesStdout(path string) bool { return path != "" && c.stream(path) == c.stdout }

// write fills a file, or standard output for "-". An empty path writes nothing.
func (c *console) write(path string, fill func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	w := c.stream(path)
	if w != nil {
		c.endProgress()
		return fill(w)
	}
	target, err := atomicfile.Locate(path)
	if err != nil {
		return err
	}
	if target.Replaced() {
		c.interrupts.windUp() // quitting would leave the temporary file behind
	}
	return target.Write(fill)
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

// replaces reports whether an output is a file, which can be written again and again.
func (c *console) replaces(path string) bool {
	if path == "" || c.stream(path) != nil {
		return false
	}
	target, err := atomicfile.Locate(path)
	return err == nil && target.Replaced()
}

// checkpoint saves a plan of a run that goes on. A failure does not end the run.
func (c *console) checkpoint(path string, plan *model.Plan) {
	if !c.replaces(path) {
		return
	}
	err := c.write(path, func(w io.Writer) error { return formats.WritePlan(w, plan) })
	if err != nil {
		c.note(fmt.Sprintf("the best plan so far was not saved: %v", err))
	}
}

// written lists the outputs that went to files.
func (c *console) written(paths ...string) {
	for _, path := range paths {
		if path != "" && !c.takesStdout(path) {
			c.field("written", "%s", path)
		}
	}
}
