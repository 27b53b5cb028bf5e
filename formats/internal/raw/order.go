package raw

import (
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
)

// Order tells where the nodes of a traffic file stand in its list of nodes.
type Order struct {
	// Position is by the name that the demands use, and counts from 0.
	Position map[string]int
	// Nodes is the length of the list, or 0 if the file has none and its demands name positions.
	Nodes int
	// Named is set if the names are more than numbers.
	Named bool
}

// Align makes the demands of a file of its own name a network's nodes. Names count where
// the network has them all, and otherwise positions, as they do for the file's tool.
func (t *Traffic) Align(at input.Place, names *Names, notes *input.Notes) error {
	if t.Order == nil || len(t.Demands) == 0 {
		return nil
	}
	if t.Order.Named {
		var unknown error
		moved := false
		for _, d := range t.Demands {
			for _, name := range []string{d.From, d.To} {
				v, known := names.Find(name)
				if !known && unknown == nil {
					_, unknown = names.Resolve(d.At, name)
				}
				moved = moved || (known && v != t.Order.Position[name])
			}
		}
		if unknown == nil || moved {
			return unknown
		}
	}
	if t.Order.Nodes > 0 && t.Order.Nodes != len(names.IDs) {
		return at.Errorf("its nodes match the network's neither by name nor by position: it has %s, and the network %d",
			text.Count(t.Order.Nodes, "node"), len(names.IDs))
	}
	example := input.Quote(t.Demands[0].From)
	for i := range t.Demands {
		d := &t.Demands[i]
		for _, end := range []*string{&d.From, &d.To} {
			if t.Order.Nodes > 0 {
				*end = strconv.Itoa(t.Order.Position[*end])
			}
			id, err := names.At(d.At, *end)
			if err != nil {
				return err
			}
			*end = id
		}
	}
	notes.Addf("matched the nodes of %s to the network's by position: %s is %s", at.File, example, input.Quote(t.Demands[0].From))
	return nil
}

// At returns the node at a position, counted from 0.
func (x *Names) At(at input.Place, position string) (string, error) {
	v, err := strconv.Atoi(position)
	if err != nil || v < 0 || v >= len(x.IDs) {
		return "", at.Errorf("there is no node at position %s: the network has %s, counted from 0", input.Quote(position), text.Count(len(x.IDs), "node"))
	}
	return x.IDs[v], nil
}
