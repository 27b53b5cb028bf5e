package model_test

import (
	"testing"

	"github.com/otnplan/otnplan/model"
)

func TestRentIsPaidOnceForEachLinkInUse(t *testing.T) {
	p := square(model.BRS)
	p.Instance.Links = append(p.Instance.Links, model.Link{A: "A", B: "C", Rent: 1000})
	p.Instance.Links[2].Rent, p.Instance.Links[4].Rent = 40, 2.5 // the second has only protection lightpaths
	complete(t, p)
	if p.Cost.Rent != 42.5 || p.Cost.Total != 147.9 {
		t.Errorf("got %+v", p.Cost)
	}
	p.Cost.Rent = 0
	wantInvalid(t, p, "cost.rent is stated as 0")
	p.Instance.Links[0].Rent = -1
	if p.Instance.Validate() == nil {
		t.Error("a negative rent is valid")
	}
}
