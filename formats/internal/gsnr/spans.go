package gsnr

import (
	"cmp"
	"math"
	"slices"

	"github.com/otnplan/otnplan/model"
)

// Directions returns the parts of a link from its A and from its B. No fibre is longer than a span, and each has all its figures.
func (e *Estimator) Directions(link model.Link) [2][]model.Part {
	plant := cmp.Or(link.Plant, &model.Plant{})
	backward := plant.Backward
	if len(backward) == 0 {
		backward = plant.Forward
	}
	return [2][]model.Part{e.spans(plant.Forward, link.Km), e.spans(backward, link.Km)}
}

// UnknownTypes lists those of a plant's fibres and amplifiers that the line system lacks.
func (e *Estimator) UnknownTypes(plant *model.Plant) (ids []string) {
	for _, part := range slices.Concat(plant.Forward, plant.Backward) {
		if part.Type != "" && e.FibreType(part.Type).ID != part.Type && e.Amplifier(part.Type) == nil {
			ids = append(ids, part.Type)
		}
	}
	return ids
}

func (e *Estimator) spans(given []model.Part, linkKm float64) (parts []model.Part) {
	const shortestKm = 0.001
	if !slices.ContainsFunc(given, func(part model.Part) bool { return part.Kind == model.Fibre }) {
		given = append(slices.Clip(given), model.Part{Kind: model.Fibre})
	}
	restKm, unmeasured := linkKm, 0.0
	for _, part := range given {
		if part.Kind == model.Fibre && part.Km == 0 {
			unmeasured++
		}
		restKm -= part.Km
	}
	for i, part := range given {
		switch {
		case part.Kind == model.Fibre:
			part.Km = cmp.Or(part.Km, max(shortestKm, restKm/unmeasured))
			parts = append(parts, e.split(part)...)
		case part.Kind != model.ROADM || i == 0:
			parts = append(parts, part)
		}
	}
	return parts
}

// split divides a long fibre into equal spans, each with its own connectors.
func (e *Estimator) split(fibre model.Part) []model.Part {
	count := e.spansIn(fibre.Km)
	fibre.Km, fibre.LossDB = fibre.Km/count, fibre.LossDB/count
	fibre.Type, fibre.DBPerKm = e.FibreType(fibre.Type).ID, cmp.Or(fibre.DBPerKm, model.DefaultDBPerKm)
	fibre.InDB, fibre.OutDB = cmp.Or(fibre.InDB, &e.InDB), cmp.Or(fibre.OutDB, &e.OutDB)
	return slices.Repeat([]model.Part{fibre}, int(count))
}

// spansIn returns the number that brings a span nearest to the usual length, within the limits.
func (e *Estimator) spansIn(km float64) float64 {
	const usualKm, shortKm, most = 90, 50, 2000
	if km < e.MaxSpanKm {
		return 1
	}
	least := max(shortKm, e.MinSpanDB/model.DefaultDBPerKm)
	target := max(least, min(usualKm, e.MaxSpanKm))
	fewer := min(most, max(1, math.Floor(km/target)))
	long, short := km/fewer, km/(fewer+1)
	if long <= e.MaxSpanKm && (short < least || long-target <= target-short) {
		return fewer
	}
	return fewer + 1
}

// amplified adds an amplifier before each fibre that follows no splice and no amplifier, and after a last one.
func amplified(given []model.Part) (parts []model.Part) {
	amplifier := model.Part{Kind: model.Amplifier}
	for i, part := range given {
		if part.Kind == model.Fibre && (i == 0 || given[i-1].Kind == model.Fibre) {
			parts = append(parts, amplifier)
		}
		parts = append(parts, part)
	}
	if given[len(given)-1].Kind == model.Fibre {
		parts = append(parts, amplifier)
	}
	return parts
}

// padded puts an attenuator before each span that loses too little.
func (e *Estimator) padded(parts []model.Part) []model.Part {
	for i := 1; i < len(parts); i++ {
		if parts[i].Kind == model.Fibre && parts[i-1].Kind == model.Amplifier {
			parts[i].PadDB += max(0, e.MinSpanDB-e.spanLoss(parts, i))
		}
	}
	return parts
}

// spanLoss returns that from one part up to the next amplifier.
func (e *Estimator) spanLoss(parts []model.Part, from int) (db float64) {
	for i := from; i < len(parts) && parts[i].Kind != model.Amplifier; i++ {
		db += e.loss(parts, i)
	}
	return db
}

// loss returns that of one of the parts. A span ages once, at its last fibre.
func (e *Estimator) loss(parts []model.Part, i int) float64 {
	part := parts[i]
	if part.Kind != model.Fibre {
		return part.LossDB
	}
	db := part.PadDB + *part.InDB + part.DBPerKm*part.Km + part.LossDB + *part.OutDB
	if parts[i+1].Kind != model.Splice {
		db += e.AgeingDB
	}
	return db
}
