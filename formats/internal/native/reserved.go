package native

import (
	"fmt"
	"reflect"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/model"
)

// reservedTHz is the key under which a link may list ranges of frequencies.
const reservedTHz = "reserved_thz"

// reserveFrequencies turns those of the listed links into slots.
func reserveFrequencies(doc *tree.Document, listed []*tree.Value, links []model.Link, firstTHz float64, notes *input.Notes) error {
	converted := false
	for e, v := range listed {
		list := v.Get(reservedTHz)
		if list == nil {
			continue
		}
		var frequencies [][2]float64
		b := newBinder(doc)
		b.path = []pathStep{{key: "links"}, {index: e}, {key: reservedTHz}}
		err := b.bind(list, reflect.ValueOf(&frequencies))
		if err != nil {
			return err
		}
		var ranges model.SlotRanges
		for i, thz := range frequencies {
			if thz[0] < model.MinTHz || thz[1] <= thz[0] || thz[1] > model.MaxTHz {
				return doc.At(list).FieldErrorf(fmt.Sprintf("%s[%d]", b.field(), i), "is %v to %v, where a lower and an upper edge in THz are expected", thz[0], thz[1])
			}
			slots, inBand := raw.SlotsBetween(thz[0], thz[1], firstTHz)
			if inBand {
				ranges = append(ranges, slots)
			}
		}
		err = links[e].Reserved.Check(fmt.Sprintf("links[%d].reserved", e))
		if err != nil {
			return placeFault(err, doc, doc.Root)
		}
		raw.Reserve(&links[e], ranges)
		converted = true
	}
	if converted {
		notes.Addf("turned the frequencies of %s into the slots that they touch, in a band that begins at %v THz", reservedTHz, firstTHz)
	}
	return nil
}
