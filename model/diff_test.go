package model_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/otnplan/otnplan/model"
)

func TestDiffGoesByRoutesNotByNames(t *testing.T) {
	old, updated := square(model.BRS), square(model.BRS)
	updated.Lightpaths = []model.Lightpath{lightpath("w7", "BA", "BDA"), lightpath("w8", "ABC", "ADC")}
	updated.LSPs = []model.Routes{routes("l1", "w7", ""), routes("l2", "w8", "")}
	complete(t, old)
	complete(t, updated)
	d := model.Diff(old, updated)
	if len(d.AddLightpaths) != 1 || d.AddLightpaths[0].ID != "w8" || len(d.RemoveLightpaths) != 2 || len(d.Reprotect) != 0 ||
		len(d.MoveLSPs) != 1 || !slices.Equal(d.MoveLSPs[0].To.Working, []string{"w8"}) || d.Cost.Total != -16.4 {
		t.Errorf("got %+v", d)
	}
	updated = square(model.BRS)
	updated.Lightpaths[0] = lightpath("w1", "AB", "ADCB")
	if d := model.Diff(old, updated); len(d.Reprotect) != 1 || len(d.MoveLSPs)+len(d.AddLightpaths)+len(d.RemoveLightpaths) != 0 {
		t.Errorf("a new protection lightpath: got %+v", d)
	}
}

// Each LSP has a lightpath of its own, and all are parallel. Their names and their order change, and one more is added.
func TestDiffMatchesManyParallelLightpathsByTheirLSPs(t *testing.T) {
	const count = 30_000
	old, updated := &model.Plan{}, &model.Plan{Lightpaths: []model.Lightpath{lightpath("more", "AB", "")}}
	for i := range count {
		lsp, was, is := "l"+strconv.Itoa(i), "w"+strconv.Itoa(i), "w"+strconv.Itoa(count-i)
		old.Lightpaths, old.LSPs = append(old.Lightpaths, lightpath(was, "AB", "")), append(old.LSPs, routes(lsp, was, ""))
		updated.Lightpaths, updated.LSPs = append(updated.Lightpaths, lightpath(is, "BA", "")), append(updated.LSPs, routes(lsp, is, ""))
	}
	slices.Reverse(old.Lightpaths)
	d := model.Diff(old, updated)
	if len(d.AddLightpaths) != 1 || d.AddLightpaths[0].ID != "more" || len(d.RemoveLightpaths)+len(d.MoveLSPs) != 0 {
		t.Errorf("%d to add, %d to remove, %d to move", len(d.AddLightpaths), len(d.RemoveLightpaths), len(d.MoveLSPs))
	}
}
