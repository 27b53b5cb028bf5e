package digest

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Changes describes the difference between two plans: that in cost, and the work that it takes.
func Changes(old, updated *model.Plan, d model.Difference) (cost, work string) {
	sign := "+"
	if d.Cost.Total < 0 {
		sign = ""
	}
	retune := ""
	if updated.Instance.Optics != nil {
		retune = fmt.Sprintf(", %d to retune", len(d.Retune))
	}
	cost = fmt.Sprintf("%s%s, from %s to %s", sign, text.Number(d.Cost.Total), text.Number(old.Cost.Total), text.Number(updated.Cost.Total))
	work = fmt.Sprintf("lightpaths: %d to add, %d to remove, %d to protect anew%s; LSPs: %d to move, %d to add, %d to remove",
		len(d.AddLightpaths), len(d.RemoveLightpaths), len(d.Reprotect), retune, len(d.MoveLSPs), len(d.AddLSPs), len(d.RemoveLSPs))
	return cost, work
}
