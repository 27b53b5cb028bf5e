package formats

import (
	"cmp"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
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
		r.LSPs, err = own.Flows(r.names, r.rescales(), &r.Notes)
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
	r.LSPs, err = t.Flows(r.names, r.rescales(), &r.Notes)
	return err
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
