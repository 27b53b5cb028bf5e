package staged

import (
	"slices"

	"github.com/otnplan/otnplan/exact/internal/ilp"
	"github.com/otnplan/otnplan/exact/internal/mip"
)

// slack is a variable by which a stage may break a rule about one demand, router or link.
type slack struct {
	subject int
	amount  mip.Var
}

type slacks struct{ demands, pairs, routers, links []slack }

// slack returns a source of variables whose price is above any saving. It records them in a list.
func (m *stageModel) slack(list *[]slack) ilp.Slack {
	return func(subject, most int) []mip.Var {
		v := m.NewVar(ilp.Name("slack", working, len(m.Cost)), m.Unit.Total(0, 20, 10*m.Nodes()), most, ilp.LastPriority)
		*list = append(*list, slack{subject, v})
		return []mip.Var{v}
	}
}

// violations lists what broke the rules in a stage's solution, once per unit of excess.
type violations struct{ demands, pairs, routers, links []int }

func (v violations) empty() bool { return len(v.demands)+len(v.pairs)+len(v.routers)+len(v.links) == 0 }

func (s slacks) read(x []float64) violations {
	used := func(list []slack) (subjects []int) {
		for _, e := range list {
			subjects = append(subjects, slices.Repeat([]int{e.subject}, int(x[e.amount]))...)
		}
		return subjects
	}
	return violations{used(s.demands), used(s.pairs), used(s.routers), used(s.links)}
}
