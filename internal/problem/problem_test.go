package problem

import (
	"context"
	"errors"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/load"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestImpossibleSaysWhy(t *testing.T) {
	limited := func(limits model.Limits, links, lsps string) *model.Instance {
		in := testnet.Parse(links, lsps)
		in.Limits = limits
		return in
	}
	const triangle = "A-B B-C C-A"
	duct, tangle := testnet.Parse(triangle, "A-B:1"), testnet.Parse("A-X X-B A-Y Y-B A-Z Z-B", "A-B:1")
	testnet.Group(duct, "duct", "A-B C-A")
	testnet.Group(tangle, "g1", "A-X A-Y")
	testnet.Group(tangle, "g2", "Y-B Z-B")
	testnet.Group(tangle, "g3", "A-Z X-B")
	for want, in := range map[string]*model.Instance{
		"link C - D is a bridge: its failure cuts off 1 LSP: l2": testnet.Parse(triangle+" C-D", "A-B:1 A-D:1"),
		"node C is a cut node":                    testnet.Parse(triangle+" C-D D-E E-C", "A-E:1"),
		"not connected":                           testnet.Parse(triangle, "A-Z:1"),
		"risk group duct lies on every path":      duct,
		"one of the risk groups g1, g2, g3":       tangle,
		"router A needs at least 4":               limited(model.Limits{InterfacesPerRouter: 3}, triangle, "A-B:6 A-C:6"),
		"allows 2 working lightpaths at router A": limited(model.Limits{LightpathsPerPair: 1}, triangle, "A-B:6 A-B:6 A-C:6"),
		"links C - D, A - F, which form a cut": limited(model.Limits{WavelengthsPerLink: 2},
			triangle+" D-E E-F F-D C-D A-F", "A-D:9 B-E:9 C-F:9"),
	} {
		_, err := New(t.Context(), in, model.Policy{Scheme: model.BRS})
		if _, ok := errors.AsType[*model.ImpossibleError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestIdleStubIsNoObstacle(t *testing.T) {
	if _, err := New(t.Context(), testnet.Parse("A-B B-C C-A C-D", "A-C:1"), model.Policy{}); err != nil {
		t.Error(err)
	}
}

func fewestBins(sizes, residuals []load.Units, capacity load.Units) int {
	if len(sizes) == 0 {
		return len(residuals)
	}
	best := fewestBins(sizes[1:], append(residuals[:len(residuals):len(residuals)], capacity-sizes[0]), capacity)
	for i := range residuals {
		if residuals[i] >= sizes[0] {
			residuals[i] -= sizes[0]
			best = min(best, fewestBins(sizes[1:], residuals, capacity))
			residuals[i] += sizes[0]
		}
	}
	return best
}

func TestMinLightpathsIsATightLowerBound(t *testing.T) {
	rng, exact := rand.New(rand.NewPCG(3, 4)), 0
	const trials = 2000
	for range trials {
		sizes := make([]load.Units, rng.IntN(8))
		for i := range sizes {
			sizes[i] = load.Units(1 + rng.IntN(10))
		}
		got, fewest := MinLightpaths(sizes, 10), fewestBins(sizes, nil, 10)
		if got > fewest {
			t.Fatalf("%v: the bound %d is above the optimum %d", sizes, got, fewest)
		} else if got == fewest {
			exact++
		}
	}
	if exact < trials*95/100 {
		t.Errorf("the bound is exact in only %d of %d cases", exact, trials)
	}
}

func TestTooManyLSPsAreRefusedHoweverShortTheTime(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "")
	for i := range MaxDemands + 1 {
		in.LSPs = append(in.LSPs, model.LSP{ID: strconv.Itoa(i), A: "A", B: "B", Gbps: 1})
	}
	in.LSPs[MaxDemands].B = "C"
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := New(ended, in, model.Policy{})
	_, refused := errors.AsType[*model.InstanceError](err)
	if !refused {
		t.Errorf("got %v", err)
	}
}
