package bench

import (
	"math"
	"testing"
)

func TestAGravityMatrixHasEveryPairAndItsMean(t *testing.T) {
	for _, mean := range []float64{2, 90} {
		in, err := Generate(Shape{Nodes: 30, Degree: 3, MeanGbps: mean, CapacityGbps: 100})
		if err != nil {
			t.Fatal(err)
		}
		pairs := map[[2]string]bool{}
		for _, lsp := range in.LSPs {
			pairs[[2]string{lsp.A, lsp.B}] = true
		}
		if len(pairs) != 435 || math.Abs(in.TotalGbps()/435-mean) > 1e-3 {
			t.Errorf("mean %v: %d pairs with %v Gbps", mean, len(pairs), in.TotalGbps())
		}
	}
}

func TestAGravityMatrixRefusesWhatContradictsIt(t *testing.T) {
	for _, shape := range []Shape{{MeanGbps: 1, LSPs: 9}, {MeanGbps: 1, SizesGbps: []float64{1}}, {MeanGbps: -1}, {MeanGbps: 11}, {MeanGbps: math.NaN()}} {
		shape.Nodes, shape.Degree = 5, 2
		_, err := Generate(shape)
		if err == nil {
			t.Errorf("%+v was accepted", shape)
		}
	}
}
