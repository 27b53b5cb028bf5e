package main

import (
	"cmp"
	_ "embed"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/model"
)

// exampleNetwork is bench.Generate(bench.PaperShape()).
//
//go:embed example.json
var exampleNetwork []byte

// inputFlags are the flags that make an instance from the user's files.
type inputFlags struct {
	flags                   *pflag.FlagSet
	example                 bool
	options                 formats.Options
	costs, optics, parallel string
	slots                   int
	nodes, groups, classes  string
	installed, ratePrices   string
	edits                   string
	marginDB                float64
	demands                 []string
	limits                  model.Limits
	layout                  formats.Layout
	// source is the network, once it has been read.
	source *formats.File
	// forecast, if set, asks for the traffic of several years, which load puts in years.
	forecast *formats.Forecast
	years    []model.Year
}

func newInputFlags(flags *pflag.FlagSet) *inputFlags {
	f := &inputFlags{flags: flags}
	flags.BoolVar(&f.example, "example", false, "use the built-in 12-node network in place of NETWORK")
	flags.StringArrayVar(&f.demands, "demands", nil, "take the traffic from this `file`: a list, a matrix or a network file; several, or a folder, are samples in time")
	flags.Var(share{&f.options.Peak}, "peak", "of samples in time, take this percentile for each demand, as in 95% (default: the highest)")
	flags.StringVar(&f.options.Period, "period", "", "of a forecast, take the traffic of this `year` or quarter")
	flags.StringVar(&f.nodes, "nodes", "", "take coordinates and sites from this `file`, a table of id, lon, lat and optical_only")
	flags.StringVar(&f.groups, "risk-groups", "", "add links that fail together from this `file`, a table of group, a and b")
	flags.StringVar(&f.installed, "installed", "", "take the lightpaths in service from this `file`: a table of from, to and perhaps "+
		"route, rate or capacity, count, metric and slots; JSON; a plan; or a network of IP links")
	flags.BoolVar(&f.options.LinksInstalled, "links-installed", false, "the network's links are IP links in service, each on a fibre of its own, with its file's capacities and metrics")
	flags.StringVar(&f.edits, "edits", "", "change the network as this `file` says: a JSON list of edits, as otnplan serve writes it")
	flags.Var(choices{&f.layout.Columns}, "column", "read the column with this title, or #number, as from, to, km, rent, gsnr-db, loss, spans, reserved, traffic, reverse, count, "+
		"unit, time, period, class, group, link, node, lon, lat, optical-only or a field of a class, a rate or a lightpath, or ignore it; may be repeated")
	flags.Var(choices{&f.layout.Sheets}, "sheet", "take the links, nodes, demands, risk-groups, classes, rates or installed from this sheet or layer; may be repeated")
	flags.Var(positive{&f.options.GravityGbps}, "gravity", "make a seeded gravity matrix with this total in Gbps")
	flags.Var(positive{&f.options.TotalGbps}, "total-gbps", "rescale the traffic to this total")
	flags.Var(positive{&f.options.DemandScale}, "demand-scale", "multiply the traffic by this factor")
	flags.Var(positive{&f.options.LSPGbps}, "lsp-gbps", "split flows into LSPs of at most this size (default: the capacity)")
	flags.Var(positive{&f.options.CapacityGbps}, "capacity", "lightpath capacity C in Gbps (default: the file's, else 10)")
	flags.StringVar(&f.costs, "costs", "", "`prices`: CR1, CR2, CR3 or transponder=1,ip_interface=8,oxc_port=0.5 (default: the file's, else CR1)")
	flags.StringVar(&f.optics, "optics", "", "plan line rates, reach and spectrum from this `catalogue`: "+
		"coherent, coherent-gsnr (both with illustrative prices), a JSON file, a table, or GNPy's equipment file")
	flags.StringVar(&f.ratePrices, "rate-prices", "", "with optics: take prices from this `file`, a table of id or gbps, transponder, ip_interface and oxc_port")
	flags.Float64Var(&f.marginDB, "margin-db", 0, "with optics: the GSNR that a channel must have above its rate's threshold (default: the catalogue's)")
	flags.Var(positive{&f.options.FirstTHz}, "first-thz", "with optics: the frequency at which the band begins (default: the catalogue's, else 191.3)")
	flags.Var(atLeast{1, &f.slots}, "slots", "with optics: the width of the band, in slots of 12.5 GHz (default: the catalogue's)")
	flags.StringVar(&f.parallel, "parallel-links", "merge", "fibres between the same nodes: merge, or keep them apart")
	flags.Var(atLeast{0, &f.limits.LightpathsPerPair}, "lightpaths-per-pair", "limit Q, per node pair and role; 0 lifts the file's")
	flags.Var(atLeast{0, &f.limits.InterfacesPerRouter}, "interfaces-per-router", "limit T; 0 lifts the file's")
	flags.Var(atLeast{0, &f.limits.WavelengthsPerLink}, "wavelengths-per-link", "limit W; 0 lifts the file's")
	flags.StringVar(&f.classes, "classes", "", "take service classes from this `file`: "+
		"a table of class, unprotected, max_ms, max_extra_ms, max_failed_ms, avoid and avoid_links")
	flags.Var(positive{&f.options.MaxMs}, "max-ms", "limit the delay of every working route, in ms")
	flags.Var(positive{&f.options.MaxExtraMs}, "max-extra-ms", "limit what every working route adds to the delay of the shortest path")
	flags.Var(positive{&f.options.MaxFailedMs}, "max-failed-ms", "limit the delay of every LSP after any single failure")
	flags.Var(share{&f.options.MaxFill}, "max-fill", "the share of its capacity that a lightpath may carry, as in 0.8 or 80%; 1 lifts the file's")
	return f
}

