// Package installed completes the lightpaths that files list, and puts them into an instance.
package installed

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/model"
)

// Respell names the nodes of each lightpath as the network does, and gives it its ends.
func Respell(lightpaths []raw.Lightpath, names *raw.Names) error {
	for k := range lightpaths {
		err := respell(&lightpaths[k], names)
		if err != nil {
			return err
		}
	}
	return nil
}

func respell(l *raw.Lightpath, names *raw.Names) error {
	if len(l.Route) > 0 {
		l.A, l.B = cmp.Or(l.A, l.Route[0]), cmp.Or(l.B, l.Route[len(l.Route)-1])
	}
	if l.A == "" || l.B == "" {
		return l.At.Errorf("an installed lightpath needs a route, or its ends a and b")
	}
	l.Route, l.Protection = slices.Clone(l.Route), slices.Clone(l.Protection)
	l.Channels, l.ProtectionChannels = slices.Clone(l.Channels), slices.Clone(l.ProtectionChannels)
	for _, name := range nodesOf(l) {
		v, err := names.Resolve(l.At, *name)
		if err != nil {
			return err
		}
		*name = names.IDs[v]
	}
	switch {
	case l.A == l.B:
		return l.At.Errorf("an installed lightpath goes from node %s to itself", input.Quote(l.A))
	case len(l.Route) > 0 && raw.LinkKey(l.Route[0], l.Route[len(l.Route)-1]) != raw.LinkKey(l.A, l.B):
		return l.At.Errorf("the route does not run from %s to %s", input.Quote(l.A), input.Quote(l.B))
	}
	return nil
}

func nodesOf(l *raw.Lightpath) []*string {
	nodes := []*string{&l.A, &l.B}
	for _, path := range [][]string{l.Route, l.Protection} {
		for i := range path {
			nodes = append(nodes, &path[i])
		}
	}
	for _, channels := range [][]model.LitChannel{l.Channels, l.ProtectionChannels} {
		for i := range channels {
			nodes = append(nodes, &channels[i].To)
		}
	}
	return nodes
}

// Add gives respelt lightpaths the routes, rates and ids that they lack, and adds them to the instance's.
// Their rates may add to its catalogue. With optics its links must have their lengths.
func Add(in *model.Instance, from *raw.Installation, notes *input.Notes) error {
	err := route(in, from.Lightpaths, notes)
	if err == nil {
		err = rate(in, from, notes)
	}
	if err != nil {
		return err
	}
	name(from.Lightpaths, in.Installed)
	for _, l := range from.Lightpaths {
		in.Installed = append(in.Installed, l.Installed)
	}
	return nil
}

// name makes ids of the ends, as for LSPs.
func name(lightpaths []raw.Lightpath, earlier []model.Installed) {
	taken, counts := map[string]bool{"": true}, map[[2]string]int{}
	for _, l := range earlier {
		taken[l.ID] = true
	}
	for _, l := range lightpaths {
		taken[l.ID] = true
	}
	for k := range lightpaths {
		l := &lightpaths[k]
		if l.ID != "" {
			continue
		}
		ends := raw.LinkKey(l.A, l.B)
		for taken[l.ID] {
			counts[ends]++
			l.ID = fmt.Sprintf("%s-%s-%d", ends[0], ends[1], counts[ends])
		}
		taken[l.ID] = true
	}
}

// PlaceFault returns a fault that model has found in one of the lightpaths with the place that it came from, and nil for any other.
func PlaceFault(err error, lightpaths []raw.Lightpath) error {
	fault, faulty := errors.AsType[*model.InstanceError](err)
	if !faulty {
		return nil
	}
	var k int
	_, err = fmt.Sscanf(fault.Field, "installed[%d]", &k)
	if err != nil {
		return nil
	}
	return lightpaths[k].At.FieldErrorf(fault.Field, "%s", fault.Cause)
}
