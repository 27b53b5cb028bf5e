package formats

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// shape multiplies the instance's flows by a factor, splits them into LSPs and names those that have no id.
func shape(in *model.Instance, o *Options, factor float64, at input.Place, notes *input.Notes) error {
	total := in.TotalGbps()
	switch {
	case math.IsInf(total, 0):
		return at.Errorf("the traffic adds up to more than can be counted; check its unit")
	case total == 0:
		return nil
	}
	if factor != 1 {
		notes.Addf("rescaled the traffic by %.6g to %s Gbps in total", factor, text.Number(total*factor))
	}
	if o.LSPGbps > in.LargestGbps() {
		return at.Errorf("an LSP size of %v Gbps is above the lightpath capacity of %v", o.LSPGbps, in.LargestGbps())
	}
	sizes := lspSizes(in, o)
	bits := func(flow model.LSP) float64 { return wholeBits(flow.Gbps * factor) }
	count, split := 0.0, 0
	smallest, largest := math.Inf(1), 0.0 // of the sizes at which flows are split
	taken := map[string]bool{}
	for i, flow := range in.LSPs {
		count += math.Ceil(bits(flow) / sizes[i])
		if bits(flow) > sizes[i] {
			split++
			smallest, largest = min(smallest, sizes[i]), max(largest, sizes[i])
		}
		taken[flow.ID] = true
	}
	if !(count <= model.MaxLSPs) {
		return at.Errorf("%.4g Gbps of traffic would make %.4g LSPs, above the limit of %d; if its unit is not Gbps (bit/s or Mbps, say), "+
			"state the unit or rescale it with --demand-scale or --total-gbps", total*factor, count, model.MaxLSPs)
	}
	lsps, capacity := make([]model.LSP, 0, int(count)), in.Limits.Usable(in.LargestGbps())
	for i, flow := range in.LSPs {
		// Rounding to bits must not split an LSP that fits as written.
		fits := bits(flow) <= sizes[i] || (in.Optics == nil && flow.Gbps <= capacity)
		if flow.ID != "" && factor == 1 && fits && flow.Gbps <= cmp.Or(o.LSPGbps, in.LargestGbps()) {
			lsps = append(lsps, flow)
			continue
		}
		// Ids follow from the ends, so they stay the same when other traffic changes.
		stem, whole := flow.ID, bits(flow)
		if stem == "" {
			stem = min(flow.A, flow.B) + "-" + max(flow.A, flow.B)
		}
		if flow.ID == "" && flow.Class != "" {
			stem += "/" + flow.Class
		}
		for part, left := 1, whole; left > 0; part, left = part+1, left-sizes[i] {
			id := stem
			if part > 1 {
				id += "#" + strconv.Itoa(part)
			}
			for id != flow.ID && taken[id] {
				id += "'"
			}
			taken[id] = true
			lsps = append(lsps, model.LSP{ID: id, A: flow.A, B: flow.B, Gbps: min(left, sizes[i]) / 1e9, Class: flow.Class})
		}
	}
	if split > 0 {
		size := text.Number(largest/1e9) + " Gbps"
		if smallest < largest {
			size = "the highest rate that can serve each, " + text.Number(smallest/1e9) + " to " + size
		}
		notes.Addf("split %s above %s, which makes %d LSPs in all", text.Count(split, "flow"), size, len(lsps))
	}
	in.LSPs = lsps
	return nil
}

// factorOn returns that by which some traffic is to be rescaled.
func (o *Options) factorOn(totalGbps float64) float64 {
	if o.TotalGbps > 0 && totalGbps > 0 {
		return o.TotalGbps / totalGbps
	}
	return cmp.Or(o.DemandScale, 1)
}

// lspSizes returns, for each flow, the bit/s above which it is split. The LSPs of an instance file are not split unasked.
func lspSizes(in *model.Instance, o *Options) []float64 {
	largest := float64(in.Capacity())
	if o.LSPGbps > 0 {
		largest = max(1, min(largest, math.Round(o.LSPGbps*1e9)))
	}
	sizes, rates := slices.Repeat([]float64{largest}, len(in.LSPs)), newRateFinder(in)
	for i, flow := range in.LSPs {
		switch {
		case flow.ID != "" && !o.reshapes() && (rates != nil || in.Limits.MaxFill > 0):
			sizes[i] = max(largest, wholeBits(flow.Gbps))
		case rates != nil:
			sizes[i] = min(largest, wholeBits(in.Limits.Usable(rates.largest(flow))))
		}
	}
	return sizes
}

// wholeBits rounds a rate down to bit/s, so that flows which fit a lightpath as written still do.
func wholeBits(gbps float64) float64 {
	const noise = 1e-15 // of a product of floats
	return max(1, math.Floor(gbps*1e9*(1+noise)))
}