// load reads the network that args name, and prints the notes on it.
func (f *inputFlags) load(c *console, args []string) (*model.Instance, error) {
	network, err := f.network(c, args)
	if err != nil {
		return nil, err
	}
	for _, extra := range []struct {
		path string
		file **formats.File
	}{
		{f.nodes, &f.options.Nodes}, {f.groups, &f.options.RiskGroups}, {f.classes, &f.options.Classes}, {f.installed, &f.options.Installed},
		{f.ratePrices, &f.options.RatePrices}, {f.edits, &f.options.Edits},
	} {
		if extra.path != "" && *extra.file == nil {
			if *extra.file, err = c.open(extra.path); err != nil {
				return nil, err
			}
		}
	}
	if len(f.demands) > 0 && f.options.Series == nil {
		f.options.Series, err = c.openSeries(f.demands)
		if err != nil {
			return nil, err
		}
	}
	if f.options.Seed, err = f.flags.GetUint64("seed"); err != nil {
		f.options.Seed = 1 // the command has no --seed
	}
	if err := f.chooseOptics(c); err != nil {
		return nil, err
	}
	if f.flags.Changed("costs") {
		f.options.Prices, err = parsePrices(f.costs)
		if err != nil {
			return nil, err
		}
	}
	f.source, f.options.Layout = network, &f.layout
	in, notes, err := f.read()
	if err != nil {
		return nil, err
	}
	if err := f.setBand(c, in); err != nil {
		return nil, err
	}
	override := func(flag string, limit *int, value int) {
		if f.flags.Changed(flag) {
			*limit = value
		}
	}
	override("lightpaths-per-pair", &in.Limits.LightpathsPerPair, f.limits.LightpathsPerPair)
	override("interfaces-per-router", &in.Limits.InterfacesPerRouter, f.limits.InterfacesPerRouter)
	override("wavelengths-per-link", &in.Limits.WavelengthsPerLink, f.limits.WavelengthsPerLink)
	c.note(notes...)
	return in, nil
}

func (f *inputFlags) read() (in *model.Instance, notes []string, err error) {
	if f.forecast == nil {
		return formats.ReadInstance(f.source, f.options)
	}
	in, f.years, notes, err = formats.ReadYears(f.source, f.options, *f.forecast)
	return in, notes, err
}

// used reports whether any of these flags was given, other than the limits Q, T and W.
func (f *inputFlags) used() bool {
	return f.example || f.options != formats.Options{} || f.costs+f.optics+f.nodes+f.groups+f.classes+f.installed+f.ratePrices+f.edits != "" ||
		len(f.demands)+len(f.layout.Columns)+len(f.layout.Sheets)+f.slots > 0 || f.flags.Changed("parallel-links") || f.flags.Changed("margin-db")
}

func (f *inputFlags) network(c *console, args []string) (*formats.File, error) {
	switch {
	case f.example && len(args) > 0:
		return nil, errors.New("give NETWORK or --example, not both")
	case f.example:
		return &formats.File{Name: "example", Data: exampleNetwork}, nil
	case len(args) == 0:
		return nil, errors.New("NETWORK is missing: give a file, or --example")
	}
	if len(args) > 1 && len(f.demands) > 0 {
		return nil, fmt.Errorf("unexpected argument %q; for a series, repeat --demands or give it a folder", args[1])
	}
	if err := expect(args, "NETWORK"); err != nil {
		return nil, err
	}
	return c.open(args[0])
}

// loadWithTraffic is load for the commands that have nothing to do without traffic.
func (f *inputFlags) loadWithTraffic(c *console, args []string) (*model.Instance, error) {
	in, err := f.load(c, args)
	hasTraffic := func(year model.Year) bool { return len(year.LSPs) > 0 }
	if err == nil && len(in.LSPs) == 0 && !slices.ContainsFunc(f.years, hasTraffic) {
		err = fmt.Errorf("%s has no traffic; give --demands FILE, or --gravity TOTAL_GBPS for a made-up matrix", cmp.Or(strings.Join(f.demands, ", "), strings.Join(args, "")))
	}
	return in, err
}
