package proof

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/lp"
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/exact/internal/nodearc"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func TestTheNodeArcModelHasTheSameOptimum(t *testing.T) {
	for _, scheme := range model.Schemes() {
		t.Run(string(scheme), func(t *testing.T) {
			t.Parallel()
			rng, unsolved := rand.New(rand.NewPCG(7, 8)), 0
			for trial := range 2 * *trials {
				p, err := problem.New(t.Context(), smallInstance(rng, trial), model.Policy{Scheme: scheme})
				if err != nil {
					continue
				}
				listed, err := Joint(t.Context(), p, nil, Options{})
				if err != nil {
					t.Fatal(err)
				}
				if listed.Design == nil {
					continue
				}
				m, err := nodearc.Build(t.Context(), p, listed.Bound)
				if err != nil {
					t.Fatal(err)
				}
				if scheme != model.None {
					fixTopology(t, m, p, listed.Design) // or it takes minutes
				}
				found := mip.Solve(t.Context(), m, mip.Options{Engine: lp.NewSparse, Known: listed.Bound + 1, MaxNodes: 300})
				if found.Best < listed.Bound-1e-6 || found.Bound > listed.Bound+1e-6 {
					t.Errorf("trial %d: the optimum is %v, but from %v to %v in node-arc form", trial, listed.Bound, found.Bound, found.Best)
				}
				if found.Bound < found.Best {
					unsolved++
				}
			}
			if unsolved > *trials/2 {
				t.Errorf("%d models were not solved", unsolved)
			}
		})
	}
}

// fixTopology gives a node-arc model as many lightpaths between each two routers as a design has.
func fixTopology(t *testing.T, m *mip.Model, p *problem.Problem, design *problem.Design) {
	t.Helper()
	plan, _, err := p.Plan(design) // it leaves out lightpaths that carry nothing
	if err != nil {
		t.Fatal(err)
	}
	counts := map[string]float64{}
	for _, l := range p.Design(plan).Lightpaths {
		a, b := l.Ends()
		counts[ilp.Name("pair", l.Role, min(a, b), max(a, b))]++
	}
	for j, name := range m.Names {
		if strings.HasPrefix(name, "pair") {
			m.Add(mip.Of(mip.Var(j)).Equals(counts[name]))
		}
	}
}

func TestANetworkWithTooManyPathsIsExportedWhole(t *testing.T) {
	p, err := problem.New(t.Context(), testnet.Random(rand.New(rand.NewPCG(1, 1)), 25, 30, 4), model.Policy{Scheme: model.BRS})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	restricted, err := Export(t.Context(), &out, p, ExportOptions{KnownCost: func() float64 { return 4 * p.Unit.Total(0, 2, 12) }})
	if err != nil || restricted || !strings.Contains(out.String(), "Node-arc form") {
		t.Errorf("restricted: %v, error: %v, text: %.300s", restricted, err, out.String())
	}
}
