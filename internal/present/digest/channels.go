package digest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/internal/present/table"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// hasSignal reports whether a channel's rate needs a signal quality.
func (p Plan) hasSignal(c model.ChannelUse) bool {
	return p.Instance.Optics.Rates[c.Rate].MinGSNRdB != 0
}

// ByMargin returns the channels, those with the least GSNR to spare first. Those that need none come last, in their order.
func (p Plan) ByMargin() []model.ChannelUse {
	spare := func(c model.ChannelUse) float64 {
		if !p.hasSignal(c) {
			return math.Inf(1)
		}
		return c.SpareDB
	}
	return slices.SortedStableFunc(slices.Values(p.Audit.Channels), func(x, y model.ChannelUse) int { return cmp.Compare(spare(x), spare(y)) })
}

// Thinnest returns the channel with the least GSNR to spare, if any needs a signal quality.
func (p Plan) Thinnest() (c model.ChannelUse, found bool) {
	if !slices.ContainsFunc(p.Audit.Channels, p.hasSignal) {
		return c, false
	}
	return p.ByMargin()[0], true
}

// Decibels rounds down, so that a margin never looks better than it is.
func Decibels(db float64) float64 { return math.Floor(db*100+1e-3) / 100 }

// Owner names the path that a channel belongs to.
func (p Plan) Owner(c model.ChannelUse) string {
	if c.Protection {
		return "the protection lightpath of " + Name(p.Lightpaths[c.Lightpath])
	}
	return Name(p.Lightpaths[c.Lightpath])
}

// ChannelsFrom returns those of a lightpath's route or of its protection lightpath, in their order from one of its ends.
func (p Plan) ChannelsFrom(end, lightpath string, protection bool) (channels []model.ChannelUse) {
	for _, c := range p.Audit.Channels {
		if p.Lightpaths[c.Lightpath].ID == lightpath && c.Protection == protection {
			channels = append(channels, c)
		}
	}
	if len(channels) > 0 && p.Instance.Nodes[channels[0].From].ID != end {
		slices.Reverse(channels)
		for i, c := range channels {
			channels[i].From, channels[i].To = c.To, c.From
		}
	}
	return channels
}

// Describe gives a channel's ends, its place in the spectrum, and its signal quality if its rate needs one.
func (p Plan) Describe(c model.ChannelUse) string {
	in, frequency := p.Instance, p.Instance.Optics.Frequency(c.Slot, c.Slots)
	description := fmt.Sprintf("%s - %s: %s km, slots %d-%d, %s THz, %s GHz wide", in.Nodes[c.From].ID, in.Nodes[c.To].ID,
		text.Number(c.Km), c.Slot, c.Slot+c.Slots-1, terahertz(frequency), text.Number(frequency.WidthGHz()))
	if p.hasSignal(c) {
		description += fmt.Sprintf("; GSNR %.2f dB, margin %.2f dB", Decibels(c.GSNRdB), Decibels(c.SpareDB))
	}
	return description
}

// terahertz keeps the five decimals of the grid.
func terahertz(f model.Frequency) string { return strconv.FormatFloat(f.CentreTHz(), 'f', -1, 64) }

func pathOf(c model.ChannelUse) string {
	if c.Protection {
		return "protection"
	}
	return "route"
}

// channels is the whole list, for ordering and lighting.
func (p Plan) channels() *table.Table {
	in, channels := p.Instance, p.ByMargin()
	t := table.New("channels", "lightpath", "path", "rate", "from", "to", "km", "first_slot", "last_slot", "links", "centre_thz", "width_ghz", "n", "m")
	for _, c := range channels {
		l, frequency := p.Lightpaths[c.Lightpath], in.Optics.Frequency(c.Slot, c.Slots)
		var links []string
		for _, e := range c.Links {
			links = append(links, in.Links[e].Name())
		}
		t.Add(table.Text(l.ID), table.Text(pathOf(c)), table.Text(l.Rate), table.Text(in.Nodes[c.From].ID), table.Text(in.Nodes[c.To].ID),
			table.Number(c.Km), table.Number(c.Slot), table.Number(c.Slot+c.Slots-1), table.Text(strings.Join(links, "; ")),
			table.Number(frequency.CentreTHz()), table.Number(frequency.WidthGHz()), table.Number(frequency.N), table.Number(frequency.M))
	}
	if in.Optics.BySignal() {
		p.addSignal(t, channels)
	}
	return t
}

func (p Plan) addSignal(t *table.Table, channels []model.ChannelUse) {
	t.AddColumn("gsnr_db", func(i int) table.Cell { return table.Number(Decibels(channels[i].GSNRdB)).If(p.hasSignal(channels[i])) })
	t.AddColumn("margin_db", func(i int) table.Cell {
		return table.Number(Decibels(channels[i].SpareDB)).If(p.hasSignal(channels[i]))
	})
}

// Margins lists the channels for people to read, the thinnest first.
func (p Plan) Margins() *table.Table {
	in, channels := p.Instance, p.ByMargin()
	t := table.New("margins", "lightpath", "path", "rate", "from", "to", "km", "slot", "centre_thz", "width_ghz")
	for _, c := range channels {
		l, frequency := p.Lightpaths[c.Lightpath], in.Optics.Frequency(c.Slot, c.Slots)
		t.Add(table.Text(l.ID), table.Text(pathOf(c)), table.Text(l.Rate), table.Text(in.Nodes[c.From].ID), table.Text(in.Nodes[c.To].ID),
			table.Number(math.Round(c.Km)), table.Number(c.Slot), table.Text(terahertz(frequency)), table.Number(frequency.WidthGHz()))
	}
	p.addSignal(t, channels)
	return t
}
