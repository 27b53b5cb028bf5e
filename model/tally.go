package model

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// parts sums up the odds of some things that fail independently.
type parts struct {
	// logAll is minus the logarithm of the probability that none has failed.
	logAll, sum, squares float64
}

func (p *parts) add(odds float64) {
	p.logAll += math.Log1p(odds)
	p.sum += odds
	p.squares += odds * odds
}

func (p parts) without(q parts) parts {
	return parts{p.logAll - q.logAll, p.sum - q.sum, p.squares - q.squares}
}

// none is the probability that none has failed. That of any one state is this times the odds of its failures.
func (p parts) none() float64 { return math.Exp(-p.logAll) }

// beyondTwo is the probability that three or more have failed.
func (p parts) beyondTwo() float64 {
	return max(0, -math.Expm1(-p.logAll)-p.none()*(p.sum+(p.sum*p.sum-p.squares)/2))
}

// tally adds up the odds of the states in which each LSP is down.
type tally struct {
	*scene
	odds   []float64
	all    parts
	things []event // those that can fail
	// touches holds, per thing, the LSPs that have a lightpath which it can hit. No other thing can take one down.
	touches  [][]uint64
	accounts []account
	outages  []Outage
}

// account is that of one LSP.
type account struct {
	// own holds the things that touch it, and working those that touch its working route.
	own, working parts
	// singles and pairs add up the odds of the failures of its own things that take it down.
	singles, pairs float64
	contended      float64
}

func newTally(a *Audit, odds []float64) *tally {
	t := &tally{scene: newScene(a), odds: odds, touches: make([][]uint64, len(odds)), accounts: make([]account, len(a.flows))}
	for ev, x := range odds {
		if x > 0 {
			t.things, t.touches[ev] = append(t.things, event(ev)), make([]uint64, (len(a.flows)+63)/64)
			t.all.add(x)
		}
	}
	for i, f := range a.flows {
		account := &t.accounts[i]
		for _, lp := range f.working {
			t.touch(i, lp, t.lightpaths[lp].onRoute)
		}
		account.working = account.own
		for _, lp := range slices.Concat(f.working, f.protection) {
			t.touch(i, lp, slices.Concat(t.lightpaths[lp].onRoute, t.lightpaths[lp].onProtection))
		}
	}
	return t
}

// touch makes some things, and the routers of a lightpath, an LSP's own.
func (t *tally) touch(i, lp int, things []event) {
	c := &t.lightpaths[lp]
	for _, ev := range append(slices.Clip(things), t.net.routerEvent(c.a), t.net.routerEvent(c.b)) {
		if t.odds[ev] > 0 && !t.owns(i, ev) {
			t.touches[ev][i/64] |= 1 << (i % 64)
			t.accounts[i].own.add(t.odds[ev])
		}
	}
}

func (t *tally) owns(i int, ev event) bool { return t.touches[ev][i/64]>>(i%64)&1 == 1 }

func (t *tally) replay(ctx context.Context) error {
	for k, first := range t.things {
		t.apply([]event{first}, false)
		for _, i := range slices.Concat(t.out.Lost, t.out.Exempt) {
			t.accounts[i].singles += t.odds[first]
		}
		for _, second := range t.things[:k] {
			if err := ctx.Err(); err != nil {
				return err
			}
			t.replayPair(second, first)
		}
	}
	return nil
}

func (t *tally) replayPair(x, y event) {
	t.apply([]event{x, y}, false)
	odds := t.odds[x] * t.odds[y]
	outage := Outage{Probability: t.all.none() * odds}
	for _, down := range [2][]int{t.out.Lost, t.out.Exempt} {
		for _, i := range down {
			outage.LostGbps += t.net.LSPs[i].Gbps
			if t.owns(i, x) && t.owns(i, y) {
				t.accounts[i].pairs += odds
			}
		}
	}
	for _, i := range t.out.Contended {
		outage.ContendedGbps += t.net.LSPs[i].Gbps
		t.accounts[i].contended += odds
	}
	at, _ := slices.BinarySearchFunc(t.outages, outage, worse)
	if at < worstPairs && outage.LostGbps+outage.ContendedGbps > 0 {
		outage.Failures = []Failure{t.failure(x), t.failure(y)}
		t.outages = slices.Insert(t.outages, at, outage)
		t.outages = t.outages[:min(len(t.outages), worstPairs)]
	}
}

// worse orders outages by the traffic that is at risk, and then by how likely they are.
func worse(x, y Outage) int {
	atRisk := func(o Outage) float64 { return math.Round((o.LostGbps + o.ContendedGbps) * 1e6) }
	return cmp.Or(cmp.Compare(atRisk(y), atRisk(x)), cmp.Compare(y.Probability, x.Probability))
}

func (t *tally) result() *Availability {
	count := len(t.things)
	r := &Availability{LSPs: make([]Interval, len(t.flows)), Replayed: count * (count + 1) / 2, Beyond: t.all.beyondTwo()}
	r.Pairs = append([]Outage{}, t.outages...)
	for k, o := range r.Pairs {
		r.Pairs[k].LostGbps, r.Pairs[k].ContendedGbps = tidy(o.LostGbps), tidy(o.ContendedGbps)
	}
	var down Interval
	total := 0.0
	for i, lsp := range t.net.LSPs {
		if len(t.flows[i].working) > 0 {
			r.LSPs[i] = t.interval(i)
		}
		down.Low += lsp.Gbps * (1 - r.LSPs[i].High)
		down.High += lsp.Gbps * (1 - r.LSPs[i].Low)
		total += lsp.Gbps
	}
	r.Mean = Interval{1, 1}
	if total > 0 {
		r.Mean = Interval{Low: max(0, 1-down.High/total), High: max(0, 1-down.Low/total)}
	}
	return r
}

// interval bounds an LSP's availability. Whether it has a route depends on its own things alone, so only three of
// those at once are in doubt. If it can lose a contest for capacity, so are any three of which one hits its working route.
func (t *tally) interval(i int) Interval {
	account, f := &t.accounts[i], &t.flows[i]
	down := account.own.none() * (account.singles + account.pairs)
	most := down + account.own.beyondTwo()
	if t.canContend() && (len(f.protection) > 0 || t.lightpaths[f.working[0]].protected()) {
		others, elsewhere := t.all.without(account.own), t.all.without(account.working)
		replayed := t.all.none() * (account.singles*(1+others.sum) + account.pairs + account.contended)
		most = max(most, replayed+t.all.beyondTwo()-account.working.none()*elsewhere.beyondTwo())
	}
	return Interval{Low: max(0, 1-most), High: max(0, 1-down)}
}
