package digest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Regenerators counts those of all nodes.
func (p Plan) Regenerators() (count int) {
	for _, use := range p.Audit.Nodes {
		count += use.Regenerators
	}
	return count
}

// RateMix says how many lightpaths each rate has, protection lightpaths included.
func (p Plan) RateMix() string { return p.rateMixBeyond(nil) }

// rateMixBeyond leaves out the lightpaths of another audit, which may be nil. It is empty without optics.
func (p Plan) rateMixBeyond(other *model.Audit) string {
	if p.Instance.Optics == nil {
		return ""
	}
	var parts []string
	for r, rate := range p.Instance.Optics.Rates {
		ends := 0
		for v, uses := range p.Audit.Rates {
			ends += uses[r].IPInterfaces
			if other != nil {
				ends -= other.Rates[v][r].IPInterfaces
			}
		}
		if ends > 0 {
			parts = append(parts, fmt.Sprintf("%d x %s", ends/2, rate.ID))
		}
	}
	return strings.Join(parts, ", ")
}

// Fibres describes a lightpath's route or its protection lightpath: the nodes, any parallel links, and the channels.
func Fibres(nodes, via []string, channels []model.Channel) string {
	description := Path(nodes)
	if len(via) > 0 {
		description += " via " + strings.Join(via, ", ")
	}
	if len(channels) == 0 {
		return description
	}
	description += fmt.Sprintf(" from slot %d", channels[0].Slot)
	for i, c := range channels[1:] {
		description += fmt.Sprintf(", regenerated at %s onto slot %d", channels[i].To, c.Slot)
	}
	return description
}

// Route is Fibres for a lightpath's route.
func Route(l model.Lightpath) string { return Fibres(l.Route, l.Via, l.Channels) }

// Protection is Fibres for a lightpath's protection lightpath.
func Protection(l model.Lightpath) string {
	return Fibres(l.Protection, l.ProtectionVia, l.ProtectionChannels)
}

// Name is a lightpath's id, with its rate if it has one.
func Name(l model.Lightpath) string {
	if l.Rate == "" {
		return l.ID
	}
	return l.ID + " (" + l.Rate + ")"
}

// From returns a lightpath with both its paths listed from one of its ends.
func From(end string, l model.Lightpath) model.Lightpath {
	l.Route, l.Channels = from(end, l.Route, l.Channels)
	l.Protection, l.ProtectionChannels = from(end, l.Protection, l.ProtectionChannels)
	return l
}

func from(end string, nodes []string, channels []model.Channel) ([]string, []model.Channel) {
	if len(nodes) == 0 || nodes[0] == end {
		return nodes, channels
	}
	turned, start := slices.Clone(channels), nodes[0]
	for i, c := range channels {
		turned[len(turned)-1-i], start = model.Channel{To: start, Slot: c.Slot}, c.To
	}
	nodes = slices.Clone(nodes)
	slices.Reverse(nodes)
	return nodes, turned
}

// opticalEquipment is the equipment with optics. Half the spectrum of a link is booked at each of its ends.
func (p Plan) opticalEquipment(t *table.Table, rent map[string]float64) {
	in := p.Instance
	t.Header = append(t.Header, "spectrum_cost", "regenerators")
	for _, rate := range in.Optics.Rates {
		t.Header = append(t.Header, "transponders_"+text.Printable(rate.ID), "ip_interfaces_"+text.Printable(rate.ID))
	}
	spectrum := map[string]float64{}
	for _, c := range p.Audit.Channels {
		for _, e := range c.Links {
			half := in.Optics.SlotKmPrice * float64(c.Slots) * in.Links[e].Km / 2
			spectrum[in.Links[e].A] += half
			spectrum[in.Links[e].B] += half
		}
	}
	for v, node := range in.Nodes {
		equipment, cells := 0.0, []table.Cell{table.Number(spectrum[node.ID]), table.Number(p.Audit.Nodes[v].Regenerators)}
		for r, use := range p.Audit.Rates[v] {
			rate := in.Optics.Rates[r]
			equipment += (rate.LightpathPrice()*float64(use.IPInterfaces) + rate.ChannelPrice()*float64(use.Transponders)) / 2
			cells = append(cells, table.Number(use.Transponders), table.Number(use.IPInterfaces))
		}
		t.Add(append(p.equipmentRow(v, equipment, spectrum[node.ID]+rent[node.ID]), cells...)...)
	}
}

// regenerators lists the nodes at which some channels meet.
func regenerators(channels []model.Channel) string {
	var nodes []string
	for _, c := range channels[:max(0, len(channels)-1)] {
		nodes = append(nodes, c.To)
	}
	return strings.Join(nodes, "; ")
}
