package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// Options add to a network file and tell how its traffic becomes LSPs. The zero
// value takes the file as it is.
type Options struct {
	// Demands replaces the network's traffic: a list, a matrix, or the traffic of another network file.
	Demands *File
	// Series replaces it by samples in time, each file as for Demands.
	Series *Series
	// Peak is the share of its samples that each demand must cover, as in 0.95. Zero means all.
	Peak float64
	// Period chooses among the years or quarters of a forecast. Periods lists them.
	Period string
	// Nodes is a table of coordinates, and of the sites that have no router.
	Nodes *File
	// RiskGroups is a table of groups and their links, added to the network's own.
	RiskGroups *File
	// Classes is a table or a JSON list of service classes. They replace the network's own of the same id.
	Classes *File
	// Installed replaces the network's installed lightpaths: a table, a JSON list, those of an instance, all those of a plan, or the links of another network.
	Installed *File
	// LinksInstalled says that the network's links are IP links too, with the capacities and metrics that its file has.
	// Parallel ones are then kept. In a Net2Plan design the IP links are those of the top layer.
	LinksInstalled bool
	// AsBuilt, if the network is a plan, makes all its lightpaths the installed ones.
	AsBuilt bool
	// Edits lists changes to the network that the other files make, such as a fibre to add. docs/edits.md describes it.
	Edits *File
	// Layout chooses among columns, sheets and layers.
	Layout *Layout
	// GravityGbps replaces the traffic by a gravity matrix with this total, drawn from Seed.
	GravityGbps float64
	Seed        uint64

	// CapacityGbps replaces the lightpath capacity C.
	CapacityGbps float64
	Prices       Prices
	// Optics replaces the network's catalogue of rates. Links without a length then get one from their ends' coordinates.
	Optics *model.Optics
	// Catalogue gives Optics as a file, which is read as by ReadOptics, and under the Layout.
	Catalogue *File
	// RatePrices is a table that replaces prices of the optics.
	RatePrices *File
	// MarginDB and FirstTHz, if set, replace those of the optics.
	MarginDB *float64
	FirstTHz float64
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

	// inTurn is set while the periods of a forecast are read one after another.
	inTurn bool
	// firstScale, in a later year of a forecast, is the factor by which the first year was rescaled.
	firstScale float64
	// shelf is set for an Inspection.
	shelf *shelf
}

// Prices replace those of the network's that are set.
type Prices struct{ Transponder, IPInterface, OXCPort *float64 }

func (r *reading) setPrices() error {
	own, given := &r.Instance.Prices, r.Options.Prices
	own.Transponder = *cmp.Or(given.Transponder, &own.Transponder)
	own.IPInterface = *cmp.Or(given.IPInterface, &own.IPInterface)
	own.OXCPort = *cmp.Or(given.OXCPort, &own.OXCPort)
	if *own == (model.Prices{}) {
		return errors.New("with --costs every price is 0; at least one must be above 0")
	}
	return nil
}

// Series is a measurement in several files.
type Series struct{ Files []*File }

// demandFiles returns those that replace the network's traffic.
func (o *Options) demandFiles() []*File {
	switch {
	case o.Series != nil:
		return o.Series.Files
	case o.Demands != nil:
		return []*File{o.Demands}
	}
	return nil
}

// files returns all that the options give. Some are nil.
func (o *Options) files() []*File {
	return append([]*File{o.Nodes, o.RiskGroups, o.Classes, o.Installed, o.Edits, o.Catalogue, o.RatePrices}, o.demandFiles()...)
}

func (o *Options) replacesTraffic() bool { return len(o.demandFiles()) > 0 || o.GravityGbps > 0 }

// reshapes reports whether the LSPs of an instance file are to be changed.
func (o *Options) reshapes() bool {
	return o.LSPGbps > 0 || o.TotalGbps > 0 || o.DemandScale > 0 || o.replacesTraffic() || o.Edits != nil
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
	case !(o.Peak >= 0 && o.Peak <= 1):
		return fmt.Errorf("a peak of %v is not a share from 0 to 1", o.Peak)
	case o.Series != nil && (o.Demands != nil || len(o.Series.Files) == 0 || slices.Contains(o.Series.Files, nil)):
		return errors.New("a series needs one file or more, and no file of demands beside it")
	case o.GravityGbps > 0 && len(o.demandFiles()) > 0:
		return errors.New("give a file of demands or a gravity total, not both")
	case o.FirstTHz != 0 && !(o.FirstTHz >= model.MinTHz && o.FirstTHz <= model.MaxTHz):
		return fmt.Errorf("a first frequency of %v is not from %d to %d THz", o.FirstTHz, model.MinTHz, model.MaxTHz)
	case o.Optics != nil && o.Catalogue != nil:
		return errors.New("give optics or a file of them, not both")
	case o.Optics != nil:
		return o.Optics.Validate()
	}
	return nil
}
