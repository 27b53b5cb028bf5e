package tables

import (
	"cmp"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/formats/internal/unit"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// priceColumns are those of a catalogue or a price list. Any may be None.
type priceColumns struct {
	transponder, ipInterface, oxcPort, slotKmPrice int
	prices                                         *prices
}

func priced(keys ...string) (all []string) {
	for _, key := range keys {
		all = append(all, key, key+"price", key+"cost", "price"+key, "cost"+key)
	}
	return all
}

var (
	transponderKeys = priced("transponder", "transceiver")
	interfaceKeys   = priced("ipinterface", "interface", "routerport", "ipport")
	portKeys        = priced("oxcport", "roadmport", "port")
)

func findPrices(t *sheet.Table, notes *input.Notes) priceColumns {
	c := priceColumns{
		slotKmPrice: t.FindKey(input.SlotKmPrice, priced("slotkm")...), transponder: t.FindKey(input.Transponder, transponderKeys...),
		ipInterface: t.FindKey(input.IPInterface, interfaceKeys...), oxcPort: t.FindKey(input.OXCPort, portKeys...),
	}
	c.prices = newPrices(t, notes, []int{c.transponder, c.ipInterface, c.oxcPort}, c.slotKmPrice)
	return c
}

var priceJob = job{role: input.Rates, what: "prices of rates", example: "id,transponder,ip_interface,oxc_port", names: []string{"price", "cost"}}

// ReadPrices changes those of some optics. A row names a rate by its id, or all of one capacity. A blank cell changes nothing.
func (r Reader) ReadPrices(optics *model.Optics) error {
	isPrice := func(title input.Title) bool {
		return keyed(transponderKeys)(title) || keyed(interfaceKeys)(title) || keyed(portKeys)(title)
	}
	tables, err := r.pick(&priceJob, true, func(s *sheet.Sheet) *sheet.Table {
		return s.Titled(r.Context, isPrice, input.Transponder, input.IPInterface, input.OXCPort)
	})
	if err != nil {
		return err
	}
	t := tables[0]
	t.Claim(input.ID, input.Gbps, input.Transponder, input.IPInterface, input.OXCPort, input.SlotKmPrice)
	list := priceList{Table: t, priceColumns: findPrices(t, &r.Notes), optics: optics, priced: map[string]bool{}}
	list.gbps = t.Find(input.Gbps, func(_ int, title input.Title) bool { return title.Rate != "" || title.Key == "capacity" })
	list.id, list.capacities = t.FindKey(input.ID, "id", "name", "rate", "rateid", "mode"), t.Measure(unit.BitRate, list.gbps)
	if max(list.id, list.gbps) == sheet.None || len(t.Body) == 0 {
		return t.At(t.Header).Errorf("a price list needs a column id or gbps, and a row for each rate")
	}
	for _, row := range t.Body {
		err = list.read(row)
		if err != nil {
			return err
		}
	}
	var others []string
	for _, rate := range optics.Rates {
		if !list.priced[rate.ID] {
			others = append(others, rate.ID)
		}
	}
	if len(others) > 0 {
		r.Addf("%s leaves the prices of %s as they were: %s", t.Label(), text.Count(len(others), "rate"), text.List(others, 6))
	}
	return nil
}

// priceList is a table of prices for the rates of some optics.
type priceList struct {
	*sheet.Table
	priceColumns
	id, gbps   int
	capacities *sheet.Measure
	optics     *model.Optics
	// priced holds the ids of the rates that have had a row.
	priced map[string]bool
}

func (l priceList) read(row sheet.Row) error {
	rates, err := l.named(row)
	err = cmp.Or(err, l.CheckWidth(row), l.set(row, l.slotKmPrice, &l.optics.SlotKmPrice))
	for _, rate := range rates {
		err = cmp.Or(err, l.set(row, l.transponder, &rate.Transponder), l.set(row, l.ipInterface, &rate.IPInterface), l.set(row, l.oxcPort, &rate.OXCPort))
		l.priced[rate.ID] = true
	}
	return err
}

// named returns the rates that a row is about.
func (l priceList) named(row sheet.Row) (rates []*model.Rate, err error) {
	id, idErr := l.Text(row, l.id)
	capacity, err := l.capacities.Read(row, l.gbps)
	err = cmp.Or(idErr, err)
	var ids []string
	for k, rate := range l.optics.Rates {
		if strings.EqualFold(rate.ID, id) || (id == "" && rate.Gbps == inGbps(capacity)) {
			rates = append(rates, &l.optics.Rates[k])
		}
		ids = append(ids, rate.ID)
	}
	if err == nil && len(rates) == 0 {
		name := cmp.Or(id, row.Peek(l.gbps))
		return nil, l.At(row).Errorf("there is no rate %s%s; the rates are %s", input.Quote(name), text.Suggest(name, ids), text.List(ids, 8))
	}
	return rates, err
}

func (l priceList) set(row sheet.Row, column int, to *float64) error {
	price, err := l.prices.read(row, column)
	switch {
	case err != nil || price.Blank:
		return err
	case !(price.Value >= 0 && price.Value <= model.MaxPrice):
		return l.Errorf(row, column, "is %v; a price must be from 0 to %g", price.Value, model.MaxPrice)
	}
	*to = price.Value
	return nil
}
