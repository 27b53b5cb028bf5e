package tables

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/draft"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

var rateJob = job{
	role: "rates", what: "line rates", example: "id,gbps,reach_km,slots,transponder,ip_interface,oxc_port",
	names: []string{"rate", "optic", "transponder", "catalogue", "catalog"},
}

func isReach(title input.Title) bool { return title.HasWord("reach", "reachkm") }

// rateTable reads a catalogue with a row for each rate.
type rateTable struct {
	*sheet.Table
	numbers *sheet.Numbers
	reach   Lengths
	// The columns. The last two hold for the whole catalogue, and may be None.
	id, gbps, slots, transponder, ipInterface, oxcPort, band, slotKmPrice int
}

// ReadOptics reads a catalogue of line rates.
func (r Reader) ReadOptics() (*model.Optics, error) {
	tables, err := r.pick(&rateJob, true, func(s *sheet.Sheet) *sheet.Table { return s.Titled(r.Context, "reach", isReach) })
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
		optics.Rates = append(optics.Rates, rate)
	}
	band, bandErr := t.common(t.band)
	price, priceErr := t.common(t.slotKmPrice)
	if err := cmp.Or(bandErr, priceErr); err != nil {
		return nil, err
	}
	optics.Slots, optics.SlotKmPrice = model.Coherent().Slots, price.Value
	if band.Blank {
		r.Addf("%s has no band_slots, so it has the C band's %d slots", t.Label(), optics.Slots)
	} else {
		optics.Slots, err = t.whole(t.Header, t.band, band.Value)
	}
	return optics, cmp.Or(err, t.place(optics.Validate()))
}

func newRateTable(table *sheet.Table, notes *input.Notes) (*rateTable, error) {
	t := &rateTable{Table: table}
	var missing []string
	need := func(title string, keys ...string) int {
		column := t.FindKey(input.Role(title), keys...)
		if column == sheet.None {
			missing = append(missing, title)
		}
		return column
	}
	priced := func(keys ...string) (all []string) {
		for _, key := range keys {
			all = append(all, key, key+"price", key+"cost")
		}
		return all
	}
	t.reach = NewLengths(table, t.Find("reach", func(_ int, title input.Title) bool { return isReach(title) }), notes)
	t.gbps = t.Find("gbps", func(_ int, title input.Title) bool { return title.Rate != "" })
	if t.gbps == sheet.None {
		t.gbps = need("gbps", "capacity", "bitrate", "linerate", "speed", "rate")
	}
	t.id, t.slots = need("id", "id", "name", "rate", "rateid", "mode", "type"), need("slots", "slots", "widthslots", "slotwidth")
	t.transponder, t.ipInterface = need("transponder", priced("transponder")...), need("ip_interface", priced("ipinterface", "interface")...)
	t.oxcPort = need("oxc_port", priced("oxcport", "port")...)
	t.band, t.slotKmPrice = t.FindKey("band", "bandslots", "band", "totalslots"), t.FindKey("slot_km_price", priced("slotkm")...)
	if len(missing) > 0 {
		return nil, t.At(t.Header).Errorf("no column is titled %s; a catalogue has %s", text.List(missing, 8), rateJob.example)
	}
	t.numbers = t.Numbers(t.gbps, t.slots, t.transponder, t.ipInterface, t.oxcPort, t.band, t.slotKmPrice)
	return t, nil
}

func (t *rateTable) rate(row sheet.Row) (rate model.Rate, err error) {
	number := func(column int) float64 {
		q, fault := t.numbers.Plain(row, column)
		if fault == nil && q.Blank {
			fault = t.Errorf(row, column, "has no number")
		}
		err = cmp.Or(err, fault)
		return q.Value
	}
	id, idErr := t.Needed(row, t.id)
	gbps, gbpsErr := t.capacity(row)
	reach, reachErr := t.reach.Km(row)
	err = cmp.Or(idErr, t.CheckWidth(row), gbpsErr, reachErr)
	slots, slotsErr := t.whole(row, t.slots, number(t.slots))
	rate = model.Rate{ID: id, Gbps: gbps, ReachKm: reach, Slots: slots}
	rate.Transponder, rate.IPInterface, rate.OXCPort = number(t.transponder), number(t.ipInterface), number(t.oxcPort)
	return rate, cmp.Or(err, slotsErr)
}

func (t *rateTable) capacity(row sheet.Row) (float64, error) {
	q, err := t.numbers.Quantity(row, t.gbps)
	name := cmp.Or(q.Unit, t.Titles[t.gbps].Rate, "Gbps")
	unit, known := draft.ParseUnit(name)
	if err == nil && !known {
		err = t.Errorf(row, t.gbps, "%s is not a bit rate", input.Quote(name))
	}
	return unit.InGbps(q.Value), err
}

func (t *rateTable) whole(row sheet.Row, column int, x float64) (int, error) {
	if x != math.Trunc(x) || math.Abs(x) > math.MaxInt32 {
		return 0, t.Errorf(row, column, "is %v, where a whole number of 12.5 GHz slots is expected", x)
	}
	return int(x), nil
}

// common reads a value that holds for all rates. It may stand in one row or in each.
func (t *rateTable) common(column int) (sheet.Quantity, error) {
	value := sheet.Quantity{Blank: true}
	for _, row := range t.Body {
		q, err := t.numbers.Plain(row, column)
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
