// Package unit knows the units that planners write, and the factors that their titles state.
package unit

import (
	"math"
	"regexp"
	"strings"

	"github.com/otnplan/otnplan/model"
)

// Dimension is what a number measures.
type Dimension int8

// The dimensions. A Count has no units, only factors.
const (
	Count Dimension = iota
	BitRate
	Length
	Delay
	Spectrum
	Money
	Angle
	Ratio
)

// dimensions describes each: what it is called, the unit of a bare number, and some others.
var dimensions = [...]struct{ noun, usual, others string }{
	Count:    {"a count", "it stands", "no unit"},
	BitRate:  {"traffic", "Gbps", "one such as Mbps or Gbps"},
	Length:   {"length", "km", "km, m or mi"},
	Delay:    {"delay", "ms", "ms, us or s"},
	Spectrum: {"spectrum", "slots", "slots, GHz or THz"},
	Money:    {"money", "prices", "one such as EUR, kEUR or $"},
	Angle:    {"angle", "degrees", "degrees"},
	Ratio:    {"signal quality or loss", "dB", "dB"},
}

// Usual names the unit of a number that states none.
func (d Dimension) Usual() string { return dimensions[d].usual }

// Unit is a unit of some dimension. The zero Unit stands for none.
type Unit struct {
	Name string
	// Size is in bit/s, km, ms, slots, degrees, or one of the currency.
	Size float64
	// Currency is the code of money, if that is stated. Sign is set if it is written as a mere sign, such as $.
	Currency string
	Sign     bool
}

// Gigabit is the Size of Gbps.
const Gigabit = 1e9

// Mile is the Size of a mile, in km.
const Mile = 1.609344

// sizes lists the units that have few spellings, in lower case.
var sizes = map[Dimension]map[string]float64{
	Length: spellings(map[float64]string{
		1: "km kms kilometre kilometres kilometer kilometers", 1e-3: "m metre metres meter meters", 1e-5: "cm centimetres centimeters",
		Mile: "mi mile miles", 0.3048e-3: "ft foot feet", 0.3048: "kft", 0.9144e-3: "yd yds yard yards", 0.0254e-3: "in inch inches", 1.852: "nmi",
	}),
	Delay: spellings(map[float64]string{
		1: "ms msec millisecond milliseconds millis", 1e-3: "us \u03bcs \u00b5s usec microsecond microseconds", 1e-6: "ns", 1e3: "s sec second seconds",
	}),
	Spectrum: spellings(map[float64]string{
		1: "slots", 1 / model.SlotGHz: "ghz", 1e3 / model.SlotGHz: "thz", 1e-3 / model.SlotGHz: "mhz", 1e-9 / model.SlotGHz: "hz",
	}),
	Ratio: spellings(map[float64]string{1: "db db/km"}),
	Angle: spellings(map[float64]string{1: "\u00b0 deg degree degrees", 180 / math.Pi: "rad radians"}),
}

func spellings(bySize map[float64]string) map[string]float64 {
	byName := map[string]float64{}
	for size, names := range bySize {
		for name := range strings.FieldsSeq(names) {
			byName[name] = size
		}
	}
	return byName
}

// Parse understands a unit of the dimension, such as Mbps, the G of 10G, miles, GHz or kEUR.
func (d Dimension) Parse(symbol string) (Unit, bool) {
	symbol = strings.TrimSpace(symbol)
	switch d {
	case BitRate:
		return parseBitRate(symbol)
	case Money:
		return parseMoney(symbol)
	}
	size, known := sizes[d][strings.ToLower(symbol)]
	if !known {
		return Unit{}, false
	}
	return Unit{Name: symbol, Size: size}, true
}

// Refusal completes a sentence about a symbol that Parse does not understand.
func (d Dimension) Refusal(symbol string) string {
	if d == BitRate && countsBytes(symbol) {
		return "counts bytes; give the traffic in bits per second, such as Mbps or Gbps"
	}
	return "is no unit of " + dimensions[d].noun + "; use " + dimensions[d].others
}

// Known reports whether a symbol is a unit of any dimension.
func Known(symbol string) bool {
	for d := range dimensions {
		_, known := Dimension(d).Parse(symbol)
		if known {
			return true
		}
	}
	return false
}

var (
	bitRate  = regexp.MustCompile(`(?i)^(?:([kmgt]?) ?(?:bps|b/s(?:ec)?|bits?(?:/s(?:ec)?|ps|persec(?:ond)?)?)|([kmgt])b?|(g)(?:e|be|ig|ige))$`)
	byteRate = regexp.MustCompile(`^[kKmMgGtTP]?i?(?:B|B/[sS]|Bps|(?i:(?:bytes?|octets?)(?:/s)?))$`)
)

func parseBitRate(symbol string) (Unit, bool) {
	match := bitRate.FindStringSubmatch(symbol)
	if match == nil || countsBytes(symbol) {
		return Unit{}, false
	}
	i := strings.Index(" kmgt", strings.ToLower(match[1]+match[2]+match[3]))
	if i < 0 { // a letter such as the Kelvin sign, which only folds to k
		return Unit{}, false
	}
	return Unit{Name: []string{"bit/s", "kbps", "Mbps", "Gbps", "Tbps"}[i], Size: math.Pow10(3 * i)}, true
}

func countsBytes(symbol string) bool { return byteRate.MatchString(symbol) }

// Currencies matches the signs and the usual codes of money.
const Currencies = `(?:US|CA?|AU?)?\$|[\x{20ac}\x{a3}\x{a5}\x{20b9}]|(?i:euros?|eur|usd|dollars?|gbp|chf|jpy|cny|rmb|sek|nok|dkk|pln|czk|cad|aud|nzd|inr|brl|zar|sgd)`

var (
	money = regexp.MustCompile(`^(?i:(k|t|tsd|m|mio|mn)\.? ?)?(` + Currencies + `)?(?i: ?(k|m|mn))?$`)
	codes = map[string]string{
		"$": "USD", "US$": "USD", "DOLLAR": "USD", "DOLLARS": "USD", "C$": "CAD", "CA$": "CAD", "A$": "AUD", "AU$": "AUD", "RMB": "CNY",
		"\u20ac": "EUR", "EURO": "EUR", "EUROS": "EUR", "\u00a3": "GBP", "\u00a5": "JPY", "\u20b9": "INR",
	}
)

func parseMoney(symbol string) (Unit, bool) {
	match := money.FindStringSubmatch(symbol)
	if match == nil || symbol == "" || (match[1] != "" && match[3] != "") {
		return Unit{}, false
	}
	u, magnitude := Unit{Name: symbol, Size: 1, Currency: strings.ToUpper(match[2])}, strings.ToLower(match[1]+match[3])
	code, respelt := codes[u.Currency]
	if respelt {
		u.Sign = magnitude == "" && !strings.ContainsAny(u.Currency, "OM")
		u.Currency = code
	}
	switch {
	case magnitude == "t" && u.Currency == "":
		return Unit{}, false
	case strings.HasPrefix(magnitude, "m"):
		u.Size = 1e6
	case magnitude != "":
		u.Size = 1e3
	}
	return u, true
}
