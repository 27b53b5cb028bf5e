package raw

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
)

// AddSample adds the demands of one file of a series, which may hold several samples itself.
func (t *Traffic) AddSample(name string, other Traffic) {
	whole := t.WholeSamples + max(1, other.WholeSamples)
	for i := range other.Demands {
		d := &other.Demands[i]
		d.sample = name + "\x00" + d.sample
		if other.TwoWay {
			d.From, d.To = min(d.From, d.To), max(d.From, d.To)
		}
	}
	t.Join(other)
	t.TwoWay, t.WholeSamples = false, whole
}

// series is the traffic of one class in one direction, by sample.
type series struct {
	first    Demand
	bySample map[int]float64
}

// TakePeak makes one demand of the samples of each: the value that a share of them do not exceed, or the highest if that is 0.
// It reports whether there were samples.
func (t *Traffic) TakePeak(names *Names, share float64, notes *input.Notes) (bool, error) {
	samples := map[string]int{}
	for _, d := range t.Demands {
		_, known := samples[d.sample]
		if !known {
			samples[d.sample] = len(samples)
		}
	}
	count := max(len(samples), t.WholeSamples)
	if count < 2 {
		return false, nil
	}
	all, err := t.bySeries(names, samples)
	if err != nil {
		return false, err
	}
	t.Demands = t.Demands[:0]
	for _, s := range all {
		s.first.value = s.percentile(share, t.WholeSamples)
		t.Demands = append(t.Demands, s.first)
	}
	if share == 0 || share == 1 {
		notes.Addf("took the peak of each demand over %d samples in time (--peak 95%% takes a percentile)", count)
	} else {
		notes.Addf("took what each demand keeps within in %s%% of %d samples in time", text.Number(100*share), count)
	}
	return true, nil
}

func (t *Traffic) bySeries(names *Names, samples map[string]int) (all []*series, err error) {
	type key struct {
		ends  [2]int
		class string
	}
	index := map[key]*series{}
	for _, d := range t.Demands {
		ends, err := names.ResolveEnds(d.At, d.From, d.To)
		if err != nil {
			return nil, err
		}
		if t.TwoWay {
			slices.Sort(ends[:])
		}
		k := key{ends, d.class}
		if index[k] == nil {
			index[k] = &series{first: d, bySample: map[int]float64{}}
			all = append(all, index[k])
		}
		index[k].bySample[samples[d.sample]] += d.value
	}
	return all, nil
}

// percentile goes by the nearest rank, so it is always one of the samples. Those that it lacks of a count are zeros.
func (s *series) percentile(share float64, count int) float64 {
	values := make([]float64, max(0, count-len(s.bySample)))
	for _, value := range s.bySample {
		values = append(values, value)
	}
	slices.Sort(values)
	if share == 0 {
		share = 1
	}
	return values[max(1, int(math.Ceil(share*float64(len(values))-1e-9)))-1]
}
