package problem

import (
	"slices"

	"github.com/otnplan/otnplan/model"
)

// detach returns a copy of an instance, with its defaults, that shares no memory with it.
// Plans hold the copy, so the caller may edit the original.
func detach(in *model.Instance) *model.Instance {
	out := in.WithDefaults()
	out.Nodes, out.Links = slices.Clone(in.Nodes), slices.Clone(in.Links)
	out.LSPs, out.RiskGroups = slices.Clone(in.LSPs), slices.Clone(in.RiskGroups)
	for v, node := range out.Nodes {
		out.Nodes[v].Lon, out.Nodes[v].Lat = copyOf(node.Lon), copyOf(node.Lat)
	}
	for e := range out.Links {
		detachLink(&out.Links[e])
	}
	for k, group := range out.RiskGroups {
		out.RiskGroups[k].Links = slices.Clone(group.Links)
		out.RiskGroups[k].LinkIDs = slices.Clone(group.LinkIDs)
	}
	out.Classes = slices.Clone(in.Classes)
	for k, class := range out.Classes {
		out.Classes[k].Avoid = slices.Clone(class.Avoid)
		out.Classes[k].AvoidLinks = slices.Clone(class.AvoidLinks)
	}
	out.Installed = slices.Clone(in.Installed)
	for k := range out.Installed {
		detachInstalled(&out.Installed[k])
	}
	out.Optics = in.Optics.Clone()
	return out
}

func detachInstalled(l *model.Installed) {
	for _, names := range []*[]string{&l.Route, &l.Protection, &l.Via, &l.ProtectionVia} {
		*names = slices.Clone(*names)
	}
	for _, channels := range []*[]model.LitChannel{&l.Channels, &l.ProtectionChannels} {
		*channels = slices.Clone(*channels)
		for i, c := range *channels {
			(*channels)[i].Slot = copyOf(c.Slot)
		}
	}
}

func detachLink(l *model.Link) {
	if l.Reserved != nil {
		l.Reserved = new(slices.Clone(*l.Reserved))
	}
	if l.Plant != nil {
		l.Plant = &model.Plant{Forward: detachParts(l.Plant.Forward), Backward: detachParts(l.Plant.Backward)}
	}
}

func detachParts(parts []model.Part) []model.Part {
	parts = slices.Clone(parts)
	for i := range parts {
		p := &parts[i]
		p.InDB, p.OutDB = copyOf(p.InDB), copyOf(p.OutDB)
		p.GainDB, p.PowerDB = copyOf(p.GainDB), copyOf(p.PowerDB)
	}
	return parts
}

// copyOf copies a number that may be left out.
func copyOf[T int | float64](number *T) *T {
	if number == nil {
		return nil
	}
	return new(*number)
}
