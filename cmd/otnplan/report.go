package main

import (
	"context"
	"io"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/report"
)

func reportCommand() command {
	return command{
		name: "report", arguments: "PLAN...", summary: "Make one self-contained HTML page of one or more plans",
		example: "otnplan report single.json brs.json --out report.html",
		setup:   setupReport,
	}
}

func setupReport(flags *pflag.FlagSet) action {
	out := flags.StringP("out", "o", "report.html", "write the page to this `file`")
	rates := newRateFlags(flags)
	return func(_ context.Context, c *console, args []string) error {
		if len(args) == 0 {
			return expect(args, "PLAN")
		}
		plans, err := c.openPlans(args)
		if err != nil {
			return err
		}
		if err := c.checkOutputs(*out); err != nil {
			return err
		}
		err = c.addUptime(plans, rates.value())
		if err != nil {
			return err
		}
		err = c.writeReport(*out, plans)
		if err != nil {
			return err
		}
		c.written(*out)
		return nil
	}
}

func (c *console) writeReport(path string, plans []digest.Plan) error {
	return c.write(path, func(w io.Writer) error { return report.Write(w, plans) })
}
