package ilp

import (
	"github.com/otnplan/otnplan/exact/internal/mip"
	"github.com/otnplan/otnplan/internal/problem"
)

// FormsOf returns a template for each role, protection lightpath and rate that an installed lightpath may have.
func (m *Model) FormsOf(l *problem.Installed) (templates []Bundle) {
	a, b := l.Ends()
	for _, role := range []problem.Role{working, spare} {
		// Without protection a spare lightpath carries nothing, and serves only to keep out of Q.
		pointless := role == spare && !m.Rules.Survivable() && m.Limits.LightpathsPerPair == 0
		if role != m.Layer(role) || pointless || (role == working && len(l.Shuns) > 0) {
			continue
		}
		for _, layouts := range m.groupsOf(m.completions(l, role)) {
			templates = append(templates, m.AtEachRate(m.Template(role, min(a, b), max(a, b), layouts))...)
		}
	}
	return templates
}

func (m *Model) completions(l *problem.Installed, role problem.Role) (layouts []Layout) {
	switch {
	case len(l.Backup.Edges) == 0:
		layouts = m.LayoutsOf(role, l.Route, Wish{})
	case m.Protected(role):
		layouts = []Layout{{Route: l.Route, Backup: l.Backup}}
	}
	for i := range layouts {
		layouts[i].Installed = l
	}
	return layouts
}

// AddInstalled gives each installed lightpath one of its forms.
func (m *Model) AddInstalled() {
	forms := map[*problem.Installed]mip.Sum{}
	for _, b := range m.Bundles {
		forms[b.Layouts[0].Installed] = forms[b.Layouts[0].Installed].Plus(1, b.Count)
	}
	for _, l := range m.Installed {
		m.Add(forms[l].Equals(1))
	}
}
