package formats

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/model"
)

// pooled has a protection lightpath on the slots of a spare one.
func pooled(t *testing.T) *model.Plan {
	t.Helper()
	in := mustRead(t, fixture(t, "formats/gnpy-plant.json"), gnpyLine(t))
	in.LSPs = []model.LSP{{ID: "x", A: "Ulm", B: "Hof", Gbps: 1}, {ID: "y", A: "Ulm", B: "Kiel", Gbps: 1}}
	lightpath := func(id, end string) model.Lightpath {
		return model.Lightpath{
			ID: id, Role: model.Working, Rate: "card/200G", Route: []string{"Ulm", end}, Channels: []model.Channel{{To: end, Slot: 6}},
			Protection: []string{"Ulm", "Jena", end}, ProtectionChannels: []model.Channel{{To: "Jena", Slot: 0}, {To: end, Slot: 0}},
		}
	}
	plan := &model.Plan{
		Policy: model.Policy{Scheme: model.BRS, Sharing: model.Shared}, Instance: in, Lightpaths: []model.Lightpath{lightpath("h", "Hof"), lightpath("k", "Kiel")},
		LSPs: []model.Routes{{ID: "x", Working: []string{"h"}}, {ID: "y", Working: []string{"k"}}},
	}
	_, err := model.Complete(plan)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func TestAnExportReadsBackAsTheSameLine(t *testing.T) {
	plan := pooled(t)
	files, _, err := ExportGNPy(plan)
	if err != nil {
		t.Fatal(err)
	}
	again := mustRead(t, &files[0], Options{Catalogue: &files[1], Demands: &files[2]})
	for e, link := range plan.Instance.Links {
		if math.Abs(again.Links[e].GSNRdB-link.GSNRdB) > 0.002 || again.Links[e].Km != link.Km {
			t.Errorf("%+v came back as %+v", link, again.Links[e])
		}
	}
	was, is := plan.Instance.Optics, again.Optics
	if is.Slots != was.Slots || is.MarginDB != was.MarginDB || is.AddDropGSNRdB != was.AddDropGSNRdB || is.Rates[1] != was.Rates[1] {
		t.Errorf("%+v came back as %+v", was, is)
	}
}

func TestEachChannelIsPinned(t *testing.T) {
	files, notes, err := ExportGNPy(pooled(t))
	if err != nil || len(files) != 4 || files[3].Name != "services-2.json" || len(notes) != 1 {
		t.Fatal(len(files), notes, err)
	}
	var got []string
	for _, f := range files[2:] {
		var services struct {
			Requests []struct {
				ID          string `json:"request-id"`
				Constraints struct {
					Bandwidth struct {
						Slots []model.Frequency `json:"effective-freq-slot"`
					} `json:"te-bandwidth"`
				} `json:"path-constraints"`
				Route struct {
					Hops []struct {
						Index int
						Hop   struct {
							UID string `json:"node-id"`
						} `json:"num-unnum-hop"`
					} `json:"route-object-include-exclude"`
				} `json:"explicit-route-objects"`
			} `json:"path-request"`
		}
		err = json.Unmarshal(f.Data, &services)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range services.Requests {
			last := r.Route.Hops[len(r.Route.Hops)-1]
			got = append(got, fmt.Sprint(r.ID, r.Constraints.Bandwidth.Slots, last))
		}
	}
	want := `h route 1[{-254 6}] {0 {fibre 1 (Ulm > Hof, link 1)}}
h protection 1[{-266 6}] {0 {fibre 1 (Ulm > Jena, link 3)}}
h protection 2[{-266 6}] {4 {fibre 5 (Jena > Hof, link 4)}}
k route 1[{-254 6}] {2 {fibre 5 (Ulm > Kiel, link 2)}}
k protection 2[{-266 6}] {0 {fibre 1 (Jena > Kiel, link 5)}}
k protection 1[{-266 6}] {0 {fibre 1 (Ulm > Jena, link 3)}}`
	if strings.Join(got, "\n") != want {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
