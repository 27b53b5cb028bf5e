package digest

import (
	"fmt"
	"math"
	"strings"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// PurchaseQuality says what is proved about the purchase of a plan that has one.
func PurchaseQuality(p *model.Plan) string {
	gap, known := p.GapPercent()
	switch {
	case p.Status == model.Optimal:
		return "optimal: no valid plan buys less"
	case !known:
		return "the plan has no bound"
	}
	return fmt.Sprintf("at most %.2f%% of it can be saved (lower bound %s)", gap, text.Number(LeastPurchase(p)))
}

// LeastPurchase returns the lower bound as one on the purchase.
func LeastPurchase(p *model.Plan) float64 {
	const perUnit = 1e6 // the digits of a bound
	return max(0, math.Round(perUnit*(*p.Purchase-(p.Cost.Total-p.LowerBound)))/perUnit)
}

// Bought counts the lightpaths that are not installed, protection lightpaths included.
func (p Plan) Bought() int {
	if p.Audit.Installed == nil {
		return p.Cost.Lightpaths
	}
	return p.Cost.Lightpaths - p.Audit.Installed.Cost.Lightpaths
}

// PurchaseParts splits the purchase of a plan that has one.
func (p Plan) PurchaseParts() string {
	own, sunk := p.Audit.Parts, p.Audit.Installed.Parts
	parts := []string{fmt.Sprintf("%s for %s", text.Count(p.Bought(), "new lightpath"), amount(own.Lightpaths+own.Optical+own.Spectrum-sunk.Lightpaths-sunk.Optical-sunk.Spectrum))}
	if len(p.NewlyRented()) > 0 {
		parts = append(parts, fmt.Sprintf("%s to rent for %s", text.Count(len(p.NewlyRented()), "link"), amount(own.Rent-sunk.Rent)))
	}
	return strings.Join(append(parts, "transit for "+amount(own.Transit)), ", ")
}

// amount writes a difference of sums without their noise.
func amount(x float64) string { return table.Number(x).String() }

// NewlyRented is Rented without the links that installed lightpaths use.
func (p Plan) NewlyRented() (links []int) {
	for _, e := range p.Rented() {
		if p.Audit.Installed == nil || p.Audit.Installed.Links[e].Wavelengths == 0 {
			links = append(links, e)
		}
	}
	return links
}

// Empty returns the ids of the installed lightpaths that carry nothing.
func (p Plan) Empty() (ids []string) {
	for k, l := range p.Lightpaths {
		if p.Audit.IsInstalled(k) && p.Audit.IsEmpty(k) {
			ids = append(ids, l.ID)
		}
	}
	return ids
}

// state says whether the plan's lightpath k is to be bought.
func (p Plan) state(k int) string {
	switch {
	case !p.Audit.IsInstalled(k):
		return "new"
	case p.Audit.IsEmpty(k):
		return "empty"
	}
	return "installed"
}

// ToOrder lists, site by site and rate by rate, the equipment beyond what is installed. The plan must have a purchase.
// A count is below 0 where the plan takes another rate than the cheapest for an installed lightpath that states none.
func (p Plan) ToOrder() *table.Table {
	in, t := p.Instance.WithDefaults(), table.New("order", "node", "ip_interfaces", "oxc_ports", "transponders", "cost")
	var rates []string
	add := func(v, interfaces, transponders int, prices model.Prices, rate string) {
		if interfaces == 0 && transponders == 0 {
			return
		}
		ports := interfaces + transponders
		cost := prices.IPInterface*float64(interfaces) + prices.OXCPort*float64(ports) + prices.Transponder*float64(transponders)
		t.Add(table.Text(in.Nodes[v].ID), table.Number(interfaces), table.Number(ports), table.Number(transponders), table.Number(cost))
		rates = append(rates, rate)
	}
	for v, use := range p.Audit.Nodes {
		if in.Optics == nil {
			has := p.Audit.Installed.Nodes[v]
			add(v, use.IPInterfaces-has.IPInterfaces, use.Transponders-has.Transponders, in.Prices, "")
			continue
		}
		for r, rate := range in.Optics.Rates {
			needs, has := p.Audit.Rates[v][r], p.Audit.Installed.Rates[v][r]
			prices := model.Prices{Transponder: rate.Transponder, IPInterface: rate.IPInterface, OXCPort: rate.OXCPort}
			add(v, needs.IPInterfaces-has.IPInterfaces, needs.Transponders-has.Transponders, prices, rate.ID)
		}
	}
	if in.Optics != nil {
		t.AddColumn("rate", func(row int) table.Cell { return table.Text(rates[row]) })
	}
	return t
}

// ToRent names the links of NewlyRented.
func (p Plan) ToRent() (names []string) {
	for _, e := range p.NewlyRented() {
		names = append(names, p.Instance.Links[e].Name())
	}
	return names
}
