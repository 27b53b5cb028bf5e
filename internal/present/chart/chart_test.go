package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"testing"
)

type drawing struct {
	Texts []string `xml:"text"`
	Bars  []struct {
		Y      float64 `xml:"y,attr"`
		Height float64 `xml:"height,attr"`
		Title  string  `xml:"title"`
	} `xml:"rect"`
	Points []string `xml:"circle>title"`
}

func draw(t *testing.T, ch Chart) (d drawing) {
	t.Helper()
	err := xml.Unmarshal([]byte(ch.SVG()), &d)
	if err != nil {
		t.Fatalf("%v in %s", err, ch.SVG())
	}
	return d
}

func TestStackedBarsAreToScaleAndStandOnEachOther(t *testing.T) {
	d := draw(t, Chart{Stacked: true, Categories: []string{"brs"}, Series: []Series{{Name: "a", Y: []float64{10}}, {Name: "b", Y: []float64{30}}}})
	lower, upper := d.Bars[0], d.Bars[1]
	if math.Abs(upper.Height-3*lower.Height) > 0.3 || math.Abs(upper.Y+upper.Height-lower.Y) > 0.2 || upper.Title != "b: 30" {
		t.Errorf("got %+v", d.Bars)
	}
}

func TestAMissingValueIsLeftOutAndNamesStayText(t *testing.T) {
	const name = `<script>"&`
	d := draw(t, Chart{Title: name, XLabel: name, Series: []Series{{Name: name, X: []float64{1, 2, 3}, Y: []float64{5, math.NaN(), 7}}}})
	if !slices.Equal(d.Points, []string{name + ": 5", name + ": 7"}) || !slices.Contains(d.Texts, name) {
		t.Errorf("got %+v", d)
	}
}

func TestAnAxisHasRoundTicksAroundItsValues(t *testing.T) {
	for _, c := range []struct {
		low, high float64
		want      []float64
	}{{0, 87, []float64{0, 20, 40, 60, 80, 100}}, {1010, 1290, []float64{1000, 1100, 1200, 1300}}, {5, 5, []float64{0, 2, 4, 6, 8, 10}}} {
		got := newAxis(c.low, c.high, 0, 1).ticks()
		if !slices.Equal(got, c.want) {
			t.Errorf("%v to %v: got %v", c.low, c.high, got)
		}
	}
}
