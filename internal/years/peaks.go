package years

import (
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// findPeaks checks the traffic of each year, and sets peaks.
func (p *planner) findPeaks() error {
	var peak []model.LSP
	place := map[string]int{}
	for y, year := range p.years {
		fault, faulty := errors.AsType[*model.InstanceError](p.instance(year.LSPs, nil).Validate())
		if faulty {
			return &model.InstanceError{Field: fault.Field, Cause: fmt.Sprintf("in year %d, %s", y+1, fault.Cause)}
		}
		peak = slices.Clone(peak)
		for i, lsp := range year.LSPs {
			at, known := place[lsp.ID]
			switch {
			case !known:
				place[lsp.ID], peak = len(peak), append(peak, lsp)
			case sameKind(peak[at], lsp):
				peak[at].Gbps = max(peak[at].Gbps, lsp.Gbps)
			default:
				cause := fmt.Sprintf("in year %d, LSP %q has other ends or another class than before; give it a new id", y+1, lsp.ID)
				return &model.InstanceError{Field: fmt.Sprintf("lsps[%d]", i), Cause: cause}
			}
		}
		p.peaks = append(p.peaks, peak)
	}
	return nil
}

func sameKind(x, y model.LSP) bool {
	return min(x.A, x.B) == min(y.A, y.B) && max(x.A, x.B) == max(y.A, y.B) && x.Class == y.Class
}

// lastIsPeak reports whether the last year has every LSP, at its largest.
func (p *planner) lastIsPeak() bool {
	last, sizes := len(p.years)-1, map[string]float64{}
	for _, lsp := range p.years[last].LSPs {
		sizes[lsp.ID] = lsp.Gbps
	}
	return !slices.ContainsFunc(p.peaks[last], func(lsp model.LSP) bool { return sizes[lsp.ID] < lsp.Gbps })
}
