package bench

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

func TestGeneratedNetworksAreTwoConnected(t *testing.T) {
	for nodes := 3; nodes < 30; nodes += 4 {
		for _, degree := range []float64{2, min(3, float64(nodes-1)), float64(nodes - 1)} {
			shape := Shape{Nodes: nodes, Degree: degree, SizesGbps: []float64{1, 3}, Seed: uint64(nodes)}
			in, err := Generate(shape)
			if err != nil {
				t.Fatal(err)
			}
			// There is an LSP for every pair, so any bridge or cut node would be an obstacle.
			if _, err := problem.New(t.Context(), in, model.Policy{}); err != nil || len(in.LSPs) != nodes*(nodes-1)/2 {
				t.Errorf("%+v: %d LSPs, %v", shape, len(in.LSPs), err)
			}
			if again, _ := Generate(shape); !reflect.DeepEqual(in, again) || len(in.Links) != int(math.Round(degree*float64(nodes)/2)) {
				t.Errorf("%+v: %d links, or not repeatable", shape, len(in.Links))
			}
		}
	}
}

func TestALogSurvivesARowThatWasCutShort(t *testing.T) {
	path := filepath.Join(t.TempDir(), "runs.csv")
	row := Row{Key: Key{"a, b", "x1", model.BRS, "evolve", "time=1s", 7}, Status: "feasible", Cost: 12.5, Bound: 10, Seconds: 1, TimeToBest: 0.25}
	if err := os.WriteFile(path, []byte(logHeader+"a,x1,brs,evolve,time=1s,1,feasible,12.5,10,1,0."), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := OpenLog(path)
	if err != nil || len(log.Rows) != 0 || log.Append(row) != nil || log.Close() != nil {
		t.Fatalf("got %+v, %v", log, err)
	}
	if rows, err := ReadLog(path); err != nil || !reflect.DeepEqual(rows, []Row{row}) {
		t.Errorf("got %+v, %v", rows, err)
	}
	if err := os.WriteFile(path, []byte(logHeader+"a,x1,brs,evolve,time=1s,1,feasible,NaN,10,1,0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadLog(path); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a damaged row: got %v", err)
	}
}

func TestSummaryMeasuresTheGapToAnotherMethodsProof(t *testing.T) {
	row := func(method, settings string, seed uint64, status string, cost, bound float64) Row {
		return Row{Key: Key{Digest: "x", Method: method, Settings: settings, Seed: seed}, Status: status, Cost: cost, Bound: bound}
	}
	summaries := Summarize([]Row{
		row("evolve", "", 1, "feasible", 100, 80), row("evolve", "", 2, "feasible", 110, 80), row("evolve", "", 3, "not found", 0, 0),
		row("exact", "", 1, "optimal", 100, 100), row("evolve", policyMark+"shared", 1, "feasible", 90, 60),
	})
	s := summaries[0]
	if gap, _ := s.Gap(); s.Runs != 3 || s.Plans != 2 || s.Best != 100 || s.Mean != 105 || !s.Proved || math.Abs(gap-0.05) > 1e-9 || math.Abs(s.Spread-0.0673) > 1e-4 {
		t.Errorf("got %+v", s)
	}
	if shared := summaries[2]; shared.Bound != 60 || shared.Proved {
		t.Errorf("a dedicated proof was applied to the shared problem: %+v", shared)
	}
}
