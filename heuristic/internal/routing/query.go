package routing

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/fibre"
	"github.com/otnplan/otnplan/heuristic/internal/obstacle"
	"github.com/otnplan/otnplan/heuristic/internal/plan"
	"github.com/otnplan/otnplan/heuristic/internal/sets"
)

// Style is how routes are priced. Drawing it afresh for every move is what
// makes the same ruin come back in different ways.
type Style struct {
	// Usage is the part of its share of a lit lightpath's price that an LSP pays.
	Usage float64
	// Opening is the part of a new lightpath's unused capacity that its first client pays.
	Opening float64
	// Greed is the part of the price of opening that the estimate adds beyond Far links.
	Greed float64
	Far   int
	// Breadth, if set, is the number of lightpaths after which a search looks at no more routers' own, and only lays new ones.
	Breadth int
	Noise   fibre.Noise
}

// Request describes the route that is wanted.
type Request struct {
	LSP      *plan.LSP
	Role     plan.Role
	Obstacle *obstacle.Obstacle
	Style    Style
	// Limit is a price that the route must stay below.
	Limit float64
	// MayOpen allows new lightpaths, and MayEject full ones.
	MayOpen, MayEject bool
	// Budget is the most that a lightpath may cost to light at a higher rate.
	Budget float64
	// Late, if set, is asked during a long search whether to give it up.
	Late func() bool
}

// query is a request with the prices that follow from it.
type query struct {
	Request
	plan     *plan.Plan
	nominal  *plan.Nominal
	transit  float64 // per hop
	usage    float64 // the share of a lit lightpath's price that this LSP pays
	opening  float64 // the same for a new one
	ejecting float64 // the same for a full one
	greed    float64
	near     float64 // the price of Far links
	shared   bool    // a lightpath's residual capacity is worked out for the LSP
	hopsTo   []int16
	pairTo   []int16 // nil if the role is unprotected
	failures []int
	seen     int // lightpaths
}

func newQuery(pl *plan.Plan, r *Request) query {
	d, p := r.LSP, pl.Problem
	share := float64(d.Bandwidth) / float64(pl.Capacity())
	q := query{
		Request: *r, plan: pl, nominal: pl.Nominal(r.Role), transit: pl.TransitPrice(d.Bandwidth),
		usage: r.Style.Usage * share, opening: share + (1-share)*r.Style.Opening,
		shared: pl.SharesCapacity(r.Role), hopsTo: p.Hops(d.B),
	}
	q.ejecting = 2 * q.usage // it pays for the LSP that must leave too
	if q.shared {
		q.usage *= pl.Pooled()
		q.opening = max(q.usage, r.Style.Opening)
	}
	q.greed = r.Style.Greed * (q.opening - q.usage)
	q.near = float64(r.Style.Far) * (q.nominal.PerHop + q.nominal.PerBackupHop)
	if p.Protected(r.Role) {
		q.pairTo = p.PairHops(d.B)
	}
	if r.Role == plan.Spare {
		q.failures = d.Down()
	}
	return q
}

func (q *query) client() plan.Client { return plan.Client{LSP: q.LSP, Role: q.Role} }

// backupHops estimates the links in the backup of a lightpath to v, from tables rooted at its other end.
func backupHops(hops, pairHops []int16, v int) float64 {
	return float64(max(pairHops[v]-hops[v], hops[v]))
}

// span estimates the price of the wavelengths of a lightpath from v to the LSP's end.
func (q *query) span(v int) float64 {
	price := q.nominal.PerHop * float64(q.hopsTo[v])
	if q.pairTo != nil {
		price += q.nominal.PerBackupHop * backupHops(q.hopsTo, q.pairTo, v)
	}
	return price
}

// ahead estimates what the LSP pays for the wavelengths from v to its end. Beyond the first few links
// it overestimates on purpose: that holds the search in a corridor, whatever the size of the network.
func (q *query) ahead(v int) float64 {
	span := q.span(v)
	return q.usage*span + q.greed*max(0, span-q.near)
}

// remaining estimates the price from router v to the LSP's end.
func (q *query) remaining(v int) float64 {
	if v == q.LSP.B {
		return 0
	}
	return q.transit + q.usage*q.nominal.Fixed + q.ahead(v)
}

// arcs returns the lightpaths at a router, and the places of those that the LSP might take.
func (q *query) arcs(v int) ([]plan.Arc, sets.Bits) {
	return q.plan.Arcs(q.Role, v), q.plan.Usable(q.Role, v, q.MayEject)
}

// arcCost returns what the LSP is charged for an existing lightpath, transit aside.
func (q *query) arcCost(a *plan.Arc) float64 {
	l := a.Lightpath
	price := l.UnitPrice * q.Style.Noise.OnLightpath(l.Slot)
	switch {
	case a.Banned || l.Capacity < q.LSP.Bandwidth:
		return math.Inf(1)
	case !a.Lit && l.Prepaid():
		return q.usage * l.UnitPrice
	case !a.Lit && l.Laid():
		return q.lightingCost(l, price)
	case !a.Lit && !q.MayOpen:
		return math.Inf(1)
	case !a.Lit:
		return q.opening*price + q.plan.OpeningPenalty(l)
	case a.Residual >= q.LSP.Bandwidth || (q.shared && l.ResidualFor(q.client()) >= q.LSP.Bandwidth):
		upgrade := l.UpgradeFor(q.client())
		if upgrade == 0 || upgrade <= q.Budget {
			return q.usage*price + q.opening*upgrade
		}
	}
	if q.MayEject {
		return q.ejecting * price
	}
	return math.Inf(1)
}

// lightingCost is arcCost for a lightpath that is installed or on offer, and empty. price is that of its capacity.
func (q *query) lightingCost(l *plan.Lightpath, price float64) float64 {
	due := l.Due() + l.UpgradeFor(q.client())
	if due > max(0, q.Budget) {
		return math.Inf(1)
	}
	return q.usage*price + max(0, q.opening-q.usage)*due + q.plan.OpeningPenalty(l)
}
