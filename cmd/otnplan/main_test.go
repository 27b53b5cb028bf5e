package main

import (
	"bytes"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/formats"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"otnplan": main}) }

// terse keeps the output of passing scripts out of go test -v.
type terse struct{ *testing.T }

func (terse) Verbose() bool { return false }

func (t terse) Run(name string, f func(testscript.T)) {
	t.T.Run(name, func(t *testing.T) { f(terse{t}) })
}

func (t terse) Log(args ...any) {
	t.Cleanup(func() {
		if t.Failed() {
			t.T.Log(args...)
		}
	})
}

func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.RunT(terse{t}, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { env.Setenv("SAMPLES", samples); return nil },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "costs": costs, "waitfor": waitFor},
	})
}

// exits CODE COMMAND... runs a command and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if failure, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		code = failure.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// costs PLAN FILE PATTERN checks that the numbers which the pattern captures in the file add up to the plan's cost.
func costs(ts *testscript.TestScript, _ bool, args []string) {
	plan, err := formats.ReadPlan(&formats.File{Data: []byte(ts.ReadFile(args[0]))})
	ts.Check(err)
	total := 0.0
	for _, match := range regexp.MustCompile("(?m)"+args[2]).FindAllStringSubmatch(ts.ReadFile(args[1]), -1) {
		x, err := strconv.ParseFloat(match[1], 64)
		ts.Check(err)
		total += x
	}
	if math.Abs(total-plan.Cost.Total) > 1e-4 {
		ts.Fatalf("%s gives %v, but the plan costs %v", args[1], total, plan.Cost.Total)
	}
}

// waitfor FILE waits until a file has content.
func waitFor(ts *testscript.TestScript, _ bool, args []string) {
	for range 3000 {
		if info, err := os.Stat(ts.MkAbs(args[0])); err == nil && info.Size() > 0 {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	ts.Fatalf("%s stayed empty", args[0])
}

func TestExampleComesFromTheGenerator(t *testing.T) {
	want, err := bench.Generate(bench.PaperShape())
	if err != nil {
		t.Fatal(err)
	}
	got, _, err := formats.ReadInstance(&formats.File{Data: exampleNetwork}, formats.Options{})
	if err != nil || !slices.Equal(got.Links, want.Links) || !slices.Equal(got.LSPs, want.LSPs) || len(got.Nodes) != 12 || len(got.Links) != 24 || len(got.LSPs) != 126 {
		t.Errorf("example.json is not the generator's network: %v", err)
	}
}

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	for _, cmd := range commands() {
		var out, errs bytes.Buffer
		if code := run(t.Context(), &console{stdout: &out, stderr: &errs}, []string{cmd.name, "--help"}); code != 0 || !bytes.Contains(out.Bytes(), []byte("Example:\n  otnplan "+cmd.name)) {
			t.Errorf("%s: exit code %d with %s%s", cmd.name, code, &out, &errs)
		}
	}
}
