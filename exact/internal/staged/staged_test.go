package staged

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func runStaged(t *testing.T, in *model.Instance, scheme model.Scheme, integrated bool) (*model.Plan, Result) {
	t.Helper()
	p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
	if err != nil {
		t.Fatal(err)
	}
	result, err := Run(t.Context(), p, integrated, Options{Solver: ilp.Solver{Workers: 1}})
	if err != nil {
		t.Fatalf("%s, integrated %t: %v", scheme, integrated, err)
	}
	plan, _, err := p.Plan(result.Design)
	if err != nil {
		t.Fatalf("%s, integrated %t: %v", scheme, integrated, err)
	}
	return plan, result
}

func TestStagedRunsRecoverAndSaySo(t *testing.T) {
	rng, recoveries := rand.New(rand.NewPCG(5, 6)), 0
	for trial := range 20 {
		in := testnet.Random(rng, 5+trial%2, trial%3, 7)
		for _, scheme := range model.Schemes() {
			for _, integrated := range []bool{false, true} {
				_, result := runStaged(t, in, scheme, integrated)
				again := slices.ContainsFunc(result.Stages, func(s model.Stage) bool { return strings.HasSuffix(s.Name, "again") })
				if again && len(result.Notes) == 0 {
					t.Errorf("trial %d, %s: a stage was solved again without a note", trial, scheme)
				} else if again {
					recoveries++
				}
			}
		}
	}
	if recoveries < 10 {
		t.Errorf("only %d runs had to recover", recoveries)
	}
}

func TestStagedRunsEscapeATrap(t *testing.T) {
	in := testnet.Parse("S-A A-B B-T S-C C-D D-B A-E E-F F-T", "S-T:4")
	for _, integrated := range []bool{false, true} {
		if plan, result := runStaged(t, in, model.BRS, integrated); plan.Cost.Wavelengths != 8 || !strings.Contains(strings.Join(result.Notes, ""), "trap") {
			t.Errorf("got %+v with notes %q", plan.Cost, result.Notes)
		}
	}
}

// Stage I must not see the fibres: with dear wavelengths it still builds the fewest lightpaths with the least transit.
func TestSequentialIsBlindToTheOpticalLayer(t *testing.T) {
	in := testnet.Parse("A-B B-C C-D D-E E-F", "A-F:5 A-E:4 E-F:1")
	in.Prices = model.CR2()
	sequential, stages := runStaged(t, in, model.None, false)
	integrated, _ := runStaged(t, in, model.None, true)
	if sequential.Cost.TransitGbps != 1 || sequential.Cost.Wavelengths != 9 || integrated.Cost.Wavelengths != 5 || len(stages.Stages) != 2 {
		t.Errorf("sequential %+v in %d stages, integrated %+v", sequential.Cost, len(stages.Stages), integrated.Cost)
	}
}
