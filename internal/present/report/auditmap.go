package report

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/otnplan/otnplan/graphs"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/present/digest"
	"github.com/otnplan/otnplan/internal/present/view"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// auditMap is the map of an audit. Fibres are straight, and lightpaths are arcs in the colour of their utilisation.
type auditMap struct {
	Legend []shade
	Nodes  []mapNode
	Fibres []mapLine
	Arcs   []mapLightpath
	// Cases are the failures of the links, the nodes and the risk groups, in that order. Groups repeats the last.
	Cases, Groups []failureCase
	// Labelled is set if there is room for the nodes' names.
	Labelled bool
}

// shade is a range of utilisations, and its class in the style sheet.
type shade struct{ Class, Label string }

type mapNode struct {
	X, Y float64
	Name string
	Case int
}

type mapLine struct {
	Path, Name string
	Case       int
}

type mapLightpath struct {
	Path, Name    string
	Normal, Worst string // classes
}

// failureCase is what a click on the map shows.
type failureCase struct {
	Number                 int
	Title, Lost, TakesDown string
	// Mark is the path that is drawn over what has failed.
	Mark string
	// Changed lists the lightpaths whose class differs from the normal one.
	Changed []recoloured
	Busiest []view.Tile

	failure model.Failure
}

type recoloured struct {
	Lightpath int
	Class     string
}

// mapBuilder draws an audit.
type mapBuilder struct {
	digest.IGP
	auditMap
	at      map[string]view.Point
	number  map[string]int // of a lightpath
	effects map[model.Failure]model.IGPFailure
}

func newAuditMap(a digest.IGP) (*auditMap, error) {
	const mostLabels = 80
	b := &mapBuilder{IGP: a, at: map[string]view.Point{}, number: map[string]int{}, effects: map[model.Failure]model.IGPFailure{}}
	for _, f := range a.Failures {
		b.effects[f.Failure] = f
	}
	b.Labelled = len(a.Instance.Nodes) <= mostLabels
	b.Legend = []shade{
		{"low", "up to " + digest.Share(lowShare*a.MaxFill)}, {"middle", "up to " + digest.Share(middleShare*a.MaxFill)},
		{"high", "up to " + digest.Share(a.MaxFill)}, {"over", "above"}, {"down", "down"},
	}
	b.placeNodes()
	b.drawLightpaths()
	b.addCases()
	err := b.replayCases()
	return &b.auditMap, err
}

// The shares of the limit at which a lightpath changes its colour.
const lowShare, middleShare = 0.5, 0.8

func (b *mapBuilder) class(utilisation float64) string {
	step := slices.IndexFunc([]float64{lowShare, middleShare, 1, math.Inf(1)}, func(share float64) bool { return utilisation <= share*b.MaxFill })
	return b.Legend[step].Class
}

// placeNodes fits them into the view box of the page.
func (b *mapBuilder) placeNodes() {
	const width, height, margin = 900, 600, 45
	in, position := b.Instance, map[string]int{}
	for v, node := range in.Nodes {
		position[node.ID] = v
	}
	edges := make([][2]int, len(in.Links))
	for e, link := range in.Links {
		edges[e] = [2]int{position[link.A], position[link.B]}
	}
	points, extent := view.Layout(in, graphs.New(len(in.Nodes), edges)), view.Point{1e-3, 1e-3}
	for _, p := range points {
		extent = view.Point{max(extent[0], p[0]), max(extent[1], p[1])}
	}
	scale := min((width-2*margin)/extent[0], (height-2*margin)/extent[1])
	for v, p := range points {
		b.at[in.Nodes[v].ID] = view.Point{math.Round(width/2 + scale*(p[0]-extent[0]/2)), math.Round(height/2 + scale*(p[1]-extent[1]/2))}
	}
}

// curve returns a path between two nodes, whose middle lies so far to one side.
func (b *mapBuilder) curve(from, to string, aside float64) string {
	p, q := b.at[min(from, to)], b.at[max(from, to)]
	pull := 2 * aside / max(1, math.Hypot(q[0]-p[0], q[1]-p[1]))
	return fmt.Sprintf("M%v %vQ%.0f %.0f %v %v", p[0], p[1], (p[0]+q[0])/2+pull*(q[1]-p[1]), (p[1]+q[1])/2-pull*(q[0]-p[0]), q[0], q[1])
}

