package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/foreign"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Options add to a network file and tell how its traffic becomes LSPs. The zero
// value takes the file as it is.
type Options struct {
	// Demands replaces the network's traffic: a list, a matrix, or the traffic of another network file.
	Demands *File
	// Nodes is a table of coordinates, and of the sites that have no router.
	Nodes *File
	// RiskGroups is a table of groups and their links, added to the network's own.
	RiskGroups *File
	// Classes is a table or a JSON list of service classes. They replace the network's own of the same id.
	Classes *File
	// Layout chooses among columns, sheets and layers.
	Layout *Layout
	// GravityGbps replaces the traffic by a gravity matrix with this total, drawn from Seed.
	GravityGbps float64
	Seed        uint64

	// CapacityGbps replaces the lightpath capacity C.
	CapacityGbps float64
	// Optics replaces the network's catalogue of rates. Links without a length then get one from their ends' coordinates.
	Optics *model.Optics
	// KeepParallelLinks keeps apart the fibres between two nodes, which are otherwise merged into one link.
	KeepParallelLinks bool
	// LSPGbps is the size above which a flow is split. Zero means C, or the highest rate that can serve the flow.
	LSPGbps float64
	// TotalGbps rescales the traffic to this total; DemandScale multiplies it. At most one may be set.
	TotalGbps, DemandScale float64

	// MaxMs, MaxExtraMs and MaxFailedMs, if set, replace the limit of every class. The LSPs without one get the class "default".
	MaxMs, MaxExtraMs, MaxFailedMs float64
	// MaxFill, if set, replaces the network's. Flows are split so that they keep it.
	MaxFill float64
}

// reshapes reports whether the LSPs of an instance file are to be changed.
func (o *Options) reshapes() bool {
	return o.LSPGbps > 0 || o.TotalGbps > 0 || o.DemandScale > 0 || o.GravityGbps > 0 || o.Demands != nil
}

func (o *Options) rescales() bool { return o.TotalGbps > 0 || o.DemandScale > 0 }

func (o *Options) check() error {
	for _, x := range []float64{o.CapacityGbps, o.LSPGbps, o.TotalGbps, o.DemandScale, o.GravityGbps} {
		if !(x >= 0) || math.IsInf(x, 0) {
			return fmt.Errorf("a capacity, size, total or scale of %v is not a finite number above 0", x)
		}
	}
	if err := o.defaultClass().Validate(); err != nil {
		return err
	}
	switch {
	case !(o.MaxFill == 0 || (o.MaxFill >= 1e-3 && o.MaxFill <= 1)):
		return fmt.Errorf("a fill of %v is not a share from 0.001 to 1", o.MaxFill)
	case o.CapacityGbps > model.MaxCapacityGbps || (o.CapacityGbps > 0 && o.CapacityGbps < 1e-9):
		return fmt.Errorf("a capacity of %v Gbps is out of range: it must be from 1e-9 to %d", o.CapacityGbps, model.MaxCapacityGbps)
	case o.TotalGbps > 0 && o.DemandScale > 0:
		return errors.New("give a total for the traffic or a scale, not both")
	case o.GravityGbps > 0 && o.Demands != nil:
		return errors.New("give a file of demands or a gravity total, not both")
	case o.Optics != nil:
		return o.Optics.Validate()
	}
	return nil
}

// reading is an instance being put together from its files.
type reading struct {
	Options
	*model.Instance
	names *draft.Names
	input.Context
	// trafficAt is where the traffic came from.
	trafficAt input.Place
	// books are the files of tables. One that is given for two jobs is read, and accounted for, once.
	books []openBook
	// classes are those of a table or a list, whose nodes are yet to be found.
	classes []tables.Class
}

// ReadInstance reads a network in any known format, recognised by its content.
// The notes tell what was merged, dropped, renamed, rescaled or not used. A fault
// in a file is an *Error. The instance is valid, but may have no LSPs.
func ReadInstance(network *File, o Options) (instance *model.Instance, notes []string, err error) {
	defer guard.Recover(&err)
	defer publish(&err)
	if network == nil {
		return nil, nil, errNoFile
	}
	if err := o.check(); err != nil {
		return nil, nil, err
	}
	r := &reading{Options: o, trafficAt: input.Place{File: network.Name}}
	r.Context, err = o.Layout.context()
	if err != nil {
		return nil, nil, err
	}
	r.KeepParallel = o.KeepParallelLinks
	if err := r.read(network); err != nil {
		return nil, nil, err
	}
	if fault, ok := errors.AsType[*model.InstanceError](r.Validate()); ok {
		return nil, nil, input.Place{File: network.Name}.FieldErrorf(fault.Field, "%s", fault.Cause)
	}
	r.Name = cmp.Or(r.Name, strings.TrimSuffix(filepath.Base(network.Name), filepath.Ext(network.Name)))
	return r.Instance, r.Notes, nil
}

