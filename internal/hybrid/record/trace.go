package record

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// trace keeps a bounded sample of a run's progress.
type trace struct {
	kept []model.Progress
	last model.Progress
}

func (t *trace) add(p model.Progress) {
	const limit = 80
	if p.Best != t.last.Best || p.Bound != t.last.Bound || p.Phase != t.last.Phase {
		t.kept = append(t.kept, p)
	}
	t.last = p
	if len(t.kept) <= limit {
		return
	}
	// Drop the sample whose neighbours are closest, so that the rest spread out.
	position := func(p model.Progress) float64 {
		if p.Seconds > 0 {
			return p.Seconds
		}
		return float64(p.Generation + p.Nodes)
	}
	closest, width := 1, math.Inf(1)
	for i := 1; i < limit; i++ {
		if w := math.Abs(position(t.kept[i+1]) - position(t.kept[i-1])); w < width {
			closest, width = i, w
		}
	}
	t.kept = append(t.kept[:closest], t.kept[closest+1:]...)
}

func (t *trace) samples() []model.Progress {
	samples := slices.Clone(t.kept)
	if len(samples) > 0 && samples[len(samples)-1] != t.last {
		return append(samples, t.last)
	}
	return samples
}
