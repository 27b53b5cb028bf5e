package formats

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// readTraffic sets the flows, as yet neither rescaled nor split.
func (r *reading) readTraffic(own draft.Traffic) (err error) {
	if (r.Demands != nil || r.GravityGbps > 0) && len(own.Demands)+len(r.LSPs) > 0 {
		r.Addf("dropped the network file's own %s", text.Count(len(own.Demands)+len(r.LSPs), "demand"))
	}
	switch {
	case r.GravityGbps > 0:
		r.LSPs = gravity(r.Instance.Nodes, r.GravityGbps, r.Seed, &r.Notes)
	case r.Demands != nil:
		r.trafficAt = input.Place{File: r.Demands.Name}
		if err = r.readDemands(); err == nil && len(r.LSPs) == 0 {
			r.Addf("%s holds no traffic", r.Demands.Name)
		}
	case len(own.Demands) > 0:
		err = r.takeTraffic(own)
	}
	return err
}

func (r *reading) readDemands() error {
	src, err := r.readSource(r.Demands)
	var t draft.Traffic
	switch {
	case err != nil:
		return err
	case src.native != nil:
		r.LSPs = src.native.LSPs
		r.adoptClasses(src.native.Classes)
		for i, lsp := range r.LSPs {
			ends, err := r.names.ResolveEnds(r.trafficAt, lsp.A, lsp.B)
			if err != nil {
				return err
			}
			r.LSPs[i].A, r.LSPs[i].B = r.names.IDs[ends[0]], r.names.IDs[ends[1]]
		}
		return nil
	case src.draft != nil:
		t = src.draft.Traffic
		if err := t.Align(r.trafficAt, r.names, &r.Notes); err != nil {
			return err
		}
	default:
		t, err = r.readDemandBook(src.book)
		if err != nil {
			return err
		}
	}
	return r.takeTraffic(t)
}

// takeTraffic makes the instance's flows of some demands.
func (r *reading) takeTraffic(t draft.Traffic) (err error) {
	if err := r.addOwnClasses(t.Classes); err != nil {
		return err
	}
	r.LSPs, err = t.Flows(r.names, r.Rescaled, &r.Notes)
	if err != nil || t.StatesUnit() || r.Rescaled {
		return err
	}
	return r.questionUnit()
}

// questionUnit refuses traffic without a unit that no network would carry as Gbps. It names the unit at which the largest flow is a few lightpaths.
func (r *reading) questionUnit() error {
	const mostLightpaths, largestGbps = 1e6, 1000
	lightpaths := r.Instance.TotalGbps() / r.LargestGbps()
	if lightpaths < mostLightpaths || math.IsInf(lightpaths, 0) {
		return nil
	}
	largest := slices.MaxFunc(r.LSPs, func(x, y model.LSP) int { return cmp.Compare(x.Gbps, y.Gbps) }).Gbps
	likely, scale := "Mbps", 1e-3
	for _, smaller := range []string{"kbps", "bit/s"} {
		if largest*scale > largestGbps {
			likely, scale = smaller, scale/1e3
		}
	}
	return r.trafficAt.Errorf("the traffic states no unit, and as Gbps it would fill %.3g lightpaths; it is more likely in %s, which makes its largest flow %s Gbps; "+
		"state the unit, or give --demand-scale %.0e or --total-gbps", lightpaths, likely, text.Number(largest*scale), scale)
}

// readDemandBook reads demands from tables, and the classes beside them if no others are known.
func (r *reading) readDemandBook(book *sheet.Book) (draft.Traffic, error) {
	reader := tables.Reader{Context: &r.Context, Book: book}
	if len(r.ClassIDs) == 0 {
		if err := cmp.Or(r.takeClasses(reader.ReadClasses()), r.addClasses()); err != nil {
			return draft.Traffic{}, err
		}
	}
	reader.Alone = true
	return reader.ReadDemands(r.names)
}
