package model

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// The column through a wind whose density is (r/AU)^−p, from a site at a distance d from the Sun:
//
//	column = AU (d sin ρ/AU)^(1−p) ∫₀^ρ sin^(p−2) φ dφ
//
// ρ is the angle at the Sun between the pulsar and the site. The integral is an incomplete beta
// function of u = sin²(ρ/2), and equals sin^(p−1) ρ F(p−1, 1; (p+1)/2; u)/(p−1). Gauss's series F
// converges quickly up to ρ = 90°, and the integrand's symmetry gives the rest.

// windIndices is the range of p. At 1 the column is infinite; the upper end is far above any fitted value.
var windIndices = &param.Range{Min: 1, Max: 20, Open: true}

// windEdge is where PINT ends the column, in AU. It matters only for p near 1.
const windEdge = 1e14 / units.AU

// windPath is a line of sight past the Sun.
type windPath struct {
	distance        float64 // d, in light-seconds
	angle, sin, cos float64 // ρ
}

// pathOf returns the line of sight of a Signal.
func pathOf(s *Signal) windPath {
	distance := s.FromSun.Norm()
	sin := max(s.FromSun.Cross(s.Direction).Norm()/distance, 1e-12)
	cos := s.FromSun.Dot(s.Direction) / distance
	return windPath{distance, math.Atan2(sin, cos), sin, cos}
}

// windColumn is a column in AU, with its derivatives with respect to p and cos ρ.
type windColumn struct{ value, byIndex, byCos float64 }

// column returns the column for p = index.
func (path windPath) column(index float64) windColumn {
	power := index - 1
	series, byIndex := windSeries((1-math.Abs(path.cos))/2, index)
	if path.cos < 0 { // the whole line, less the part behind the site
		half, halfByIndex := windSeries(0.5, index)
		scale := 2 * math.Pow(path.sin, -power)
		series = scale*half - series
		byIndex = scale*(halfByIndex-half*math.Log(path.sin)) - byIndex
	}
	distance := path.distance / units.AU
	scale := math.Pow(distance, -power) / power
	beyond := math.Pow(windEdge, -power) / power
	column := windColumn{value: scale*series - beyond}
	column.byIndex = scale*(byIndex-series*math.Log(distance)) + beyond*math.Log(windEdge) - column.value/power
	if path.angle > flatColumn {
		column.byCos = scale * power * (series*path.cos - 1) / (path.sin * path.sin)
	}
	return column
}

// flatColumn is the angle ρ below which the column's slope is negligible, and its formula is 0/0.
const flatColumn = 1e-4

// windSeries returns F(p−1, 1; (p+1)/2; u) for u up to ½, and its derivative with respect to p.
func windSeries(u, p float64) (sum, byIndex float64) {
	const negligible = 1e-16
	term, logSlope := 1.0, 0.0
	for n := 0.0; term > negligible; n++ {
		sum += term
		byIndex += term * logSlope
		above, below := p-1+n, (p+1)/2+n
		term *= u * above / below
		logSlope += 1/above - 0.5/below
	}
	return sum, byIndex
}

// addByWindAngle passes on a derivative with respect to cos ρ.
func (g *gradient) addByWindAngle(s *Signal, byCos float64) {
	g.addByDirection(s, s.FromSun.Unit().Scale(byCos))
}

// eclipticPole returns the pole of the ecliptic at an MJD, to first order in time: it moves by
// 4.2″ and 46.8″ a century along the axes of the ecliptic of J2000.
func eclipticPole(mjd float64) vec.Vec {
	const j2000, century = 51544.5, 36525
	drift := (mjd - j2000) / century * units.Arcsecond
	return vec.Vec{X: 4.199 * drift, Y: 46.811 * drift, Z: 1}.AboutX(obliquity("IERS2010")).Unit()
}
