package main

import (
	"context"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/model"
)

func diffCommand() command {
	return command{
		name: "diff", arguments: "OLD NEW", summary: "List the lightpaths to add and remove and the LSPs to move between two plans",
		example: "otnplan diff today.json next-year.json",
		setup:   setupDiff,
	}
}

func setupDiff(flags *pflag.FlagSet) action {
	asJSON := flags.Bool("json", false, "print the difference as JSON")
	return func(_ context.Context, c *console, args []string) error {
		if err := expect(args, "OLD", "NEW"); err != nil {
			return err
		}
		plans, err := c.openPlans(args)
		if err != nil {
			return err
		}
		d := model.Diff(plans[0].Plan, plans[1].Plan)
		if *asJSON {
			return printJSON(c, d)
		}
		c.changeLines(plans[0].Plan, plans[1].Plan, d)
		c.listChanges(d)
		return nil
	}
}

func (c *console) changeLines(old, updated *model.Plan, d model.Difference) {
	cost, work := digest.Changes(old, updated, d)
	c.field("cost change", "%s", cost)
	c.field("changes", "%s", work)
}

func (c *console) listChanges(d model.Difference) {
	lightpaths := func(label string, list []model.Lightpath) {
		for _, l := range list {
			protection := ""
			if len(l.Protection) > 0 {
				protection = ", protected over " + digest.Protection(l)
			}
			c.field(label, "%s lightpath %s over %s%s", l.Role, digest.Name(l), digest.Route(l), protection)
		}
	}
	routes := func(r model.Routes) string {
		if len(r.Protection) == 0 {
			return strings.Join(r.Working, ", ")
		}
		return strings.Join(r.Working, ", ") + " (protection " + strings.Join(r.Protection, ", ") + ")"
	}
	for _, id := range d.RemoveLSPs {
		c.field("remove", "LSP %s", id)
	}
	lightpaths("add", d.AddLightpaths)
	lightpaths("reprotect", d.Reprotect)
	lightpaths("retune", d.Retune)
	for _, move := range d.MoveLSPs {
		c.field("move", "LSP %s from %s to %s", move.ID, routes(move.From), routes(move.To))
	}
	for _, id := range d.AddLSPs {
		c.field("add", "LSP %s", id)
	}
	lightpaths("remove", d.RemoveLightpaths)
}
