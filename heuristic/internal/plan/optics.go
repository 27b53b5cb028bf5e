package plan

import (
	"math"

	"github.com/otnplan/otnplan/heuristic/internal/sets"
	"github.com/otnplan/otnplan/internal/problem"
)

// optics counts the wavelengths and interfaces of the lit lightpaths.
type optics struct {
	links      []link
	interfaces []int           // per router
	parallel   [2][]sets.Tally // per role and lower end: lit lightpaths by higher end
	copies     [2]int
	limited    bool
	// modular is set with a catalogue of rates.
	modular bool
	// callsSpares is set where spare capacity depends on which failure calls on it.
	callsSpares bool
	countsClash bool
}

// link counts what a fibre carries.
type link struct {
	routes      [2]int // lit lightpaths per role
	backups     int
	wavelengths int
	length      Length
	price       float64 // of a path on it, for choosing among paths
	rent        float64
	// With optics, slots adds up the widths of its working routes, and of its other paths. taken is what they need of its budget.
	slots         [2]int
	taken, budget int
	// overflow and usual are the state of its shadow price in a fluid plan: the part for exceeding its budget, and its fill of late.
	overflow, usual float64
	// claims counts per failure the backups switched onto the link and, in a
	// pool, the spare lightpaths called on.
	claims sets.Counts
}

// Length is a length of fibre, in whole parts of the longest link so that sums are exact.
type Length int64

// LongestLink is the length of a network's longest link, if any has a length.
const LongestLink Length = 1 << 30

func newOptics(p *problem.Problem) optics {
	o := optics{
		links: make([]link, p.Links()), interfaces: make([]int, p.Nodes()),
		limited: p.Limited(), modular: p.Optical(), callsSpares: p.Shared || p.Rules.Pool, countsClash: p.Rules.Pool,
	}
	for _, r := range Roles {
		o.parallel[r], o.copies[r] = make([]sets.Tally, p.Nodes()), p.Copies(r)
		for v := range o.parallel[r] {
			o.parallel[r][v] = sets.NewTally(p.Nodes())
		}
	}
	longest := math.SmallestNonzeroFloat64
	for _, l := range p.Instance.Links {
		longest = max(longest, l.Km)
	}
	for e, l := range p.Instance.Links {
		o.links[e].claims = sets.NewCounts(p.Elements())
		o.links[e].length = Length(l.Km / longest * float64(LongestLink))
	}
	for e, slots := range p.SlotBudget.Slots {
		o.links[e].budget = slots
	}
	return o
}

// LengthOf returns the length of both paths.
func (o *optics) LengthOf(paths Paths) (total Length) {
	for _, edges := range [2][]int{paths.Route.Edges, paths.Backup.Edges} {
		for _, e := range edges {
			total += o.links[e].length
		}
	}
	return total
}

// book takes (+1) or releases (-1) a lightpath's interfaces and wavelengths.
func (p *Plan) book(l *Lightpath, sign int) {
	p.lit += sign * p.copies[l.Role]
	p.length += Length(sign) * l.length
	if p.limited {
		p.countEnds(l, sign)
	}
	for _, e := range l.Route.Edges {
		f := &p.links[e]
		f.routes[l.Role] += sign
		p.recount(f)
	}
	for _, e := range l.Backup.Edges {
		f := &p.links[e]
		f.backups += sign
		for _, x := range l.switching {
			f.claims.Step(x, sign)
		}
		p.recount(f)
	}
	if p.modular {
		p.equipment += float64(sign) * l.Price
		p.takeSlots(l, sign*l.modules[l.module].Rate.Slots)
	}
}

// Without runs a function while a lit lightpath's wavelengths and interfaces count as free. It must not set a route.
func (p *Plan) Without(l *Lightpath, f func()) {
	p.book(l, -1)
	f()
	p.book(l, +1)
}

// callSpares books (+1) or releases (-1) an LSP's claim on its spare
// lightpaths under each failure of its working route.
func (p *Plan) callSpares(d *LSP, sign int) {
	bandwidth := int64(d.Bandwidth)
	for _, l := range d.routes[Spare] {
		if !p.countsClash {
			l.called.AddAll(d.down, int64(sign)*bandwidth)
			continue
		}
		for _, x := range d.down {
			sum := l.called.Add(x, int64(sign)*bandwidth)
			firstOrLast := sum == 0 || (sign > 0 && sum == bandwidth)
			if firstOrLast {
				p.claimLinks(l, x, sign)
			}
		}
	}
}

func (p *Plan) claimLinks(l *Lightpath, failure, sign int) {
	for _, e := range l.Route.Edges {
		f := &p.links[e]
		before := f.claims.Peak()
		f.claims.Step(failure, sign)
		if f.claims.Peak() == before {
			continue
		}
		p.recount(f)
		if p.modular {
			p.recountSlots(f)
		}
	}
}

func (p *Plan) recount(f *link) {
	pr, backups := p.Problem, f.backups
	if pr.Shared {
		backups = f.claims.Peak()
	}
	count := pr.Rules.Wavelengths(f.routes[Working], f.routes[Spare], backups, f.claims.Peak())
	w := pr.Limits.WavelengthsPerLink
	p.excess += over(count, w) - over(f.wavelengths, w)
	p.wavelengths += count - f.wavelengths
	if f.rent > 0 {
		p.rent += p.rentOf(f, count) - p.rentOf(f, f.wavelengths)
	}
	f.wavelengths = count
}

// Use is a way in which a path takes a link.
type Use int

// The uses. A role converts to that of its routes.
const (
	WorkingRoute = Use(Working)
	SpareRoute   = Use(Spare)
	BackupRoute  = Use(2)
)

// sharesWavelengths reports whether paths of a use can take a wavelength that is paid for.
func (p *Plan) sharesWavelengths(u Use) bool {
	pr := p.Problem
	return (u != WorkingRoute && pr.Rules.Pool) || (u == BackupRoute && pr.Shared)
}

// hasFreeWavelength reports whether one more path, of a use that shares them, leaves a link's count as it is.
// failures are those under which the path would be called on.
func (p *Plan) hasFreeWavelength(f *link, u Use, failures []int) bool {
	size := f.claims.Peak()
	if p.Problem.Rules.Pool {
		size = f.wavelengths - f.routes[Working]
	}
	switch {
	case u == SpareRoute && f.routes[Spare] >= size:
		return false
	case u == BackupRoute && !p.Problem.Shared && f.backups >= size:
		return false
	case f.claims.Peak() < size:
		return true
	}
	for _, x := range failures {
		if f.claims.Get(x) >= size {
			return false
		}
	}
	return true
}
