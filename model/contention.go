package model

import (
	"slices"

	"github.com/otnplan/otnplan/internal/load"
)

// contest holds what a scene needs to find where pooled or shared capacity runs out.
// Only a path that is whole, and that an LSP which is up can use, makes a claim.
type contest struct {
	// called holds the spare lightpaths onto which LSPs have moved, and moved their traffic.
	called []int
	moved  []load.Units
	// claims holds, per link, the paths that need pooled or shared spectrum there.
	claims  [][]claim
	claimed []int
	// short holds the lightpaths that may not get what they need, and listed the LSPs that depend on one.
	short, listed *marks
	shorts        []int
	// channelsOf is per lightpath, with optics.
	channelsOf [][]ChannelUse
}

// claim is a lightpath's need of a link. With optics it is for some slots.
type claim struct{ lightpath, slot, slots int }

func (c claim) end() int { return c.slot + c.slots }

func newContest(a *Audit) *contest {
	count := len(a.lightpaths)
	c := &contest{
		moved: make([]load.Units, count), claims: make([][]claim, len(a.Links)),
		short: newMarks(count), listed: newMarks(len(a.flows)), channelsOf: make([][]ChannelUse, count),
	}
	for _, channel := range a.Channels {
		c.channelsOf[channel.Lightpath] = append(c.channelsOf[channel.Lightpath], channel)
	}
	return c
}

// canContend reports whether spare capacity is sized for single failures only.
func (a *Audit) canContend() bool {
	return a.rules.Survivable() && (a.rules.Pool || a.plan.Sharing == Shared)
}

func (s *scene) findContended() {
	s.short.clear()
	s.listed.clear()
	s.called, s.claimed, s.shorts = s.called[:0], s.claimed[:0], s.shorts[:0]
	s.callSpares()
	for _, lp := range s.out.Switched {
		if s.lightpaths[lp].role == Working || s.moved[lp] > 0 {
			s.claim(lp, true)
		}
	}
	for _, lp := range s.called {
		if s.rules.Pool {
			s.claim(lp, false)
		}
		if s.moved[lp] > s.lightpaths[lp].free {
			s.starve(lp)
		}
		s.moved[lp] = 0
	}
	for _, e := range s.claimed {
		s.settle(e)
		s.claims[e] = s.claims[e][:0]
	}
	for _, lp := range s.shorts {
		s.listClients(lp)
	}
}

func (s *scene) callSpares() {
	for _, i := range s.out.Rerouted {
		for _, lp := range s.flows[i].protection {
			if s.moved[lp] == 0 {
				s.called = append(s.called, lp)
			}
			s.moved[lp] = addLoad(s.moved[lp], s.flows[i].bandwidth)
		}
	}
}

// claim enters the needs of a lightpath's protection lightpath, or of its route.
func (s *scene) claim(lp int, protection bool) {
	add := func(links []int, c claim) {
		for _, e := range links {
			if len(s.claims[e]) == 0 {
				s.claimed = append(s.claimed, e)
			}
			s.claims[e] = append(s.claims[e], c)
		}
	}
	switch {
	case s.net.Optics != nil:
		for _, channel := range s.channelsOf[lp] {
			if channel.Protection == protection {
				add(channel.Links, claim{lp, channel.Slot, channel.Slots})
			}
		}
	case protection:
		add(s.lightpaths[lp].backup.Edges, claim{lightpath: lp})
	default:
		add(s.lightpaths[lp].route.Edges, claim{lightpath: lp})
	}
}

// settle starves the claims on a link that overlap or, without optics, all of them if it has too few wavelengths.
func (s *scene) settle(e int) {
	claims, use := s.claims[e], s.Links[e]
	if s.net.Optics != nil {
		s.starveOverlaps(claims)
		return
	}
	wavelengths := use.Protection
	if s.rules.Pool {
		wavelengths = use.Wavelengths - use.Working
	}
	for i := 0; len(claims) > wavelengths && i < len(claims); i++ {
		s.starve(claims[i].lightpath)
	}
}

// starveOverlaps sweeps up the band. A claim overlaps an earlier one if it overlaps that which reaches highest.
func (s *scene) starveOverlaps(claims []claim) {
	slices.SortFunc(claims, func(x, y claim) int { return x.slot - y.slot })
	highest := claims[0]
	for _, c := range claims[1:] {
		if c.slot < highest.end() {
			s.starve(c.lightpath)
			s.starve(highest.lightpath)
		}
		if c.end() > highest.end() {
			highest = c
		}
	}
}

func (s *scene) starve(lp int) {
	if s.short.add(lp) {
		s.shorts = append(s.shorts, lp)
	}
}

// listClients lists the LSPs that are up and depend on a lightpath that is short. On a mixed one, working routes keep their capacity.
func (s *scene) listClients(lp int) {
	c := &s.lightpaths[lp]
	onWorking, clients := c.role == Working, c.protects
	if onWorking {
		clients = c.carried
	}
	for _, client := range clients {
		f := &s.flows[client]
		inUse := onWorking != slices.ContainsFunc(f.working, s.down.has)
		isUp := !s.fails(f.a) && !s.fails(f.b) && (onWorking || !slices.ContainsFunc(f.protection, s.down.has))
		if inUse && isUp && s.listed.add(int(client)) {
			s.out.Contended = append(s.out.Contended, int(client))
		}
	}
}
