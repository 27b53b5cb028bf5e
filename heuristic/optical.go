package heuristic

// link counts what a fibre carries.
type link struct {
	routes      [2]int // lit lightpaths per role
	backups     int
	wavelengths int
	// claims counts per failure the backups switched onto the link and, in a
	// pool, the spare lightpaths called on.
	claims peakTally
}

// over returns by how much a count exceeds a limit, where 0 is no limit.
func over(count, limit int) int {
	if limit == 0 || count <= limit {
		return 0
	}
	return count - limit
}

// light books (+1) or releases (-1) a lightpath's interfaces and wavelengths.
func (s *state) light(l *lightpath, sign int) {
	copies := sign * s.copies[l.role]
	s.lit += copies
	if s.limited {
		limits := &s.p.Limits
		for _, v := range [2]int{l.a, l.b} {
			s.excess += over(s.interfaces[v]+copies, limits.InterfacesPerRouter) - over(s.interfaces[v], limits.InterfacesPerRouter)
			s.interfaces[v] += copies
		}
		if q := limits.LightpathsPerPair; q > 0 {
			count := int(s.parallel[l.role][min(l.a, l.b)].add(max(l.a, l.b), int64(sign)))
			s.excess += over(count, q) - over(count-sign, q)
		}
	}
	for _, e := range l.route.Edges {
		f := &s.links[e]
		f.routes[l.role] += sign
		s.recount(f)
	}
	for _, e := range l.backup.Edges {
		f := &s.links[e]
		f.backups += sign
		for _, x := range l.switchOn {
			f.claims.step(x, sign)
		}
		s.recount(f)
	}
}

// callSpares books (+1) or releases (-1) an LSP's claim on its spare
// lightpaths under each failure of its working leg.
func (s *state) callSpares(d *lsp, sign int) {
	for _, k := range d.legs[spare] {
		l := s.lightpaths[k]
		for _, x := range d.down {
			sum := l.called.add(x, int64(sign)*d.bandwidth)
			if first := (sign > 0 && sum == d.bandwidth) || sum == 0; !first || !s.p.Rules.Pool {
				continue
			}
			for _, e := range l.route.Edges {
				f := &s.links[e]
				before := f.claims.peak
				if f.claims.step(x, sign); f.claims.peak != before {
					s.recount(f)
				}
			}
		}
	}
}

func (s *state) recount(f *link) {
	backups := f.backups
	if s.p.Shared {
		backups = f.claims.peak
	}
	count := s.p.Rules.Wavelengths(f.routes[working], f.routes[spare], backups, f.claims.peak)
	w := s.p.Limits.WavelengthsPerLink
	s.excess += over(count, w) - over(f.wavelengths, w)
	s.wavelengths += count - f.wavelengths
	f.wavelengths = count
}

// use is a way in which a path takes a link.
type use int

const (
	workingRoute use = use(working)
	spareRoute   use = use(spare)
	backupRoute  use = 2
)

// takesWavelength reports whether one more path on the link raises its count.
// failures are those under which the path would be called on.
func (s *state) takesWavelength(f *link, u use, failures []int) bool {
	pool := s.p.Rules.Pool
	size := f.claims.peak
	if pool {
		size = f.wavelengths - f.routes[working]
	}
	switch {
	case u == workingRoute:
		return true
	case u == spareRoute && (!pool || f.routes[spare] >= size):
		return true
	case u == backupRoute && !s.p.Shared && (!pool || f.backups >= size):
		return true
	case f.claims.peak < size:
		return false
	}
	for _, x := range failures {
		if int(f.claims.get(x)) >= size {
			return true
		}
	}
	return false
}

// excessAt returns by how much one more lightpath would raise the excess over T at v.
func (s *state) excessAt(r role, v int) int {
	return min(s.copies[r], over(s.interfaces[v]+s.copies[r], s.p.Limits.InterfacesPerRouter))
}

// excessBetween returns 1 if one more lightpath between a and b would exceed Q.
func (s *state) excessBetween(r role, a, b int) int {
	q := s.p.Limits.LightpathsPerPair
	if q > 0 && int(s.parallel[r][min(a, b)].get(max(a, b))) >= q {
		return 1
	}
	return 0
}

// strain counts the limits that a lightpath meets with margin more units on
// each: with 0, those that it helps to exceed; with 1, those that lighting it would.
func (s *state) strain(l *lightpath, margin int) int {
	limits, count := &s.p.Limits, 0
	for _, v := range [2]int{l.a, l.b} {
		count += min(s.copies[l.role], over(s.interfaces[v]+margin*s.copies[l.role], limits.InterfacesPerRouter))
	}
	count += min(1, over(int(s.parallel[l.role][min(l.a, l.b)].get(max(l.a, l.b)))+margin, limits.LightpathsPerPair))
	if limits.WavelengthsPerLink > 0 {
		for _, edges := range [2][]int{l.route.Edges, l.backup.Edges} {
			for _, e := range edges {
				count += min(1, over(s.links[e].wavelengths+margin, limits.WavelengthsPerLink))
			}
		}
	}
	return count
}
