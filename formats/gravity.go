package formats

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// maxGravityPairs keeps a gravity matrix to a size that can be planned in seconds.
const maxGravityPairs = 25_000

// gravity returns a flow for every pair of routers, in proportion to the product
// of their weights, which are log-normal and drawn from the seed. In a very
// large network it takes a random sample of the pairs.
func gravity(nodes []model.Node, totalGbps float64, seed uint64, notes *input.Notes) []model.LSP {
	nodes = slices.DeleteFunc(slices.Clone(nodes), func(node model.Node) bool { return node.OpticalOnly })
	rng, weights := rand.New(rand.NewPCG(seed, 0)), make([]float64, len(nodes))
	left, sum := len(nodes)*(len(nodes)-1)/2, 0.0
	notes.Addf("made a gravity matrix of %s Gbps from seed %d, for %d of %s", text.Number(totalGbps), seed, min(left, maxGravityPairs), text.Count(left, "node pair"))
	var flows []model.LSP
	for b := range nodes {
		weights[b] = math.Exp(0.7 * rng.NormFloat64())
		for a := range b {
			if rng.IntN(left) < maxGravityPairs-len(flows) {
				flows, sum = append(flows, model.LSP{A: nodes[a].ID, B: nodes[b].ID, Gbps: weights[a] * weights[b]}), sum+weights[a]*weights[b]
			}
			left--
		}
	}
	for i := range flows {
		flows[i].Gbps *= totalGbps / sum
	}
	return flows
}
