package foreign

import (
	"math"
	"slices"
	"strconv"

	"github.com/otnplan/otnplan/formats/internal/geo"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

const (
	// meetingKm is how close two ends must be to meet.
	meetingKm = 0.05
	// nearMissKm is how close a loose end must be to another node to look like a slip of the pen.
	nearMissKm = 1.0
)

// places finds the nodes near a point, through cubes of nearMissKm.
type places struct {
	points map[int]geo.Point
	cubes  map[[3]int][]int
}

func cubeOf(p geo.Point) (cube [3]int) {
	for i, x := range p.Vector() {
		cube[i] = int(math.Floor(x / nearMissKm))
	}
	return cube
}

func (s *places) add(v int, p geo.Point) {
	s.points[v] = p
	s.cubes[cubeOf(p)] = append(s.cubes[cubeOf(p)], v)
}

// nearest returns the nearest node within a distance, other than some, or -1.
func (s *places) nearest(p geo.Point, withinKm float64, except ...int) int {
	best, centre := -1, cubeOf(p)
	for i := range 27 {
		for _, v := range s.cubes[[3]int{centre[0] + i%3 - 1, centre[1] + i/3%3 - 1, centre[2] + i/9 - 1}] {
			km := p.Km(s.points[v])
			if km <= withinKm && !slices.Contains(except, v) {
				best, withinKm = v, km
			}
		}
	}
	return best
}

// connect finds the node at each end of a line: by its name, else by the point or the other ends that it meets.
func (m *fibreMap) connect() error {
	if m.others > 0 {
		m.Notes.Addf("passed over %s without a point or a line", text.Count(m.others, "feature"))
	}
	at := &places{points: map[int]geo.Point{}, cubes: map[[3]int][]int{}}
	if err := m.addSites(at); err != nil {
		return err
	}
	ends := make([][2]int, len(m.lines))
	for i, l := range m.lines {
		for side, name := range l.names {
			ends[i][side] = -1
			if name == "" {
				continue
			}
			err := m.Mention(m.doc.At(l.value), name)
			if err != nil {
				return err
			}
			ends[i][side], _ = m.Names.Find(name)
		}
	}
	m.placeNamedEnds(ends, at)
	if err := m.meetEnds(ends, at); err != nil {
		return err
	}
	for i, l := range m.lines {
		err := m.AddLink(m.doc.At(l.value), m.Nodes[ends[i][0]].ID, m.Nodes[ends[i][1]].ID, math.Round(l.km*1e3)/1e3)
		if err != nil {
			return err
		}
		m.addRisks(l.properties)
	}
	for v, p := range at.points {
		m.Nodes[v].Lon, m.Nodes[v].Lat = &p.Lon, &p.Lat
	}
	m.noteDoubts(ends, at)
	return nil
}

func (m *fibreMap) addSites(at *places) error {
	for v, s := range m.sites {
		label := "n" + strconv.Itoa(v+1)
		if len(s.names) > 0 {
			label = s.names[0]
		}
		err := m.addLabelled(s.value, strconv.Itoa(v+1), label, "", "")
		if err != nil {
			return err
		}
		at.add(v, s.Point)
	}
	for v, s := range m.sites {
		for _, name := range s.names {
			m.Names.Alias(name, v)
		}
	}
	noteRenamed(m.Notes, m.renamed)
	return nil
}

// placeNamedEnds gives a place to each named end without a point. A line may be drawn against the order of its names,
// so the node lies at the end that is nearer to its other lines, or that its neighbour has left.
func (m *fibreMap) placeNamedEnds(ends [][2]int, at *places) {
	linesAt := make([][]int, len(m.Nodes))
	for i, pair := range ends {
		for _, v := range pair {
			if v >= 0 {
				linesAt[v] = append(linesAt[v], i)
			}
		}
	}
	for _, leaves := range []bool{false, true} {
		for v := len(m.sites); v < len(m.Nodes); v++ {
			if (len(linesAt[v]) == 1) != leaves {
				continue
			}
			first := linesAt[v][0]
			side := slices.Index(ends[first][:], v)
			neighbour, placed := at.points[ends[first][1-side]]
			misfit := func(p geo.Point) (km float64) {
				for _, i := range linesAt[v] {
					km += min(p.Km(m.lines[i].end(0)), p.Km(m.lines[i].end(1)))
				}
				if placed {
					km -= p.Km(neighbour)
				}
				return km
			}
			if misfit(m.lines[first].end(1-side)) < misfit(m.lines[first].end(side))-meetingKm {
				side = 1 - side
			}
			at.add(v, m.lines[first].end(side))
		}
	}
}

// meetEnds gives each end without a name the node that it meets, or a new one.
func (m *fibreMap) meetEnds(ends [][2]int, at *places) error {
	named := len(m.Nodes)
	number := 0
	for i, l := range m.lines {
		for side := range 2 {
			if ends[i][side] < 0 {
				ends[i][side] = at.nearest(l.end(side), meetingKm)
			}
			if ends[i][side] >= 0 {
				continue
			}
			node := model.Node{}
			for node.ID == "" || m.Names.Knows(node.ID) {
				number++
				node.ID = "n" + strconv.Itoa(number)
			}
			ends[i][side] = len(m.Nodes)
			at.add(len(m.Nodes), l.end(side))
			err := m.AddNode(m.doc.At(l.value), node)
			if err != nil {
				return err
			}
		}
	}
	if len(m.Nodes) > named {
		m.Notes.Addf("made %s, from %s on, where lines end within %v m of each other and no point or name stands",
			text.Count(len(m.Nodes)-named, "node"), m.Nodes[named].ID, meetingKm*1000)
	}
	return nil
}

// noteDoubts names the nodes at which the map may mean a join that it does not draw.
func (m *fibreMap) noteDoubts(ends [][2]int, at *places) {
	degree, passed := make([]int, len(m.Nodes)), make([]bool, len(m.Nodes))
	for i, l := range m.lines {
		degree[ends[i][0]]++
		degree[ends[i][1]]++
		for _, p := range l.course[1 : len(l.course)-1] {
			v := at.nearest(p, meetingKm, ends[i][:]...)
			if v >= 0 {
				passed[v] = true
			}
		}
	}
	var doubts [4][]string
	for v, node := range m.Nodes {
		conditions := []bool{
			degree[v] == 0,
			degree[v] == 1 && at.nearest(at.points[v], nearMissKm, v) >= 0,
			passed[v],
			len(m.sites) > 0 && v >= len(m.sites),
		}
		for k, holds := range conditions {
			if holds {
				doubts[k] = append(doubts[k], input.Quote(node.ID))
			}
		}
	}
	for k, format := range []string{
		"no line ends at %s: %s",
		"a line ends within 1 km of another node without meeting it, at %s: %s",
		"a line passes %s without ending there, and was not joined to it: %s",
		"the map has no point for %s: %s",
	} {
		if len(doubts[k]) > 0 {
			m.Notes.Addf(format, text.Count(len(doubts[k]), "node"), text.List(doubts[k], 4))
		}
	}
}
