package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/model"
)

// Installed is a lightpath whose route no plan chooses. A design has it at most once, in one of its forms.
type Installed struct {
	Given model.Installed
	// Lightpath holds what is given. It has no role, and a slot that is left open is OpenSlot.
	Lightpath
	// Forms holds, per role, the lightpath that it is with that role, or nil. Where the role
	// needs a protection lightpath and none is given, the form has the cheapest.
	Forms [2]*Lightpath
	// Idle is its form while it carries nothing. It is nil if the lightpath is only on offer, and is then paid for like a new one.
	Idle *Lightpath
	// Shuns lists failures that must not move an LSP onto it, since they switch a protection lightpath onto its slots.
	Shuns []int
}

// OpenSlot stands for one that is not given.
const OpenSlot = -1

// numberInstalled sets Installed, Held and Sunk.
func (p *Problem) numberInstalled() error {
	in := p.Instance
	p.Held = make([]bool, p.Links())
	if len(in.Installed) == 0 {
		return nil
	}
	audit, err := in.AuditInstalled(p.Policy)
	broken, isBroken := errors.AsType[*model.PlanError](err)
	if isBroken {
		return &model.ImpossibleError{Reasons: []string{"in what is installed, " + broken.Cause}}
	}
	if err != nil {
		return err
	}
	p.Sunk = audit.Parts.Total()
	for e, use := range audit.Links {
		p.Held[e] = use.Wavelengths > 0
	}
	return p.setInstalled(in.Installed, nil)
}

// Offer restricts the search to the lightpaths of a valid plan for the same network and policy, which
// has every demand at the same size or larger. It comes before Check.
// Those that are not installed are bought only if they are used. Each keeps its role.
func (p *Problem) Offer(plan *model.Plan) error {
	err := p.setInstalled(plan.Built(), plan.Lightpaths)
	p.Offered = p.Design(plan)
	return err
}

// setInstalled holds each lightpath to the role that it has in built, if that is given.
func (p *Problem) setInstalled(list []model.Installed, built []model.Lightpath) error {
	owned := map[string]bool{}
	for _, l := range p.Instance.Installed {
		owned[l.ID] = true
	}
	p.Installed = make([]*Installed, len(list))
	for k, given := range list {
		p.Installed[k] = p.newInstalled(given)
	}
	p.findShunned()
	var mustStay []*Installed
	for k, l := range p.Installed {
		p.setForms(l)
		if built != nil {
			l.Forms[p.roleNumbered(built[k].Role).Other()] = nil
		}
		if owned[l.ID] {
			mustStay = append(mustStay, l)
		}
	}
	return p.chooseIdleForms(mustStay)
}

func (p *Problem) newInstalled(given model.Installed) *Installed {
	l := &Installed{Given: given}
	l.Lightpath = Lightpath{
		ID: given.ID, Installed: l, Rate: rateNamed(p.AllRates, given.Rate),
		Route: p.path(p.fibres, given.Route, given.Via), Backup: p.path(p.fibres, given.Protection, given.ProtectionVia),
	}
	l.Channels = [2][]Channel{litChannels(given.Route, given.Channels), litChannels(given.Protection, given.ProtectionChannels)}
	return l
}

func litChannels(nodes []string, lit []model.LitChannel) []Channel {
	cut := make([]model.Channel, len(lit))
	for i, c := range lit {
		cut[i] = model.Channel{To: c.To, Slot: OpenSlot}
		if c.Slot != nil {
			cut[i].Slot = *c.Slot
		}
	}
	return channelsOf(nodes, cut)
}

// setForms gives a lightpath one for each role that the scheme lets it have.
func (p *Problem) setForms(l *Installed) {
	for _, r := range []Role{Working, Spare} {
		if r != p.Layer(r) || (r == Spare && !p.Rules.Survivable()) || (r == Working && len(l.Shuns) > 0) {
			continue
		}
		form := l.Lightpath
		form.Role = r
		if p.Protected(r) && len(l.Backup.Edges) == 0 {
			form.Backup = p.cheapestBackup(l)
		}
		if p.Protected(r) == (len(form.Backup.Edges) > 0) && (!p.Optical() || len(p.ModulesOf(&form)) > 0) {
			l.Forms[r] = &form
		}
	}
}

// cheapestBackup returns an empty path if the route has no disjoint partner in reach.
func (p *Problem) cheapestBackup(l *Installed) graphs.Path {
	a, b := l.Ends()
	barred := make([]bool, p.Elements())
	for _, x := range p.Touches(nil, l.Route) {
		barred[x] = x != a && x != b && !slices.Contains(p.Waived(a, b), x)
	}
	prices := make([]float64, p.Links())
	open := p.fibres.Subgraph(func(e int) bool {
		u, v := p.fibres.Ends(e)
		link := graphs.Path{Nodes: []int{u, v}, Edges: []int{e}}
		return p.mayCross(l, e) && !slices.ContainsFunc(p.Touches(nil, link), func(x int) bool { return barred[x] })
	})
	for e := range prices {
		prices[e] = p.backupPrice(l, e)
	}
	backup, _ := open.LightestPath(a, b, prices)
	return backup
}

