package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/testnet"
)

func TestEveryValueCanBeShiftedBothWays(t *testing.T) {
	defaults := variant{tuning: search.DefaultTuning()}
	for _, v := range defaults.values() {
		low, high := v.shifted(-1), v.shifted(+1)
		if low >= high || v.set(low) != nil || v.set(high) != nil {
			t.Errorf("%s goes from %v to %v", v.name, low, high)
		}
	}
}

func TestABadVariantIsNamed(t *testing.T) {
	for change, want := range map[string]string{
		"Hott=1": `no value "Hott"`, "Fluid.Hot": "needs a number", "Fluid.Hot=NaN": "needs a number",
		"Fluid.Stages=0": "above 0", "Fluid.Stages=1.5": "a count", "Fluid.Hot=1,Fluid.Grain=2": "a share",
	} {
		_, err := parseVariants([]string{change})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", change, err, want)
		}
	}
}

func TestEachVariantGetsARow(t *testing.T) {
	var file, out strings.Builder
	path := filepath.Join(t.TempDir(), "triangle.json")
	err := formats.WriteInstance(&file, testnet.Parse("A-B B-C A-C", "A-B:4").WithDefaults())
	if err == nil {
		err = os.WriteFile(path, []byte(file.String()), 0o600)
	}
	if err == nil {
		err = run(t.Context(), []string{"--time", "5ms", "--schemes", "none", "--vary", "Fluid.Hot=0.2,Fluid.Samples=2", path}, &out)
	}
	want := " +0.00% ± 0.00   (no change)\n +0.00% ± 0.00   Fluid.Hot=0.2,Fluid.Samples=2\n"
	if err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
	out.Reset()
	err = run(t.Context(), []string{"--time", "5ms", "--schemes", "mixed", path}, &out)
	if err != nil || !strings.Contains(out.String(), " +0.00% ± 0.00   Fluid.Samples from 2 to 4\n") {
		t.Errorf("got %q, %v", out.String(), err)
	}
}
