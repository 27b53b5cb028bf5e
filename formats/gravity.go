package formats

import (
	"math"
	"math/rand/v2"

	"github.com/otnplan/otnplan/model"
)

// gravity returns a flow for every pair of nodes, in proportion to the product
// of their weights. The weights are log-normal, drawn from the seed.
func gravity(nodes []model.Node, totalGbps float64, seed uint64, at place) ([]model.LSP, error) {
	if pairs := len(nodes) * (len(nodes) - 1) / 2; pairs == 0 || pairs > model.MaxLSPs {
		return nil, at.errorf("a gravity matrix for %d nodes would have %d LSPs; it must have from 1 to %d", len(nodes), pairs, model.MaxLSPs)
	}
	rng, weights := rand.New(rand.NewPCG(seed, 0)), make([]float64, len(nodes))
	var flows []model.LSP
	sum := 0.0
	for b := range nodes {
		weights[b] = math.Exp(0.7 * rng.NormFloat64())
		for a := range b {
			flows, sum = append(flows, model.LSP{A: nodes[a].ID, B: nodes[b].ID, Gbps: weights[a] * weights[b]}), sum+weights[a]*weights[b]
		}
	}
	for i := range flows {
		flows[i].Gbps *= totalGbps / sum
	}
	return flows, nil
}
