package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// Greenfield returns a problem with nothing installed, in which whatever is installed here can be bought: legacy rates are
// sold, and each rate reaches as far as it is lit today. So no plan of this problem is cheaper than its optimum, or possible
// where it has none. It is nil if there is no such problem: under best effort, more links in reach would demand more protection.
func (p *Problem) Greenfield() *Problem {
	if len(p.Instance.Installed) == 0 {
		return p
	}
	return p.greenfield
}

// WithLitLinks returns the problem on the graph of its Greenfield. That also has the links which only installed lightpaths can cross.
func (p *Problem) WithLitLinks() *Problem {
	if p.greenfield == nil {
		return p
	}
	wide := *p
	wide.setGraph(p.greenfield.Graph)
	return &wide
}

func (p *Problem) newGreenfield() (*Problem, error) {
	if len(p.Instance.Installed) == 0 {
		return nil, nil
	}
	in := *p.Instance
	in.Installed = nil
	if p.Optical() {
		in.Optics = p.withAllOnSale()
	}
	gainsReach := func(link model.Link) bool { return in.InReach(link) && !p.Instance.InReach(link) }
	if p.Policy.BestEffort && slices.ContainsFunc(in.Links, gainsReach) {
		return nil, nil
	}
	return Number(p.lifetime, &in, p.Policy)
}

func (p *Problem) withAllOnSale() *model.Optics {
	optics := p.Instance.Optics.Clone()
	for k := range optics.Rates {
		rate := &optics.Rates[k]
		rate.Legacy = false
		for _, l := range p.Installed {
			if l.Rate == nil || l.Rate.ID == rate.ID {
				*rate = optics.Stretched(*rate, p.worstLit(l))
			}
		}
	}
	return optics
}

// worstLit returns the greatest length and the most noise of the channels that are given.
func (p *Problem) worstLit(l *Installed) (worst model.Stretch) {
	for side, path := range l.Paths() {
		for _, c := range l.Channels[side] {
			worst, path.Edges = worst.Max(p.Stretch(path.Edges[:c.Links])), path.Edges[c.Links:]
		}
	}
	return worst
}

// reconsider is told why new lightpaths alone cannot serve every demand. Installed ones
// may reach where those do not, and the search then gets its try. It needs fallbacks for limits on delay.
func (p *Problem) reconsider(verdict error) error {
	impossible, proved := errors.AsType[*model.ImpossibleError](verdict)
	if !proved || p.Greenfield() == p {
		return verdict
	}
	if p.greenfield != nil {
		err := p.greenfield.checkRoutes(nil)
		if err != nil {
			return err
		}
	}
	if !p.Timed {
		return nil
	}
	return fmt.Errorf("%w: with new lightpaths alone, %s", model.ErrNotFound, impossible.Reasons[0])
}
