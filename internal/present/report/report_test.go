package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/otnplan/otnplan"
	"github.com/otnplan/otnplan/internal/present/assets"
	"github.com/otnplan/otnplan/internal/present/browsertest"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/testnet"
	"github.com/otnplan/otnplan/model"
)

const hostile = `</script><img/src=x/onerror=document.title=1>`

func samplePage(t *testing.T) ([]digest.Plan, []byte) {
	t.Helper()
	in := testnet.Parse(strings.ReplaceAll("A-B B-C C-D D-E E-F F-A", "F", hostile), "A-B:2 B-C:2 A-C:1 C-D:3 B-D:1 A-D:1 D-E:2 A-E:9")
	in.Name = hostile
	testnet.Group(in, hostile, "A-B")
	var plans []digest.Plan
	for _, scheme := range []model.Scheme{model.BRS, model.None} {
		result, err := otnplan.Solve(t.Context(), in, otnplan.Options{Scheme: scheme, Method: otnplan.Heuristic, Iterations: 2, Workers: 1})
		if err != nil {
			t.Fatal(err)
		}
		plans = append(plans, digest.Plan{Plan: result.Plan, Audit: result.Audit})
	}
	var page bytes.Buffer
	if err := Write(&page, plans); err != nil {
		t.Fatal(err)
	}
	return plans, page.Bytes()
}

func TestPageIsSelfContainedAndNamesStayText(t *testing.T) {
	_, page := samplePage(t)
	own := strings.NewReplacer(assets.ReportScript, "", `xmlns="http://www.w3.org/2000/svg"`, "").Replace(string(page))
	found := regexp.MustCompile(`<img|https?:|NaN| src=`).FindString(own)
	if found != "" {
		t.Errorf("the page holds %q", found)
	}
}

// browse opens a page, and returns a function that checks the value of an expression there.
func browse(t *testing.T, page []byte) (b *browsertest.Browser, want func(expression, value string)) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	b = browsertest.Open(t, path)
	return b, func(expression, value string) {
		t.Helper()
		if got := b.Eval(expression); got != value {
			t.Errorf("%s is %q, want %q", expression, got, value)
		}
	}
}

func TestOpticsInABrowser(t *testing.T) {
	in := testnet.Parse("A-B A-B B-C C-D D-B", "A-B:30 B-D:350")
	in.Optics, in.Nodes[2].OpticalOnly = model.Coherent(), true
	for e := range in.Links {
		in.Links[e].Km, in.Links[e].ID = 2000, fmt.Sprint("e", e)
	}
	result, err := otnplan.Solve(t.Context(), in, otnplan.Options{Method: otnplan.Heuristic, Iterations: 1, Workers: 1})
	var page bytes.Buffer
	if err != nil || Write(&page, []digest.Plan{{Plan: result.Plan, Audit: result.Audit}}) != nil {
		t.Fatal(err)
	}
	b, want := browse(t, page.Bytes())
	want(`new Set([...document.querySelectorAll(".fibres path")].map(e => e.getAttribute("d"))).size`, "5")
	want(`[".regenerators path", ".nodes .site"].map(s => document.querySelectorAll(s).length)`, "1,1")
	b.Click(`[data-link="2"]`)
	want(`[...document.querySelectorAll("#spectrum rect")].map(e => e.getAttribute("width"))`, "8")
	b.Click(`#spectrum rect`)
	want(`document.querySelector("[data-list=channels]").dataset.count`, "3")
	b.Click(`#lists button:nth-child(3)`)
	want(`document.querySelectorAll("#list .spectrum").length`, "5")
	b.Click(`#lists button:nth-child(1)`)
	b.Click(`#list tbody tr`)
	want(`document.querySelector("#delay").textContent`, "Delay 9.8 ms, at worst 9.8 after a failure. The shortest path has 9.8.")
}

func TestChannelsAreListedByMargin(t *testing.T) {
	in := testnet.Parse("A-B B-C", "A-B:3 B-C:3")
	in.Links[0].Km, in.Links[0].GSNRdB, in.Links[1].Km, in.Links[1].GSNRdB = 100, 25, 100, 21
	in.Links[1].Reserved = &model.SlotRanges{{0, 7}}
	in.Optics = &model.Optics{Slots: 20, MarginDB: 2, Rates: []model.Rate{{ID: "r", Gbps: 10, MinGSNRdB: 17.5, Slots: 4, Transponder: 1}}}
	plan := &model.Plan{Policy: model.Policy{Scheme: model.None}, Instance: in}
	for _, lsp := range in.LSPs {
		l := model.Lightpath{ID: lsp.A + lsp.B, Role: model.Working, Route: []string{lsp.A, lsp.B}, Rate: "r", Channels: []model.Channel{{To: lsp.B, Slot: 8}}}
		plan.Lightpaths, plan.LSPs = append(plan.Lightpaths, l), append(plan.LSPs, model.Routes{ID: lsp.ID, Working: []string{l.ID}})
	}
	audit, err := model.Complete(plan)
	var page bytes.Buffer
	if err != nil || Write(&page, []digest.Plan{{Plan: plan, Audit: audit}}) != nil {
		t.Fatal(err)
	}
	b, want := browse(t, page.Bytes())
	b.Click(`#lists button:nth-child(5)`)
	want(`[...document.querySelectorAll("#list tbody tr:first-child td")].map(e => e.textContent)`, "BC,route,r,B,C,100,8,191.42500,50,21,1.5")
	b.Click(`#list tbody tr`)
	want(`document.querySelector("[data-list=channels]").textContent.includes("191.425 THz, 50 GHz wide; GSNR 21 dB, margin 1.5 dB")`, "true")
	b.Click(`#lists button:nth-child(3)`)
	want(`[...document.querySelectorAll("#list .slots-reserved")].map(e => e.getAttribute("width"))`, "8")
}

