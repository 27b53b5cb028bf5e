package formats

import (
	"fmt"
	"strings"
	"testing"
)

func TestReadYears(t *testing.T) {
	const columns, rows = "a,b,2027 (Gbps),2028 (Gbps),2029 (Gbps)\nUlm,Hof,4,8,12\n", "year,a,b,gbps\n2028,Ulm,Hof,8\n2027,Ulm,Hof,4\n"
	for _, c := range []struct {
		o    Options
		f    Forecast
		want string
	}{
		{demands(columns), Forecast{}, "2027:4 2028:8 2029:10+2"},
		{demands(rows), Forecast{}, "2027:4 2028:8"},
		{Options{Demands: literal(columns), Period: "2028"}, Forecast{Years: 1}, "2028:8"},
		{Options{Demands: literal(rows), TotalGbps: 1}, Forecast{}, "2027:1 2028:2"},
		{demands("a,b,gbps\nUlm,Hof,5\n"), Forecast{Years: 3, Growth: new(0.5)}, "1:5 2:7.5 3:10+1.25"},
		{demands("a,b,gbps\nUlm,Hof,5\n"), Forecast{}, "the traffic has no years"},
		{demands(rows), Forecast{Years: 3}, "has only 2027, 2028"},
		{demands(rows), Forecast{Growth: new(0.5)}, "give --years"},
	} {
		_, years, notes, err := ReadYears(literal(fibreMap), c.o, c.f)
		var got []string
		for _, year := range years {
			var sizes []string
			for _, lsp := range year.LSPs {
				sizes = append(sizes, fmt.Sprint(lsp.Gbps))
			}
			got = append(got, year.Name+":"+strings.Join(sizes, "+"))
		}
		matches := strings.Join(got, " ") == c.want || (err != nil && strings.Contains(err.Error(), c.want))
		if !matches || strings.Contains(fmt.Sprint(notes), "did not use") {
			t.Errorf("got %v, %v and the notes %q, want %s", got, err, notes, c.want)
		}
	}
}
