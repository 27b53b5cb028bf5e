package model

import "slices"

// scene replays one set of failures after another.
type scene struct {
	*Audit
	out    Outcome
	events []event
	failed []int // the nodes whose router or OXC is among them
	// hit holds the lightpaths whose route is cut. Each of them is down or switched.
	hit, down *marks
	seen      *marks // over LSPs
	*contest         // made when several failures first meet
}

func newScene(a *Audit) *scene {
	count := len(a.lightpaths)
	return &scene{Audit: a, hit: newMarks(count), down: newMarks(count), seen: newMarks(len(a.flows))}
}

// apply fills out. Without full it leaves out the Restored LSPs, which are most.
func (s *scene) apply(events []event, full bool) {
	s.out = s.out.emptied()
	s.events, s.failed = append(s.events[:0], events...), s.failed[:0]
	for _, ev := range events {
		s.failed = append(s.failed, s.net.failedNode(ev))
	}
	s.hit.clear()
	s.down.clear()
	s.seen.clear()
	for _, ev := range events {
		for _, lp := range s.Audit.hit[ev] {
			if s.hit.add(int(lp)) {
				s.strike(int(lp))
			}
		}
	}
	for _, lp := range s.out.Down {
		s.moveClients(lp)
	}
	for i := 0; full && i < len(s.out.Switched); i++ {
		s.moveClients(s.out.Switched[i])
	}
	if len(events) > 1 && s.canContend() {
		if s.contest == nil {
			s.contest = newContest(s.Audit)
		}
		s.findContended()
	}
}

// strike switches a lightpath whose route is cut, if it can.
func (s *scene) strike(lp int) {
	c := &s.lightpaths[lp]
	if c.protected() && !s.fails(c.a) && !s.fails(c.b) && !s.cuts(c.onProtection) {
		s.out.Switched = append(s.out.Switched, lp)
		return
	}
	s.out.Down = append(s.out.Down, lp)
	s.down.add(lp)
}

func (s *scene) fails(v int) bool { return slices.Contains(s.failed, v) }

func (s *scene) cuts(touched []event) bool {
	return slices.ContainsFunc(s.events, func(ev event) bool {
		_, found := slices.BinarySearch(touched, ev)
		return found
	})
}

func (s *scene) moveClients(lp int) {
	for _, client := range s.lightpaths[lp].carried {
		i := int(client)
		switch f := &s.flows[i]; {
		case !s.seen.add(i):
		case s.fails(f.a) || s.fails(f.b):
			s.out.Exempt = append(s.out.Exempt, i)
		case !slices.ContainsFunc(f.working, s.down.has):
			s.out.Restored = append(s.out.Restored, i)
		case len(f.protection) > 0 && !slices.ContainsFunc(f.protection, s.down.has):
			s.out.Rerouted = append(s.out.Rerouted, i)
		default:
			s.out.Lost = append(s.out.Lost, i)
		}
	}
}
