package digest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/model"
)

// Orders returns the tables to order from. The costs in the first add up to the plan's total.
func (p Plan) Orders() []*table.Table {
	tables := []*table.Table{p.equipment(), p.wavelengths(), p.lightpaths(), p.lsps()}
	if p.Instance.Optics != nil {
		tables = append(tables, p.channels())
	}
	if p.Audit.Installed != nil {
		tables = append(tables, p.ToOrder())
	}
	return tables
}

func (p Plan) equipment() *table.Table {
	t := table.New("equipment", "node", "ip_interfaces", "oxc_ports", "transponders", "transit_gbps", "equipment_cost", "transit_cost", "total_cost")
	rent := p.rentAtNodes()
	if p.Instance.Optics != nil {
		p.opticalEquipment(t, rent)
	} else {
		p.opaqueEquipment(t, rent)
	}
	if p.hasRents() {
		t.AddColumn("rent_cost", func(v int) table.Cell { return table.Number(rent[p.Instance.Nodes[v].ID]) })
	}
	return t
}

func (p Plan) opaqueEquipment(t *table.Table, rent map[string]float64) {
	prices := p.Instance.WithDefaults().Prices
	for v, use := range p.Audit.Nodes {
		equipment := prices.IPInterface*float64(use.IPInterfaces) + prices.OXCPort*float64(use.OXCPorts) + prices.Transponder*float64(use.Transponders)
		t.Add(p.equipmentRow(v, equipment, rent[p.Instance.Nodes[v].ID])...)
	}
}

// equipmentRow is that of node v. fibre is its share of spectrum and rent.
func (p Plan) equipmentRow(v int, equipment, fibre float64) []table.Cell {
	use := p.Audit.Nodes[v]
	transit := p.Instance.UnitCosts().Total(use.TransitGbps, 0, 0)
	return []table.Cell{
		table.Text(p.Instance.Nodes[v].ID), table.Number(use.IPInterfaces), table.Number(use.OXCPorts), table.Number(use.Transponders),
		table.Number(use.TransitGbps), table.Number(equipment), table.Number(transit), table.Number(equipment + transit + fibre),
	}
}

func (p Plan) hasLinkIDs() bool {
	return slices.ContainsFunc(p.Instance.Links, func(link model.Link) bool { return link.ID != "" })
}

func (p Plan) wavelengths() *table.Table {
	t := table.New("links", "a", "b", "km", "wavelengths", "working", "spare", "protection", "clash")
	links, uses := p.Instance.Links, p.Audit.Links
	for e, use := range uses {
		t.Add(table.Text(links[e].A), table.Text(links[e].B), table.Number(links[e].Km).If(links[e].Km > 0), table.Number(use.Wavelengths),
			table.Number(use.Working), table.Number(use.Spare), table.Number(use.Protection), table.Number(use.Clash))
	}
	if p.hasLinkIDs() {
		t.AddColumn("id", func(e int) table.Cell { return table.Text(links[e].ID) })
	}
	if p.Instance.Optics != nil {
		t.AddColumn("slots", func(e int) table.Cell { return table.Number(uses[e].Slots) })
		t.AddColumn("highest_slot", func(e int) table.Cell { return table.Number(uses[e].Band - 1).If(uses[e].Band > 0) })
	}
	if p.Instance.Optics.BySignal() {
		t.AddColumn("gsnr_db", func(e int) table.Cell { return table.Number(links[e].GSNRdB) })
	}
	if p.hasRents() {
		p.addRent(t)
	}
	return t
}

// Path writes nodes or lightpaths in a row.
func Path(ids []string) string { return strings.Join(ids, " > ") }

