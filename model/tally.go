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

// pairs adds up the odds of every two.
func (p parts) pairs() float64 { return (p.sum*p.sum - p.squares) / 2 }

// beyondTwo is the probability that three or more have failed.
func (p parts) beyondTwo() float64 {
	return max(0, -math.Expm1(-p.logAll)-p.none()*(p.sum+p.pairs()))
}

// tally adds up the odds of the states in which each LSP is down.
type tally struct {
	*scene
	odds   []float64
	all    parts
	things []event // those that can fail
	// paired counts the first things, among which every two have been replayed.
	paired int
	// touches holds, per thing, the LSPs that have a lightpath which it can hit. No other thing can take one down.
	touches  [][]uint64
	accounts []account
	outages  []Outage
	met      *marks // over things
}

// hazards holds the things that touch an LSP, and those of them that touch its working route.
type hazards struct{ own, working parts }

// account is that of one LSP.
type account struct {
	hazards
	// singles and pairs add up the odds of the failures of its own things that take it down.
	singles, pairs float64
	contended      float64
}

func newTally(a *Audit, odds []float64) *tally {
	t := &tally{scene: newScene(a), odds: odds, touches: make([][]uint64, len(odds)), accounts: make([]account, len(a.flows)), met: newMarks(len(odds))}
	for ev, x := range odds {
		if x > 0 {
			t.things, t.touches[ev] = append(t.things, event(ev)), make([]uint64, (len(a.flows)+63)/64)
			t.all.add(x)
		}
	}
	for i := range a.flows {
		t.accounts[i].hazards = t.hazardsOf(i, func(ev event) bool {
			t.touches[ev][i/64] |= 1 << (i % 64)
			return true
		})
	}
	return t
}

// hazardsOf offers each thing that touches LSP i once, and adds up those that are taken.
func (t *tally) hazardsOf(i int, take func(event) bool) (h hazards) {
	t.met.clear()
	touch := func(c *lightpath, path []event) {
		for _, things := range [2][]event{path, {t.net.routerEvent(c.a), t.net.routerEvent(c.b)}} {
			for _, ev := range things {
				if t.odds[ev] > 0 && t.met.add(int(ev)) && take(ev) {
					h.own.add(t.odds[ev])
				}
			}
		}
	}
	f := &t.flows[i]
	for _, lp := range f.working {
		touch(&t.lightpaths[lp], t.lightpaths[lp].onRoute)
	}
	h.working = h.own
	for _, lp := range slices.Concat(f.working, f.protection) {
		touch(&t.lightpaths[lp], t.lightpaths[lp].onRoute)
		touch(&t.lightpaths[lp], t.lightpaths[lp].onProtection)
	}
	return h
}

func (t *tally) owns(i int, ev event) bool { return t.touches[ev][i/64]>>(i%64)&1 == 1 }

// states counts the single and double failures, and replayed those that are done.
func (t *tally) states() int   { return len(t.things) * (len(t.things) + 1) / 2 }
func (t *tally) replayed() int { return len(t.things) + t.paired*(t.paired-1)/2 }

func (t *tally) replaySingles() {
	for _, thing := range t.things {
		t.apply([]event{thing}, false)
		for _, i := range slices.Concat(t.out.Lost, t.out.Exempt) {
			t.accounts[i].singles += t.odds[thing]
		}
	}
}

// replayPairs fails the next thing with each before it. It reports false if ctx ends first.
// What it has booked by then stays true, and the rest counts as skipped.
func (t *tally) replayPairs(ctx context.Context) bool {
	for _, earlier := range t.things[:t.paired] {
		if ctx.Err() != nil {
			return false
		}
		t.replayPair(earlier, t.things[t.paired])
	}
	t.paired++
	return true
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
	var paired parts
	for _, ev := range t.things[:t.paired] {
		paired.add(t.odds[ev])
	}
	r := &Availability{LSPs: make([]Interval, len(t.flows)), Replayed: t.replayed(), Skipped: t.states() - t.replayed()}
	r.Beyond = t.all.beyondTwo() + t.all.none()*skipped(t.all, paired)
	r.Pairs = append([]Outage{}, t.outages...)
	for k, o := range r.Pairs {
		r.Pairs[k].LostGbps, r.Pairs[k].ContendedGbps = tidy(o.LostGbps), tidy(o.ContendedGbps)
	}
	var down Interval
	total := 0.0
	for i, lsp := range t.net.LSPs {
		if len(t.flows[i].working) > 0 {
			r.LSPs[i] = t.interval(i, paired)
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

// skipped adds up the odds of every two of some things, but for those two that are both among the paired ones.
func skipped(things, paired parts) float64 { return max(0, things.pairs()-paired.pairs()) }

// interval bounds an LSP's availability. Whether it has a route depends on its own things alone, so only the states of those
// that were not replayed are in doubt. If it can lose a contest for capacity, so are all others in which its working route is hit.
func (t *tally) interval(i int, allPaired parts) Interval {
	account, f := &t.accounts[i], &t.flows[i]
	paired := account.hazards
	if t.paired < len(t.things) {
		paired = t.hazardsOf(i, func(ev event) bool { return ev < t.things[t.paired] })
	}
	down := account.own.none() * (account.singles + account.pairs)
	most := down + account.own.beyondTwo() + account.own.none()*skipped(account.own, paired.own)
	if t.canContend() && (len(f.protection) > 0 || t.lightpaths[f.working[0]].protected()) {
		others, elsewhere := t.all.without(account.own), t.all.without(account.working)
		replayed := account.singles*(1+others.sum) + account.pairs + account.contended
		inDoubt := skipped(t.all, allPaired) - skipped(elsewhere, allPaired.without(paired.working))
		most = max(most, t.all.none()*(replayed+inDoubt)+t.all.beyondTwo()-account.working.none()*elsewhere.beyondTwo())
	}
	return Interval{Low: max(0, 1-most), High: max(0, 1-down)}
}
