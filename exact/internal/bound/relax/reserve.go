package relax

import "slices"

// reserves reports whether a layer holds shared capacity that cut-sets can bound. Protection lightpaths would restore a link's traffic first.
func (w *network) reserves(l *layer) bool {
	return w.Shared && (w.Rules.Mixed || !w.loads(l.role)) && !w.Rules.ProtectWorking && !w.Policy.BestEffort
}

// reserve returns the least shared capacity across a border of some links, which some protected traffic crosses.
//
// Take m failures that between them cut all those links. What each one hits must find room on the links of the others. Summed over
// the failures, m-1 times the capacity is at least the traffic. A node or a risk group that cuts several links so raises the bound,
// but the traffic that ends at that node is exempt. endingAt tells how much that is.
func (w *network) reserve(links []int, traffic float64, endingAt func(node int) float64) float64 {
	failures := float64(len(links))
	if failures < 2 {
		return 0
	}
	for links = slices.Clone(links); ; {
		best, bestCuts, bestExempt, most := -1, 0.0, 0.0, traffic/(failures-1)
		for _, x := range w.commonElements(links) {
			cuts, exempt := 0.0, 0.0
			for _, e := range links {
				if w.cuts(x, e) {
					cuts++
				}
			}
			if x < w.Nodes() {
				exempt = endingAt(x)
			}
			if cuts < failures && (traffic-exempt)/(failures-cuts) > most {
				best, bestCuts, bestExempt, most = x, cuts, exempt, (traffic-exempt)/(failures-cuts)
			}
		}
		if best < 0 {
			return most * (1 - 1e-9)
		}
		links = slices.DeleteFunc(links, func(e int) bool { return w.cuts(best, e) })
		traffic, failures = traffic-bestExempt, failures-bestCuts+1
	}
}

// commonElements lists the nodes and risk groups that cut two or more of some links.
func (w *network) commonElements(links []int) (common []int) {
	var all []int
	for _, e := range links {
		a, b := w.Graph.Ends(e)
		all = append(all, a, b)
		for _, k := range w.GroupsOf[e] {
			all = append(all, w.GroupElement(k))
		}
	}
	slices.Sort(all)
	for i := 1; i < len(all); i++ {
		if all[i] == all[i-1] {
			common = append(common, all[i])
		}
	}
	return slices.Compact(common)
}

// cuts reports whether the failure of a node or a risk group takes a link down.
func (w *network) cuts(element, link int) bool {
	a, b := w.Graph.Ends(link)
	return element == a || element == b || slices.Contains(w.GroupsOf[link], element-w.GroupElement(0))
}