// fan counts the lines between each two nodes, so that parallel ones lie apart.
type fan map[[2]string]float64

func (f fan) next(a, b string) (before float64) {
	key := [2]string{min(a, b), max(a, b)}
	f[key]++
	return f[key] - 1
}

func (b *mapBuilder) drawLightpaths() {
	const first, apart = 12, 6
	parallel := fan{}
	for k, l := range b.Lightpaths {
		name := fmt.Sprintf("%s: %s, at worst %s when %s fails", l.ID, digest.Share(l.Utilisation), digest.Share(l.WorstUtilisation), digest.Cause(l))
		b.number[l.ID] = k
		b.Arcs = append(b.Arcs, mapLightpath{
			Path: b.curve(l.A, l.B, first+apart*parallel.next(l.A, l.B)), Name: text.Printable(name),
			Normal: b.class(l.Utilisation), Worst: b.class(l.WorstUtilisation),
		})
	}
}

func (b *mapBuilder) addCases() {
	const apart = -12
	in, parallel := b.Instance, fan{}
	for _, link := range in.Links {
		line := mapLine{b.curve(link.A, link.B, apart*parallel.next(link.A, link.B)), text.Printable(link.Name()), len(b.Cases)}
		b.Fibres = append(b.Fibres, line)
		b.addCase(model.Failure{Kind: model.LinkFailure, ID: link.ID, A: link.A, B: link.B}, line.Path)
	}
	for _, node := range in.Nodes {
		p := b.at[node.ID]
		b.Nodes = append(b.Nodes, mapNode{p[0], p[1], text.Printable(node.ID), len(b.Cases)})
		b.addCase(model.Failure{Kind: model.NodeFailure, ID: node.ID}, fmt.Sprintf("M%v %vl14 14m0-14l-14 14", p[0]-7, p[1]-7))
	}
	for _, group := range in.RiskGroups {
		mark := ""
		for e, link := range in.Links {
			if slices.Contains(group.LinkIDs, link.ID) || slices.Contains(group.Links, [2]string{link.A, link.B}) || slices.Contains(group.Links, [2]string{link.B, link.A}) {
				mark += b.Fibres[e].Path
			}
		}
		b.addCase(model.Failure{Kind: model.GroupFailure, ID: group.ID}, mark)
	}
	b.Groups = b.Cases[len(b.Cases)-len(in.RiskGroups):]
}

func (b *mapBuilder) addCase(f model.Failure, mark string) {
	b.Cases = append(b.Cases, failureCase{Number: len(b.Cases), Title: text.Printable(f.String()), Mark: mark, failure: f})
}

func (b *mapBuilder) replayCases() error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range b.Cases {
		group.Go(func() (err error) {
			defer guard.Recover(&err)
			return b.replay(&b.Cases[i])
		})
	}
	return group.Wait()
}

// replay fills in what a case's failure does.
func (b *mapBuilder) replay(c *failureCase) error {
	const named, listed = 8, 8
	effect := b.effects[c.failure]
	c.TakesDown = text.Printable(text.List(effect.Down, named))
	if effect.LostGbps > 0 {
		c.Lost = text.Number(effect.LostGbps)
	}
	utilisations, err := b.Under(c.failure)
	if err != nil {
		return err
	}
	classes, order := make([]string, len(utilisations)), make([]int, len(utilisations))
	for k, utilisation := range utilisations {
		classes[k], order[k] = b.class(utilisation), k
	}
	for _, id := range effect.Down {
		classes[b.number[id]] = "down"
	}
	for k, class := range classes {
		if class != b.Arcs[k].Normal {
			c.Changed = append(c.Changed, recoloured{k, class})
		}
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(utilisations[k], utilisations[j]) })
	for _, k := range order[:min(listed, len(order))] {
		l := b.Lightpaths[k]
		c.Busiest = append(c.Busiest, view.Tile{Label: text.Printable(l.ID), Value: digest.Share(utilisations[k]), Detail: digest.Share(l.Utilisation), Warning: utilisations[k] > b.MaxFill})
	}
	return nil
}
