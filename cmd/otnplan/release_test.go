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

func TestReleasedFilesOpenWhole(t *testing.T) {
	for _, name := range []string{"instance-v1.json", "instance-v2.json", "instance-v3.json", "release2/convert.json"} {
		checkCovers(t, name, output(t, "convert", sample(name)), true)
	}
	for _, name := range []string{
		"plan-v1.json", "plan-v1-best-effort.json", "release1/solve.json",
		"plan-v2.json", "plan-v2-classes.json", "release2/solve.json", "release2/retuned.json",
		"plan-v3-mixed.json", "plan-v3-installed.json", "plan-v3-signal.json",
	} {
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

func TestReleasedBenchLogsAreResumed(t *testing.T) {
	for log, instance := range map[string]string{"bench-v1.csv": "instance-v1.json", "release2/bench.csv": "instance-v2.json"} {
		old, path := readFile(t, sample(log)), filepath.Join(t.TempDir(), "runs.csv")
		err := os.WriteFile(path, old, 0o666)
		if err != nil {
			t.Fatal(err)
		}
		output(t, "bench", sample(instance), "--schemes=none,brs", "--methods=evolve,exact", "--seeds=1-2", "--iterations=1", "--workers=1", "--csv", path)
		rows, err := bench.ReadLog(path)
		if err != nil || len(rows) != 8 || !bytes.HasPrefix(readFile(t, path), old) {
			t.Errorf("%s: four old runs and four new ones gave %d rows: %v", log, len(rows), err)
		}
	}
}

func TestReleasedFlagsRemain(t *testing.T) {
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
	for _, name := range []string{"release1/flags.txt", "release2/flags.txt"} {
		for line := range strings.Lines(string(readFile(t, sample(name)))) {
			if !slices.Contains(present, strings.TrimSpace(line)) {
				t.Errorf("%s: %q is gone", name, strings.TrimSpace(line))
			}
		}
	}
}

func TestRelease1OutputFieldsRemain(t *testing.T) {
	instance, plan := sample("instance-v1.json"), sample("plan-v1.json")
	checkCovers(t, "release1/verify.json", output(t, "verify", plan, "--json"), true)
	checkCovers(t, "release1/fail.json", output(t, "fail", plan, "--link", "Trier,Mainz", "--json"), true)
	checkCovers(t, "release1/diff.json", output(t, "diff", plan, sample("plan-v1-best-effort.json"), "--json"), true)
	checkCovers(t, "release1/compare.json", output(t, "compare", instance, "--iterations=1", "--json"), false)
	checkCovers(t, "release1/solve.json", output(t, "solve", instance, "--method=exact", "--approach=sequential", "--iterations=1", "--json"), false)
	checkColumns(t, "release1/compare.csv", output(t, "compare", instance, "--iterations=1", "--csv"))
	checkTables(t, plan, "release1", "equipment.csv", "links.csv", "lightpaths.csv", "lsps.csv")
}

func TestRelease2OutputFieldsRemain(t *testing.T) {
	instance, plan := sample("release2/convert.json"), sample("release2/solve.json")
	checkCovers(t, "release2/verify.json", output(t, "verify", plan, "--json"), true)
	checkCovers(t, "release2/fail.json", output(t, "fail", plan, "--link=north", "--link=a", "--json"), true)
	checkCovers(t, "release2/diff.json", output(t, "diff", plan, sample("release2/retuned.json"), "--json"), true)
	checkCovers(t, "release2/availability.json", output(t, "availability", plan, "--node-rate=0.1", "--node-repair=4h", "--json"), false)
	checkCovers(t, "release2/compare.json", output(t, "compare", instance, "--iterations=1", "--json"), false)
	checkCovers(t, "release2/solve.json", output(t, "solve", instance, "--best-effort", "--iterations=1", "--json"), false)
	checkColumns(t, "release2/availability.csv", output(t, "availability", plan, "--csv"))
	checkColumns(t, "release2/compare.csv", output(t, "compare", instance, "--iterations=1", "--csv"))
	checkTables(t, plan, "release2", "equipment.csv", "links.csv", "lightpaths.csv", "lsps.csv", "channels.csv")
}

// checkTables compares the tables that show writes for a plan with those in a release's folder.
func checkTables(t *testing.T, plan, release string, names ...string) {
	t.Helper()
	folder := t.TempDir()
	output(t, "show", plan, "--csv", folder)
	for _, name := range names {
		checkColumns(t, release+"/"+name, readFile(t, filepath.Join(folder, name)))
	}
}

func TestReleasedExitCodesRemain(t *testing.T) {
	version1, version2 := sample("instance-v1.json"), sample("instance-v2.json")
	for _, c := range []struct {
		want int
		args []string
	}{
		{0, []string{"verify", sample("plan-v1.json")}},
		{1, []string{"solve", version1, "--interfaces-per-router=1"}},
		{2, []string{"solve", version1, "--method=exact", "--best-effort"}},
		{0, []string{"availability", sample("plan-v2.json")}},
		{1, []string{"solve", version2, "--max-ms=0.1"}},
		{2, []string{"solve", version2, "--slots=2"}},
	} {
		got := run(t.Context(), &console{stdout: io.Discard, stderr: io.Discard}, c.args)
		if got != c.want {
			t.Errorf("%v: exit code %d, want %d", c.args, got, c.want)
		}
	}
}
