package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

var rateJob = job{
	role: input.Rates, what: "line rates", example: "id,gbps,reach_km,slots,transponder,ip_interface,oxc_port",
	names: []string{"rate", "optic", "transponder", "catalogue", "catalog"},
}

func isReach(title input.Title) bool {
	return title.HasWord("reach", "reachkm", "range", "distance", "maxkm")
}

func isThreshold(title input.Title) bool {
	return title.HasWord("gsnr", "osnr", "snr", "rosnr", "gosnr", "threshold") && !title.HasWord("add", "drop", "margin", "tx", "transmitter")
}

func isWidth(title input.Title) bool {
	isPrice := title.HasWord("price", "cost", "km")
	return !isPrice && title.HasWord("slots", "width", "spacing", "grid", "spectrum", "bandwidth", "ghz")
}

func isBand(title input.Title) bool {
	whole := title.HasWord("band", "total", "usable", "available") && (isWidth(title) || title.HasWord("thz"))
	return whole || keyed([]string{"band", "bandslots", "totalslots", "cband"})(title)
}

// rateTable reads a catalogue with a row for each rate.
type rateTable struct {
	*sheet.Table
	notes              *input.Notes
	reach              Lengths
	capacities, widths *sheet.Measure
	priceColumns
	// legacy is the column that marks the rates which are no longer sold, or None.
	legacy int
	// These columns are needed.
	id, gbps, slots int
	// These may be None. All but the first two hold for the whole catalogue.
	threshold, gbaud, band, margin, addDrop, firstTHz int
	// figures reads those that are neither widths nor prices.
	figures *sheet.Measure
}

// ReadOptics reads a catalogue of line rates.
func (r Reader) ReadOptics() (*model.Optics, error) {
	tables, err := r.pick(&rateJob, true, func(s *sheet.Sheet) *sheet.Table {
		return cmp.Or(s.Titled(r.Context, isReach, input.ReachKm), s.Titled(r.Context, isThreshold, input.MinGSNR))
	})
	if err != nil {
		return nil, err
	}
	t, err := newRateTable(tables[0], &r.Notes)
	if err != nil {
		return nil, err
	}
	optics := &model.Optics{}
	for _, row := range t.Body {
		rate, err := t.rate(row)
		if err != nil {
			return nil, err
		}
		rate.Legacy, err = t.Flag(row, t.legacy)
		if err != nil {
			return nil, err
		}
		optics.Rates = append(optics.Rates, rate)
	}
	band, bandErr := t.common(t.band, t.bandSlots)
	price, priceErr := t.common(t.slotKmPrice, t.prices.read)
	margin, marginErr := t.common(t.margin, t.figures.Read)
	addDrop, addDropErr := t.common(t.addDrop, t.figures.Read)
	first, firstErr := t.common(t.firstTHz, t.figures.Read)
	err = cmp.Or(bandErr, priceErr, marginErr, addDropErr, firstErr)
	if err != nil {
		return nil, err
	}
	optics.Slots, optics.SlotKmPrice, optics.FirstTHz = int(band.Value), price.Value, first.Value
	optics.MarginDB, optics.AddDropGSNRdB = margin.Value, addDrop.Value
	if optics.BySignal() && (margin.Blank || addDrop.Blank) {
		r.Addf("%s gives a margin of %v dB (margin_db, or --margin-db), and %s for adding and dropping (add_drop_gsnr_db)", t.Label(), margin.Value, noiseOf(addDrop))
	}
	if band.Blank {
		optics.Slots = model.Coherent().Slots
		r.Addf("%s has no band_slots, so it has the C band's %d slots", t.Label(), optics.Slots)
	}
	return optics, t.place(optics.Validate())
}

func noiseOf(gsnr sheet.Amount) string {
	if gsnr.Value == 0 {
		return "no noise"
	}
	return text.Number(gsnr.Value) + " dB"
}

func newRateTable(table *sheet.Table, notes *input.Notes) (*rateTable, error) {
	t := &rateTable{Table: table, notes: notes}
	t.Claim(append(input.RateFields, input.ID, input.Unit)...)
	t.legacy = t.FindKey(input.Legacy, "legacy", "nolongersold", "endofsale", "discontinued")
	find := func(role input.Role, test func(input.Title) bool) int {
		return t.Find(role, func(_ int, title input.Title) bool { return test(title) })
	}
	t.margin = find(input.Margin, func(title input.Title) bool {
		return title.HasWord("margin", "margins") && title.HasWord("db", "system", "sys", "gsnr", "osnr")
	})
	t.addDrop = find(input.AddDrop, func(title input.Title) bool {
		return title.HasWord("add") && title.HasWord("drop") && title.HasWord("gsnr", "osnr", "db")
	})
	t.threshold = find(input.MinGSNR, isThreshold)
	t.gbaud = find(input.GBaud, func(title input.Title) bool { return title.HasWord("gbaud", "gbd") })
	t.firstTHz = t.FindKey(input.FirstTHz, "firstthz", "firstfrequency", "firstfrequencythz")
	t.figures = t.MeasureCells(unit.Ratio, t.margin, t.addDrop, t.threshold, t.gbaud, t.firstTHz)
	find(input.ReachKm, func(title input.Title) bool { return title.HasWord("reach", "reachkm") })
	t.reach = NewLengths(table, find(input.ReachKm, isReach))
	find(input.Gbps, func(title input.Title) bool { return title.Rate != "" })
	t.gbps = t.FindKey(input.Gbps, "capacity", "bitrate", "linerate", "datarate", "speed", "rate")
	t.id = t.FindKey(input.ID, "id", "name", "rate", "rateid", "mode", "type")
	t.band = find(input.BandSlots, isBand)
	t.priceColumns = findPrices(table, notes)
	t.FindKey(input.Slots, "slots", "widthslots", "slotwidth")
	t.slots = find(input.Slots, isWidth)
	var missing []string
	for i, column := range []int{t.id, t.gbps, max(t.reach.column, t.threshold), t.slots, t.transponder, t.ipInterface, t.oxcPort} {
		if column == sheet.None {
			missing = append(missing, strings.Split(rateJob.example, ",")[i])
		}
	}
	if len(missing) > 0 {
		return nil, t.At(t.Header).Errorf("no column is titled %s; a catalogue has %s, or min_gsnr_db for the reach (--column %s=TITLE maps another title)",
			text.List(missing, 8), rateJob.example, missing[0])
	}
	t.capacities, t.widths = t.Measure(unit.BitRate, t.gbps), t.Measure(unit.Spectrum, t.slots, t.band)
	return t, nil
}

