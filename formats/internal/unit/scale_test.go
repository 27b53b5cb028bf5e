package unit

import (
	"fmt"
	"strings"
	"testing"
)

// brief writes a scale as its factor and unit, with ! before what is unknown and ? before what is doubtful.
func brief(s Scale) string {
	var parts []string
	if s.Factor != 0 {
		parts = append(parts, fmt.Sprint(s.Factor))
	}
	for mark, text := range []string{s.Unit.Name, s.Unknown, s.Doubtful} {
		if text != "" {
			parts = append(parts, []string{"", "!", "?"}[mark]+text)
		}
	}
	return strings.Join(parts, " ")
}

func TestTitles(t *testing.T) {
	for d, titles := range map[Dimension]map[string]string{
		BitRate: {
			"traffic": "", "traffic_mbps": "Mbps", "trafficMbps": "Mbps", "rate (Gbit/s)": "Gbps", "demand [M]": "Mbps", "Traffic in Gb": "Gbps",
			"traffic (x10 Gbps)": "10 Gbps", "Gbps \u00d710": "10 Gbps", "traffic (10x)": "10", "traffic [10 Gb/s]": "10 Gbps", "load in 2.5G": "2.5 Gbps",
			"Mbps (x1,000)": "1000 Mbps", "traffic (10^3 Mbps)": "1000 Mbps", "bps (\u00d710\u2079)": "1e+09 bit/s", "Mbps ('000)": "1000 Mbps",
			"thousands of Mbps": "1000 Mbps", "traffic (100s of Mbps)": "100 Mbps", "traffic in units of 40 Gbps": "40 Gbps", "4x10G": "40 Gbps",
			"number of 100G": "100 Gbps", "# of 10GE": "10 Gbps", "100GbE ports": "100 Gbps", "400G": "400 Gbps", "n_100G": "100 Gbps", "qty 10 GigE": "10 Gbps",
			"2027 (Gbps)": "Gbps", "Q3 2027": "", "p95 Mbps (5 min)": "Mbps", "95th percentile": "", "5G traffic": "?5G", "IPv4 traffic (peak)": "",
			"A to Z": "", "A->B Gbps": "Gbps", "from/to": "", "Gbps per direction": "Gbps", "Traffic (in)": "", "10G traffic (Gbps)": "Gbps ?10 G",
			"traffic (forecast)": "?forecast", "Demand 2": "?2", "Gbps (+20%)": "Gbps ?20", "Gbps, 2x growth": "Gbps ?2",
			"traffic (Erlang)": "!Erlang", "traffic_pps": "!pps", "volume (TB/month)": "!TB", "traffic (MB/s)": "!MB", "Gbit/day": "!Gbit/day", "Gbit per day": "Gbps !Gbit per day",
			"number of STM-16": "!STM", "traffic (%)": "!%", "traffic (xyz)": "!xyz", "Gbps / 10": "Gbps !/ 10", "traffic 1000": "!1000", "100G traffic": "!100 G", "load (km)": "!km",
		},
		Length: {
			"km": "km", "lengthInKm": "Km", "lengthkm": "km", "length_m": "m", "Distance in miles": "miles", "reach_km (mi)": "mi", "length (100 m)": "100 m",
			"km x1000": "1000 km", "reach at 400G": "", "distance (air)": "", "length (ms)": "!ms", "length (furlongs)": "!furlongs", "distance (nm)": "!nm",
		},
		Delay:    {"max_ms": "ms", "max latency (\u00b5s)": "\u03bcs", "max_ms (s)": "s", "latency": "", "delay (km)": "!km"},
		Spectrum: {"slots": "", "slot width (GHz)": "GHz", "band in THz": "THz", "slots (6.25 GHz)": "6.25 GHz", "slots of 12.5 GHz": "12.5 GHz", "width (slots)": "", "spacing (nm)": "!nm"},
		Money: {
			"transponder": "", "price (kEUR)": "kEUR", "cost k$": "k$", "price, EUR k": "EUR k", "price ($000)": "1000 $", "cost (thousand USD)": "1000 USD", "price (M\u20ac)": "M\u20ac",
			"slot_km_price": "", "slot_km_price (EUR/km)": "EUR", "400G price": "", "price (EUR/mile)": "EUR !EUR/mile", "price (EUR/Gbps)": "EUR !EUR/Gbps",
		},
		Count: {"qty": "", "count (x10)": "10", "x": ""},
	} {
		for title, want := range titles {
			got := brief(d.OfTitle(title))
			if got != want {
				t.Errorf("%q: got %q, want %q", title, got, want)
			}
		}
	}
}

func TestCaptions(t *testing.T) {
	for caption, want := range map[string]string{
		"Traffic in units of 10 Gbps": "10 Gbps", "Unit: 100 Mbps": "100 Mbps", "All values x10": "10", "Number of 100G waves": "100 Gbps", "Figures in thousands": "1000",
		"Demands (Mbps), plan 7": "Mbps", "Matrix 12x12 for the 100G network": "?100 G", "10G waves per pair": "10 Gbps", "The 100 Gbps backbone": "Gbps ?100 Gbps", "Traffic (2027 network)": "",
		"Traffic in Erlang": "!Erlang", "Volumes in GB": "!GB", "GB and Ireland": "", "Page 10 of 100": "", "Growth x2": "?2",
	} {
		got := brief(BitRate.OfCaption(caption))
		if got != want {
			t.Errorf("%q: got %q, want %q", caption, got, want)
		}
	}
	for caption, want := range map[string]string{"Distances in miles": "miles", "Links under 100 km": "", "M 1 motorway": "", "Lengths (m)": "m"} {
		got := brief(Length.OfCaption(caption))
		if got != want {
			t.Errorf("%q: got %q, want %q", caption, got, want)
		}
	}
}
