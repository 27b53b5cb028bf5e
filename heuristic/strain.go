package heuristic

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/text"
)

// describeStrain says where the state exceeds the limits.
func (s *state) describeStrain() string {
	in, limits := s.p.Instance, s.p.Limits
	var places []string
	for v, count := range s.interfaces {
		if over(count, limits.InterfacesPerRouter) > 0 {
			places = append(places, fmt.Sprintf("%d interfaces at router %s (interfaces_per_router is %d)", count, in.Nodes[v].ID, limits.InterfacesPerRouter))
		}
	}
	for e := range s.links {
		if count := s.links[e].wavelengths; over(count, limits.WavelengthsPerLink) > 0 {
			places = append(places, fmt.Sprintf("%d wavelengths on link %s - %s (wavelengths_per_link is %d)", count, in.Links[e].A, in.Links[e].B, limits.WavelengthsPerLink))
		}
	}
	for r, tallies := range s.parallel {
		for a := range tallies {
			for _, c := range tallies[a].cells {
				if over(int(c.sum), limits.LightpathsPerPair) > 0 {
					places = append(places, fmt.Sprintf("%d %s lightpaths between %s and %s (lightpaths_per_pair is %d)",
						c.sum, role(r).Name(), in.Nodes[a].ID, in.Nodes[c.key-1].ID, limits.LightpathsPerPair))
				}
			}
		}
	}
	return text.Printable(text.List(places, 3))
}
