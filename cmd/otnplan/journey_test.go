package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/otnplan/otnplan/internal/present/browsertest"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// journey is a user of the workbench, in a real browser.
type journey struct {
	*browsertest.Browser
	*served
	t *testing.T
}

func begin(t *testing.T, files ...string) journey {
	t.Helper()
	needUnix(t)
	s := serve(t, append([]string{"--no-open", "--folder", t.TempDir()}, files...)...)
	return journey{browsertest.Visit(t, s.url), s, t}
}

// drop opens files as a new scenario. The right half of the page would add them to the present one.
func (j journey) drop(paths ...string) {
	j.t.Helper()
	for i, path := range paths {
		absolute, err := filepath.Abs(path)
		if err != nil {
			j.t.Fatal(err)
		}
		paths[i] = absolute
	}
	j.Drop(0.25, paths...)
}

// finish presses the button that starts a run, and waits for its result.
func (j journey) finish(button string, number int) {
	j.t.Helper()
	j.Press(button)
	j.See(".heading h2", fmt.Sprint("Run ", number))
	j.See("#state", "done")
	j.See(".tiles", "")
}

// tile returns a headline figure.
func (j journey) tile(label string) string {
	j.t.Helper()
	j.See(".tile span", label)
	return j.Eval(fmt.Sprintf(`[...document.querySelectorAll(".tile span")].find(e => e.textContent == %q).nextSibling.textContent`, label))
}

// clickOn clicks a site or a fibre on the map, by the beginning of its title.
func (j journey) clickOn(kind, title string) {
	j.t.Helper()
	j.See("[data-"+kind+"] title", title)
	index := j.Eval(fmt.Sprintf(`[...document.querySelectorAll("[data-%s]")].findIndex(e => e.textContent.startsWith(%q))`, kind, title))
	j.Click(fmt.Sprintf(`[data-%s="%s"]`, kind, index))
}

// asInTutorial looks for a line on the tutorial's page. Other processors round in other ways, and may find another plan.
func (j journey) asInTutorial(format string, figures ...any) {
	j.t.Helper()
	page := strings.Join(strings.Fields(string(readFile(j.t, filepath.Join("..", "..", "docs", "tutorial.md")))), " ")
	line := fmt.Sprintf(format, figures...)
	if runtime.GOARCH == "amd64" && !strings.Contains(page, line) {
		j.t.Errorf("the workbench gives %q, which the tutorial does not have", line)
	}
}

func (j journey) makeRepeatable() {
	j.t.Helper()
	j.Press("More")
	j.Type("Generations", "30")
	j.Type("Workers", "2")
}

func TestTheTutorialInABrowser(t *testing.T) {
	t.Parallel()
	j := begin(t)
	j.planAYear()
	j.askWhatIf()
	j.compareSchemes()
	j.planNextYear()
	j.ownANetwork()
	if j.Eval(`performance.getEntriesByType("resource").every(e => e.name.startsWith(location.origin))`) != "true" {
		t.Error("the page has fetched from elsewhere")
	}
}

func (j journey) planAYear() {
	j.drop(sample("tutorial.xlsx"))
	j.See("header", "8 nodes, 11 links")
	j.Press("Files")
	j.Choose("Role of column 2027", "traffic")
	j.Choose("Optics", "coherent, by reach")
	j.See(".notes", "illustrative")
	j.makeRepeatable()
	j.finish("Solve", 1)
	j.asInTutorial("cost %s = transit", j.tile("Total cost"))
	j.asInTutorial("at most %s above the optimum", strings.TrimPrefix(j.tile("Above the optimum"), "≤ "))
	j.asInTutorial(", %s, down", j.tile("Mean availability"))

	j.Press("Berlin-Frankfurt/gold")
	j.asInTutorial("delay %s ms", strings.Fields(j.Read("#delay"))[1])
	j.See(".legend", "working route")
}

func (j journey) takeAway() {
	j.Press("Command line")
	made := repeat(j.t, j.Read("#command"), j.call("GET", j.Link("↓ The files"), ""))
	for link, file := range map[string]string{"↓ Plan": "plan.json", "↓ Report": "report.html"} {
		if !bytes.Equal(j.call("GET", j.Link(link), ""), readFile(j.t, filepath.Join(made, file))) {
			j.t.Errorf("the command line makes another %s", file)
		}
	}
	if !bytes.Contains(j.call("GET", j.Link("↓ Workbook"), ""), []byte("xl/workbook.xml")) {
		j.t.Error("the workbook is none")
	}
}

