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

func TestEveryValueIsHalvedAndDoubled(t *testing.T) {
	const most = 60
	variants, err := parseVariants(nil)
	if err != nil || len(variants) > 2*most {
		t.Fatalf("%d variants: %v", len(variants), err)
	}
	for _, v := range variants {
		if v.tuning == search.DefaultTuning() {
			t.Errorf("%s changes nothing", v.name)
		}
	}
}

func TestABadVariantIsNamed(t *testing.T) {
	for change, want := range map[string]string{
		"Hott=1": `no value "Hott"`, "Hot": "needs a number", "Hot=NaN": "needs a number",
		"Members=0": "above 0", "Members=1.5": "a count", "Hot=1,Fluid.Grain=2": "a share",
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
		err = run(t.Context(), []string{"--time", "5ms", "--schemes", "none", "--vary", "Fluid.Hot=0.2,Samples=2", path}, &out)
	}
	want := " +0.00% ± 0.00   (no change)\n +0.00% ± 0.00   Fluid.Hot=0.2,Samples=2\n"
	if err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}
