package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

func showCommand() command {
	return command{
		name: "show", arguments: "PLAN", summary: "Print a plan's summary or one LSP's routes, or write its tables",
		example: "otnplan show plan.json --lsp l7\n  otnplan show plan.json --xlsx order.xlsx",
		setup:   setupShow,
	}
}

func setupShow(flags *pflag.FlagSet) action {
	lsp := flags.String("lsp", "", "print the routes of the LSP with this `id`, in both layers")
	folder := flags.String("csv", "", "write equipment.csv, links.csv, lightpaths.csv and lsps.csv in this `folder`; "+
		"with optics channels.csv too, and with installed lightpaths order.csv")
	workbook := flags.String("xlsx", "", "write the same tables to this `file`")
	return func(_ context.Context, c *console, args []string) error {
		if err := expect(args, "PLAN"); err != nil {
			return err
		}
		plan, err := c.openPlan(args[0])
		if err != nil {
			return err
		}
		if c.takesStdout(*workbook) {
			c.noteUnused(flags, "while the workbook goes to stdout", "lsp")
		}
		if *folder != "" || *workbook != "" {
			if err := c.writeOrders(plan.Orders(), *folder, *workbook); err != nil || c.takesStdout(*workbook) {
				return err
			}
		}
		if flags.Changed("lsp") {
			err = c.showLSP(plan, *lsp)
		} else {
			c.summary(plan)
		}
		c.written(*folder, *workbook)
		if plan.Purchase != nil && !flags.Changed("lsp") {
			c.showOrder(plan)
		}
		if plan.Instance.Optics.BySignal() && !flags.Changed("lsp") {
			c.printTop("Channels, the thinnest margin first", plan.Margins(), math.MaxInt)
		}
		return err
	}
}

// showOrder prints, in full, what is to be bought and what stays empty.
func (c *console) showOrder(plan digest.Plan) {
	c.printTop("To order", plan.ToOrder(), math.MaxInt)
	if len(plan.ToRent()) > 0 {
		c.printf("\nTo rent: %s\n", text.Printable(strings.Join(plan.ToRent(), ", ")))
	}
	if len(plan.Empty()) > 0 {
		c.printf("\nInstalled, but empty: %s\n", text.Printable(strings.Join(plan.Empty(), ", ")))
	}
}

func (c *console) writeOrders(tables []*table.Table, folder, workbook string) error {
	var names []string
	for _, t := range tables {
		names = append(names, t.Name+".csv")
	}
	paths, err := inFolder(folder, names)
	err = cmp.Or(err, c.checkOutputs(paths...), c.checkOutputs(workbook))
	if err != nil {
		return err
	}
	for i, t := range tables {
		if err := c.write(paths[i], t.WriteCSV); err != nil {
			return err
		}
	}
	return c.write(workbook, func(w io.Writer) error { return table.WriteXLSX(w, tables) })
}

func (c *console) showLSP(plan digest.Plan, id string) error {
	var ids []string
	for _, lsp := range plan.Instance.LSPs {
		ids = append(ids, lsp.ID)
	}
	i := slices.Index(ids, id)
	if i < 0 {
		return fmt.Errorf("unknown LSP %q%s", id, text.Suggest(id, ids))
	}
	lsp, index := plan.Instance.LSPs[i], digest.NewIndex(plan.Plan)
	c.field("LSP", "%s: %s - %s, %s Gbps, %s", id, lsp.A, lsp.B, text.Number(lsp.Gbps), plan.Statuses()[i])
	if lsp.Class != "" {
		c.field("class", "%s", lsp.Class)
	}
	delays := plan.Audit.Delays()
	if delays != nil && delays[i].NormalMs > 0 {
		d := delays[i]
		c.field("delay", "%s ms, %s above the shortest path's %s; at worst %s after a failure",
			text.Number(d.NormalMs), text.Number(d.ExtraMs()), text.Number(d.ShortestMs), text.Number(d.WorstMs))
	}
	c.showRoute(plan, "working", lsp, index.Routes[id].Working, index)
	c.showRoute(plan, "protection", lsp, index.Routes[id].Protection, index)
	for _, x := range plan.Exposed {
		if slices.Contains(x.LSPs, id) {
			c.field("exposed to", "%s", x.Failure)
		}
	}
	return nil
}

func (c *console) showRoute(plan digest.Plan, label string, lsp model.LSP, chain []string, index digest.Index) {
	routers := index.Routers(lsp.A, chain)
	if len(chain) == 0 {
		c.field(label, "no route")
		return
	}
	c.field(label, "routers %s", digest.Path(routers))
	for hop, id := range chain {
		l := digest.From(routers[hop], index.Lightpaths[id])
		c.field("", "lightpath %s over %s", digest.Name(l), digest.Route(l))
		c.showChannels(plan, plan.ChannelsFrom(routers[hop], id, false))
		if len(l.Protection) > 0 {
			c.field("", "  protected over %s", digest.Protection(l))
			c.showChannels(plan, plan.ChannelsFrom(routers[hop], id, true))
		}
	}
}

func (c *console) showChannels(plan digest.Plan, channels []model.ChannelUse) {
	for _, channel := range channels {
		c.field("", "    channel %s", plan.Describe(channel))
	}
}
