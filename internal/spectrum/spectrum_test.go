package spectrum

import (
	"context"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/problem"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

// direct gives each LSP an unprotected lightpath along a shortest path. Links have 1 km, and channels one slot.
func direct(t *testing.T, in *model.Instance, slots int) (*problem.Problem, *problem.Design) {
	t.Helper()
	for e := range in.Links {
		in.Links[e].Km = 1
	}
	in.Optics = &model.Optics{Slots: slots, Rates: []model.Rate{{ID: "r", Gbps: 10, ReachKm: 100, Slots: 1, Transponder: 1}}}
	p, err := problem.New(t.Context(), in, model.Policy{Scheme: model.None})
	if err != nil {
		t.Fatal(err)
	}
	d := &problem.Design{}
	for k, demand := range p.Demands {
		route, _ := p.Graph.ShortestPath(demand.A, demand.B, nil)
		d.Lightpaths, d.Routes = append(d.Lightpaths, problem.Lightpath{Route: route}), append(d.Routes, [2][]int{{k}})
	}
	return p, d
}

func verify(t *testing.T, p *problem.Problem, d *problem.Design) *model.Audit {
	t.Helper()
	if d == nil {
		t.Fatal("no slots were found")
	}
	_, audit, err := p.Plan(d)
	if err != nil {
		t.Fatal(err)
	}
	return audit
}

// Each two of the three paths through a star meet, although no link carries more than two.
func TestARegeneratorIsTheLastResort(t *testing.T) {
	for slots, channels := range map[int]int{2: 4, 3: 3, 1000: 3} {
		p, d := direct(t, testnet.Parse("H-A H-B H-C", "A-B:9 B-C:9 C-A:9"), slots)
		result := Assign(t.Context(), p, d, Options{Moves: 100})
		audit := verify(t, p, result.Design)
		if audit.Cost.Channels != channels || audit.Band != min(slots, 3) || (result.Short != nil) != (slots == 2) {
			t.Errorf("%d slots: %d channels in a band of %d, short of %v", slots, audit.Cost.Channels, audit.Band, result.Short)
		}
	}
}

func TestAnUnprotectedLightpathGoesRoundAFullLink(t *testing.T) {
	p, d := direct(t, testnet.Parse("A-B B-C C-A", "A-B:9 A-B:9"), 1)
	if audit := verify(t, p, Assign(t.Context(), p, d, Options{Moves: 100}).Design); audit.Cost.Wavelengths != 3 {
		t.Errorf("%+v", audit.Cost)
	}
	for k := range d.Lightpaths {
		d.Lightpaths[k].Rate = p.Rates[0] // which fixes its route too
	}
	if result := Assign(t.Context(), p, d, Options{Moves: 100}); result.Design != nil || !reflect.DeepEqual(result.Short, []int{1, 0, 0}) {
		t.Errorf("%+v", result)
	}
}

func TestALightpathThatStaysKeepsItsSlots(t *testing.T) {
	p, d := direct(t, testnet.Random(rand.New(rand.NewPCG(1, 2)), 9, 4, 40), 100)
	earlier := Assign(t.Context(), p, d, Options{}).Design
	earlier.Lightpaths = earlier.Lightpaths[:20]
	for k := range earlier.Lightpaths {
		earlier.Lightpaths[k].Channels[0][0].Slot += 3
	}
	again := Assign(t.Context(), p, d, Options{Earlier: earlier}).Design
	verify(t, p, again)
	for k, l := range earlier.Lightpaths {
		if !reflect.DeepEqual(again.Lightpaths[k].Channels, l.Channels) {
			t.Errorf("lightpath %d went from %v to %v", k, l.Channels, again.Lightpaths[k].Channels)
		}
	}
}

// Channels of 7 slots straddle the edges of pages.
func TestAWideBandIsFilledFromTheLowestSlot(t *testing.T) {
	const count, width = 700, 7
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, slots := range []int{model.MaxSlots, 2 * count * width} {
		for _, ctx := range []context.Context{t.Context(), ended} {
			p, d := direct(t, testnet.Parse("A-B B-C", strings.Repeat("A-B:9 A-C:9 B-C:9 ", count)), slots)
			p.Rates[0].Slots, p.Instance.Optics.Rates[0].Slots = width, width
			lit := Assign(ctx, p, d, Options{Moves: 100}).Design
			band := verify(t, p, lit).Band
			if band != 2*count*width {
				t.Errorf("%d slots: the highest in use is %d", slots, band-1)
			}
			again := Assign(ctx, p, d, Options{Earlier: lit}).Design
			if !reflect.DeepEqual(again.Lightpaths, lit.Lightpaths) {
				t.Errorf("%d slots: lightpaths that stay were retuned", slots)
			}
		}
	}
}

func TestReservedSlotsAreNeverTaken(t *testing.T) {
	in := testnet.Parse("A-B B-C", "A-C:9")
	in.Links[0].Reserved, in.Links[1].Reserved = &model.SlotRanges{{0, 2}, {6, 6}}, &model.SlotRanges{{0, 0}, {3, 5}}
	for slots, want := range map[int][]model.Channel{8: {{To: "C", Slot: 7}}, 7: {{To: "B", Slot: 3}, {To: "C", Slot: 1}}} {
		p, d := direct(t, in, slots)
		plan, _, err := p.Plan(Assign(t.Context(), p, d, Options{Moves: 1000}).Design)
		if err != nil || !reflect.DeepEqual(plan.Lightpaths[0].Channels, want) {
			t.Errorf("%d slots: got %+v, %v", slots, plan, err)
		}
	}
}

func TestALightpathGoesRoundAReservedLink(t *testing.T) {
	in := testnet.Parse("A-B B-C C-A", "A-B:9")
	in.Links[0].Reserved = &model.SlotRanges{{0, 2998}}
	in.LSPs = append(in.LSPs, model.LSP{ID: "more", A: "A", B: "B", Gbps: 9})
	p, d := direct(t, in, 3000)
	audit := verify(t, p, Assign(t.Context(), p, d, Options{Moves: 1000}).Design)
	if audit.Cost.Wavelengths != 3 {
		t.Errorf("got %+v", audit.Cost)
	}
}
