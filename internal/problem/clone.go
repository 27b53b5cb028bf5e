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
		if node.Lon != nil {
			out.Nodes[v].Lon = new(*node.Lon)
		}
		if node.Lat != nil {
			out.Nodes[v].Lat = new(*node.Lat)
		}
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
			if c.Slot != nil {
				(*channels)[i].Slot = new(*c.Slot)
			}
		}
	}
}
