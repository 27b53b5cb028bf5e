package raw

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// bothWays joins two listings of one fibre. A channel goes both ways, so the worse figure counts.
func bothWays(link, other model.Link, longer bool) model.Link {
	if link == other {
		return link
	}
	if link.A != other.A && (link.Plant != nil || other.Plant != nil) {
		link.Plant = NewPlant(forward(link), forward(other))
	}
	link.Rent = max(link.Rent, other.Rent)
	if longer {
		link.Km = max(link.Km, other.Km)
	} else {
		link.Km = leastStated(link.Km, other.Km)
	}
	return withWorseOptics(link, other)
}

// either joins two parallel fibres. The shorter and the cheaper will do, but what a channel may do must hold for both.
func either(link, other model.Link) model.Link {
	if other.Km != 0 && (link.Km == 0 || other.Km < link.Km) {
		link, other = other, link
	}
	link.Rent = min(link.Rent, other.Rent)
	return withWorseOptics(link, other)
}

func withWorseOptics(link, other model.Link) model.Link {
	link.GSNRdB = leastStated(link.GSNRdB, other.GSNRdB)
	if link.Reserved != nil && other.Reserved != nil {
		link.Reserved = new(slices.Concat(*link.Reserved, *other.Reserved))
		*link.Reserved = link.Reserved.Tidy()
	}
	link.Reserved = cmp.Or(link.Reserved, other.Reserved)
	return link
}

// leastStated returns the lower of two figures that are not 0.
func leastStated(x, y float64) float64 { return min(cmp.Or(x, y), cmp.Or(y, x)) }

// namedAs returns a link with the id and the direction of another between its nodes.
func namedAs(name, link model.Link) model.Link {
	if name.A != link.A && link.Plant != nil && len(link.Plant.Backward) > 0 {
		link.Plant = &model.Plant{Forward: link.Plant.Backward, Backward: link.Plant.Forward}
	}
	link.A, link.B, link.ID = name.A, name.B, name.ID
	return link
}

// forward returns the parts of a link from its A.
func forward(link model.Link) []model.Part {
	if link.Plant == nil {
		return []model.Part{{Kind: model.Fibre, Km: link.Km}}
	}
	return link.Plant.Forward
}

// NewPlant leaves out a way back that is like the way there.
func NewPlant(forward, backward []model.Part) *model.Plant {
	if reflect.DeepEqual(forward, backward) {
		backward = nil
	}
	return &model.Plant{Forward: forward, Backward: backward}
}
