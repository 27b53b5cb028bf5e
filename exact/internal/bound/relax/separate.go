package relax

import (
	"context"

	"github.com/otnplan/otnplan/exact/internal/bound/packing"
	"github.com/otnplan/otnplan/internal/problem"
)

// separator looks for cuts that the present solution violates.
type separator struct {
	*Solver
	gauges []gauge
	// lightpaths and carried are per pair, and bySize holds the first for each size.
	lightpaths, carried []float64
	bySize              [][]float64
	// exempt is the share of each commodity that needs no protection route.
	exempt []float64
	// clients lists, per pair that has lightpaths, the commodities with a route over it.
	clients [][]client
	// worst holds the greatest violation among the rows of each subject.
	worst map[subject]float64

	through      []float64 // per commodity, the share that passes the enclave in hand
	cargo        []packing.Load
	worth        worth
	coefficients []float64
}

type client struct {
	commodity int32
	share     float64
}

// minViolation is the least by which a cut must be violated, in lightpaths.
const minViolation = 0.007

// leastSlope keeps out roundings whose coefficients would be too far apart.
const leastSlope = 0.02

func (s *Solver) separate(ctx context.Context) {
	if s.separator == nil {
		s.separator = &separator{
			Solver: s, gauges: s.newGauges(), lightpaths: make([]float64, len(s.pairs)), carried: make([]float64, len(s.pairs)),
			bySize: make([][]float64, len(s.sizes)), exempt: make([]float64, len(s.commodities)),
			through: make([]float64, len(s.commodities)), clients: make([][]client, len(s.pairs)), worst: map[subject]float64{},
		}
	}
	x := s.separator
	x.readSolution()
	for _, l := range s.layers {
		if x.loads(l.role) || x.reserves(&l) {
			x.addCutSets(ctx, &l)
		}
		x.addPartitions(&l)
		if x.packs() && x.loads(l.role) {
			x.addTransitCuts(ctx, &l)
		}
	}
	for pair, clients := range x.clients {
		if len(clients) > 0 && ctx.Err() == nil {
			x.addKnapsackCuts(int32(pair))
		}
	}
}

func (x *separator) readSolution() {
	clear(x.worst)
	for _, r := range x.rows {
		x.worst[r.subject] = max(x.worst[r.subject], float64(r.violation))
	}
	for pair := range x.pairs {
		x.lightpaths[pair], x.carried[pair], x.clients[pair] = x.Lightpaths(Tally(pair)), 0, x.clients[pair][:0]
	}
	for size := range x.bySize {
		x.bySize[size] = resize(x.bySize[size], len(x.pairs))
		clear(x.bySize[size])
	}
	for m, module := range x.modules {
		x.bySize[module.size][module.pair] += float64(x.supplies[m].lightpaths)
	}
	packs := x.packs()
	for k := range x.routings {
		x.exempt[k] = 0
		c, routing := &x.commodities[k], &x.routings[k]
		hops := routing.hops
		for role, routes := range routing.routes {
			for _, l := range routes {
				if c.exempts && problem.Role(role) == problem.Working && l.hops == 1 {
					x.exempt[k] += float64(l.share)
				}
				for _, i := range hops[:l.hops] {
					pair := x.classes[routing.rides[i].class].pair
					if !x.loads(problem.Role(role)) {
						break
					}
					x.carried[pair] += c.volume * float64(l.share)
					if packs {
						x.addClient(pair, client{int32(k), float64(l.share)})
					}
				}
				hops = hops[l.hops:]
			}
		}
	}
}

// packs reports whether the commodities are large enough for cuts about single ones to be violated.
func (w *network) packs() bool {
	const leastMeanVolume = 0.08
	return w.volume >= leastMeanVolume*w.sizes[0]*float64(len(w.commodities))
}

func (x *separator) addClient(pair int32, r client) {
	if x.lightpaths[pair] < minViolation {
		return
	}
	clients := x.clients[pair]
	if len(clients) > 0 && clients[len(clients)-1].commodity == r.commodity {
		clients[len(clients)-1].share += r.share
		return
	}
	x.clients[pair] = append(clients, r)
}

// worthwhile reports whether a violation is more than the rows of its subject are already working off.
func (x *separator) worthwhile(s subject, violation float64) bool {
	return violation > minViolation+1.5*x.worst[s]
}

func (x *separator) add(c *cut, s subject, violation float64) {
	c.subject, x.worst[s] = s, violation
	x.rows = append(x.rows, row{cut: c})
}

// subjectOf hashes a number into a subject.
func subjectOf(s subject, number int) subject {
	s = (s + subject(number) + 1) * 0x9e3779b97f4a7c15
	return s ^ s>>31
}

// The kinds of subject.
const (
	aboutResidue subject = (iota + 1) << 32
	aboutPacking
	aboutLeaf
	aboutEnclave
	aboutCutSet
	aboutPartition
)