func TestAMixedPlanShowsWorkingAndReservedLoad(t *testing.T) {
	plan := &model.Plan{Policy: model.Policy{Scheme: model.Mixed}, Instance: testnet.Parse("A-B B-C C-A", "A-B:3 B-C:3 C-A:3")}
	for i, lsp := range plan.Instance.LSPs { // each has its own side of the triangle, and is protected over the other two
		side := func(step int) string { return fmt.Sprint("m", (i+step)%3) }
		plan.Lightpaths = append(plan.Lightpaths, model.Lightpath{ID: side(0), Role: model.MixedRole, Route: []string{lsp.A, lsp.B}})
		plan.LSPs = append(plan.LSPs, model.Routes{ID: lsp.ID, Working: []string{side(0)}, Protection: []string{side(2), side(1)}})
	}
	audit, err := model.Complete(plan)
	var page bytes.Buffer
	if err != nil || Write(&page, []digest.Plan{{Plan: plan, Audit: audit}}) != nil {
		t.Fatal(err)
	}
	b, want := browse(t, page.Bytes())
	want(`[...document.querySelectorAll(".toolbar label:not([hidden])")].map(e => e.textContent.trim())`, "Lightpaths")
	want(`document.querySelectorAll(".arc.mixed").length`, "3")
	b.Click(`#lists button:nth-child(3)`)
	want(`[...document.querySelectorAll("#list tbody tr:first-child td")].slice(-2).map(e => e.textContent)`, "3,6")
	b.Click(`#lists button:nth-child(2)`)
	b.Click(`#list tbody tr`)
	want(`document.querySelector("#reserved").textContent`, "3 Gbps are working, and 6 are reserved for protection.")
}

func TestClicksInABrowser(t *testing.T) {
	plans, page := samplePage(t)
	b, want := browse(t, page)
	// shows holds the inspector to the verifier's replay.
	shows := func(plan digest.Plan, failure model.Failure) {
		t.Helper()
		o, err := plan.Audit.Replay(failure)
		if err != nil {
			t.Fatal(err)
		}
		for name, positions := range map[string][]int{"switched": o.Switched, "down": o.Down, "rerouted": o.Rerouted, "restored": o.Restored, "lost": o.Lost, "exempt": o.Exempt} {
			var ids []string
			for _, i := range positions {
				if name == "switched" || name == "down" {
					ids = append(ids, plan.Lightpaths[i].ID)
				} else {
					ids = append(ids, plan.Instance.LSPs[i].ID)
				}
			}
			want(fmt.Sprintf(`[...document.querySelectorAll("[data-list=%s] .ref")].map(e => e.textContent)`, name), strings.Join(ids, ","))
		}
	}
	b.Click(`[data-link="1"]`)
	shows(plans[0], model.Failure{Kind: model.LinkFailure, A: "B", B: "C"})
	want(`document.querySelectorAll(".overlay .failed").length`, "1")
	b.Click(`[data-node="1"]`)
	shows(plans[0], model.Failure{Kind: model.NodeFailure, ID: "B"})
	b.Click(`.panel [data-kind=router]`)
	shows(plans[0], model.Failure{Kind: model.RouterFailure, ID: "B"})
	b.Click(`.panel .clear`)
	b.Click(`.panel [data-kind=group]`)
	shows(plans[0], model.Failure{Kind: model.GroupFailure, ID: hostile})

	b.Click(`#search`)
	b.Call("Input.insertText", `{"text": "L3"}`)
	want(`document.querySelectorAll("#list tbody tr").length`, "1")
	b.Click(`#list tbody tr`)
	routes := plans[0].LSPs[2]
	want(`[...document.querySelectorAll(".panel .ref")].map(e => e.textContent)`, strings.Join(append(routes.Working, routes.Protection...), ","))
	b.Click(`.panel .ref`)
	want(`document.querySelector(".panel h3").textContent`, "Lightpath "+routes.Working[0])

	b.Click(`#plans button:nth-child(2)`)
	b.Click(`[data-link="0"]`)
	shows(plans[1], model.Failure{Kind: model.LinkFailure, A: "A", B: "B"})
	b.Click(`[aria-label="Zoom in"]`)
	want(`document.querySelector(".sheet svg").dataset.zoom`, "1.5")
	want(`performance.getEntriesByType("resource").length`, "0")
	want(`document.images.length + document.querySelector("h1").textContent`, "0"+hostile)
}