func (p Plan) lightpaths() *table.Table {
	t := table.New("lightpaths", "id", "role", "a", "b", "load_gbps", "route", "protection_route")
	for k, l := range p.Lightpaths {
		t.Add(table.Text(l.ID), table.Text(l.Role), table.Text(l.Route[0]), table.Text(l.Route[len(l.Route)-1]), table.Number(p.Audit.LoadGbps[k]),
			table.Text(Path(l.Route)), table.Text(Path(l.Protection)))
	}
	column := func(title string, cell func(model.Lightpath) string) {
		t.AddColumn(title, func(k int) table.Cell { return table.Text(cell(p.Lightpaths[k])) })
	}
	if p.Scheme == model.Mixed {
		t.AddColumn("working_gbps", func(k int) table.Cell { return table.Number(p.Audit.WorkingGbps(k)) })
		t.AddColumn("reserved_gbps", func(k int) table.Cell { return table.Number(p.Audit.ReservedGbps[k]) })
	}
	if p.hasLinkIDs() {
		column("via", func(l model.Lightpath) string { return strings.Join(l.Via, "; ") })
		column("protection_via", func(l model.Lightpath) string { return strings.Join(l.ProtectionVia, "; ") })
	}
	if p.Instance.Optics != nil {
		column("rate", func(l model.Lightpath) string { return l.Rate })
		column("regenerators", func(l model.Lightpath) string { return regenerators(l.Channels) })
		column("protection_regenerators", func(l model.Lightpath) string { return regenerators(l.ProtectionChannels) })
	}
	if p.Audit.Installed != nil {
		t.AddColumn("state", func(k int) table.Cell { return table.Text(p.state(k)) })
	}
	return t
}

// Index finds a plan's lightpaths and routes by id.
type Index struct {
	Lightpaths map[string]model.Lightpath
	Routes     map[string]model.Routes
}

// NewIndex indexes a valid plan.
func NewIndex(p *model.Plan) Index {
	x := Index{map[string]model.Lightpath{}, map[string]model.Routes{}}
	for _, l := range p.Lightpaths {
		x.Lightpaths[l.ID] = l
	}
	for _, r := range p.LSPs {
		x.Routes[r.ID] = r
	}
	return x
}

// Routers returns the routers that a chain of lightpaths visits, from a node on.
func (x Index) Routers(from string, chain []string) []string {
	if len(chain) == 0 {
		return nil
	}
	routers := []string{from}
	for _, id := range chain {
		route := x.Lightpaths[id].Route
		if route[0] == from {
			from = route[len(route)-1]
		} else {
			from = route[0]
		}
		routers = append(routers, from)
	}
	return routers
}

func (p Plan) lsps() *table.Table {
	t, index := table.New("lsps", "id", "a", "b", "gbps", "status", "working_lightpaths", "working_routers", "protection_lightpaths", "protection_routers"), NewIndex(p.Plan)
	for i, status := range p.Statuses() {
		lsp := p.Instance.LSPs[i]
		r := index.Routes[lsp.ID]
		t.Add(table.Text(lsp.ID), table.Text(lsp.A), table.Text(lsp.B), table.Number(lsp.Gbps), table.Text(status),
			table.Text(Path(r.Working)), table.Text(Path(index.Routers(lsp.A, r.Working))), table.Text(Path(r.Protection)), table.Text(Path(index.Routers(lsp.A, r.Protection))))
	}
	if len(p.Instance.Classes) > 0 {
		t.AddColumn("class", func(i int) table.Cell { return table.Text(p.Instance.LSPs[i].Class) })
	}
	delays := p.Audit.Delays()
	if delays != nil {
		t.AddColumn("normal_ms", func(i int) table.Cell { return table.Number(delays[i].NormalMs).If(delays[i].NormalMs > 0) })
		t.AddColumn("worst_ms", func(i int) table.Cell { return table.Number(delays[i].WorstMs).If(delays[i].NormalMs > 0) })
		t.AddColumn("shortest_ms", func(i int) table.Cell { return table.Number(delays[i].ShortestMs).If(delays[i].NormalMs > 0) })
	}
	return t
}

// Statuses says of each LSP of the instance whether it is protected, unprotected, exposed or unserved.
func (p Plan) Statuses() []string {
	special := map[string]string{}
	for status, ids := range map[string][]string{"exposed": p.ExposedLSPs(), "unserved": p.Unserved} {
		for _, id := range ids {
			special[id] = status
		}
	}
	statuses, unprotected := make([]string, len(p.Instance.LSPs)), p.unprotectedClasses()
	for i, lsp := range p.Instance.LSPs {
		usual := "protected"
		if p.Audit.Replayed == 0 || unprotected[lsp.Class] {
			usual = "unprotected"
		}
		statuses[i] = cmp.Or(special[lsp.ID], usual)
	}
	return statuses
}
