package model

import (
	"errors"
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// Outcome is what one failure does to a plan. It holds positions in the plan's
// Lightpaths and in the instance's LSPs.
type Outcome struct {
	// Switched lightpaths now run on their protection lightpaths. Down ones are out of service.
	Switched, Down []int
	// Restored LSPs stay on their working route thanks to a switched lightpath.
	Restored []int
	// Rerouted LSPs move to their protection route.
	Rerouted []int
	// Lost LSPs have no route left.
	Lost []int
	// Exempt LSPs end at the failed node.
	Exempt []int
	// Contended LSPs are among the Restored and the Rerouted, but depend on pooled or shared
	// capacity that cannot serve all who call on it. That takes several failures at once.
	Contended []int
}

// emptied returns an outcome with no entries, in the same memory.
func (o *Outcome) emptied() Outcome {
	return Outcome{o.Switched[:0], o.Down[:0], o.Restored[:0], o.Rerouted[:0], o.Lost[:0], o.Exempt[:0], o.Contended[:0]}
}

func (o *Outcome) sort() {
	for _, list := range [][]int{o.Switched, o.Down, o.Restored, o.Rerouted, o.Lost, o.Exempt, o.Contended} {
		slices.Sort(list)
	}
}

var errNoAudit = errors.New("there is no audit: it comes from Verify")

// Replay applies one failure. It is the replay that Verify runs, and is safe
// for concurrent use.
func (a *Audit) Replay(f Failure) (Outcome, error) {
	return a.ReplayAll(f)
}

// ReplayAll applies several failures at once. It is safe for concurrent use.
func (a *Audit) ReplayAll(failures ...Failure) (Outcome, error) {
	if a == nil || a.net == nil {
		return Outcome{}, errNoAudit
	}
	var events []event
	for _, f := range failures {
		ev, err := a.event(f)
		if err != nil {
			return Outcome{}, err
		}
		events = append(events, ev)
	}
	s := newScene(a)
	s.apply(events, true)
	s.out.sort()
	return s.out, nil
}

func (a *Audit) indexHits() {
	n := a.net
	a.hit = make([][]int32, n.interfaceEvent(len(a.lightpaths)))
	for lp, c := range a.lightpaths {
		for _, list := range [][]event{c.onRoute, {n.routerEvent(c.a), n.routerEvent(c.b), n.interfaceEvent(lp)}} {
			for _, ev := range list {
				a.hit[ev] = append(a.hit[ev], int32(lp))
			}
		}
	}
}

// replayEach replays every failure, and sizes spare capacity for the worst ones.
func (a *Audit) replayEach() error {
	a.indexHits()
	if !a.rules.Survivable() {
		return nil
	}
	s := newScene(a)
	demand := spareDemand{audit: a, onLink: make([]int, len(a.Links)), onSpare: make([]load.Units, len(a.lightpaths))}
	out := &s.out
	for ev := range event(len(a.hit)) {
		if !a.net.happens(ev) {
			continue
		}
		s.apply([]event{ev}, false)
		a.Replayed++
		demand.measure(ev, out)
		out.Lost = slices.DeleteFunc(out.Lost, func(i int) bool { return a.flows[i].unprotected })
		if len(out.Lost) == 0 {
			continue
		}
		slices.Sort(out.Lost)
		exposure := Exposure{Failure: a.failure(ev)}
		for _, i := range out.Lost {
			if !a.allowance.permits(a.flows[i].a, a.flows[i].b, ev) {
				return invalid("LSP %q is lost on the failure of %s", a.net.LSPs[i].ID, exposure.Failure)
			}
			exposure.LSPs = append(exposure.LSPs, a.net.LSPs[i].ID)
		}
		a.exposed = append(a.exposed, exposure)
	}
	return nil
}

// spareDemand adds up what one failure asks of links and of spare lightpaths.
// In a best-effort plan it counts the claims that the failure itself defeats
// too, since a head end cannot know that before it switches.
type spareDemand struct {
	audit         *Audit
	onLink        []int
	onSpare       []load.Units
	links, spares []int // where the two are not zero
}

func (d *spareDemand) claim(edges []int) {
	for _, e := range edges {
		if d.onLink[e]++; d.onLink[e] == 1 {
			d.links = append(d.links, e)
		}
	}
}

func (d *spareDemand) measure(ev event, out *Outcome) {
	a := d.audit
	shared, node := a.plan.Sharing == Shared, a.net.failedNode(ev)
	if !shared && !a.rules.Pool {
		return
	}
	for _, lp := range a.hit[ev] {
		if c := &a.lightpaths[lp]; c.a != node && c.b != node {
			d.claim(c.backup.Edges)
		}
	}
	for _, e := range d.links {
		if shared {
			a.Links[e].Protection = max(a.Links[e].Protection, d.onLink[e])
		}
	}
	for _, moved := range [][]int{out.Rerouted, out.Lost} {
		for _, i := range moved {
			for _, lp := range a.flows[i].protection {
				if d.onSpare[lp] == 0 {
					d.spares = append(d.spares, lp)
				}
				d.onSpare[lp] = addLoad(d.onSpare[lp], a.flows[i].bandwidth)
			}
		}
	}
	for _, lp := range d.spares {
		c := &a.lightpaths[lp]
		if a.rules.Pool {
			d.claim(c.route.Edges)
		}
		if a.net.Optics != nil && a.rules.Pool {
			c.calledOn = append(c.calledOn, ev)
		}
		c.reserved, d.onSpare[lp] = max(c.reserved, d.onSpare[lp]), 0
	}
	for _, e := range d.links {
		if a.rules.Pool {
			a.Links[e].Clash = max(a.Links[e].Clash, d.onLink[e])
		}
		d.onLink[e] = 0
	}
	d.links, d.spares = d.links[:0], d.spares[:0]
}
