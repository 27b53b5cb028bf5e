package editor

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/model"
)

func (x *Editor) addNode(node model.Node) error {
	node.ID = input.CleanName(node.ID)
	switch {
	case node.ID == "":
		return x.at.Errorf("it needs a name")
	case raw.NewNames(x.Nodes).Knows(node.ID):
		return x.at.Errorf("there is a site of that name already")
	case (node.Lon == nil) != (node.Lat == nil):
		return x.at.Errorf("give both its longitude and its latitude, or neither")
	}
	x.Nodes = append(x.Nodes, node)
	return nil
}

// removeNode takes its links and its traffic with it.
func (x *Editor) removeNode(id string) error {
	err := x.respell(&id)
	if err != nil {
		return err
	}
	x.removeLinks(func(link model.Link) bool { return link.A == id || link.B == id })
	var demands []string
	x.LSPs = slices.DeleteFunc(x.LSPs, func(flow model.LSP) bool {
		endsHere := flow.A == id || flow.B == id
		if endsHere {
			demands = append(demands, flow.A+" - "+flow.B)
		}
		return endsHere
	})
	x.noteRemoved("demand", demands)
	for i := range x.Classes {
		class := &x.Classes[i]
		class.Avoid = slices.DeleteFunc(class.Avoid, func(avoided string) bool { return avoided == id })
	}
	x.Nodes = slices.DeleteFunc(x.Nodes, func(node model.Node) bool { return node.ID == id })
	return nil
}
