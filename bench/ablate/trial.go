package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/model"
)

// trial is the runs that each variant gets.
type trial struct {
	problems []*problem.Problem
	time     time.Duration
	seeds    int
	workers  int
}

func readProblems(ctx context.Context, paths, schemes []string, shared bool) (problems []*problem.Problem, err error) {
	for _, path := range paths {
		file, err := formats.Open(path)
		if err != nil {
			return nil, err
		}
		in, _, err := formats.ReadInstance(file, formats.Options{})
		if err != nil {
			return nil, err
		}
		for _, scheme := range schemes {
			policy := model.Policy{Scheme: model.Scheme(scheme)}
			if shared {
				policy.Sharing = model.Shared
			}
			p, err := problem.New(ctx, in, policy)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
			problems = append(problems, p)
		}
	}
	return problems, nil
}

// compare prints each variant's mean change in cost, and marks one that is beyond twice its standard error.
// The first row runs the default again, and so shows the noise.
func (t *trial) compare(ctx context.Context, variants []variant, out io.Writer) error {
	unchanged := variant{"(no change)", search.DefaultTuning()}
	base, err := t.costs(ctx, unchanged)
	if err != nil {
		return err
	}
	for _, v := range append([]variant{unchanged}, variants...) {
		costs, err := t.costs(ctx, v)
		if err != nil {
			return err
		}
		percents := make([]float64, len(costs))
		for i := range costs {
			percents[i] = 100 * (costs[i]/base[i] - 1)
		}
		mean, deviation := stat.MeanStdDev(percents, nil)
		standardError, mark := stat.StdErr(deviation, float64(len(percents))), " "
		if math.Abs(mean) > 2*standardError {
			mark = "*"
		}
		_, err = fmt.Fprintf(out, "%+6.2f%% ± %.2f %s %s\n", mean, standardError, mark, v.name)
		if err != nil {
			return err
		}
	}
	return nil
}

// costs makes the runs, one at a time.
func (t *trial) costs(ctx context.Context, v variant) (costs []float64, err error) {
	for _, p := range t.problems {
		for seed := range uint64(t.seeds) {
			cost, err := t.cost(ctx, p, search.Options{Seed: seed + 1, Workers: t.workers, Tuning: &v.tuning})
			if err != nil {
				return nil, fmt.Errorf("%s, %s under %s: %w", v.name, p.Instance.Name, p.Policy.Scheme, err)
			}
			costs = append(costs, cost)
		}
	}
	return costs, nil
}

// cost returns that of one run's verified plan.
func (t *trial) cost(ctx context.Context, p *problem.Problem, options search.Options) (float64, error) {
	deadline := time.Now().Add(t.time)
	s := search.Construct(ctx, p, options)
	if s == nil {
		return 0, model.ErrNotFound
	}
	design := s.Improve(ctx, search.Limits{Deadline: deadline}).Design
	if design == nil {
		return 0, model.ErrNotFound
	}
	plan, _, err := p.Plan(design)
	if err != nil {
		return 0, err
	}
	return plan.Cost.Total, nil
}
