package formats

import (
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/installed"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/tables"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// ownLightpaths returns those that the network's own file has, once its topology is set.
func (r *reading) ownLightpaths(f *File, src source) (own raw.Installation, err error) {
	switch {
	case src.installed != nil:
		own = *src.installed
	case src.network != nil:
		own.Lightpaths = src.network.Installed
	}
	if r.Options.LinksInstalled && (src.network == nil || !src.network.KnowsLightpaths()) {
		own.Lightpaths = append(own.Lightpaths, linksAsLightpaths(f, r.Links)...)
	}
	if r.Options.LinksInstalled && len(own.Lightpaths) == 0 {
		r.Addf("no link of %s has a capacity, so nothing is installed", f.Name)
	}
	if src.book == nil || r.Options.Installed != nil {
		return own, nil
	}
	listed, err := r.lightpathsIn(src.book, false)
	own.Lightpaths = append(own.Lightpaths, listed...)
	return own, err
}

func linksAsLightpaths(f *File, links []model.Link) []raw.Lightpath {
	lightpaths := make([]raw.Lightpath, len(links))
	for e, link := range links {
		lightpaths[e] = raw.Lightpath{A: link.A, B: link.B, Listed: []int{e}, At: input.Place{File: f.Name}}
		if link.ID != "" {
			lightpaths[e].ID, lightpaths[e].Via = link.ID, []string{link.ID}
		}
	}
	return lightpaths
}

func (r *reading) lightpathsIn(book *sheet.Book, alone bool) ([]raw.Lightpath, error) {
	return tables.Reader{Context: &r.Context, Book: book, Alone: alone}.ReadInstalled(r.names, r.Instance.Optics != nil)
}

// readInstalled replaces the network's own lightpaths by those of Options.Installed, and finds the nodes of all.
func (r *reading) readInstalled() error {
	f := r.Options.Installed
	if f == nil {
		return installed.Respell(r.installation.Lightpaths, r.names)
	}
	if len(r.installation.Lightpaths) > 0 {
		r.Addf("dropped the network file's own %s", text.Count(len(r.installation.Lightpaths), "installed lightpath"))
	}
	r.wantsLightpaths, r.Context.LinksInstalled = true, true
	src, err := r.readSource(f)
	r.wantsLightpaths, r.Context.LinksInstalled = false, false
	r.installation = raw.Installation{}
	switch {
	case err != nil:
	case src.installed != nil:
		r.installation = *src.installed
	case src.book != nil:
		r.installation.Lightpaths, err = r.lightpathsIn(src.book, true)
	default:
		r.installation.Lightpaths = ipLinksOf(f, src.network)
	}
	if err != nil {
		return err
	}
	if len(r.installation.Lightpaths) == 0 {
		r.Addf("%s holds no lightpaths", f.Name)
	}
	if r.Instance.Optics == nil && r.installation.Optics != nil {
		r.Instance.Optics, r.tookOptics = r.installation.Optics, true
		r.Addf("took the optics of %s too", f.Name)
	}
	return installed.Respell(r.installation.Lightpaths, r.names)
}

// ipLinksOf returns the links of another network as lightpaths, whose fibres are yet to be found.
func ipLinksOf(f *File, other *raw.Network) []raw.Lightpath {
	links := other.Instance(true).Links
	lightpaths := other.Installed
	if !other.KnowsLightpaths() {
		lightpaths = linksAsLightpaths(f, links)
	}
	for k := range lightpaths {
		l := &lightpaths[k]
		if len(l.Listed) == 1 {
			l.Route = nil
		}
		l.Listed, l.Via = nil, nil
	}
	return lightpaths
}

// chooseEquipment sees to it that the instance has the capacities of its installed lightpaths.
// It reports whether that takes a catalogue, which is yet to be made.
func (r *reading) chooseEquipment() bool {
	lightpaths := r.installation.Lightpaths
	if r.Instance.Optics != nil {
		r.noteReplaced()
		return false
	}
	commonest := installed.CommonestGbps(lightpaths)
	if commonest > 0 && commonest != r.Instance.CapacityGbps && !r.statesCapacity {
		r.Instance.CapacityGbps = commonest
		r.Addf("new lightpaths have %v Gbps, as most installed ones do (--capacity changes that)", commonest)
	}
	return installed.NeedOptics(r.Instance, lightpaths)
}

// noteReplaced tells of the options that optics replace.
func (r *reading) noteReplaced() {
	if r.Options.CapacityGbps > 0 {
		r.Addf("--capacity has no effect with optics")
	}
	if r.Options.Prices != (Prices{}) {
		r.Addf("--costs has no effect with optics")
	}
}

// equip gives the links the lengths and signal qualities that they need, and the instance its installed lightpaths.
func (r *reading) equip(at input.Place) error {
	needsCatalogue := r.chooseEquipment()
	timed := slices.ContainsFunc(r.Instance.Classes, model.Class.LimitsDelay)
	if needsCatalogue && !timed && !slices.ContainsFunc(r.Links, func(link model.Link) bool { return link.Km > 0 }) {
		for e := range r.Links {
			r.Links[e].Km = 1
		}
		r.Addf("gave every link a length of 1 km, since rates need one")
	}
	if needsCatalogue || timed || r.Instance.Optics != nil {
		err := measureLinks(r.Instance, at, &r.Notes)
		if err != nil {
			return err
		}
	}
	if needsCatalogue {
		r.Instance.Optics = installed.Catalogue(r.Instance, len(r.installation.Lightpaths))
		r.Addf("the installed capacities differ, so the network has optics: one rate of %v Gbps is sold, and reaches as far as the longest link (--optics takes your own)", r.Instance.CapacityGbps)
	}
	if needsCatalogue && (r.RatePrices != nil || r.Options.FirstTHz != 0) {
		r.Addf("--rate-prices and --first-thz have no effect on those optics")
	}
	err := estimateGSNR(r.Instance, at, &r.Notes)
	if err != nil || len(r.installation.Lightpaths) == 0 {
		return err
	}
	return installed.Add(r.Instance, &r.installation, &r.Notes)
}