func (t *rateTable) rate(row sheet.Row) (rate model.Rate, err error) {
	needed := func(column int, read cellReader) sheet.Amount {
		amount, fault := read(row, column)
		if fault == nil && amount.Blank {
			fault = t.Errorf(row, column, "has no number")
		}
		err = cmp.Or(err, fault)
		return amount
	}
	id, idErr := t.Needed(row, t.id)
	capacity, capacityErr := t.capacities.Read(row, t.gbps)
	reach, reachErr := t.reach.Km(row)
	threshold, thresholdErr := t.figures.Read(row, t.threshold)
	gbaud, gbaudErr := t.figures.Read(row, t.gbaud)
	err = cmp.Or(idErr, t.CheckWidth(row), capacityErr, reachErr, thresholdErr, gbaudErr)
	rate = model.Rate{ID: id, Gbps: inGbps(capacity), ReachKm: reach, MinGSNRdB: threshold.Value, GBaud: gbaud.Value}
	rate.Slots = int(needed(t.slots, t.channelSlots).Value)
	rate.Transponder = needed(t.transponder, t.prices.read).Value
	rate.IPInterface = needed(t.ipInterface, t.prices.read).Value
	rate.OXCPort = needed(t.oxcPort, t.prices.read).Value
	return rate, err
}

func inGbps(capacity sheet.Amount) float64 {
	return capacity.Value * (cmp.Or(capacity.Unit.Size, unit.Gigabit) / unit.Gigabit)
}

// cellReader reads a number in the unit that the catalogue keeps it in.
type cellReader func(row sheet.Row, column int) (sheet.Amount, error)

// channelSlots rounds up, since a channel takes whole slots.
func (t *rateTable) channelSlots(row sheet.Row, column int) (sheet.Amount, error) {
	return t.wholeSlots(row, column, math.Ceil, [2]float64{25, 1000})
}

// bandSlots rounds down, since a part of a slot is of no use.
func (t *rateTable) bandSlots(row sheet.Row, column int) (sheet.Amount, error) {
	return t.wholeSlots(row, column, math.Floor, [2]float64{2000, 20_000})
}

// wholeSlots reads a width. Unless its title says slots, a bare number in the range that is usual for GHz is taken so.
func (t *rateTable) wholeSlots(row sheet.Row, column int, round func(float64) float64, usualGHz [2]float64) (sheet.Amount, error) {
	width, err := t.widths.Read(row, column)
	if err != nil || width.Blank {
		return width, err
	}
	slots, cell := width.Base(), input.Quote(row.Peek(column))
	if width.Unit.Size == 0 && !t.Titles[column].HasWord("slots") && slots >= usualGHz[0] && slots <= usualGHz[1] {
		slots /= model.SlotGHz
		t.notes.Addf("%s: line %d: read the %s under %s as GHz", t.Label(), row.Line, cell, input.Quote(t.Name(column)))
	}
	if math.Abs(slots) > math.MaxInt32 {
		return width, t.Errorf(row, column, "is %s, where a number of slots of 12.5 GHz is expected; state its unit", cell)
	}
	slots = math.Round(slots*1e9) / 1e9
	if round(slots) != slots {
		t.notes.Addf("%s: line %d: rounded the %s under %s to %v whole slots of 12.5 GHz", t.Label(), row.Line, cell, input.Quote(t.Name(column)), round(slots))
	}
	return sheet.Amount{Value: round(slots)}, nil
}

// common reads a value that holds for all rates. It may stand in one row or in each.
func (t *rateTable) common(column int, read cellReader) (sheet.Amount, error) {
	value := sheet.Amount{Blank: true}
	for _, row := range t.Body {
		q, err := read(row, column)
		switch {
		case err != nil:
			return value, err
		case value.Blank:
			value = q
		case !q.Blank && q.Value != value.Value:
			return value, t.Errorf(row, column, "is %v here and %v above; it holds for all rates", q.Value, value.Value)
		}
	}
	return value, nil
}

// place gives a fault in the catalogue the line of its rate.
func (t *rateTable) place(err error) error {
	fault, faulty := errors.AsType[*model.InstanceError](err)
	if !faulty {
		return err
	}
	row, index := t.Header, 0
	if _, err := fmt.Sscanf(fault.Field, "optics.rates[%d]", &index); err == nil {
		row = t.Body[index]
	}
	return t.At(row).FieldErrorf(fault.Field[strings.LastIndex(fault.Field, ".")+1:], "%s", fault.Cause)
}