func (j journey) askWhatIf() {
	plan := j.plan(j.Link("↓ Plan"))
	var failures []model.Failure
	for _, ends := range [][2]string{{"Frankfurt", "Leipzig"}, {"Hamburg", "Berlin"}} {
		e := slices.IndexFunc(plan.Instance.Links, func(l model.Link) bool { return [2]string{l.A, l.B} == ends || [2]string{l.B, l.A} == ends })
		j.Click(fmt.Sprintf(`[data-link="%d"]`, e))
		failures = append(failures, model.Failure{Kind: model.LinkFailure, A: ends[0], B: ends[1]})
		outcome, err := plan.Audit.ReplayAll(failures...)
		if err != nil {
			j.t.Fatal(err)
		}
		j.See("#verdict", text.Count(len(outcome.Restored)+len(outcome.Rerouted), "LSP")+" recovered")
		j.asInTutorial("LSPs %s lost", j.Eval(`document.querySelector("[data-list=lost]")?.dataset.count ?? 0`))
	}
	verdict := j.Read("#verdict")
	j.Go(j.Eval("location.href"))
	j.See("#verdict", verdict)
	j.See(".panel h3", "2 failures at once")
}

func (j journey) compareSchemes() {
	j.Press("More")
	j.Type("Generations", "3") // otnplan compare lets the schemes start from each other, so its figures differ anyway
	j.Choose("Spare capacity", "shared")
	j.Choose("Scheme", "single")
	j.finish("Solve", 2)
	single := j.tile("Total cost")
	j.Choose("Scheme", "mixed")
	j.finish("Solve", 3)
	mixed := j.tile("Total cost")
	j.takeAway()
	j.Press("Compare two plans")
	j.See("#changes", fmt.Sprintf("from %s to %s", single, mixed))
	j.See("#changes", "changes by -")
	j.See(".sides .tile", "Availability")
	j.Await(`document.querySelectorAll(".sides .map").length == 2 && document.querySelector(".sides .fibres .more")`)
	j.Press("Zoom in")
	j.Await(`[...document.querySelectorAll(".sheet svg")].every(e => e.dataset.zoom == 1.5)`)
}

func (j journey) planNextYear() {
	j.Press("tutorial")
	j.Press("Duplicate")
	j.See(".sidebar [aria-current]", "tutorial-2")
	j.Type("Name of the scenario", "next year")
	j.Press("Files")
	j.Press("Forget the role of 2027")
	j.Choose("Period", "2028")
	j.Choose("Scheme", "brs")
	j.Choose("Spare capacity", "dedicated")
	j.makeRepeatable()
	j.Choose("Build on a plan", "tutorial, run 1")
	j.Type("LSPs that may move", "0")
	j.finish("Solve", 1)
	j.Click(".heading a[href^='#/compare']")
	j.Choose("Plan A", "tutorial, run 1")
	j.See("#changes", "changes by +")
	j.Await(`document.querySelector("select").selectedOptions[0] && location.hash.split("/")[2]`)
	cost, work, _ := strings.Cut(strings.TrimPrefix(j.Read("#changes"), "From A to B the cost changes by "), ". Lightpaths")
	j.asInTutorial("cost change %s", cost)
	j.asInTutorial("changes lightpaths%s", strings.TrimSuffix(work, "."))
}

func (j journey) ownANetwork() {
	j.drop(sample("network.xlsx"))
	j.See("header", "1 risk group")
	j.finish("Audit", 1)
	j.asInTutorial("worst %s on han-fra", j.tile("At worst"))
	j.clickOn("node", "Leipzig")
	j.See(".panel h3", "Node Leipzig fails")

	j.Choose("Scheme", "mixed")
	j.Choose("Spare capacity", "shared")
	j.makeRepeatable()
	j.finish("Solve", 2)
	j.asInTutorial("to buy %s", j.Read(".tile small"))
	j.See("[aria-label='To order'] td", "Frankfurt")

	j.Press("Grow")
	j.Type("Years", "4")
	j.Type("Growth", "40")
	j.Type("Discount", "10")
	j.finish("Plan the years", 3)
	total, _, _ := strings.Cut(strings.TrimPrefix(j.Read(".years section p"), "There is "), ". For")
	j.asInTutorial("total %s", total)
	j.Press("Year 4")
	j.See(".tile", j.plan(j.Link("↓ Plan")).PurchaseParts())
}

func TestTwoClicksLeadToAPlanThatOutlivesItsTab(t *testing.T) {
	t.Parallel()
	j := begin(t)
	j.Press("Open the example")
	j.Press("Solve")
	j.See(".legend", "Wavelengths per fibre")
	path := "/api/scenarios/" + j.scenarios()[0].ID
	j.call("POST", path+"/runs/1/stop", "")

	j.Type("Seconds", "3600")
	j.Press("Solve")
	j.See(".heading h2", "Run 2")
	j.See("#gap", "%")
	j.Go(j.url)
	j.See("#state", "running")
	j.Await(`document.querySelector(".plot canvas") && !location.search`)
	j.Press("Stop, and keep the best")
	j.See("#state", "stopped")
	if j.tile("Total cost") != text.Number(j.plan(j.Link("↓ Plan")).Cost.Total) || j.tile("Single failures") != "All survived" {
		t.Error(j.Read(".tiles"))
	}
}

