package model

import (
	"math"
	"slices"

	"github.com/otnplan/otnplan/internal/group"
)

// Delay is that of one LSP, one way. It is zero for an LSP without a route.
type Delay struct {
	// NormalMs is with nothing failed. WorstMs is the most, with nothing failed or after a single failure that it survives.
	NormalMs float64 `json:"normal_ms"`
	WorstMs  float64 `json:"worst_ms"`
	// ShortestMs is that of the shortest fibre path between its ends.
	ShortestMs float64 `json:"shortest_ms"`
}

// ExtraMs returns what the working route adds to the shortest path.
func (d Delay) ExtraMs() float64 { return max(0, d.NormalMs-d.ShortestMs) }

// Delays returns one for each LSP of the instance, or nil unless every link has a length.
func (a *Audit) Delays() []Delay {
	if a == nil || a.net == nil || !a.net.HasLengths() {
		return nil
	}
	return a.delays(func(int) bool { return true })
}

// delays leaves zero those of the LSPs that are not wanted.
func (a *Audit) delays(wanted func(i int) bool) []Delay {
	var lsps []int
	for i, f := range a.flows {
		if len(f.working) > 0 && wanted(i) {
			lsps = append(lsps, i)
		}
	}
	lengths := make([]float64, len(a.net.Links))
	for e, link := range a.net.Links {
		lengths[e] = link.Km
	}
	events := int(a.net.routerEvent(0))
	delays, t := make([]Delay, len(a.flows)), timer{audit: a, seen: newMarks(events), fatal: newMarks(events), detour: make([]float64, events)}
	for _, fromOne := range group.By(lsps, func(i int) int { return a.flows[i].a }) {
		shortest := a.net.graph.Distances(a.flows[fromOne[0]].a, lengths)
		for _, i := range fromOne {
			f := &a.flows[i]
			delays[i] = Delay{NormalMs: ms(a.chainKm(f.working, nil)), WorstMs: ms(t.worstKm(f)), ShortestMs: ms(shortest[f.b])}
		}
	}
	return delays
}

// ms converts a length, and drops the noise of its sum.
func ms(km float64) float64 { return math.Round(km*MsPerKm*1e9) / 1e9 }

// chainKm returns the length of a route while some lightpaths are switched. A nil test switches none.
func (a *Audit) chainKm(chain []int, switched func(lp int) bool) (km float64) {
	for _, lp := range chain {
		if switched != nil && switched(lp) {
			km += a.lightpaths[lp].backupKm
		} else {
			km += a.lightpaths[lp].km
		}
	}
	return km
}

// DelayAfter returns the delay of the instance's LSP i in an outcome of Replay or ReplayAll.
// It reports false if that LSP is down, or if lengths are not known.
func (a *Audit) DelayAfter(i int, o Outcome) (delayMs float64, ok bool) {
	has := func(sorted []int, x int) bool {
		_, found := slices.BinarySearch(sorted, x)
		return found
	}
	if a == nil || i < 0 || i >= len(a.flows) || !a.hasLengths || has(o.Lost, i) || has(o.Exempt, i) || len(a.flows[i].working) == 0 {
		return 0, false
	}
	chain := a.flows[i].working
	if has(o.Rerouted, i) {
		chain = a.flows[i].protection
	}
	return ms(a.chainKm(chain, func(lp int) bool { return has(o.Switched, lp) })), true
}

// timer finds the worst delay of one LSP after another.
type timer struct {
	audit *Audit
	// seen holds the failures that touch the working route, and fatal those of them that take it down.
	seen, fatal *marks
	touched     []event
	// detour is what each adds by switching lightpaths.
	detour []float64
}

func (t *timer) worstKm(f *flow) float64 {
	a := t.audit
	normal := a.chainKm(f.working, nil)
	worst := normal
	t.seen.clear()
	t.fatal.clear()
	t.touched = t.touched[:0]
	if len(f.protection) > 0 { // a router or an interface takes the working route down, and switches nothing
		worst = max(worst, a.chainKm(f.protection, nil))
	}
	for _, lp := range f.working {
		c := &a.lightpaths[lp]
		if c.protected() {
			worst = max(worst, normal+c.backupKm-c.km) // its interface fails
			t.note(c)
		}
	}
	for _, ev := range t.touched {
		switch {
		case ev == event(f.a) || ev == event(f.b):
		case !t.fatal.has(int(ev)):
			worst = max(worst, normal+t.detour[ev])
		case !slices.ContainsFunc(f.protection, func(lp int) bool { return a.lightpaths[lp].diesOn(ev) }):
			worst = max(worst, a.chainKm(f.protection, func(lp int) bool { return a.lightpaths[lp].switchesOn(ev) }))
		}
	}
	return worst
}

// note records what each failure on a protected lightpath does to it.
func (t *timer) note(c *lightpath) {
	for _, ev := range c.onRoute {
		if t.seen.add(int(ev)) {
			t.touched, t.detour[ev] = append(t.touched, ev), 0
		}
		t.detour[ev] += c.backupKm - c.km
		if c.diesOn(ev) {
			t.fatal.add(int(ev))
		}
	}
}

// diesOn reports whether the failure of a node, a link or a group takes the lightpath down.
func (c *lightpath) diesOn(ev event) bool {
	_, hit := slices.BinarySearch(c.onRoute, ev)
	_, alsoCut := slices.BinarySearch(c.onProtection, ev)
	return hit && (alsoCut || !c.protected())
}
