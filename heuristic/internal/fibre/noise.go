package fibre

// Noise raises prices at random. For one salt, a thing's factor is always the same.
type Noise struct {
	Size float64
	Salt uint64
}

// OnLink returns the factor on a link's price.
func (n Noise) OnLink(e int) float64 { return n.factor(^uint64(e)) }

// OnLightpath returns the factor on the price of the lightpath in a slot.
func (n Noise) OnLightpath(slot int) float64 { return n.factor(uint64(slot)) }

func (n Noise) factor(thing uint64) float64 {
	x := (thing + n.Salt) * 0x9e3779b97f4a7c15 // the mixing of SplitMix64
	uniform := float64(int64((x^x>>29)*0xbf58476d1ce4e5b9>>40)) / (1 << 24)
	return 1 + n.Size*uniform
}
