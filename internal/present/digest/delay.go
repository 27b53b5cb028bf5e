package digest

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// DelaySummary holds the mean delay of a plan's LSPs, by their traffic, and the LSPs with the most.
type DelaySummary struct {
	MeanMs, MeanExtraMs float64
	// Longest, Furthest and Worst have the most normal delay, the most above the shortest path, and the most after a failure.
	Longest, Furthest, Worst Record
}

// Record is an LSP with a delay.
type Record struct {
	ID string
	Ms float64
}

func (r Record) String() string { return fmt.Sprintf("%s ms (%s)", text.Number(r.Ms), r.ID) }

func (r *Record) offer(id string, ms float64) {
	if ms > r.Ms || r.ID == "" {
		*r = Record{id, ms}
	}
}

// SumUp reports false if lengths are not known, or if no LSP has a route.
func SumUp(in *model.Instance, delays []model.Delay) (s DelaySummary, known bool) {
	gbps := 0.0
	for i, d := range delays {
		lsp := in.LSPs[i]
		if d.NormalMs == 0 {
			continue
		}
		gbps += lsp.Gbps
		s.MeanMs += lsp.Gbps * d.NormalMs
		s.MeanExtraMs += lsp.Gbps * d.ExtraMs()
		s.Longest.offer(lsp.ID, d.NormalMs)
		s.Furthest.offer(lsp.ID, d.ExtraMs())
		s.Worst.offer(lsp.ID, d.WorstMs)
	}
	if gbps == 0 {
		return s, false
	}
	s.MeanMs, s.MeanExtraMs = s.MeanMs/gbps, s.MeanExtraMs/gbps
	return s, true
}

// Unprotected counts the LSPs whose class leaves them so, under a scheme that protects the others.
func (p Plan) Unprotected() (count int) {
	classes := p.unprotectedClasses()
	for _, lsp := range p.Instance.LSPs {
		if classes[lsp.Class] && p.Audit.Replayed > 0 {
			count++
		}
	}
	return count
}

func (p Plan) unprotectedClasses() map[string]bool {
	classes := map[string]bool{}
	for _, class := range p.Instance.Classes {
		classes[class.ID] = class.Unprotected
	}
	return classes
}
