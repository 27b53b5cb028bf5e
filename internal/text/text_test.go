package text

import "testing"

func TestWording(t *testing.T) {
	towns := []string{"Bonn", "Mainz"}
	for _, c := range [][2]string{
		{Suggest("mianz", towns), ` (did you mean "Mainz"?)`},
		{Suggest("Regensburg", towns), ""},
		{Suggest("Bonn", nil), ""},
		{Count(1, "link") + ", " + Count(0, "link"), "1 link, 0 links"},
		{List(towns, 1), "Bonn and 1 more"},
		{Number(1234.5678) + " " + Number(0.0012345), "1234.57 0.00123"},
		{Printable("a\x1b[2J\n"), `a\x1b[2J\n`},
		{Cell(" =1+1") + Cell("a=b"), "' =1+1a=b"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
