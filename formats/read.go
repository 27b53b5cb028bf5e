package formats

import (
	"cmp"
	"errors"
	"path/filepath"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/foreign"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/installed"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/model"
)

// reading is an instance being put together from its files.
type reading struct {
	Options
	*model.Instance
	names *raw.Names
	input.Context
	// trafficAt is where the traffic came from.
	trafficAt input.Place
	// sampled is set if the traffic is the peak of several samples.
	sampled bool
	// books are the files of tables. One that is given for two jobs is read, and accounted for, once.
	books []openBook
	// classes are those of a table or a list, whose nodes are yet to be found.
	classes []raw.Class
	// installation holds the installed lightpaths. wantsLightpaths is set while a file is read for them.
	installation    raw.Installation
	wantsLightpaths bool
	// tookOptics is set if the optics came with Options.Installed.
	tookOptics bool
	// statesCapacity is set if C is no mere default.
	statesCapacity bool
	// scale is the factor by which the traffic was rescaled.
	scale float64
}

// ReadInstance reads a network in any known format, recognised by its content.
// The notes tell what was merged, dropped, renamed, rescaled or not used. A fault
// in a file is an *Error. The instance is valid, but may have no LSPs.
func ReadInstance(network *File, o Options) (*model.Instance, []string, error) {
	r, err := readAllFiles(network, o)
	if err != nil {
		return nil, nil, err
	}
	return r.Instance, r.Notes, nil
}

// Periods lists the years, quarters or scenarios for which the input has traffic, the earliest first. Options.Period reads one.
func Periods(network *File, o Options) ([]string, error) {
	r, err := readAllFiles(network, o)
	if err != nil {
		return nil, err
	}
	return r.Periods.Offered, nil
}

func readAllFiles(network *File, o Options) (r *reading, err error) {
	defer guard.Recover(&err)
	defer publish(&err)
	if network == nil {
		return nil, errNoFile
	}
	if err := o.check(); err != nil {
		return nil, err
	}
	r = &reading{Options: o, trafficAt: input.Place{File: network.Name}}
	r.Context, err = o.Layout.context()
	if err != nil {
		return nil, err
	}
	r.KeepParallel, r.Rescaled, r.Periods.Wanted = o.KeepParallelLinks || o.LinksInstalled, o.rescales(), input.CleanName(o.Period)
	r.Periods.InTurn = o.inTurn
	if err := r.read(network); err != nil {
		return nil, err
	}
	if r.tookOptics && r.Instance.Optics.BySignal() {
		return readForSignal(network, o, r.installation.Optics)
	}
	fault, faulty := errors.AsType[*model.InstanceError](r.Validate())
	if faulty {
		return nil, cmp.Or(installed.PlaceFault(fault, r.installation.Lightpaths), input.Place{File: network.Name}.FieldErrorf(fault.Field, "%s", fault.Cause))
	}
	r.Name = cmp.Or(r.Name, strings.TrimSuffix(filepath.Base(network.Name), filepath.Ext(network.Name)))
	return r, nil
}

// readForSignal reads the files again for optics that came with the installed lightpaths. Only now are the network's losses known to count.
func readForSignal(network *File, o Options, optics *model.Optics) (*reading, error) {
	o.Optics = optics
	r, err := readAllFiles(network, o)
	if err == nil {
		r.Addf("took the optics of %s too", o.Installed.Name)
	}
	return r, err
}

// read puts the instance together.
func (r *reading) read(network *File) (err error) {
	if r.Catalogue != nil {
		r.Options.Optics, err = r.readCatalogue(r.Catalogue)
		if err != nil {
			return err
		}
	}
	r.Context.Optics, r.Context.FirstTHz = r.Options.Optics, r.Options.FirstTHz
	if err := r.readClasses(); err != nil {
		return err
	}
	own, err := r.readNetwork(network)
	if err != nil {
		return err
	}
	for _, step := range []func() error{
		r.setPrices, r.readTables, r.addClasses, r.readInstalled, r.adjustOptics,
		func() error { return r.readTraffic(own) }, func() error { return r.account(network) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	r.setLimits()
	err = r.equip(input.Place{File: network.Name})
	if err != nil {
		return err
	}
	r.scale = r.factorOn(r.Instance.TotalGbps())
	err = r.applyEdits()
	if err != nil {
		return err
	}
	err = shape(r.Instance, &r.Options, r.scale, r.trafficAt, &r.Notes)
	if err != nil {
		return err
	}
	r.limitDelay()
	return nil
}

// readNetwork sets the topology and the file's own lightpaths, and returns its own demands.
func (r *reading) readNetwork(f *File) (raw.Traffic, error) {
	r.Context.LinksInstalled = r.Options.LinksInstalled
	defer func() { r.Context.LinksInstalled = false }()
	src, err := r.readSource(f)
	if err == nil && src.book != nil {
		src.network, err = r.readBook(src.book)
	}
	if err != nil {
		return raw.Traffic{}, err
	}
	own, err := r.setTopology(f, src)
	if err != nil {
		return raw.Traffic{}, err
	}
	r.statesCapacity = src.native != nil || r.Options.CapacityGbps > 0
	r.installation, err = r.ownLightpaths(f, src)
	return own, err
}

func (r *reading) setTopology(f *File, src source) (raw.Traffic, error) {
	switch {
	case src.native != nil:
		r.Instance, r.names = src.native, raw.NewNames(src.native.Nodes)
		return raw.Traffic{}, nil
	case len(src.network.Links) == 0 && len(src.network.Traffic.Demands) > 0:
		return raw.Traffic{}, input.Place{File: f.Name}.Errorf("the file holds demands but no links; give it as --demands, with a network")
	case len(src.network.Links) == 0:
		return raw.Traffic{}, input.Place{File: f.Name}.Errorf("the network has no links")
	}
	src.network.Longer = src.network.Longer || r.Options.Optics.BySignal()
	in := src.network.Instance(r.KeepParallel)
	in.CapacityGbps, in.Optics = r.Options.CapacityGbps, r.Options.Optics
	r.Instance, r.names = in.WithDefaults(), src.network.Names
	return src.network.Traffic, nil
}

// readBook reads a network from tables. Its own demands are left if others replace them.
func (r *reading) readBook(book *sheet.Book) (d *raw.Network, err error) {
	reader := tables.Reader{Context: &r.Context, Book: book}
	gnpy := foreign.FindGNPyWorkbook(book, &r.Context)
	if gnpy == nil {
		d, err = reader.ReadNetwork()
	} else {
		d, err = gnpy.Read(book)
		if err == nil {
			d.Groups, err = reader.ReadGroups(d.Names, d.Links, d.Groups)
		}
	}
	if err == nil && r.Options.Classes == nil {
		err = r.takeClasses(reader.ReadClasses())
	}
	if err == nil && !r.replacesTraffic() {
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
	r.reportBooks()
	at := input.Place{File: network.Name}
	return cmp.Or(r.Sheets.Unmet(at, "sheet"), r.Columns.Unmet(at, "column"), r.Periods.Unmet(r.trafficAt))
}
