// Package chart draws bar and line charts as SVG. They need no script, so they print.
package chart

import (
	"encoding/json"
	"fmt"
	"html"
	"html/template"
	"math"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
)

// Series is one named run of values. A NaN is left out.
type Series struct {
	Name string
	// X is set for a line chart.
	X, Y []float64
}

// Chart is grouped or stacked bars over Categories or, without any, lines.
type Chart struct {
	Title, XLabel, YLabel string
	Categories            []string
	Series                []Series
	Stacked               bool
	// Steps draws lines as staircases, and lets the axis start above zero.
	Steps bool
}

// The Okabe-Ito colours, which stay apart under every common colour blindness,
// and dashes that keep lines apart in grey.
func colour(i int) string {
	return []string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"}[i%6]
}

func dashes(i int) string { return []string{"none", "7 4", "2 3", "9 3 2 3"}[i%4] }

const (
	width, height            = 460.0, 270.0
	left, right, top, bottom = 58.0, 12.0, 34.0, 44.0
)

// axis maps values to pixels.
type axis struct{ low, high, step, from, to float64 }

func newAxis(low, high, from, to float64) axis {
	if !(high > low) {
		low, high = 0, max(2*high, 1)
	}
	rough := (high - low) / 5
	step := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= rough {
			step *= factor
			break
		}
	}
	return axis{math.Floor(low/step) * step, math.Ceil(high/step-1e-9) * step, step, from, to}
}

func (a axis) at(v float64) float64 { return a.from + (v-a.low)/(a.high-a.low)*(a.to-a.from) }

func (a axis) ticks() []float64 {
	var ticks []float64
	for i := 0.0; a.low+i*a.step <= a.high+a.step/2 && i < 12; i++ {
		ticks = append(ticks, a.low+i*a.step)
	}
	return ticks
}

func short(v float64) string {
	switch {
	case math.Abs(v) >= 1e6:
		return text.Number(v/1e6) + "M"
	case math.Abs(v) >= 1e4:
		return text.Number(v/1e3) + "k"
	}
	return text.Number(math.Round(v*1e9)/1e9 + 0)
}

type canvas struct{ strings.Builder }

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(&c.Builder, format, args...) }

func (c *canvas) label(x, y float64, attributes, s string) {
	c.add(`<text x="%.1f" y="%.1f" %s>%s</text>`, x, y, attributes, escape(s))
}

func escape(s string) string { return html.EscapeString(text.Printable(s)) }

// SVG draws the chart. All its text is escaped.
func (ch Chart) SVG() template.HTML {
	var c canvas
	c.add(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 %v %v" role="img" aria-label="%s" font-family="system-ui, sans-serif" font-size="11" fill="#44505c">`, width, height, escape(ch.Title))
	y := ch.valueAxis()
	for _, v := range y.ticks() {
		c.add(`<path d="M%v %.1fH%v" stroke="#e3e7eb"/>`, left, y.at(v), width-right)
		c.label(left-6, y.at(v)+4, `text-anchor="end"`, short(v))
	}
	c.label(-(top+height-bottom)/2, 12, `text-anchor="middle" transform="rotate(-90)"`, ch.YLabel)
	c.label((left+width-right)/2, height-6, `text-anchor="middle"`, ch.XLabel)
	if len(ch.Categories) > 0 {
		ch.bars(&c, y)
	} else {
		ch.lines(&c, y)
	}
	x := 20.0
	for i, s := range ch.Series {
		if len(ch.Series) > 1 {
			c.add(`<rect x="%.1f" y="4" width="10" height="10" rx="2" fill="%s"/>`, x, colour(i))
			c.label(x+14, 13, "", s.Name)
			x += 26 + 6.1*float64(len([]rune(s.Name)))
		}
	}
	c.add(`</svg>`)
	return template.HTML(c.String()) //nolint:gosec // built here from numbers and escaped text
}

// MarshalJSON gives the chart as it is drawn, with its title.
func (ch Chart) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Title string        `json:"title"`
		SVG   template.HTML `json:"svg"`
	}{ch.Title, ch.SVG()})
}

func (ch Chart) valueAxis() axis {
	low, high := 0.0, 0.0
	if ch.Steps {
		low = math.Inf(1)
	}
	sums := make([]float64, len(ch.Categories))
	for _, s := range ch.Series {
		for i, v := range s.Y {
			if math.IsNaN(v) {
				continue
			}
			if ch.Stacked {
				sums[i] += v
				v = sums[i]
			}
			low, high = min(low, v), max(high, v)
		}
	}
	return newAxis(low, high, height-bottom, top)
}

func (ch Chart) bars(c *canvas, y axis) {
	slot := (width - left - right) / float64(len(ch.Categories))
	across := min(slot*0.78, 60*float64(len(ch.Series)))
	bar := across / float64(len(ch.Series))
	if ch.Stacked {
		across = min(slot*0.7, 60)
		bar = across
	}
	for i, category := range ch.Categories {
		middle, base := left+slot*(float64(i)+0.5), 0.0
		c.label(middle, height-bottom+16, `text-anchor="middle"`, category)
		for k, s := range ch.Series {
			v, x := s.Y[i], middle-across/2
			if math.IsNaN(v) {
				continue
			}
			if !ch.Stacked {
				x, base = x+bar*float64(k), 0
			}
			c.add(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s" stroke="#fff"><title>%s: %s</title></rect>`,
				x, min(y.at(base), y.at(base+v)), bar, math.Abs(y.at(base+v)-y.at(base)), colour(k), escape(s.Name), text.Number(v))
			base += v
			if v != 0 && ((ch.Stacked && k == len(ch.Series)-1) || (!ch.Stacked && bar >= 27)) {
				c.label(x+bar/2, y.at(max(base, 0))-4, `text-anchor="middle" font-size="9.5"`, short(significant(base)))
			}
		}
	}
}

// significant keeps a bar's label short.
func significant(v float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(math.Abs(v)))-2)
	if math.Abs(v) >= 1000 && math.Abs(v) < 1e4 {
		unit = 1
	}
	return math.Round(v/unit) * unit
}

func (ch Chart) lines(c *canvas, y axis) {
	low, high := math.Inf(1), 0.0
	for _, s := range ch.Series {
		for _, v := range s.X {
			low, high = min(low, v), max(high, v)
		}
	}
	x := newAxis(low, high, left, width-right)
	for _, v := range x.ticks() {
		c.label(x.at(v), height-bottom+16, `text-anchor="middle"`, short(v))
	}
	for k, s := range ch.Series {
		var path strings.Builder
		for i, v := range s.Y {
			if math.IsNaN(v) {
				continue
			}
			format := "L%.1f %.1f"
			if path.Len() == 0 {
				format = "M%.1f %.1f"
			} else if ch.Steps {
				format = "H%.1fV%.1f"
			}
			fmt.Fprintf(&path, format, x.at(s.X[i]), y.at(v))
			if !ch.Steps || i == len(s.Y)-1 {
				c.add(`<circle cx="%.1f" cy="%.1f" r="3" fill="%s"><title>%s: %s</title></circle>`, x.at(s.X[i]), y.at(v), colour(k), escape(s.Name), text.Number(v))
			}
		}
		c.add(`<path d="%s" fill="none" stroke="%s" stroke-width="2" stroke-dasharray="%s"/>`, path.String(), colour(k), dashes(k))
	}
}