func TestFilesAreMendedAndEditedInABrowser(t *testing.T) {
	t.Parallel()
	const hostile = `<img/src=x/onerror=document.title=1>`
	folder := t.TempDir()
	write := func(name, content string) string {
		path := filepath.Join(folder, name)
		err := os.WriteFile(path, []byte(strings.ReplaceAll(content, "X", hostile)), 0o666)
		if err != nil {
			t.Fatal(err)
		}
		return path
	}
	j := begin(t)
	j.drop(write("a.csv", "from,to,Gbps\nBonn,Mainz,4\nBonn,Trir,2\n"), write("b.csv", "from,to,Strecke\nBonn,Mainz,160\nMainz,Trier,150\nTrier,X,90\nX,Bonn,70\n"),
		write("c.csv", "id,lon,lat\nBonn,7.1,50.7\nMainz,8.3,50\nTrier,6.6,49.8\nX,6.1,50.8\n"))
	j.See("#fault", `a.csv: line 3: unknown node "Trir"`)
	j.See(".faulty", "Trir")
	j.Choose("Role of column Strecke", "km")
	j.Drop(0.75, write("a.csv", "from,to,Gbps\nBonn,Mainz,4\nBonn,Trier,2\n"))
	j.See("header", "2 LSPs, 6 Gbps")
	j.Press("Remove a.csv")
	j.See(".source", hostile)
	j.See("header", "4 nodes, 4 links, 0 LSPs")
	j.Press("Network")

	j.Press("Add a site")
	j.Click(".frame")
	j.Type("Name of the site", "Mitte")
	j.Key("Enter")
	j.See("header", "5 nodes")
	j.Press("Add a fibre")
	for links, site := range []string{"Bonn", "Trier"} {
		j.clickOn("node", "Mitte")
		j.clickOn("node", site)
		j.Press("Add the fibre")
		j.See("header", fmt.Sprint(5+links, " links"))
	}
	j.Press("Change a demand")
	j.Choose("From", "Mitte")
	j.Choose("To", "Mitte")
	j.Type("Gbps", "14")
	j.Key("Enter")
	j.See(".panel [role=alert]", "its ends are the same")
	j.Choose("To", hostile)
	j.Type("Gbps", "14")
	j.Key("Enter")
	j.See("header", "2 LSPs, 14 Gbps")
	j.Press("Scale the traffic")
	j.Press("Scale every demand")
	j.See("header", "16.8 Gbps")
	j.Press("Draw a risk group")
	j.clickOn("link", "Bonn – Mainz")
	j.clickOn("link", "Mitte – Bonn")
	j.Type("Name of the group", "Rhein")
	j.Press("Save the risk group")
	j.See(".badges", "Rhein")
	j.Press("Mark installed")
	j.clickOn("node", "Mainz")
	j.clickOn("node", "Mitte")
	j.Press("Mark as installed")
	j.See(".legend", "installed lightpaths")

	j.Key("Escape") // from here on, by the keyboard
	j.Type("Find a site", "mainz")
	j.Key("Enter")
	j.Key("Enter")
	j.See(".panel h3", "Site Mainz")
	j.Key("+")
	j.Await(`document.querySelector(".sheet svg").dataset.zoom == 1.5`)
	j.Key("0")
	j.Press("Remove the site")
	j.See(".notes", "also removed 1 installed lightpath")
	j.Key("Control+z")
	j.See("header", "5 nodes, 6 links")
	j.Press("Redo")
	j.See("header", "4 nodes, 4 links")
	j.Press("Undo")
	j.See("header", "5 nodes")
	j.Type("Find a site", "mitte") // the last site, whose position is gone with it
	j.Key("Enter")
	j.Key("Enter")
	j.Press("Remove the site")
	j.See("header", "4 nodes")
	j.Press("Undo")

	j.Choose("Scheme", "single")
	j.Type("Seconds", "1")
	j.finish("Solve", 1)
	in := j.plan(j.Link("↓ Plan")).Instance
	if in.Links[0].Km != 160 || in.Links[4].Km == 0 || len(in.Installed) != 1 || len(in.RiskGroups[0].Links) != 2 {
		t.Errorf("%+v", in)
	}
	j.Press("Mark")
	j.See(".last-edit", "install")
	j.finish("Solve", 2)
	j.See(".tile", "0 new lightpaths")
	if j.Eval(`document.querySelectorAll("img:not(.chart)").length + document.title`) != "0b · otnplan" {
		t.Error("a name has become markup")
	}
}
