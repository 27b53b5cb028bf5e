package heuristic_test

import (
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/heuristic"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func solve(t *testing.T, in *model.Instance, o heuristic.Options) *model.Plan {
	t.Helper()
	plan, err := heuristic.Solve(t.Context(), in, o)
	if err == nil {
		_, err = model.Verify(plan)
	}
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAPlanIsNeverDearerThanItsStartAndClaimsNoProof(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 10, 8, 30)
	start := solve(t, in, heuristic.Options{Iterations: 8, Workers: 2})
	plan := solve(t, in, heuristic.Options{Iterations: 1, Workers: 1, Seed: 5, Start: start})
	if plan.Cost.Total > start.Cost.Total || plan.Status == model.Optimal || plan.LowerBound != 0 {
		t.Errorf("from %v to %v, status %q, bound %v", start.Cost.Total, plan.Cost.Total, plan.Status, plan.LowerBound)
	}
}

func TestNeitherSolverLinksTheOtherOrAReader(t *testing.T) {
	for solver, foreign := range map[string][]string{
		".":        {"otnplan/exact", "gonum", "otnplan/formats", "excelize"},
		"../exact": {"otnplan/heuristic", "eaopt", "otnplan/formats", "excelize"},
	} {
		linked, err := exec.CommandContext(t.Context(), "go", "list", "-deps", solver).Output()
		if err != nil || !strings.Contains(string(linked), "otnplan/model") {
			t.Fatalf("go list -deps %s: %v", solver, err)
		}
		for _, name := range foreign {
			if strings.Contains(string(linked), name) {
				t.Errorf("%s links %s", solver, name)
			}
		}
	}
}
