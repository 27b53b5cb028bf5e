package foreign

import (
	"cmp"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/formats/internal/tree"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// gnpySpliceDB is the loss that GNPy gives a splice without one.
const gnpySpliceDB = 1

// gnpyNumbers reads the figures of a document, and keeps the first fault.
type gnpyNumbers struct {
	doc *tree.Document
	err error
}

// stated returns the number under a key, or nil.
func (n *gnpyNumbers) stated(v *tree.Value, key string) *float64 { return n.parse(v.Get(key), key) }

// or returns the number under a key, or a default.
func (n *gnpyNumbers) or(v *tree.Value, key string, usual float64) float64 {
	return *cmp.Or(n.stated(v, key), &usual)
}

// needed returns the number under a key, which must be there.
func (n *gnpyNumbers) needed(v *tree.Value, key string) float64 {
	if v.Get(key) == nil {
		n.fail(v, key, "is missing")
	}
	return n.or(v, key, 0)
}

func (n *gnpyNumbers) list(v *tree.Value, key string) (numbers []float64) {
	for _, item := range v.Get(key).List() {
		numbers = append(numbers, *cmp.Or(n.parse(item, key), new(0.0)))
	}
	return numbers
}

func (n *gnpyNumbers) parse(item *tree.Value, key string) *float64 {
	if item == nil {
		return nil
	}
	x, err := input.ParseNumber(n.doc.At(item), key, item.String())
	n.err = cmp.Or(n.err, err)
	return &x
}

func (n *gnpyNumbers) fail(v *tree.Value, key, cause string) {
	n.err = cmp.Or(n.err, n.doc.At(cmp.Or(v, n.doc.Root)).FieldErrorf(key, "%s", cause))
}

// plantReader gathers the parts of one chain of elements after another. Unless they are wanted, it leaves them unread.
type plantReader struct {
	gnpyNumbers
	wanted bool
	parts  []model.Part
	pumped int
}

// begin starts a chain at a ROADM, towards the element with some uid.
func (r *plantReader) begin(roadm *tree.Value, degree string) {
	r.parts = nil
	if !r.wanted {
		return
	}
	params := roadm.Get("params")
	power := cmp.Or(r.stated(params.Get("per_degree_pch_out_db"), degree), r.stated(params, "target_pch_out_db"))
	if power != nil {
		r.append(roadm, model.Part{Kind: model.ROADM, PowerDB: power})
	}
}

// add enters an element of some length.
func (r *plantReader) add(v *tree.Value, km float64) {
	switch {
	case !r.wanted:
	case isType(v, "Fused"):
		r.append(v, model.Part{Kind: model.Splice, LossDB: r.or(v.Get("params"), "loss", gnpySpliceDB)})
	case isType(v, "Edfa"):
		settings := v.Get("operational")
		r.append(v, model.Part{
			Kind: model.Amplifier, Type: v.Get("type_variety").String(),
			GainDB: r.stated(settings, "gain_target"), PowerDB: r.stated(settings, "delta_p"), LossDB: r.or(settings, "out_voa", 0),
		})
	case isType(v, "Multiband_amplifier"):
		r.append(v, model.Part{Kind: model.Amplifier})
	case km > 0:
		r.append(v, r.fibre(v, km))
	}
}

func (r *plantReader) fibre(v *tree.Value, km float64) model.Part {
	params := v.Get("params")
	fibre := model.Part{
		Kind: model.Fibre, Type: v.Get("type_variety").String(), Km: km, DBPerKm: r.attenuation(params),
		InDB: r.stated(params, "con_in"), OutDB: r.stated(params, "con_out"), PadDB: r.or(params, "att_in", 0),
	}
	for _, lump := range params.Get("lumped_losses").List() {
		fibre.LossDB += r.needed(lump, "loss")
	}
	if isType(v, "RamanFiber") {
		r.pumped++
	}
	return fibre
}

// attenuation takes the highest of one that depends on the frequency.
func (r *plantReader) attenuation(params *tree.Value) float64 {
	values := r.list(params.Get("loss_coef"), "value")
	for _, at := range params.Get("loss_coef_per_frequency").List() {
		values = append(values, r.needed(at, "loss_coef_value"))
	}
	if len(values) > 0 {
		return slices.Max(values)
	}
	return r.or(params, "loss_coef", 0)
}

func (r *plantReader) append(v *tree.Value, part model.Part) {
	err := part.Check("")
	if err != nil {
		r.fail(v, "", "element "+input.Quote(v.Get("uid").String())+": "+err.Error())
	}
	r.parts = append(r.parts, part)
}

// plant returns the chain in hand, or nil.
func (r *plantReader) plant() *model.Plant {
	if len(r.parts) == 0 {
		return nil
	}
	return &model.Plant{Forward: r.parts}
}

func (r *plantReader) finish(notes *input.Notes) error {
	if r.pumped > 0 {
		notes.Addf("left out the pumps of %s, so their GSNR is too low", text.Count(r.pumped, "Raman fibre"))
	}
	return r.err
}