// mayCross reports whether a new channel of an installed lightpath can cross link e.
func (p *Problem) mayCross(l *Installed, e int) bool {
	if l.Rate != nil {
		return p.Crosses(l.Rate, e)
	}
	return p.usable(e)
}

// backupPrice is never 0, so that paths stay short.
func (p *Problem) backupPrice(l *Installed, e int) float64 {
	const least, perKm = 1e-6, 1e-9
	price := least + perKm*p.Km[e] + p.Unit.Wavelength
	if l.Rate != nil {
		price += p.LinkShare(l.Rate, e)
	}
	if !p.Held[e] {
		price += p.Instance.Links[e].Rent
	}
	return price
}

// chooseIdleForms takes the cheaper form of each lightpath, as far as Q allows. Those that have only one come first.
func (p *Problem) chooseIdleForms(list []*Installed) error {
	hasChoice := func(l *Installed) bool { return l.Forms[Working] != nil && l.Forms[Spare] != nil }
	list = slices.Concat(slices.DeleteFunc(slices.Clone(list), hasChoice), slices.DeleteFunc(slices.Clone(list), func(l *Installed) bool { return !hasChoice(l) }))
	roles := []Role{Working, Spare}
	if p.Copies(Spare) < p.Copies(Working) {
		slices.Reverse(roles)
	}
	q, counts := p.Limits.LightpathsPerPair, LogicalTopology{}
	for _, l := range list {
		a, b := l.Ends()
		for _, r := range roles {
			pair := RouterPair{r, min(a, b), max(a, b)}
			if l.Idle == nil && l.Forms[r] != nil && (q == 0 || counts[pair] < q) {
				l.Idle = l.Forms[r]
				counts[pair]++
			}
		}
		if l.Idle == nil {
			return p.whyNoForm(l)
		}
	}
	return nil
}

func (p *Problem) whyNoForm(l *Installed) error {
	a, b := l.Ends()
	if l.Forms == [2]*Lightpath{} {
		reason := fmt.Sprintf("installed lightpath %q needs a protection lightpath under scheme %s, and no path within its reach is disjoint from its route", l.ID, p.Policy.Scheme)
		if p.Policy.BestEffort || (p.Optical() && l.Rate == nil) { // it might share more with its route, or have another rate
			return fmt.Errorf("%w: %s", model.ErrNotFound, reason)
		}
		return &model.ImpossibleError{Reasons: []string{reason}}
	}
	reason := fmt.Sprintf("lightpaths_per_pair is %d, but more lightpaths of one role are installed between %s and %s", p.Limits.LightpathsPerPair, p.name(a), p.name(b))
	if !p.Rules.Survivable() || p.Rules.ProtectWorking { // a plan might have roles that the search does not give
		return fmt.Errorf("%w: %s", model.ErrNotFound, reason)
	}
	return &model.ImpossibleError{Reasons: []string{reason}}
}

// ModulesOf returns those of an installed lightpath's form. They have no shadow prices, since it cannot move.
func (p *Problem) ModulesOf(form *Lightpath) (modules []Module) {
	rates := p.AllRates
	if form.Rate != nil {
		rates = []*Rate{form.Rate}
	}
	for _, r := range slices.SortedStableFunc(slices.Values(rates), byCapacity) {
		price := 0.0
		for side, path := range form.Paths() {
			lit := form.Installed.Channels[side]
			if len(lit) > 0 {
				price += p.priceIn(len(lit), r, path)
			} else {
				price += p.PathPrice(r, path)
			}
		}
		if !math.IsInf(price, 1) {
			modules = addModule(modules, 0, Module{r, r.Capacity, price})
		}
	}
	return modules
}

// WithInstalled returns a design that has every installed lightpath. It adds those that are missing, as idle ones.
func (p *Problem) WithInstalled(d *Design) *Design {
	if len(p.Installed) == 0 {
		return d
	}
	present := map[*Installed]bool{}
	for _, l := range d.Lightpaths {
		present[l.Installed] = true
	}
	whole := *d
	whole.Lightpaths = slices.Clone(d.Lightpaths)
	for _, l := range p.Installed {
		if l.Idle != nil && !present[l] {
			whole.Lightpaths = append(whole.Lightpaths, *l.Idle)
		}
	}
	return &whole
}
