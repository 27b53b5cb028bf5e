package formats

import (
	"cmp"
	"errors"
	"slices"

	"github.com/otnplan/otnplan/formats/internal/gsnr"
	"github.com/otnplan/otnplan/formats/internal/input"
	"github.com/otnplan/otnplan/internal/guard"
	"github.com/otnplan/otnplan/internal/text"
	"github.com/otnplan/otnplan/model"
)

// EstimateGSNR gives each link without a GSNR an estimate, if some rate needs a signal quality. It goes by the link's Plant or
// else by its length, and by the LineSystem of the optics. Rates that fill the band more densely get a PenaltyDB.
// The notes say what was assumed. ReadInstance does this itself.
func EstimateGSNR(in *model.Instance) (notes []string, err error) {
	defer guard.Recover(&err)
	defer publish(&err)
	if in == nil {
		return nil, errors.New("the instance is nil")
	}
	var found input.Notes
	err = estimateGSNR(in, input.Place{File: cmp.Or(in.Name, "the network")}, &found)
	return found, err
}

func estimateGSNR(in *model.Instance, at input.Place, notes *input.Notes) error {
	if !in.Optics.BySignal() {
		return nil
	}
	err := in.Optics.Validate()
	if err != nil {
		return err
	}
	estimator, bare := gsnr.New(in.Optics), 0
	var estimated []model.Link
	var unknown []string
	for e, link := range in.Links {
		if link.GSNRdB != 0 {
			continue
		}
		err = link.Plant.Check("plant.")
		switch {
		case err != nil:
			return at.Errorf("link %s: %v", link.Name(), err)
		case !(link.Km > 0):
			return at.Errorf("link %s needs a length for its signal quality; give its km", link.Name())
		case link.Plant == nil:
			bare++
		default:
			unknown = append(unknown, estimator.UnknownTypes(link.Plant)...)
		}
		in.Links[e].GSNRdB = estimator.Link(link)
		estimated = append(estimated, in.Links[e])
	}
	if len(estimated) > 0 {
		noteEstimates(estimator.LineSystem, len(estimated), bare, notes)
		in.Optics = withPenalties(in.Optics, estimator, estimated, notes)
	}
	slices.Sort(unknown)
	if len(unknown) > 0 {
		notes.Addf("the optics have no fibre or amplifier of these types, so the usual ones stand for them: %s", text.List(slices.Compact(unknown), 6))
	}
	return nil
}

// withPenalties returns a copy of some optics, in which each rate with a symbol rate has at least the penalty that some links call for.
func withPenalties(optics *model.Optics, estimator *gsnr.Estimator, links []model.Link, notes *input.Notes) *model.Optics {
	optics = optics.Clone() // it may be the caller's
	var raised []string
	for k, rate := range optics.Rates {
		if rate.MinGSNRdB == 0 || rate.GBaud == 0 {
			continue
		}
		penalty := estimator.Penalty(optics, rate, links)
		if penalty > rate.PenaltyDB {
			optics.Rates[k].PenaltyDB = penalty
			raised = append(raised, rate.ID+" "+text.Number(penalty)+" dB")
		}
	}
	if len(raised) > 0 {
		notes.Addf("a band full of their own channels is worse than that for some rates, so they got a penalty_db: %s", text.List(raised, 6))
	}
	return optics
}

// noteEstimates tells what was assumed for some links, of which some had only a length.
func noteEstimates(s *model.LineSystem, estimated, bare int, notes *input.Notes) {
	notes.Addf("estimated the GSNR of %s, in the worse direction, for %d channels of %v GBd at %v GHz and %v dBm; amplifiers that are not given "+
		"were placed and chosen as GNPy would, with spans below %v km", text.Count(estimated, "link"), s.Channels, s.GBaud, s.SpacingGHz, s.PowerDBm, s.MaxSpanKm)
	if bare > 0 {
		notes.Addf("took %s for %s fibre of %v dB/km, for want of spans or a loss", text.Count(bare, "link"), s.Fibres[0].ID, model.DefaultDBPerKm)
	}
	notes.Addf("the GSNR is a mean over the band; it leaves out tilt, ripple, stimulated Raman scattering, filters, dispersion penalties, PMD and PDL")
}
