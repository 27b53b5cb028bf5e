// Package geo measures distances on the Earth.
package geo

import "math"

// EarthRadiusKm is the mean radius.
const EarthRadiusKm = 6371.0088

// Point is a place, in degrees.
type Point struct{ Lon, Lat float64 }

// Valid reports whether the coordinates could be degrees. Some maps count longitude up to 360.
func (p Point) Valid() bool { return p.Lon >= -180 && p.Lon <= 360 && math.Abs(p.Lat) <= 90 }

// Vector returns the point in space, in km from the Earth's centre.
func (p Point) Vector() [3]float64 {
	sinLon, cosLon := math.Sincos(p.Lon * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Lat * math.Pi / 180)
	return [3]float64{EarthRadiusKm * cosLat * cosLon, EarthRadiusKm * cosLat * sinLon, EarthRadiusKm * sinLat}
}

// Km returns the length of the great circle to another point.
func (p Point) Km(q Point) float64 {
	a, b := p.Vector(), q.Vector()
	chord := math.Hypot(math.Hypot(a[0]-b[0], a[1]-b[1]), a[2]-b[2])
	return 2 * EarthRadiusKm * math.Asin(min(1, chord/(2*EarthRadiusKm)))
}
