package input

import (
	"slices"
	"strings"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Role is what a column, a sheet or a layer is read for.
type Role string

// The roles of columns.
const (
	From        Role = "from"
	To          Role = "to"
	Km          Role = "km"
	Rent        Role = "rent"
	GSNR        Role = "gsnr-db"
	Loss        Role = "loss"
	Spans       Role = "spans"
	Reserved    Role = "reserved"
	Traffic     Role = "traffic"
	Reverse     Role = "reverse"
	Count       Role = "count"
	Unit        Role = "unit"
	Group       Role = "group"
	Link        Role = "link"
	Node        Role = "node"
	Lon         Role = "lon"
	Lat         Role = "lat"
	OpticalOnly Role = "optical-only"
	Class       Role = "class"
	Time        Role = "time"
	Period      Role = "period"
	Ignore      Role = "ignore"
)

// The roles of the columns that hold the fields of a class or of a rate. ID serves both.
const (
	ID          Role = "id"
	Unprotected Role = "unprotected"
	Protected   Role = "protected"
	MaxMs       Role = "max-ms"
	MaxExtraMs  Role = "max-extra-ms"
	MaxFailedMs Role = "max-failed-ms"
	Avoid       Role = "avoid"
	AvoidLinks  Role = "avoid-links"

	Gbps        Role = "gbps"
	ReachKm     Role = "reach-km"
	Slots       Role = "slots"
	Transponder Role = "transponder"
	IPInterface Role = "ip-interface"
	OXCPort     Role = "oxc-port"
	Legacy      Role = "legacy"
	BandSlots   Role = "band-slots"
	SlotKmPrice Role = "slot-km-price"
	MinGSNR     Role = "min-gsnr-db"
	GBaud       Role = "gbaud"
	Margin      Role = "margin-db"
	AddDrop     Role = "add-drop-gsnr-db"
	FirstTHz    Role = "first-thz"
)

// The roles of the columns that hold the fields of an installed lightpath, beside ID, Gbps, Count and Slots.
const (
	Route         Role = "route"
	Via           Role = "via"
	Protection    Role = "protection"
	ProtectionVia Role = "protection-via"
	LineRate      Role = "line-rate"
	Regenerators  Role = "regenerators"
	Metric        Role = "metric"
)

// The roles of sheets and layers.
const (
	Links      Role = "links"
	Nodes      Role = "nodes"
	Demands    Role = "demands"
	RiskGroups Role = "risk-groups"
	Classes    Role = "classes"
	Rates      Role = "rates"
	Installed  Role = "installed"
)

// The roles that a user may give.
var (
	ClassRules = []Role{Unprotected, Protected, MaxMs, MaxExtraMs, MaxFailedMs, Avoid}
	RateFields = []Role{Gbps, ReachKm, Slots, Transponder, IPInterface, OXCPort, Legacy, BandSlots, SlotKmPrice, MinGSNR, GBaud, Margin, AddDrop, FirstTHz}
	// LightpathFields are those that no other table has.
	LightpathFields = []Role{Route, Via, Protection, ProtectionVia, LineRate, Regenerators, Metric}
	ColumnRoles     = slices.Concat(
		[]Role{From, To, Km, Rent, GSNR, Loss, Spans, Reserved, Traffic, Reverse, Count, Unit, Time, Period, Class, Group, Link, Node, Lon, Lat, OpticalOnly, Ignore, ID, AvoidLinks},
		ClassRules, RateFields, LightpathFields)
	SheetRoles = []Role{Links, Nodes, Demands, RiskGroups, Classes, Rates, Installed}
)

// Choice is the user's word on the role of a column or a sheet.
type Choice struct {
	Role Role
	Name string
	met  bool
}

// Choices are the user's choices of one kind. They remember which were met, and the names that were on offer.
type Choices struct {
	List    []Choice
	offered []string
}

// Chosen reports whether a role was chosen for something that goes by one of the names.
func (c *Choices) Chosen(role Role, names ...string) bool {
	return slices.ContainsFunc(c.List, func(choice Choice) bool { return choice.Role == role && choice.among(names) })
}

// Has reports whether anything was chosen for a role.
func (c *Choices) Has(role Role) bool {
	return slices.ContainsFunc(c.List, func(choice Choice) bool { return choice.Role == role })
}

// Claimed reports whether any role was chosen for something that goes by one of the names.
func (c *Choices) Claimed(names ...string) bool {
	return slices.ContainsFunc(c.List, func(choice Choice) bool { return choice.among(names) })
}

// Meet records that a choice, if it was made, has taken effect.
func (c *Choices) Meet(role Role, names ...string) {
	for i, choice := range c.List {
		if choice.Role == role && choice.among(names) {
			c.List[i].met = true
		}
	}
}

// MetByNumber reports whether a role has gone to a column by its number, which says nothing of a table of another kind.
func (c *Choices) MetByNumber(role Role) bool {
	return slices.ContainsFunc(c.List, func(choice Choice) bool {
		return choice.Role == role && choice.met && strings.HasPrefix(choice.Name, "#")
	})
}

func (c Choice) among(names []string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, c.Name) })
}

// Offer records a name that could have been chosen.
func (c *Choices) Offer(name string) {
	if len(c.List) > 0 {
		c.offered = append(c.offered, name)
	}
}

// Unmet returns an error for the first choice that took no effect. Going on would plan what the user did not ask for.
func (c *Choices) Unmet(at Place, flag string) error {
	for _, choice := range c.List {
		switch {
		case choice.met:
		case choice.among(c.offered):
			return at.Errorf("--%s %s=%s: that %s cannot serve as %s here", flag, choice.Role, Quote(choice.Name), flag, choice.Role)
		default:
			return at.Errorf("--%s %s=%s: the input has no such %s%s", flag, choice.Role, Quote(choice.Name), flag, text.Suggest(choice.Name, c.offered))
		}
	}
	return nil
}

// Context is what the readers of one instance share.
type Context struct {
	Notes
	Columns, Sheets Choices
	// KeepParallel is set if parallel links stay apart.
	KeepParallel bool
	// LinksInstalled is set if the links are IP links too, so that their capacities and metrics count.
	LinksInstalled bool
	// Optics are those that the user gives, or nil. FirstTHz, if set, replaces the first frequency of any.
	Optics   *model.Optics
	FirstTHz float64
	Periods  Periods
	// Rescaled is set if the user scales the traffic, so that its unit does not matter.
	Rescaled bool
	// ClassIDs are those that demands may name. Without any, a column of classes means nothing.
	ClassIDs []string
}
