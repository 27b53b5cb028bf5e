package view

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/text"
)

// addSignal adds the thinnest margins, if channels are held to a signal quality.
func (s *Summary) addSignal(p digest.Plan) {
	const rows = 10
	thinnest, found := p.Thinnest()
	if !found {
		return
	}
	kept := "beyond the " + text.Number(p.Instance.Optics.MarginDB) + " dB that is kept"
	margin := digest.Decibels(thinnest.SpareDB)
	s.Tiles = append(s.Tiles, Tile{Label: "Thinnest margin", Value: fmt.Sprintf("%.2f dB", margin), Detail: kept, Warning: margin < 0})
	t := p.Margins()
	t.Rows = t.Rows[:min(rows, len(t.Rows))]
	caption := "A margin is the GSNR above the rate's threshold, " + kept + ". The table of channels has them all."
	s.Sections = append(s.Sections, Section{Title: "Thinnest margins", Caption: caption, Table: t})
}

// addService adds what a plan gives its LSPs: their delay and their availability, where those are known.
func (s *Summary) addService(p digest.Plan) {
	const pairs = 10
	delay, known := digest.SumUp(p.Instance, p.Audit.Delays())
	if known {
		detail := fmt.Sprintf("%s above shortest; %s at worst after a failure", text.Number(delay.MeanExtraMs), text.Number(delay.Worst.Ms))
		s.Tiles = append(s.Tiles, Tile{Label: "Mean delay", Value: text.Number(delay.MeanMs) + " ms", Detail: detail})
	}
	u := p.Uptime
	if u == nil {
		return
	}
	nines, down := text.Number(digest.Nines(u.Mean))+" nines", "down "+digest.Minutes(u.Mean)+" minutes a year"
	s.Tiles = append(s.Tiles, Tile{Label: "Mean availability", Value: nines, Detail: down})
	caption := fmt.Sprintf("%s on average, at %s. The LSP table has each LSP's minutes down.", digest.Percent(u.Mean), digest.Rates(u.Rates))
	availability := Section{Title: "Availability", Caption: caption}
	if len(u.Pairs) > 0 {
		availability.Caption += " These double failures lose the most traffic; contended traffic may be lost too."
		availability.Table = u.PairsTable(pairs)
	}
	s.Sections = append(s.Sections, availability)
}
