// Package editor applies a user's edits to an instance whose flows are not yet rescaled or split.
package editor

import (
	"errors"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/internal/edit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Editor changes an instance in place.
type Editor struct {
	*model.Instance
	Notes *input.Notes
	// Scale is the factor by which the flows are yet to be multiplied. An edit states its traffic as it is after that.
	Scale float64
	// Survey gives links the lengths and the signal qualities that they lack.
	Survey func(input.Place) error

	// current is the edit in hand, and at its place.
	current edit.Edit
	at      input.Place
}

// Apply makes one edit, and returns an error if the network is not valid after it.
func (x *Editor) Apply(e edit.Edit, at input.Place) (err error) {
	x.current, x.at = e, at
	switch {
	case e.AddNode != nil:
		err = x.addNode(*e.AddNode)
	case e.RemoveNode != "":
		err = x.removeNode(e.RemoveNode)
	case e.AddLink != nil:
		err = x.addLink(*e.AddLink)
	case e.RemoveLink != nil:
		err = x.removeLink(*e.RemoveLink)
	case e.SetDemand != nil:
		err = x.setDemand(*e.SetDemand)
	case e.ScaleTraffic != nil:
		err = x.scaleTraffic(*e.ScaleTraffic)
	case e.SetRiskGroup != nil:
		err = x.setRiskGroup(*e.SetRiskGroup)
	case len(e.Install) > 0:
		err = x.install(e.Install)
	default:
		err = x.uninstall(e.Uninstall)
	}
	if err == nil {
		err = x.Check()
	}
	return x.explain(err)
}

// Check validates all but the flows, which may still be too large and have no ids.
func (x *Editor) Check() error {
	network := *x.Instance
	network.LSPs = nil
	return network.Validate()
}

// explain puts a fault at the edit in hand.
func (x *Editor) explain(err error) error {
	invalid, isInvalid := errors.AsType[*model.InstanceError](err)
	if isInvalid {
		return x.at.Errorf("cannot %s: %s", x.current, invalid)
	}
	fault, isFault := errors.AsType[*input.Fault](err)
	if isFault {
		return x.at.Errorf("cannot %s: %s", x.current, fault.Cause)
	}
	return err
}

// respell writes some names of nodes as the network does.
func (x *Editor) respell(names ...*string) error {
	known := raw.NewNames(x.Nodes)
	for _, name := range names {
		v, err := known.Resolve(x.at, *name)
		if err != nil {
			return err
		}
		*name = known.IDs[v]
	}
	return nil
}

// noteRemoved tells of the things that an edit took with it.
func (x *Editor) noteRemoved(noun string, names []string) {
	if len(names) > 0 {
		x.Notes.Addf("the edit \"%s\" also removed %s: %s", x.current, text.Count(len(names), noun), text.List(names, 4))
	}
}