// read puts the instance together.
func (r *reading) read(network *File) error {
	if err := r.readClasses(); err != nil {
		return err
	}
	own, err := r.readNetwork(network)
	if err != nil {
		return err
	}
	for _, step := range []func() error{
		r.readTables, r.addClasses, func() error { return r.readTraffic(own) }, func() error { return r.account(network) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	r.setLimits()
	if r.Instance.Optics != nil || slices.ContainsFunc(r.Instance.Classes, model.Class.LimitsDelay) {
		if err := measureLinks(r.Instance, input.Place{File: network.Name}, &r.Notes); err != nil {
			return err
		}
	}
	if err := shape(r.Instance, &r.Options, r.trafficAt, &r.Notes); err != nil {
		return err
	}
	r.limitDelay()
	return nil
}

// readNetwork sets the topology, and returns the file's own demands.
func (r *reading) readNetwork(f *File) (draft.Traffic, error) {
	src, err := r.readSource(f)
	if err == nil && src.book != nil {
		src.draft, err = r.readBook(src.book)
	}
	switch {
	case err != nil:
		return draft.Traffic{}, err
	case src.native != nil:
		r.Instance, r.names = src.native, draft.NewNames(src.native.Nodes)
		return draft.Traffic{}, nil
	case len(src.draft.Links) == 0 && len(src.draft.Traffic.Demands) > 0:
		return draft.Traffic{}, input.Place{File: f.Name}.Errorf("the file holds demands but no links; give it as --demands, with a network")
	case len(src.draft.Links) == 0:
		return draft.Traffic{}, input.Place{File: f.Name}.Errorf("the network has no links")
	}
	in := src.draft.Instance(r.KeepParallel)
	in.CapacityGbps, in.Optics = r.Options.CapacityGbps, r.Options.Optics
	r.Instance, r.names = in.WithDefaults(), src.draft.Names
	return src.draft.Traffic, nil
}

// readBook reads a network from tables. Its own demands are left if others replace them.
func (r *reading) readBook(book *sheet.Book) (d *draft.Draft, err error) {
	reader := tables.Reader{Context: &r.Context, Book: book}
	gnpy := foreign.FindGNPyWorkbook(book, &r.Context)
	if gnpy == nil {
		d, err = reader.ReadNetwork()
	} else {
		d, err = gnpy.Read(&r.Notes)
		if err == nil {
			d.Groups, err = reader.ReadGroups(d.Names, d.Links, d.Groups)
		}
	}
	if err == nil && r.Options.Classes == nil {
		err = r.takeClasses(reader.ReadClasses())
	}
	if err == nil && r.Demands == nil && r.GravityGbps == 0 {
		d.Traffic, err = reader.ReadDemands(d.Names)
	}
	return d, err
}

// sideTable opens a table that is given for one job.
func (r *reading) sideTable(f *File) (tables.Reader, error) {
	src, err := r.readSource(f)
	if err == nil && src.book == nil {
		err = input.Place{File: f.Name}.Errorf("a table (CSV, TSV or xlsx) is expected here")
	}
	return tables.Reader{Context: &r.Context, Book: src.book, Alone: true}, err
}

func (r *reading) readTables() error {
	if r.Options.Nodes != nil {
		table, err := r.sideTable(r.Options.Nodes)
		if err == nil {
			r.Instance.Nodes, err = table.ReadNodes(r.names, r.Instance.Nodes)
		}
		if err != nil {
			return err
		}
	}
	if r.Options.RiskGroups == nil {
		return nil
	}
	table, err := r.sideTable(r.Options.RiskGroups)
	if err == nil {
		r.Instance.RiskGroups, err = table.ReadGroups(r.names, r.Links, r.Instance.RiskGroups)
	}
	return err
}

// account notes what was not used, and checks that the user's choices were.
func (r *reading) account(network *File) error {
	r.names.Report(&r.Notes)
	for _, open := range r.books {
		open.book.Report(&r.Notes)
	}
	at := input.Place{File: network.Name}
	return cmp.Or(r.Sheets.Unmet(at, "sheet"), r.Columns.Unmet(at, "column"))
}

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
