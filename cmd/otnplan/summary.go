package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// summary prints what a planner wants to know first.
func (c *console) summary(verified digest.Plan) {
	plan, audit := verified.Plan, verified.Audit
	in := plan.Instance
	if plan.Purchase != nil {
		c.purchaseLines(verified)
	}
	c.networkLine(in)
	c.field("plan", "scheme %s", digest.Policy(plan.Policy))
	c.costLines(verified)
	c.field("lightpaths", "%s", verified.Roles())
	if audit.Band > 0 {
		c.opticsLines(verified)
	}
	if len(in.Links) > 0 {
		e := argmax(audit.Links, func(use model.LinkUse) int { return use.Wavelengths })
		v := argmax(audit.Nodes, func(use model.NodeUse) int { return use.IPInterfaces })
		c.field("busiest", "link %s with %s; router %s with %s", in.Links[e].Name(), text.Count(audit.Links[e].Wavelengths, "wavelength"),
			in.Nodes[v].ID, text.Count(audit.Nodes[v].IPInterfaces, "interface"))
	}
	c.delayLines(verified)
	c.failureLines(verified)
	quality := digest.Quality(plan)
	if quality != "" && plan.Purchase == nil {
		c.field("quality", "%s", quality)
	}
	if plan.Run != nil {
		c.runLines(plan.Run)
	}
}

func (c *console) purchaseLines(plan digest.Plan) {
	c.field("purchase", "%s; %s", text.Number(*plan.Purchase), digest.PurchaseQuality(plan.Plan))
	c.field("to buy", "%s", plan.PurchaseParts())
	if len(plan.ToRent()) > 0 {
		c.field("to rent", "%s", text.List(plan.ToRent(), 6))
	}
	empty := ""
	if len(plan.Empty()) > 0 {
		empty = fmt.Sprintf("; %d left empty: %s", len(plan.Empty()), text.List(plan.Empty(), 6))
	}
	c.field("installed", "%s, worth %s%s", text.Count(len(plan.Instance.Installed), "lightpath"), text.Number(plan.Audit.Installed.Cost.Total), empty)
}

func (c *console) networkLine(in *model.Instance) {
	c.field("network", "%s: %s", cmp.Or(in.Name, "unnamed"), digest.Network(in))
}

func argmax[T any](list []T, size func(T) int) int {
	best := 0
	for i, x := range list {
		if size(x) > size(list[best]) {
			best = i
		}
	}
	return best
}

func (c *console) costLines(plan digest.Plan) {
	parts, cost := plan.Audit.Parts, plan.Cost
	optical := fmt.Sprintf("wavelengths %s (%d)", text.Number(parts.Optical), cost.Wavelengths)
	if plan.Instance.Optics != nil {
		optical = fmt.Sprintf("channels %s (%d) + spectrum %s", text.Number(parts.Optical), cost.Channels, text.Number(parts.Spectrum))
	}
	if cost.Rent > 0 {
		optical += fmt.Sprintf(" + rent %s (%s)", text.Number(cost.Rent), text.Count(len(plan.Rented()), "link"))
	}
	c.field("cost", "%s = transit %s (%s Gbps) + lightpaths %s (%d) + %s", text.Number(cost.Total),
		text.Number(parts.Transit), text.Number(cost.TransitGbps), text.Number(parts.Lightpaths), cost.Lightpaths, optical)
}

func (c *console) opticsLines(plan digest.Plan) {
	links := plan.Audit.Links
	fullest := argmax(links, func(use model.LinkUse) int { return use.Slots })
	c.field("rates", "%s; %s", plan.RateMix(), text.Count(plan.Regenerators(), "regenerator"))
	c.field("spectrum", "highest slot %d of 0-%d; fullest link %s with %s", plan.Audit.Band-1, plan.Instance.Optics.Slots-1,
		plan.Instance.Links[fullest].Name(), text.Count(links[fullest].Slots, "slot"))
	thinnest, found := plan.Thinnest()
	if found {
		nodes := plan.Instance.Nodes
		c.field("signal", "the thinnest margin is %.2f dB beyond the %s dB that is kept: %s from %s to %s, with a GSNR of %.2f dB", digest.Decibels(thinnest.SpareDB),
			text.Number(plan.Instance.Optics.MarginDB), plan.Owner(thinnest), nodes[thinnest.From].ID, nodes[thinnest.To].ID, digest.Decibels(thinnest.GSNRdB))
	}
}

func (c *console) delayLines(plan digest.Plan) {
	s, known := digest.SumUp(plan.Instance, plan.Audit.Delays())
	if !known {
		return
	}
	c.field("delay", "mean %s ms, longest %s", text.Number(s.MeanMs), s.Longest)
	c.field("", "above the shortest path: mean %s ms, most %s", text.Number(s.MeanExtraMs), s.Furthest)
	if plan.Audit.Replayed > 0 {
		c.field("", "worst after a failure: %s", s.Worst)
	}
}

func (c *console) failureLines(verified digest.Plan) {
	plan, audit, unprotected := verified.Plan, verified.Audit, verified.Unprotected()
	switch exposed := plan.ExposedLSPs(); {
	case audit.Replayed == 0:
		c.field("failures", "none replayed: scheme %s gives no protection", plan.Scheme)
	case len(exposed) > 0:
		worst := slices.Clone(plan.Exposed)
		slices.SortStableFunc(worst, func(x, y model.Exposure) int { return len(y.LSPs) - len(x.LSPs) })
		var names []string
		for _, x := range worst {
			names = append(names, fmt.Sprintf("%s (%s)", x.Failure, text.Count(len(x.LSPs), "LSP")))
		}
		c.field("failures", "%d replayed; NOT FULLY PROTECTED: %d of %d LSPs are lost on at least one", audit.Replayed, len(exposed), len(plan.Instance.LSPs))
		c.field("exposed to", "%s", text.List(names, 4))
	case len(plan.Unserved) > 0:
		c.field("failures", "%d replayed; NOT FULLY PROTECTED: only the LSPs that have a route survive them", audit.Replayed)
	case unprotected > 0:
		c.field("failures", "%d replayed, all survived by every protected LSP", audit.Replayed)
	default:
		c.field("failures", "%d replayed, all survived", audit.Replayed)
	}
	if unprotected > 0 {
		c.field("unprotected", "%d of %d LSPs, by their class", unprotected, len(plan.Instance.LSPs))
	}
	if len(plan.Unserved) > 0 {
		c.field("UNSERVED", "%s with no path at all: %s", text.Count(len(plan.Unserved), "LSP"), text.List(plan.Unserved, 4))
	}
}

func (c *console) runLines(run *model.Run) {
	for _, s := range run.Stages {
		line := fmt.Sprintf("%s: %d rows, %d columns, %s, gap %.2f%%", s.Name, s.Rows, s.Columns, text.Count(s.Nodes, "node"),
			100*max(0, s.Objective-s.Bound)/max(s.Objective, 1e-9))
		if s.Seconds > 0 {
			line += fmt.Sprintf(", %.2fs", s.Seconds)
		}
		c.field("stage", "%s", line)
	}
	for _, note := range run.Notes {
		c.field("note", "%s", note)
	}
	work := run.Method
	if run.Generations > 0 {
		work += ", " + text.Count(run.Generations, "generation")
	}
	if run.Nodes > 0 {
		work += ", " + text.Count(run.Nodes, "node")
	}
	if run.Seconds > 0 {
		work += fmt.Sprintf(", %.1fs", run.Seconds)
	}
	c.field("stopped", "%s (%s)", run.Stop, work)
}
