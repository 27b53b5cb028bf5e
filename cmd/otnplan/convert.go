package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/formats"
)

func convertCommand() command {
	return command{
		name: "convert", arguments: "NETWORK", summary: "Turn a network in any known format into instance JSON",
		example: "otnplan convert links.csv --demands matrix.xlsx --out instance.json",
		setup:   setupConvert,
	}
}

func setupConvert(flags *pflag.FlagSet) action {
	input := newInputFlags(flags)
	addSeedFlag(flags, new(uint64), "the seed of --gravity")
	out := flags.StringP("out", "o", "-", "write the instance to this `file`")
	quiet := flags.BoolP("quiet", "q", false, "print no notes")
	return func(_ context.Context, c *console, args []string) error {
		c.quiet = *quiet
		if !flags.Changed("gravity") {
			c.noteUnused(flags, "without --gravity", "seed")
		}
		in, err := input.load(c, args)
		if err != nil {
			return err
		}
		if err := c.checkOutputs(*out); err != nil {
			return err
		}
		if err := c.write(*out, func(w io.Writer) error { return formats.WriteInstance(w, in) }); err != nil {
			return err
		}
		if !c.takesStdout(*out) && !*quiet {
			c.networkLine(in)
			c.written(*out)
		}
		return nil
	}
}
