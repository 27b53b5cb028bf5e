package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/model"
)

// positive is a flag that takes a finite number above 0.
type positive struct{ to *float64 }

func (p positive) Type() string { return "number" }

func (p positive) String() string {
	if *p.to == 0 {
		return ""
	}
	return strconv.FormatFloat(*p.to, 'g', -1, 64)
}

func (p positive) Set(s string) error {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		return errors.New("it must be a finite number above 0")
	}
	*p.to = x
	return nil
}

// fraction is a flag that takes 0.03 or 3%.
type fraction struct{ to *float64 }

func (f fraction) Type() string   { return "fraction" }
func (f fraction) String() string { return strconv.FormatFloat(*f.to, 'g', -1, 64) }

func (f fraction) Set(s string) error {
	x, err := parseShare(s)
	if err != nil || !(x >= 0 && x < 1) {
		return errors.New("it must be from 0 to below 1, as in 0.03 or 3%")
	}
	*f.to = x
	return nil
}

// share is a flag that takes 0.8 or 80%, up to the whole.
type share struct{ to *float64 }

func (s share) Type() string   { return "share" }
func (s share) String() string { return positive(s).String() }

func (s share) Set(value string) error {
	x, err := parseShare(value)
	if err != nil || !(x > 0 && x <= 1) {
		return errors.New("it must be above 0 and at most 1, as in 0.8 or 80%")
	}
	*s.to = x
	return nil
}

func parseShare(s string) (float64, error) {
	number, percent := strings.CutSuffix(s, "%")
	x, err := strconv.ParseFloat(number, 64)
	if percent {
		x /= 100
	}
	return x, err
}

// growth is a flag that takes 0.4 or 40%. It may be below 0, and only as a percentage above the whole.
type growth struct{ to **float64 }

func (g growth) Type() string   { return "fraction" }
func (g growth) String() string { return "" }

func (g growth) Set(s string) error {
	x, err := parseShare(s)
	if err != nil || !(x > -1 && x <= 1e3) || (x > 1 && !strings.HasSuffix(s, "%")) {
		return errors.New("it must be a fraction up to 1 or a percentage, as in 0.4, 40% or 150%")
	}
	*g.to = &x
	return nil
}

// atLeast is a flag that takes a whole number from some least one.
type atLeast struct {
	least int
	to    *int
}

func (a atLeast) Type() string   { return "int" }
func (a atLeast) String() string { return strconv.Itoa(*a.to) }

func (a atLeast) Set(s string) error {
	n, err := strconv.ParseInt(s, 10, 32)
	if err != nil || int(n) < a.least {
		return fmt.Errorf("it must be a whole number, %d or more", a.least)
	}
	*a.to = int(n)
	return nil
}

// seed is a flag that takes a decimal number, with any leading zeros, or a hexadecimal one such as 0x1f.
type seed struct{ to *uint64 }

// addSeedFlag declares --seed, which is 1 by default.
func addSeedFlag(flags *pflag.FlagSet, to *uint64, usage string) {
	*to = 1
	flags.Var(seed{to}, "seed", usage)
}

func (s seed) Type() string   { return "uint64" }
func (s seed) String() string { return strconv.FormatUint(*s.to, 10) }

func (s seed) Set(value string) error {
	n, err := strconv.ParseUint(value, 10, 64)
	if err != nil {
		n, err = strconv.ParseUint(value, 0, 64)
	}
	if err != nil {
		return errors.New("it must be a whole number, 0 or more")
	}
	*s.to = n
	return nil
}

// duration is a flag that takes "90s", "2m" or a bare number of seconds.
type duration struct{ to *time.Duration }

func (d duration) Type() string { return "duration" }

func (d duration) String() string {
	if *d.to == 0 {
		return ""
	}
	return d.to.String()
}

func (d duration) Set(s string) error {
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "s"
	}
	t, err := time.ParseDuration(s)
	if err != nil || t <= 0 {
		return errors.New("it must be a time above 0, such as 30s or 5m")
	}
	*d.to = t
	return nil
}

// hours is a duration for which a bare number counts hours.
type hours duration

func (h hours) Type() string   { return "duration" }
func (h hours) String() string { return strings.TrimSuffix(duration(h).String(), "0m0s") }

func (h hours) Set(s string) error {
	if _, err := strconv.ParseFloat(s, 64); err == nil {
		s += "h"
	}
	if duration(h).Set(s) != nil {
		return errors.New("it must be a time above 0, such as 12h or 90m")
	}
	return nil
}

// rate is a flag that takes failures in a year.
type rate struct{ to *float64 }

func (r rate) Type() string   { return "number" }
func (r rate) String() string { return fraction(r).String() }

func (r rate) Set(s string) error {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || !(x >= 0 && x <= 1e6) {
		return errors.New("it must be a number from 0 to a million")
	}
	*r.to = x
	return nil
}

// choices is a flag that takes ROLE=NAME, any number of times.
type choices struct{ to *[]formats.Choice }

func (c choices) Type() string   { return "role=name" }
func (c choices) String() string { return "" }

func (c choices) Set(s string) error {
	role, name, found := strings.Cut(s, "=")
	if !found {
		return errors.New("it must read ROLE=NAME, as in --column traffic=2027 or --sheet demands=Forecast")
	}
	*c.to = append(*c.to, formats.Choice{Role: strings.ToLower(strings.TrimSpace(role)), Name: name})
	return nil
}

// parsePrices reads a preset, three prices, or name=price pairs.
func parsePrices(s string) (prices formats.Prices, err error) {
	preset, isPreset := map[string]model.Prices{"CR1": model.CR1(), "CR2": model.CR2(), "CR3": model.CR3()}[strings.ToUpper(strings.TrimSpace(s))]
	if isPreset {
		return formats.Prices{Transponder: &preset.Transponder, IPInterface: &preset.IPInterface, OXCPort: &preset.OXCPort}, nil
	}
	bad := fmt.Errorf("--costs %q: use CR1, CR2, CR3, or prices as in transponder=1,ip_interface=8,oxc_port=0.5 (not negative, not all 0)", s)
	names := []string{"transponder", "ip_interface", "oxc_port"}
	fields := map[string]**float64{names[0]: &prices.Transponder, names[1]: &prices.IPInterface, names[2]: &prices.OXCPort}
	parts := strings.Split(s, ",")
	for i, part := range parts {
		name, number, named := strings.Cut(part, "=")
		if !named && len(parts) == len(names) {
			name, number = names[i], part
		}
		field := fields[strings.ReplaceAll(strings.TrimSpace(name), "-", "_")]
		price, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if field == nil || err != nil || !(price >= 0 && price <= model.MaxPrice) {
			return prices, bad
		}
		*field = &price
	}
	return prices, nil
}
