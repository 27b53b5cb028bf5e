package formats

import (
	"fmt"
	"slices"
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
)

// Layout says what the columns and sheets of the input are, where their titles do not.
// It holds for every file of an instance. A choice that fits none of them is an error.
type Layout struct {
	// Columns are chosen by title, or by number as in "#3". Their roles are "from", "to", "km", "rent", "gsnr-db", "loss", "spans", "reserved",
	// "traffic", "reverse", "count",
	// "unit", "time", "period", "class", "group", "link", "node", "lon", "lat", "optical-only" and "ignore",
	// and each field of a class, a rate or an installed lightpath, such as "id", "max-ms", "reach-km" or "metric". Several of traffic add up.
	Columns []Choice
	// Sheets are those of a workbook, or the layers of a Net2Plan design. Their roles
	// are "links", "nodes", "demands", "risk-groups", "classes", "rates" and "installed". Several sheets of one role are all read.
	Sheets []Choice
}

// Choice gives a role to the column or sheet of a name, whatever its case.
type Choice struct{ Role, Name string }

func (l *Layout) context() (ctx input.Context, err error) {
	if l == nil {
		return ctx, nil
	}
	ctx.Columns, err = choices(l.Columns, "column", input.ColumnRoles)
	if err == nil {
		ctx.Sheets, err = choices(l.Sheets, "sheet", input.SheetRoles)
	}
	return ctx, err
}

func choices(list []Choice, noun string, roles []input.Role) (c input.Choices, err error) {
	for _, choice := range list {
		role, name := roleOf(choice.Role), input.CleanName(choice.Name)
		if !slices.Contains(roles, role) {
			return c, fmt.Errorf("%q is not a role of a %s; the roles are %s", role, noun, strings.Trim(fmt.Sprint(roles), "[]"))
		}
		if name == "" {
			return c, fmt.Errorf("the %s for the role %q has no name", noun, role)
		}
		c.List = append(c.List, input.Choice{Role: role, Name: name})
	}
	return c, nil
}

// roleOf also takes a field's name as a file writes it, and a few short forms.
func roleOf(name string) input.Role {
	switch name {
	case "rate":
		return input.ID
	case "reach":
		return input.ReachKm
	case "gsnr":
		return input.GSNR
	case "min-gsnr", "min_gsnr", "threshold":
		return input.MinGSNR
	case "band":
		return input.BandSlots
	}
	return input.Role(strings.ReplaceAll(name, "_", "-"))
}
