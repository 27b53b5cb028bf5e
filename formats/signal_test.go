package formats

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

func mustRead(t *testing.T, network *File, o Options) *model.Instance {
	t.Helper()
	in, _, err := ReadInstance(network, o)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func bySignal() Options { return Options{Optics: model.CoherentGSNR()} }

func gnpyLine(t *testing.T) Options {
	return Options{Catalogue: fixture(t, "formats/gnpy-equipment.json")}
}

// The figures are those of GNPy 2.12.1 for one channel over each link: the mean over the band, in the worse direction.
func TestEstimatesAgreeWithGNPy(t *testing.T) {
	want := map[string]float64{"Ulm - Hof": 29.843, "Ulm - Kiel": 25.529, "Ulm - Jena": 21.062, "Hof - Jena": 23.984, "Jena - Kiel": 23.426}
	in := mustRead(t, fixture(t, "formats/gnpy-plant.json"), gnpyLine(t))
	if len(in.Links) != len(want) || in.Links[2].Km != 125 || in.Links[3].Km != 424 {
		t.Fatalf("got %+v", in.Links)
	}
	for _, link := range in.Links {
		got := in.Optics.GSNRdB(link.Stretch())
		if math.Abs(got-want[link.Name()]) > 0.1 {
			t.Errorf("%s has %.3f dB, want %v", link.Name(), got, want[link.Name()])
		}
	}
}

// GNPy 2.12.1 finds the worst channel of a band full of this rate 0.5 dB below the mean of the usual load, on a link of 900 km.
func TestADenseRateGetsAPenalty(t *testing.T) {
	o := bySignal()
	o.Optics.Rates[0].Slots = 3
	rates := mustRead(t, literal("a,b,km\nU,V,900\nV,W,900\nW,X,900\nX,Y,900\nY,Z,900\n"), o).Optics.Rates
	if rates[0].PenaltyDB < 0.5 || rates[0].PenaltyDB > 0.7 || rates[1].PenaltyDB != 0 || o.Optics.Rates[0].PenaltyDB != 0 {
		t.Errorf("got %+v", rates)
	}
}

func TestGNPyEquipmentBecomesOptics(t *testing.T) {
	optics, notes, err := ReadOptics(fixture(t, "formats/gnpy-equipment.json"))
	if err != nil {
		t.Fatal(err)
	}
	rate := model.Rate{ID: "card/400G", Gbps: 400, MinGSNRdB: 22, GBaud: 63, Slots: 6, Transponder: 4, IPInterface: 8, OXCPort: 0.5}
	got := fmt.Sprint(optics.Slots, optics.FirstTHz, optics.MarginDB, optics.AddDropGSNRdB, optics.LineSystem.Channels, len(optics.LineSystem.Amplifiers))
	if optics.Rates[1] != rate || got != "360 191.4 1.5 33.875 60 4" || !strings.Contains(fmt.Sprint(notes), "lacks ip_interface, oxc_port") {
		t.Errorf("got %s, %+v and %q", got, optics.Rates, notes)
	}
}

func TestAnInstanceKeepsWhatItsEstimatesRestOn(t *testing.T) {
	in := mustRead(t, fixture(t, "formats/gnpy-plant.json"), gnpyLine(t))
	in.Links[0].GSNRdB = 21.5
	var file bytes.Buffer
	err := WriteInstance(&file, in)
	if err != nil || !strings.Contains(file.String(), "otnplan-instance/3") {
		t.Fatal(err, file.String())
	}
	again := mustRead(t, literal(file.String()), Options{})
	if !reflect.DeepEqual(again.Links, in.Links) || !reflect.DeepEqual(again.Optics, in.Optics) {
		t.Errorf("it has changed: %s", file.String())
	}
	other, fresh := mustRead(t, literal(file.String()), bySignal()), mustRead(t, fixture(t, "formats/gnpy-plant.json"), bySignal())
	if other.Links[0].GSNRdB != 21.5 || other.Links[3].GSNRdB != fresh.Links[3].GSNRdB || other.Links[3].GSNRdB == in.Links[3].GSNRdB {
		t.Errorf("other optics give %+v", other.Links)
	}
}

func TestColumnsOfSignalQuality(t *testing.T) {
	gsnr := func(table string) float64 { return mustRead(t, literal(table), bySignal()).Links[0].GSNRdB }
	lossy, plain := gsnr("a,b,km,attenuation (dB/km)\nU,V,400,0.25\n"), gsnr("a,b,km\nU,V,400\n")
	for table, want := range map[string]float64{
		"a,b,km,GSNR (dB in 0.1 nm)\nU,V,400,23.5\n":         23.5,
		"a;b;km;gsnr_db\nU;V;400;23,5 dB\n":                  23.5,
		"a,b,km,gsnr\nU,V,400,23.5\nV,U,400,22\n":            22,
		"a,b,km,gsnr\nU,V,400,\nV,W,400,22\n":                plain,
		"a,b,km,loss (dB)\nU,V,400,100\n":                    lossy,
		"a,b,km,loss\nU,V,400,0.25\n":                        lossy,
		"a,b,km,loss_db_per_km\nU,V,400,0.2\nV,U,400,0.25\n": lossy,
		"a,b,km\nU,V,300\nV,U,400\n":                         plain,
		"a,b,km,spans,loss_db_per_km\nU,V,400,4,0.25\n":      lossy,
	} {
		if gsnr(table) != want {
			t.Errorf("%q has %v dB, want %v", table, gsnr(table), want)
		}
	}
	if !(lossy < plain-1 && gsnr("a,b,km,spans\nU,V,400,6\n") > plain) {
		t.Errorf("loss and spans do not count: %v, %v", lossy, plain)
	}
}

func TestReservedSlotsAndFrequencies(t *testing.T) {
	for _, c := range []struct {
		network string
		first   float64
		want    string
	}{
		{network: "a,b,km,reserved\nU,V,1,96-99; 0-15; 16\n", want: "[[0 16] [96 99]]"},
		{network: "a,b,km,Reserved slots\nU,V,1,\"[[0, 15], [96, 99]]\"\n", want: "[[0 15] [96 99]]"},
		{network: "a,b,km,reserved\nU,V,1,0-3\nV,U,1,8 to 9\n", want: "[[0 3] [8 9]]"},
		{network: "a,b,km,reserved (THz)\nU,V,1,191.3-191.5\n", want: "[[0 15]]"},
		{network: "a;b;km;occupied spectrum\nU;V;1;191,31 - 191,34 THz\n", want: "[[0 3]]"},
		{network: "a,b,km,reserved\nU,V,1,191300-191500 GHz|190-191 THz\n", first: 191.4, want: "[[0 7]]"},
		{network: `{"nodes": [{"id": "U"}, {"id": "V"}], "links": [{"a": "U", "b": "V", "km": 1, "reserved": [[40, 41]], "reserved_thz": [[193.1, 193.15]]}]}`, want: "[[40 41] [144 147]]"},
	} {
		in := mustRead(t, literal(c.network), Options{Optics: model.Coherent(), FirstTHz: c.first})
		if fmt.Sprint(in.Links[0].Reserved.Tidy()) != c.want {
			t.Errorf("%q: got %v", c.network, in.Links[0].Reserved)
		}
	}
}

func TestCataloguesBySignalQuality(t *testing.T) {
	const table = "id,gbps,Required OSNR (dB),slots,transponder,ip_interface,oxc_port,margin_db\na,100,12.5,4,1,2,3,1\nb,400,23,6,1,2,3\n"
	prices := literal("gbps,transponder,ip interface\n400,7,\n")
	o := mustRead(t, literal("a,b,km\nU,V,1\n"), Options{Catalogue: literal(table), RatePrices: prices}).Optics
	want := model.Rate{ID: "b", Gbps: 400, MinGSNRdB: 23, Slots: 6, Transponder: 7, IPInterface: 2, OXCPort: 3}
	if o.Rates[1] != want || o.Rates[0].Transponder != 1 || o.MarginDB != 1 {
		t.Errorf("got %+v", o)
	}
	given := bySignal()
	given.MarginDB = new(0.0)
	if mustRead(t, literal("a,b,km\nU,V,1\n"), given).Optics.MarginDB != 0 || given.Optics.MarginDB != 2 {
		t.Error("the margin was not replaced, or the caller's was")
	}
}

func TestTheOpticsOfAnInstalledPlanAreLikeAnyOthers(t *testing.T) {
	in := mustRead(t, fixture(t, "formats/gnpy-plant.json"), Options{Installed: fixture(t, "plan-v3-signal.json"), MarginDB: new(0.5)})
	want := mustRead(t, fixture(t, "formats/gnpy-plant.json"), gnpyLine(t))
	if in.Optics.MarginDB != 0.5 || len(in.Installed) == 0 || !reflect.DeepEqual(in.Links, want.Links) {
		t.Errorf("got %+v and %+v", in.Optics, in.Links)
	}
}

func TestAProgramCanAskForEstimates(t *testing.T) {
	in := &model.Instance{Optics: model.CoherentGSNR(), Nodes: []model.Node{{ID: "U"}, {ID: "V"}}, Links: []model.Link{{A: "U", B: "V"}}}
	_, err := EstimateGSNR(in)
	if err == nil || !strings.Contains(err.Error(), "link U - V needs a length") {
		t.Errorf("got %v", err)
	}
	in.Links[0].Km = 400
	notes, err := EstimateGSNR(in)
	want := mustRead(t, literal("a,b,km\nU,V,400\n"), bySignal()).Links[0].GSNRdB
	if err != nil || in.Validate() != nil || in.Links[0].GSNRdB != want || len(notes) == 0 {
		t.Errorf("got %+v, %q, %v", in.Links, notes, err)
	}
}

func TestAWorkbookHasThePlantOfItsJSON(t *testing.T) {
	book := newBook(t, nil, "Nodes: City,Type;Kiel,ROADM;Box,FUSED;Hut,ILA;Ulm,ROADM",
		"Links: Node A,Node Z,Distance (km),Fiber type,lineic att,Con_in;Kiel,Box,40;Hut,Box,55,,0.25;Hut,Ulm,70,NZDF,0.24",
		"Eqpt: Node A,Node Z,amp type,delta p,att_out,amp type,delta p,att_out;Hut,Ulm,steady,1,0.5,steady,1,0.5")
	got, want := mustRead(t, book, gnpyLine(t)).Links[0], mustRead(t, fixture(t, "formats/gnpy-plant.json"), gnpyLine(t)).Links[1]
	if got.GSNRdB != want.GSNRdB || got.Km != 165 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestFaultsOfSignalAndSpectrum(t *testing.T) {
	link := literal("a,b,km\nU,V,1\n")
	changed := func(name, from, to string) *File {
		return literal(strings.Replace(string(fixture(t, name).Data), from, to, 1))
	}
	equipment := func(from, to string) Options {
		return Options{Catalogue: changed("formats/gnpy-equipment.json", from, to)}
	}
	runExamples(t, map[string]example{
		"no range":      {network: literal("a,b,km,reserved slots\nU,V,1,low ones\n"), fault: `line 2: reserved slots: "low ones" is no list`},
		"backwards":     {network: literal("a,b,km,reserved slots\nU,V,1,9-3\n"), fault: "with the lower first"},
		"no width":      {network: literal("a,b,km,reserved THz\nU,V,1,193.1\n"), fault: "has no width"},
		"a gain":        {network: literal("a,b,km,loss (dB)\nU,V,10,-3\n"), Options: bySignal(), fault: "comes to -0.3 dB/km"},
		"no GSNR":       {network: literal("a,b,km,gsnr\nU,V,1,20\nV,W,1,good\n"), fault: "line 3"},
		"a bad loss":    {network: changed("formats/gnpy-plant.json", "0.22", "-1"), Options: bySignal(), fault: `element "Hof-Jena 1": db_per_km`},
		"other types":   {network: fixture(t, "formats/gnpy-plant.json"), Options: bySignal(), note: "the usual ones stand for them: steady"},
		"no threshold":  {network: link, Options: equipment(`"OSNR": 22, `, ""), fault: "OSNR: is missing"},
		"band in THz":   {network: link, Options: equipment("191400000000000.0", "191.4"), fault: "must be in Hz"},
		"a wrong stage": {network: link, Options: equipment(`"fixed_gain"`, `"dual_stage"`), fault: "it needs two that are listed"},
		"no such rate":  {network: link, Options: Options{Optics: model.Coherent(), RatePrices: literal("id,transponder\n100,1\n")}, fault: `line 2: there is no rate "100"`},
	})
}
