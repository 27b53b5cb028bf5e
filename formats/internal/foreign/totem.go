package foreign

import (
	"strings"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/raw"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/formats/internal/unit"
)

// IsTOTEM reports whether XML is a traffic matrix of the TOTEM toolbox.
func IsTOTEM(root *tree.Value) bool { return strings.EqualFold(root.Key, "TrafficMatrixFile") }

// ReadTOTEM reads the matrix within a domain. Its ids name the network's nodes.
func ReadTOTEM(doc *tree.Document, notes *input.Notes) (*raw.Network, error) {
	d, matrix, info := raw.New(notes), doc.Root.Get("IntraTM"), doc.Root.Get("info")
	if matrix == nil {
		return nil, doc.At(doc.Root).FieldErrorf("IntraTM", "is missing; a matrix between domains or prefixes has no traffic between routers")
	}
	matrix.Dismiss("ASID")
	info.Dismiss("title", "date", "duration", "author", "description")
	err := stateTOTEMUnit(doc, info, d)
	if err != nil {
		return nil, err
	}
	listed, diagonal := map[[2]string]bool{}, 0
	for source := range matrix.All("src") {
		for target := range source.All("dst") {
			at, ends := doc.At(target), [2]string{source.Get("id").String(), target.Get("id").String()}
			var err error
			switch {
			case ends[0] == "" || ends[1] == "":
				err = at.FieldErrorf("id", "is missing or empty")
			case listed[ends]:
				err = at.Errorf("the traffic from %s to %s is given twice", input.Quote(ends[0]), input.Quote(ends[1]))
			case ends[0] != ends[1]:
				err = d.Traffic.AddText(at, ends[0], ends[1], target.String())
			case strings.ContainsAny(target.String(), "123456789"):
				diagonal++
			}
			if err != nil {
				return nil, err
			}
			listed[ends] = true
		}
	}
	raw.NoteDiagonal(notes, diagonal)
	return d, nil
}

func stateTOTEMUnit(doc *tree.Document, info *tree.Value, d *raw.Network) error {
	for v := range info.Get("units").All("unit") {
		if !strings.EqualFold(v.Get("type").String(), "bandwidth") {
			continue
		}
		name := strings.ToLower(v.Get("value").String())
		_, known := unit.BitRate.Parse(name)
		if !known {
			return doc.At(v).FieldErrorf("value", "%s %s", input.Quote(name), unit.BitRate.Refusal(name))
		}
		d.Traffic.StateUnit(name, d.Notes)
		return nil
	}
	d.Notes.Addf("%s states no unit, so it was read as kbps, like GEANT's matrices", doc.File)
	d.Traffic.StateUnit("kbps", d.Notes)
	return nil
}
