package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/heuristic/search"
	"github.com/otnplan/otnplan/internal/hybrid/record"
	"github.com/otnplan/otnplan/model"
)

// trial is the runs that a tuning gets.
type trial struct {
	cases   []testCase
	time    time.Duration
	seeds   int
	workers int
}

type testCase struct {
	instance *model.Instance
	policy   model.Policy
}

func readCases(paths, schemes []string, shared bool) (cases []testCase, err error) {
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
			cases = append(cases, testCase{in, policy})
		}
	}
	return cases, nil
}

// compare prints by how much each variant changes the cost. The first row runs the default again, and so shows the noise.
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
		err = printChange(out, percents(base, costs), v.name)
		if err != nil {
			return err
		}
	}
	return nil
}

// screen prints by how much the cost is higher with each value raised than with it lowered.
func (t *trial) screen(ctx context.Context, out io.Writer) error {
	rng, values := rand.New(rand.NewPCG(1, 1)), len(new(variant).values())
	signs := make([][]float64, len(t.cases)*t.seeds)
	for pair := range signs {
		for range values {
			signs[pair] = append(signs[pair], float64(2*rng.IntN(2)-1))
		}
	}
	changes := make([]float64, len(signs))
	for pair := range signs { // both runs of a pair meet the machine in the same state
		var costs [2]float64
		for i, direction := range [2]float64{-1, +1} {
			var err error
			costs[i], err = t.cost(ctx, pair, shifted(signs[pair], direction))
			if err != nil {
				return err
			}
		}
		changes[pair] = 100 * math.Log(costs[1]/costs[0])
	}
	defaults := variant{tuning: search.DefaultTuning()}
	for k, v := range defaults.values() {
		signed := make([]float64, len(changes))
		for pair, change := range changes {
			signed[pair] = signs[pair][k] * change
		}
		err := printChange(out, signed, fmt.Sprintf("%s from %.3g to %.3g", v.name, v.shifted(-1), v.shifted(+1)))
		if err != nil {
			return err
		}
	}
	return nil
}

func percents(base, costs []float64) []float64 {
	changes := make([]float64, len(costs))
	for i := range costs {
		changes[i] = 100 * (costs[i]/base[i] - 1)
	}
	return changes
}

// printChange prints a mean, and marks one that is beyond twice its standard error.
func printChange(out io.Writer, percents []float64, name string) error {
	mean, deviation := stat.MeanStdDev(percents, nil)
	standardError, mark := stat.StdErr(deviation, float64(len(percents))), " "
	if math.Abs(mean) > 2*standardError {
		mark = "*"
	}
	_, err := fmt.Fprintf(out, "%+6.2f%% ± %.2f %s %s\n", mean, standardError, mark, name)
	return err
}

// costs makes all runs, one at a time.
func (t *trial) costs(ctx context.Context, v variant) ([]float64, error) {
	costs := make([]float64, len(t.cases)*t.seeds)
	for run := range costs {
		var err error
		costs[run], err = t.cost(ctx, run, v)
		if err != nil {
			return nil, err
		}
	}
	return costs, nil
}

// cost returns that of the verified plan of one run. Runs are numbered through the cases, and then through the seeds.
func (t *trial) cost(ctx context.Context, run int, v variant) (float64, error) {
	c := t.cases[run%len(t.cases)]
	options := record.Options{Policy: c.policy, Time: t.time, Seed: uint64(1 + run/len(t.cases)), Workers: t.workers}
	result, err := record.Run(ctx, c.instance, options, func(ctx context.Context, r *record.Record) error {
		searcher := search.Searcher{Record: r, Tuning: &v.tuning}
		return searcher.Run(ctx)
	})
	if err != nil {
		return 0, fmt.Errorf("%s, %s under %s: %w", v.name, c.instance.Name, c.policy.Scheme, err)
	}
	return result.Plan.Cost.Total, nil
}
