package view

import (
	"github.com/otnplan/otnplan/internal/group"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/model"
)

// Difference sets two plans side by side, which may be of different networks.
type Difference struct {
	Figures *table.Table `json:"figures"`
	// Cost and Work say what it takes to go from the first to the second.
	Cost  string  `json:"cost"`
	Work  string  `json:"work"`
	Sides [2]side `json:"sides"`
}

// side is what one plan has that the other has not, by its own positions.
type side struct {
	Nodes      []int `json:"nodes,omitempty"`
	Links      []int `json:"links,omitempty"`
	Lightpaths []int `json:"lightpaths,omitempty"`
	// MoreWavelengths has, for each of its links, those beyond the other's. It is below 0 where it has fewer.
	MoreWavelengths []int `json:"more_wavelengths"`
}

// NewDifference compares two verified plans.
func NewDifference(old, updated digest.Plan) Difference {
	changes := model.Diff(old.Plan, updated.Plan)
	d := Difference{
		Figures: digest.ComparisonColumns(digest.Compare([]digest.Plan{old, updated})),
		Sides:   [2]side{newSide(old, updated, changes.RemoveLightpaths), newSide(updated, old, changes.AddLightpaths)},
	}
	d.Cost, d.Work = digest.Changes(old.Plan, updated.Plan, changes)
	return d
}

func newSide(own, other digest.Plan, lightpaths []model.Lightpath) side {
	s := side{MoreWavelengths: make([]int, len(own.Instance.Links))}
	position := lightpathPositions(own.Plan)
	for _, l := range lightpaths {
		s.Lightpaths = append(s.Lightpaths, position[l.ID])
	}
	nodes := map[string]bool{}
	for _, node := range other.Instance.Nodes {
		nodes[node.ID] = true
	}
	for v, node := range own.Instance.Nodes {
		if !nodes[node.ID] {
			s.Nodes = append(s.Nodes, v)
		}
	}
	// Parallel links are matched in their order, since a link gets its id only when it gets a twin.
	ends := func(link model.Link) [2]string { return [2]string{min(link.A, link.B), max(link.A, link.B)} }
	wavelengths := group.Queues[[2]string, int]{}
	for e, link := range other.Instance.Links {
		wavelengths[ends(link)] = append(wavelengths[ends(link)], other.Audit.Links[e].Wavelengths)
	}
	for e, link := range own.Instance.Links {
		theirs, found := wavelengths.Take(ends(link))
		s.MoreWavelengths[e] = own.Audit.Links[e].Wavelengths - theirs
		if !found {
			s.Links = append(s.Links, e)
		}
	}
	return s
}
