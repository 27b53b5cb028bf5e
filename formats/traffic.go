package formats

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// readTraffic sets the flows, as yet neither rescaled nor split.
func (r *reading) readTraffic(own raw.Traffic) (err error) {
	if r.replacesTraffic() && len(own.Demands)+len(r.LSPs) > 0 {
		r.Addf("dropped the network file's own %s", text.Count(len(own.Demands)+len(r.LSPs), "demand"))
	}
	files := r.demandFiles()
	switch {
	case r.GravityGbps > 0:
		r.LSPs = gravity(r.Instance.Nodes, r.GravityGbps, r.Seed, &r.Notes)
	case len(files) > 0:
		r.trafficAt = input.Place{File: files[0].Name}
		err = r.readDemands(files)
		if err == nil && len(r.LSPs) == 0 {
			r.Addf("%s holds no traffic", files[0].Name)
		}
	case len(own.Demands) > 0:
		err = r.takeTraffic(own)
	}
	if r.Peak > 0 && !r.sampled {
		r.Addf("--peak has no effect, since the traffic has no samples in time")
	}
	return err
}

func (r *reading) readDemands(files []*File) error {
	if len(files) > 1 {
		return r.readSeries(files)
	}
	src, err := r.readSource(files[0])
	if err != nil {
		return err
	}
	if src.native != nil {
		return r.takeLSPs(src.native)
	}
	t, err := r.trafficOf(files[0], src)
	if err != nil {
		return err
	}
	return r.takeTraffic(t)
}

// takeLSPs takes those of another instance as they are.
func (r *reading) takeLSPs(other *model.Instance) error {
	r.LSPs = other.LSPs
	r.adoptClasses(other.Classes)
	for i, lsp := range r.LSPs {
		ends, err := r.names.ResolveEnds(r.trafficAt, lsp.A, lsp.B)
		if err != nil {
			return err
		}
		r.LSPs[i].A, r.LSPs[i].B = r.names.IDs[ends[0]], r.names.IDs[ends[1]]
	}
	return nil
}

// trafficOf returns the demands in a file of any format.
func (r *reading) trafficOf(f *File, src source) (t raw.Traffic, err error) {
	at := input.Place{File: f.Name}
	switch {
	case src.book != nil:
		return r.readDemandBook(src.book)
	case src.network != nil:
		err = src.network.Traffic.Align(at, r.names, &r.Notes)
		return src.network.Traffic, err
	}
	r.adoptClasses(src.native.Classes)
	t.TwoWay = true
	t.StateUnit("Gbps", &r.Notes)
	for _, lsp := range src.native.LSPs {
		t.Class = lsp.Class
		err = cmp.Or(err, t.Add(at, lsp.A, lsp.B, lsp.Gbps))
	}
	return t, err
}

// takeTraffic makes the instance's flows of some demands.
func (r *reading) takeTraffic(t raw.Traffic) (err error) {
	err = r.addOwnClasses(t.Classes)
	if err != nil {
		return err
	}
	r.sampled, err = t.TakePeak(r.names, r.Peak, &r.Notes)
	if err != nil {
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
func (r *reading) readDemandBook(book *sheet.Book) (raw.Traffic, error) {
	reader := tables.Reader{Context: &r.Context, Book: book}
	if len(r.ClassIDs) == 0 {
		if err := cmp.Or(r.takeClasses(reader.ReadClasses()), r.addClasses()); err != nil {
			return raw.Traffic{}, err
		}
	}
	reader.Alone = true
	return reader.ReadDemands(r.names)
}
