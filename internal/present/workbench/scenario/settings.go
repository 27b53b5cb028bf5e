package scenario

import (
	"cmp"
	"errors"
	"strconv"
	"time"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/formats"
	"github.com/otnplan/otnplan/model"
)

// Settings steer a run. Each field is a flag of otnplan solve or otnplan grow.
type Settings struct {
	model.Policy
	Method otnplan.Method `json:"method"`
	// Seconds do not count if Iterations is set.
	Seconds    float64 `json:"seconds"`
	Iterations int     `json:"iterations,omitempty"`
	Workers    int     `json:"workers,omitempty"`
	// Start is a plan to begin from. MaxChanges counts only with it, and not for Grow.
	Start      Hash `json:"start,omitempty"`
	MaxChanges *int `json:"max_changes,omitempty"`

	// Without GrowthPercent, the years are the periods of the files.
	Years           int      `json:"years,omitempty"`
	GrowthPercent   *float64 `json:"growth_percent,omitempty"`
	DiscountPercent float64  `json:"discount_percent,omitempty"`
}

// DefaultSettings are those of the command line.
func DefaultSettings() Settings {
	return Settings{Policy: model.Policy{Scheme: model.BRS, Sharing: model.Dedicated}, Method: otnplan.Auto, Seconds: otnplan.DefaultTime.Seconds()}
}

// Validate returns the first fault that does not depend on the network.
func (s Settings) Validate() error {
	const year = 365 * 24 * 3600
	switch {
	case !(s.Seconds >= 0.001 && s.Seconds <= year):
		return errors.New("the time must be from a millisecond to a year")
	case s.MaxChanges != nil && *s.MaxChanges < 0:
		return errors.New("the number of changes cannot be negative")
	case !(s.DiscountPercent >= 0 && s.DiscountPercent < 100):
		return errors.New("the discount must be from 0 to below 100%")
	}
	return s.Options().Validate()
}

// Options returns all but the starting plan and its cap on changes.
func (s Settings) Options() otnplan.Options {
	o := otnplan.Options{
		Scheme: s.Scheme, Sharing: s.Sharing, BestEffort: s.BestEffort, Method: s.Method,
		Iterations: s.Iterations, Workers: s.Workers, Seed: seed,
	}
	if s.Iterations == 0 {
		o.Time = time.Duration(s.Seconds * float64(time.Second))
	}
	return o
}

// Forecast returns that of a Grow.
func (s Settings) Forecast() formats.Forecast {
	f := formats.Forecast{Years: s.Years}
	if s.GrowthPercent != nil {
		f.Growth = new(*s.GrowthPercent / 100)
	}
	return f
}

// Discount returns that of a Grow, as a fraction.
func (s Settings) Discount() float64 { return s.DiscountPercent / 100 }

// addFlags writes the settings that a kind of run uses. With a starting plan, the policy would default to that plan's.
func (s Settings) addFlags(c *commandLine, kind Kind, startFile string) {
	c.text("scheme", string(cmp.Or(s.Scheme, model.BRS)))
	if s.Sharing == model.Shared || s.Start != "" {
		c.text("sharing", string(cmp.Or(s.Sharing, model.Dedicated)))
	}
	c.option("best-effort", s.BestEffort)
	if s.Method != otnplan.Auto {
		c.text("method", string(s.Method))
	}
	c.number("time", s.Options().Time.Seconds(), "s")
	c.number("iterations", float64(s.Iterations), "")
	c.number("workers", float64(s.Workers), "")
	if s.Start != "" {
		c.text("start", startFile)
		c.option("best-effort=false", !s.BestEffort)
	}
	if kind == Solve && s.Start != "" && s.MaxChanges != nil {
		c.text("max-changes", strconv.Itoa(*s.MaxChanges))
	}
	if kind != Grow {
		return
	}
	c.number("years", float64(s.Years), "")
	if s.GrowthPercent != nil {
		c.text("growth", plain(*s.GrowthPercent)+"%")
	}
	c.number("discount", s.DiscountPercent, "%")
}
