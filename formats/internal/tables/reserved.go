package tables

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/sheet"
	"github.com/otnplan/otnplan/model"
)

// reservations reads the column of a link list that tells which spectrum is taken.
type reservations struct {
	table    *sheet.Table
	notes    *input.Notes
	column   int
	firstTHz float64
	// These are set once frequencies, numbers of slots and a range of slots have been met.
	converted, numbered, ranged bool
}

const spectrumNumber = `(\d+(?:\.\d+)?(?:e\+?\d+)?) ?([tg]?hz|nm|slots?)?`

var (
	// reservation matches a slot or a range at the start of a text in lower case, with what parts it from the next.
	reservation = regexp.MustCompile(`^` + spectrumNumber + `(?: ?(?:-|\x{2013}|\.\.|to) ?` + spectrumNumber + `)?(?:[;,|+ ]+|$)`)
	// bracketed matches a range as JSON writes it.
	bracketed = regexp.MustCompile(`\[ ?([\d.]+) ?, ?([\d.]+) ?\]`)
	// commaTHz matches a frequency with a decimal comma at either end of a range.
	commaTHz = regexp.MustCompile(`\b(1[89]\d),(\d+ ?(?:thz ?)?[-\x{2013}] ?1[89]\d),(\d+)`)
)

func (r Reader) newReservations(t *sheet.Table) *reservations {
	column := t.Find(input.Reserved, func(column int, title input.Title) bool {
		spectral := title.HasWord("slots", "slot", "spectrum", "frequencies", "frequency", "thz", "ghz", "nm")
		bare := len(title.Words) == 1 && (r.Optics != nil || strings.ContainsAny(t.Sample(column), "-\u2013")) && strings.ContainsAny(t.Sample(column), "0123456789")
		return title.HasWord("reserved", "occupied", "taken", "blocked") && (spectral || bare) && !title.HasWord("count", "number", "no")
	})
	return &reservations{table: t, notes: &r.Notes, column: column, firstTHz: cmp.Or(r.FirstTHz, r.Optics.LowestTHz())}
}

// read gives a link the reserved slots in its row.
func (r *reservations) read(row sheet.Row, link *model.Link) error {
	cell, err := r.table.Text(row, r.column)
	if err != nil || input.IsBlank(cell) || strings.EqualFold(cell, "none") {
		return err
	}
	rest := commaTHz.ReplaceAllString(strings.ToLower(cell), "$1.$2.$3")
	rest = strings.Trim(bracketed.ReplaceAllString(rest, "$1-$2"), "[] ")
	var ranges model.SlotRanges
	for rest != "" {
		match := reservation.FindStringSubmatch(rest)
		if match == nil {
			return r.table.Errorf(row, r.column, "%s is no list of slots or frequencies, such as 0-15; 96-99 or 191.3-191.5 THz", input.Quote(cell))
		}
		slots, problem := r.slots(match[1], match[3], cmp.Or(match[4], match[2]))
		if problem != "" {
			return r.table.Errorf(row, r.column, "%s %s", input.Quote(strings.TrimRight(match[0], ";,|+ ")), problem)
		}
		ranges, rest = append(ranges, slots...), rest[len(match[0]):]
	}
	raw.Reserve(link, ranges)
	return nil
}

// slots converts one range, whose last number and unit may be empty. It has no slots if it lies below the band.
func (r *reservations) slots(first, last, symbol string) (slots model.SlotRanges, problem string) {
	low, _ := strconv.ParseFloat(first, 64) // one that is too large is refused below
	high, _ := strconv.ParseFloat(cmp.Or(last, first), 64)
	symbol = cmp.Or(symbol, r.unitOf(low, high))
	if strings.HasPrefix(symbol, "slot") {
		if low != math.Trunc(low) || high != math.Trunc(high) || high < low || high > model.MaxSlots {
			return nil, "is no range of whole slots, with the lower first"
		}
		r.ranged = r.ranged || last != ""
		r.numbered = true
		return model.SlotRanges{{int(low), int(high)}}, ""
	}
	low, high = terahertz(low, symbol), terahertz(high, symbol)
	low, high = min(low, high), max(low, high)
	switch {
	case low < model.MinTHz || high > model.MaxTHz:
		return nil, "is no frequency of light in a fibre; check its unit"
	case low == high:
		return nil, "has no width; give both its edges, as in 193.075-193.125 THz"
	}
	r.converted = true
	touched, inBand := raw.SlotsBetween(low, high, r.firstTHz)
	if inBand {
		slots = append(slots, touched)
	}
	return slots, ""
}

// unitOf goes by the title, and else by the numbers.
func (r *reservations) unitOf(low, high float64) string {
	title, symbols := r.table.Titles[r.column], []string{"thz", "ghz", "hz", "nm", "slots", "slot"}
	named := slices.IndexFunc(symbols, func(symbol string) bool { return title.HasWord(symbol) })
	whole := low == math.Trunc(low) && high == math.Trunc(high)
	switch {
	case named >= 0 && (symbols[named] != "ghz" || !title.HasWord("slots", "slot")): // as in "slots of 12.5 GHz"
		return symbols[named]
	case low >= model.MinTHz*1e12:
		return "hz"
	case low >= model.MinTHz*1e3 && high <= model.MaxTHz*1e3:
		return "ghz"
	case !whole || title.HasWord("frequency", "frequencies"):
		return "thz"
	}
	return "slots"
}

func terahertz(x float64, symbol string) float64 {
	const lightSpeed = 299_792.458 // nm THz
	switch symbol {
	case "nm":
		return lightSpeed / x
	case "ghz":
		return x / 1e3
	case "hz":
		return x / 1e12
	}
	return x
}

// report notes how the column was read, where that could surprise.
func (r *reservations) report() {
	switch {
	case r.converted:
		r.notes.Addf("turned the frequencies under %s into the slots that they touch, in a band that begins at %v THz", input.Quote(r.table.Name(r.column)), r.firstTHz)
	case r.numbered && !r.ranged:
		r.notes.Addf("read the numbers under %s as single slots, not as counts; a range is written 0-15", input.Quote(r.table.Name(r.column)))
	}
}
