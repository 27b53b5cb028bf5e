// Package edit defines the changes that a user makes to a network after it has been read.
// The workbench writes them, and package formats applies them. docs/edits.md has the file.
package edit

import (
	"fmt"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Edit is one change. Exactly one of its fields is set.
type Edit struct {
	AddNode    *model.Node `json:"add_node,omitempty"`
	RemoveNode string      `json:"remove_node,omitempty"`
	AddLink    *model.Link `json:"add_link,omitempty"`
	RemoveLink *Link       `json:"remove_link,omitempty"`
	SetDemand  *Demand     `json:"set_demand,omitempty"`
	// ScaleTraffic multiplies every demand.
	ScaleTraffic *float64 `json:"scale_traffic,omitempty"`
	// SetRiskGroup adds or replaces a group. One without links is removed.
	SetRiskGroup *model.RiskGroup `json:"set_risk_group,omitempty"`
	// Install adds lightpaths in service. A route of two nodes that no link joins stands for the shortest.
	Install []model.Installed `json:"install,omitempty"`
	// Uninstall lists the ids of installed lightpaths.
	Uninstall []string `json:"uninstall,omitempty"`
}

// Link names one by its ends, and by its id if several join them.
type Link struct {
	A  string `json:"a"`
	B  string `json:"b"`
	ID string `json:"id,omitempty"`
}

// Demand is all the traffic of one class between two nodes. 0 Gbps removes it.
type Demand struct {
	A     string   `json:"a"`
	B     string   `json:"b"`
	Class string   `json:"class,omitempty"`
	Gbps  *float64 `json:"gbps"`
}

func (d Demand) String() string {
	name := strings.TrimSpace(d.A + " - " + d.B + " " + d.Class)
	if d.Gbps == nil {
		return name
	}
	return name + " to " + text.Number(*d.Gbps) + " Gbps"
}

// Changes counts the fields that are set.
func (e Edit) Changes() (count int) {
	for _, set := range []bool{
		e.AddNode != nil, e.RemoveNode != "", e.AddLink != nil, e.RemoveLink != nil, e.SetDemand != nil,
		e.ScaleTraffic != nil, e.SetRiskGroup != nil, len(e.Install) > 0, len(e.Uninstall) > 0,
	} {
		if set {
			count++
		}
	}
	return count
}

// String says what the edit does, in a few words.
func (e Edit) String() string {
	const named = 3
	switch {
	case e.AddNode != nil:
		return "add site " + e.AddNode.ID
	case e.RemoveNode != "":
		return "remove site " + e.RemoveNode
	case e.AddLink != nil:
		return "add fibre " + e.AddLink.Name()
	case e.RemoveLink != nil:
		return "remove fibre " + model.Link{A: e.RemoveLink.A, B: e.RemoveLink.B, ID: e.RemoveLink.ID}.Name()
	case e.SetDemand != nil:
		return "set " + e.SetDemand.String()
	case e.ScaleTraffic != nil:
		return fmt.Sprintf("scale the traffic by %v", *e.ScaleTraffic)
	case e.SetRiskGroup != nil && len(e.SetRiskGroup.Links)+len(e.SetRiskGroup.LinkIDs) == 0:
		return "remove risk group " + e.SetRiskGroup.ID
	case e.SetRiskGroup != nil:
		return "draw risk group " + e.SetRiskGroup.ID
	case len(e.Install) == 1:
		return "install a lightpath over " + strings.Join(e.Install[0].Route, " > ")
	case len(e.Install) > 1:
		return "install " + text.Count(len(e.Install), "lightpath")
	case len(e.Uninstall) > 0:
		return "uninstall " + text.List(e.Uninstall, named)
	}
	return "change nothing"
}
