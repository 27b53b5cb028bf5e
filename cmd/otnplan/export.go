package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
)

func exportCommand() command {
	return command{
		name: "export", arguments: "NETWORK", summary: "Write the joint model for CPLEX, Gurobi, HiGHS, CBC or GLPK, or a plan for GNPy",
		example: "otnplan export small.json --scheme single --out model.lp\n  otnplan export plan.json --gnpy check",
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
	folder := flags.String("gnpy", "", "in place of the model, write the topology, equipment and requests of a plan in this `folder`, for gnpy-path-request")
	return func(ctx context.Context, c *console, args []string) error {
		if flags.Changed("gnpy") {
			return c.exportGNPy(flags, args, *folder)
		}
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

// exportGNPy writes the plan that args name, as it stands.
func (c *console) exportGNPy(flags *pflag.FlagSet, args []string, folder string) error {
	err := expect(args, "PLAN")
	flags.Visit(func(f *pflag.Flag) {
		if f.Name != "gnpy" {
			err = cmp.Or(err, fmt.Errorf("--gnpy writes a plan as it stands, so --%s does not go with it", f.Name))
		}
	})
	if folder == "" {
		err = cmp.Or(err, errors.New("--gnpy needs the name of a folder"))
	}
	if err != nil {
		return err
	}
	plan, err := c.openPlan(args[0])
	if err != nil {
		return err
	}
	files, notes, err := formats.ExportGNPy(plan.Plan)
	if err != nil {
		return err
	}
	c.note(notes...)
	paths, err := c.writeFiles(folder, files)
	if err != nil {
		return err
	}
	stale := filepath.Join(folder, fmt.Sprintf("services-%d.json", len(files)-1))
	_, missing := os.Stat(stale)
	if missing == nil {
		c.note(stale + " was there before, and is no part of this plan")
	}
	c.written(paths...)
	for _, services := range paths[2:] {
		c.field("check with", "gnpy-path-request %s %s -e %s", paths[0], services, paths[1])
	}
	return nil
}

// writeFiles puts some in a folder, and returns their paths.
func (c *console) writeFiles(folder string, files []formats.File) ([]string, error) {
	var names []string
	for _, f := range files {
		names = append(names, f.Name)
	}
	paths, err := inFolder(folder, names)
	err = cmp.Or(err, c.checkOutputs(paths...))
	for i := 0; err == nil && i < len(files); i++ {
		err = c.write(paths[i], func(w io.Writer) error {
			_, err := w.Write(files[i].Data)
			return err
		})
	}
	return paths, err
}
