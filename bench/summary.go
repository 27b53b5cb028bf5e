package bench

import (
	"math"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/model"
)

// Summary sums up the seeds of one instance, scheme, method and settings.
type Summary struct {
	// Key has no seed.
	Key
	// Runs counts the seeds, and Plans those that gave a plan. The figures are over the latter.
	Runs, Plans int
	Best, Mean  float64
	// Spread is the standard deviation of the cost as a fraction of the mean.
	Spread     float64
	TimeToBest float64
	// Bound is the best lower bound that any method proved for the instance and
	// scheme, or 0. Proved is true if it is the optimum.
	Bound  float64
	Proved bool
}

// Gap returns how far the mean is above Bound, as a fraction of it, if both exist.
func (s Summary) Gap() (float64, bool) {
	if s.Bound == 0 || s.Plans == 0 {
		return 0, false
	}
	return max(0, s.Mean/s.Bound-1), true
}

// Summarize groups rows, in the order of their first appearance. A repeated key counts once.
func Summarize(rows []Row) []Summary {
	var order []Key
	groups, seen := map[Key][]Row{}, map[Key]bool{}
	bounds, proved := map[Key]float64{}, map[Key]bool{}
	for _, row := range rows {
		if seen[row.Key] {
			continue
		}
		key, problem := row.Key, problemOf(row.Key)
		if key.Seed = 0; groups[key] == nil {
			order = append(order, key)
		}
		seen[row.Key], groups[key] = true, append(groups[key], row)
		bounds[problem], proved[problem] = max(bounds[problem], row.Bound), proved[problem] || row.Status == string(model.Optimal)
	}
	summaries := make([]Summary, len(order))
	for i, key := range order {
		s := Summary{Key: key, Runs: len(groups[key]), Bound: bounds[problemOf(key)], Proved: proved[problemOf(key)]}
		solved := slices.DeleteFunc(groups[key], func(row Row) bool { return row.Cost == 0 })
		s.Plans = len(solved)
		for j, row := range solved {
			if j == 0 || row.Cost < s.Best {
				s.Best = row.Cost
			}
			s.Mean += row.Cost / float64(s.Plans)
			s.TimeToBest += row.TimeToBest / float64(s.Plans)
		}
		for _, row := range solved {
			s.Spread += (row.Cost/s.Mean - 1) * (row.Cost/s.Mean - 1) / float64(max(1, s.Plans-1))
		}
		s.Spread = math.Sqrt(s.Spread)
		summaries[i] = s
	}
	return summaries
}

// problemOf keeps what decides the optimum, so that a bound serves every run with the same.
func problemOf(key Key) Key {
	_, policy, _ := strings.Cut(key.Settings, policyMark)
	return Key{Digest: key.Digest, Scheme: key.Scheme, Settings: policy}
}

// policyMark comes, in Key.Settings, before the options that change the problem itself.
const policyMark = " | "
