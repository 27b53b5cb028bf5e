package digest

import (
	"fmt"

	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// Roles counts the lightpaths of each kind. For mixed ones it says how their capacity is divided.
func (p Plan) Roles() string {
	a := p.Audit
	if p.Scheme != model.Mixed {
		return fmt.Sprintf("%d working, %d spare, %d protection", a.Working, a.Spare, a.Protection)
	}
	var working, reserved, capacity float64
	for k := range p.Lightpaths {
		working += a.WorkingGbps(k)
		reserved += a.ReservedGbps[k]
		capacity += a.CapacityGbps(k)
	}
	return fmt.Sprintf("%d mixed; of their %s Gbps, %s are working and %s reserved", a.Mixed, text.Number(capacity), text.Number(working), text.Number(reserved))
}
