package joint

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

var roomy = Options{MaxColumns: 150_000}

func TestColumnsComeCloseToTheModel(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 6, 3, 12)
	for _, scheme := range model.Schemes() {
		p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
		if err != nil {
			t.Fatal(err)
		}
		counted, err := Columns(t.Context(), p, roomy)
		if err != nil {
			t.Fatal(err)
		}
		f, err := Build(t.Context(), p, roomy)
		if err != nil {
			t.Fatal(err)
		}
		if counted > len(f.Cost) || counted < len(f.Cost)*3/4 {
			t.Errorf("%s: counted %d of %d columns", scheme, counted, len(f.Cost))
		}
	}
}

// impatient is a context that ends once it has been asked often enough.
type impatient struct {
	context.Context
	answers int
}

func (c *impatient) Err() error {
	c.answers--
	if c.answers < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestBuildingCanBeAbandonedAnywhere(t *testing.T) {
	in := testnet.Random(rand.New(rand.NewPCG(1, 1)), 4, 2, 3)
	in.Limits = model.Limits{WavelengthsPerLink: 9, InterfacesPerRouter: 9}
	for _, scheme := range model.Schemes() {
		p, err := problem.New(t.Context(), in, model.Policy{Scheme: scheme})
		if err != nil {
			t.Fatal(err)
		}
		for answers, built := 0, false; !built; answers++ {
			ctx := &impatient{t.Context(), answers}
			_, err := Build(ctx, p, roomy)
			built = ctx.answers >= 0
			if built == errors.Is(err, context.DeadlineExceeded) {
				t.Fatalf("%s after %d looks at the clock: %v", scheme, answers, err)
			}
		}
	}
}

func TestADenseNetworkIsRefusedWithoutListingItsPaths(t *testing.T) {
	p, err := problem.New(t.Context(), testnet.Random(rand.New(rand.NewPCG(1, 1)), 30, 40, 2), model.Policy{Scheme: model.BRS})
	if err != nil {
		t.Fatal(err)
	}
	_, err = Columns(&impatient{t.Context(), 100}, p, Options{MaxColumns: 5000})
	if !errors.Is(err, ilp.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}
