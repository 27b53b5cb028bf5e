package bench_test

import (
	"errors"
	"io"
	"testing"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

func errorOf[T any](_ T, err error) error { return err }

func TestFormatsAndBenchRefuseNil(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:1")
	_, _, noNetwork := formats.ReadInstance(nil, formats.Options{})
	var (
		suite *bench.Suite
		study *bench.Study
		log   *bench.Log
	)
	for name, err := range map[string]error{
		"ReadInstance":     noNetwork,
		"ReadPlan":         errorOf(formats.ReadPlan(nil)),
		"ReadFile":         errorOf(formats.ReadFile("x", nil)),
		"WriteInstance":    formats.WriteInstance(io.Discard, nil),
		"WriteInstance to": formats.WriteInstance(nil, in),
		"WritePlan":        formats.WritePlan(io.Discard, nil),
		"WritePlan to":     formats.WritePlan(nil, &model.Plan{Instance: in}),
		"Suite":            errorOf(suite.Run(t.Context(), nil, nil)),
		"Suite's instance": errorOf((&bench.Suite{Instances: []*model.Instance{nil}}).Run(t.Context(), nil, nil)),
		"Study":            errorOf(study.Run(t.Context(), nil)),
		"Append":           log.Append(bench.Row{}),
		"Close":            log.Close(),
	} {
		_, panicked := errors.AsType[*guard.Fault](err)
		if err == nil || panicked {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
