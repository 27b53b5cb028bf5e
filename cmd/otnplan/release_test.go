package main

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/formats"
)

// The samples that these tests read were written by the release that brought in their version, and never change.

func sample(name string) string { return filepath.Join("..", "..", "testdata", name) }

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func output(t *testing.T, args ...string) []byte {
	t.Helper()
	var out, errs bytes.Buffer
	code := run(t.Context(), &console{stdout: &out, stderr: &errs}, args)
	if code != exitDone {
		t.Fatalf("%v: exit code %d: %s", args, code, &errs)
	}
	return out.Bytes()
}

// leaves lists the scalars of a JSON document by their paths: with positions and values if exact, else only the field names.
func leaves(t *testing.T, path string, document json.RawMessage, exact bool) (list []string) {
	t.Helper()
	var (
		fields map[string]json.RawMessage
		items  []json.RawMessage
	)
	switch {
	case json.Unmarshal(document, &fields) == nil:
		for name, field := range fields {
			list = append(list, leaves(t, path+"."+name, field, exact)...)
		}
	case json.Unmarshal(document, &items) == nil:
		for i, item := range items {
			if !exact {
				i = 0
			}
			list = append(list, leaves(t, fmt.Sprintf("%s[%d]", path, i), item, exact)...)
		}
	case exact:
		list = append(list, path+"="+string(document))
	default:
		list = append(list, path)
	}
	return list
}

func checkCovers(t *testing.T, name string, got []byte, exact bool) {
	t.Helper()
	present := leaves(t, "", got, exact)
	for _, leaf := range leaves(t, "", readFile(t, sample(name)), exact) {
		if !slices.Contains(present, leaf) {
			t.Errorf("%s: %s is gone", name, leaf)
		}
	}
}

func checkColumns(t *testing.T, name string, got []byte) {
	t.Helper()
	want, _ := csv.NewReader(bytes.NewReader(readFile(t, sample(name)))).Read()
	have, _ := csv.NewReader(bytes.NewReader(got)).Read()
	if len(want) == 0 || !slices.Equal(have[:min(len(have), len(want))], want) {
		t.Errorf("%s: the columns are %v, and were %v", name, have, want)
	}
}

func TestRelease1FilesOpenWhole(t *testing.T) {
	checkCovers(t, "instance-v1.json", output(t, "convert", sample("instance-v1.json")), true)
	for _, name := range []string{"plan-v1.json", "plan-v1-best-effort.json", "release1/solve.json"} {
		checkPlanOpens(t, name)
	}
}

func checkPlanOpens(t *testing.T, name string) {
	t.Helper()
	output(t, "verify", sample(name))
	plan, err := formats.ReadPlan(&formats.File{Data: readFile(t, sample(name))})
	var written bytes.Buffer
	if err != nil || formats.WritePlan(&written, plan) != nil {
		t.Fatalf("%s: %v", name, err)
	}
	checkCovers(t, name, written.Bytes(), true)
}

func TestVersion2FilesOpenWhole(t *testing.T) {
	checkCovers(t, "instance-v2.json", output(t, "convert", sample("instance-v2.json")), true)
	checkPlanOpens(t, "plan-v2.json")
	checkPlanOpens(t, "plan-v2-classes.json")
}

func TestRelease1BenchLogIsResumed(t *testing.T) {
	old, path := readFile(t, sample("bench-v1.csv")), filepath.Join(t.TempDir(), "runs.csv")
	err := os.WriteFile(path, old, 0o666)
	if err != nil {
		t.Fatal(err)
	}
	output(t, "bench", sample("instance-v1.json"), "--schemes=none,brs", "--methods=evolve,exact", "--seeds=1-2", "--iterations=1", "--workers=1", "--csv", path)
	rows, err := bench.ReadLog(path)
	if err != nil || len(rows) != 8 || !bytes.HasPrefix(readFile(t, path), old) {
		t.Errorf("four old runs and four new ones gave %d rows: %v", len(rows), err)
	}
}

func TestRelease1FlagsRemain(t *testing.T) {
	var present []string
	for _, cmd := range commands() {
		flags := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
		flags.SetOutput(io.Discard)
		cmd.setup(flags)
		flags.BoolP("help", "h", false, "")
		for line := range strings.Lines(flags.FlagUsages()) {
			signature, _, _ := strings.Cut(strings.TrimSpace(line), "  ")
			present = append(present, cmd.name+" "+signature)
		}
	}
	for line := range strings.Lines(string(readFile(t, sample("release1/flags.txt")))) {
		if !slices.Contains(present, strings.TrimSpace(line)) {
			t.Errorf("%q is gone", strings.TrimSpace(line))
		}
	}
}

func TestRelease1OutputFieldsRemain(t *testing.T) {
	instance, plan, folder := sample("instance-v1.json"), sample("plan-v1.json"), t.TempDir()
	checkCovers(t, "release1/verify.json", output(t, "verify", plan, "--json"), true)
	checkCovers(t, "release1/fail.json", output(t, "fail", plan, "--link", "Trier,Mainz", "--json"), true)
	checkCovers(t, "release1/diff.json", output(t, "diff", plan, sample("plan-v1-best-effort.json"), "--json"), true)
	checkCovers(t, "release1/compare.json", output(t, "compare", instance, "--iterations=1", "--json"), false)
	checkCovers(t, "release1/solve.json", output(t, "solve", instance, "--method=exact", "--approach=sequential", "--iterations=1", "--json"), false)
	checkColumns(t, "release1/compare.csv", output(t, "compare", instance, "--iterations=1", "--csv"))
	output(t, "show", plan, "--csv", folder)
	for _, name := range []string{"equipment.csv", "links.csv", "lightpaths.csv", "lsps.csv"} {
		checkColumns(t, "release1/"+name, readFile(t, filepath.Join(folder, name)))
	}
}

func TestRelease1ExitCodesRemain(t *testing.T) {
	instance := sample("instance-v1.json")
	for want, args := range [][]string{
		{"verify", sample("plan-v1.json")},
		{"solve", instance, "--interfaces-per-router=1"},
		{"solve", instance, "--method=exact", "--sharing=shared"},
	} {
		got := run(t.Context(), &console{stdout: io.Discard, stderr: io.Discard}, args)
		if got != want {
			t.Errorf("%v: exit code %d, want %d", args, got, want)
		}
	}
}
