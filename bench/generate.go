// Package bench generates networks, runs benchmarks over them, and reruns the paper's study.
package bench

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/otnplan/otnplan/model"
)

// Shape describes a network for Generate.
type Shape struct {
	Nodes int
	// Degree is the mean number of links at a node, from 2 (a ring) to Nodes-1 (a full mesh).
	Degree float64
	// LSPs is the number of LSPs. Zero means one for each of Pairs or, without
	// Pairs, for every pair of nodes.
	LSPs int
	// Pairs, if not zero, is the exact number of node pairs with traffic.
	Pairs int
	// SizesGbps are the LSP sizes to draw from, each equally likely.
	SizesGbps []float64
	// CapacityGbps is the lightpath capacity. Zero means the default.
	CapacityGbps float64
	Seed         uint64
	// MeanGbps, if not zero, makes a gravity matrix in place of LSPs and SizesGbps: each pair has one flow,
	// in proportion to the product of its populations and of this mean. A flow above the capacity is split.
	MeanGbps float64
}

// PaperShape is the shape of the paper's test network: 12 nodes, 24 links and
// 126 LSPs between 56 pairs, in its medium sizes.
func PaperShape() Shape {
	return Shape{Nodes: 12, Degree: 4, LSPs: 126, Pairs: 56, SizesGbps: []float64{2, 4, 6}, Seed: 1}
}

func (s *Shape) check() error {
	allPairs := s.Nodes * (s.Nodes - 1) / 2
	switch {
	case s.Nodes < 3 || s.Nodes > model.MaxNodes:
		return fmt.Errorf("nodes must be from 3 to %d, not %d", model.MaxNodes, s.Nodes)
	case !(s.Degree >= 2 && s.Degree <= float64(s.Nodes-1)):
		return fmt.Errorf("degree must be from 2 (a ring) to %d (a full mesh), not %v", s.Nodes-1, s.Degree)
	case s.Degree*float64(s.Nodes)/2 > model.MaxLinks:
		return fmt.Errorf("that degree would make more links than the limit of %d", model.MaxLinks)
	case s.Pairs < 0 || s.Pairs > allPairs:
		return fmt.Errorf("pairs must be from 0 to %d, not %d", allPairs, s.Pairs)
	case s.MeanGbps != 0 && (s.LSPs != 0 || len(s.SizesGbps) != 0):
		return errors.New("a mean flow decides the number of LSPs and their sizes, so give neither with it")
	case s.MeanGbps == 0 && len(s.SizesGbps) == 0:
		return errors.New("give at least one LSP size")
	}
	if s.LSPs == 0 {
		s.Pairs = cmp.Or(s.Pairs, allPairs)
		s.LSPs = s.Pairs
	}
	if s.LSPs < max(1, s.Pairs) || s.LSPs > model.MaxLSPs {
		return fmt.Errorf("the number of LSPs must be from %d to %d, not %d", max(1, s.Pairs), model.MaxLSPs, s.LSPs)
	}
	capacity := cmp.Or(s.CapacityGbps, model.DefaultCapacityGbps)
	if !(s.MeanGbps >= 0 && s.MeanGbps <= capacity) {
		return fmt.Errorf("the mean flow must be above 0 and at most the capacity of %v Gbps, not %v", capacity, s.MeanGbps)
	}
	for _, size := range s.SizesGbps {
		if !(size > 0 && size <= capacity) {
			return fmt.Errorf("an LSP size must be above 0 and at most the capacity of %v Gbps, not %v", capacity, size)
		}
	}
	return nil
}

// Generate makes a 2-connected network with population-weighted traffic. The
// same shape gives the same instance. Sites and traffic do not depend on the
// degree, nor the LSPs' ends on their sizes, so one of them can be varied alone.
func Generate(shape Shape) (*model.Instance, error) {
	if err := shape.check(); err != nil {
		return nil, err
	}
	stream := func(n uint64) *rand.Rand { return rand.New(rand.NewPCG(shape.Seed, n)) }
	sites := placeSites(stream(1), shape.Nodes)
	in := &model.Instance{Name: fmt.Sprintf("generated-n%d-d%v-s%d", shape.Nodes, shape.Degree, shape.Seed), CapacityGbps: shape.CapacityGbps}
	for i, s := range sites {
		in.Nodes = append(in.Nodes, model.Node{ID: "n" + strconv.Itoa(i+1), Lon: new(s.lon()), Lat: new(s.lat())})
	}
	for _, ends := range connect(sites, int(math.Round(shape.Degree*float64(shape.Nodes)/2))) {
		km := math.Round(sites[ends[0]].distance(sites[ends[1]]) * sideKm)
		in.Links = append(in.Links, model.Link{A: in.Nodes[ends[0]].ID, B: in.Nodes[ends[1]].ID, Km: km})
	}
	pairs := drawPairs(stream(2), sites, shape)
	var flows []flow
	if shape.MeanGbps > 0 {
		flows = gravityFlows(pairs, sites, shape)
	} else {
		flows = drawSizes(stream(3), pairs, shape.SizesGbps)
	}
	for i, f := range flows {
		in.LSPs = append(in.LSPs, model.LSP{ID: "l" + strconv.Itoa(i+1), A: in.Nodes[f.ends[0]].ID, B: in.Nodes[f.ends[1]].ID, Gbps: f.gbps})
	}
	in = in.WithDefaults()
	return in, in.Validate()
}
