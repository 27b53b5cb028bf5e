package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/bench"
	"github.com/otnplan/otnplan/formats"
)

func generateCommand() command {
	return command{
		name: "generate", summary: "Make a seeded 2-connected network with population-weighted traffic",
		example: "otnplan generate --nodes 100 --degree 3.4 --lsps 5000 --sizes 1,2,3 --out mesh100.json",
		setup:   setupGenerate,
	}
}

func setupGenerate(flags *pflag.FlagSet) action {
	shape := bench.Shape{Nodes: 12}
	flags.Var(atLeast{3, &shape.Nodes}, "nodes", "number of nodes")
	flags.Var(positive{&shape.Degree}, "degree", "mean links per node, from 2 (a ring) to nodes-1 (a full mesh) (default 4)")
	flags.Var(atLeast{1, &shape.LSPs}, "lsps", "number of LSPs (default: one per pair)")
	flags.Var(atLeast{1, &shape.Pairs}, "pairs", "exact number of node pairs with traffic (default: as the LSPs fall)")
	flags.Float64SliceVar(&shape.SizesGbps, "sizes", []float64{2, 4, 6}, "LSP sizes in Gbps, each equally likely")
	flags.Lookup("sizes").DefValue = "2,4,6"
	flags.Var(positive{&shape.MeanGbps}, "mean-gbps", "a gravity matrix in place of --lsps and --sizes: one flow per pair, of this mean")
	flags.Var(positive{&shape.CapacityGbps}, "capacity", "lightpath capacity in Gbps (default 10)")
	addSeedFlag(flags, &shape.Seed, "the same flags and seed give the same network")
	name := flags.String("name", "", "the network's name")
	out := flags.StringP("out", "o", "-", "write the instance to this `file`")
	return func(_ context.Context, c *console, args []string) error {
		if err := expect(args); err != nil {
			return err
		}
		if shape.Degree == 0 {
			shape.Degree = min(4, float64(shape.Nodes-1))
		}
		if shape.MeanGbps > 0 && !flags.Changed("sizes") {
			shape.SizesGbps = nil
		}
		in, err := bench.Generate(shape)
		if err != nil {
			return err
		}
		if *name != "" {
			in.Name = *name
		}
		return c.write(*out, func(w io.Writer) error { return formats.WriteInstance(w, in) })
	}
}
