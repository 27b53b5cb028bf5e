package model

// Prices are the prices of the three kinds of equipment, in any one currency.
type Prices struct {
	Transponder float64 `json:"transponder"`
	IPInterface float64 `json:"ip_interface"`
	OXCPort     float64 `json:"oxc_port"`
}

// CR1 is the paper's cost ratio with dear IP interfaces, and the default.
func CR1() Prices { return Prices{Transponder: 1, IPInterface: 8, OXCPort: 0.5} }

// CR2 is the paper's cost ratio with dear transponders.
func CR2() Prices { return Prices{Transponder: 8, IPInterface: 0.5, OXCPort: 1} }

// CR3 is the paper's cost ratio with dear OXC ports.
func CR3() Prices { return Prices{Transponder: 0.5, IPInterface: 1, OXCPort: 8} }

// UnitCosts are the three coefficients of the cost function.
type UnitCosts struct {
	TransitGbps float64 // c_TT
	Lightpath   float64 // c_LP
	Wavelength  float64 // c_lambda
}

// UnitCosts derives the coefficients from the instance's prices and capacity.
// With Optics only that of transit is set, since the others depend on a lightpath's rate.
func (in *Instance) UnitCosts() UnitCosts {
	in = in.WithDefaults()
	if in.Optics != nil {
		return UnitCosts{TransitGbps: in.Optics.transitPrice()}
	}
	return UnitCosts{
		TransitGbps: in.Prices.IPInterface / in.CapacityGbps,
		Lightpath:   2 * (in.Prices.IPInterface + in.Prices.OXCPort),
		Wavelength:  2 * (in.Prices.OXCPort + in.Prices.Transponder),
	}
}

// Total is the cost function (the paper's Eq. 2). Every solver is scored by it.
func (u UnitCosts) Total(transitGbps float64, lightpaths, wavelengths int) float64 {
	return u.TransitGbps*transitGbps + u.Lightpath*float64(lightpaths) + u.Wavelength*float64(wavelengths)
}

// Cost is a plan's total cost and the quantities that it pays for.
type Cost struct {
	Total       float64 `json:"total"`
	TransitGbps float64 `json:"transit_gbps"`
	// Lightpaths counts working, spare and protection lightpaths.
	Lightpaths  int `json:"lightpaths"`
	Wavelengths int `json:"wavelengths"`
	// Channels is 0 without Optics.
	Channels int `json:"channels,omitempty"`
	// Rent is that of the links in use. It is a part of Total.
	Rent float64 `json:"rent,omitempty"`
}

// CostParts add up to a plan's total cost.
type CostParts struct {
	Transit, Lightpaths float64
	// Optical is for the wavelengths or, with Optics, for the ends of the channels.
	Optical float64
	// Spectrum is for slots, by the km.
	Spectrum float64
	Rent     float64
}

// Total returns the sum.
func (p CostParts) Total() float64 { return p.Transit + p.Lightpaths + p.Optical + p.Spectrum + p.Rent }
