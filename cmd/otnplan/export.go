package main

import (
	"context"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
)

func exportCommand() command {
	return command{
		name: "export", arguments: "NETWORK", summary: "Write the joint model for CPLEX, Gurobi, HiGHS, CBC or GLPK",
		example: "otnplan export small.json --scheme single --out model.lp",
		setup:   setupExport,
	}
}

func setupExport(flags *pflag.FlagSet) action {
	var options otnplan.ExportOptions
	addSchemeFlag(flags, &options.Scheme)
	addPolicyFlags(flags, &options.Sharing, &options.BestEffort)
	flags.StringVar((*string)(&options.Format), "format", "", "lp or mps (default: from the name of --out, else lp)")
	flags.Var(atLeast{1, &options.Paths}, "paths", "list at most this many paths per node pair (default: all)")
	flags.BoolVar(&options.NodeArc, "node-arc", false, "write the model that lists no paths (default: only where they are too many)")
	input := newInputFlags(flags)
	out := flags.StringP("out", "o", "-", "write the model to this `file`")
	return func(ctx context.Context, c *console, args []string) error {
		in, err := input.loadWithTraffic(c, args)
		if err != nil {
			return err
		}
		if err := c.checkOutputs(*out); err != nil {
			return err
		}
		if options.Format == "" && strings.EqualFold(filepath.Ext(*out), ".mps") {
			options.Format = otnplan.MPS
		}
		return c.write(*out, func(w io.Writer) error {
			restricted, err := otnplan.Export(ctx, w, in, options)
			if restricted {
				c.note("--paths left some paths out: the model's optimum is a valid plan's cost, but no lower bound")
			}
			return err
		})
	}
}
