package derive

import (
	"math"

	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// Direction returns the unit vector at a longitude and latitude in radians.
func Direction(longitude, latitude float64) vec.Vec {
	return vec.Vec{
		X: math.Cos(latitude) * math.Cos(longitude),
		Y: math.Cos(latitude) * math.Sin(longitude),
		Z: math.Sin(latitude),
	}
}

// Galactic returns the Galactic longitude, from 0 to 360, and latitude of an ICRS direction,
// in degrees. The pole and the node are those of the Hipparcos catalogue.
func Galactic(v vec.Vec) (longitude, latitude float64) {
	const nodeLongitude = 32.93192
	pole := Direction(192.85948*units.Degree, 27.12825*units.Degree)
	node := vec.Vec{Z: 1}.Cross(pole).Unit()
	x, y := v.Dot(node), v.Dot(pole.Cross(node))
	longitude = math.Mod(math.Atan2(y, x)/units.Degree+nodeLongitude+360, 360)
	latitude = math.Atan2(v.Dot(pole), math.Hypot(x, y)) / units.Degree
	return longitude, latitude
}

func (l *list) place(p convert.Place, period, rate float64) {
	longitude, latitude := Galactic(p.Position)
	l.addRough("galactic_longitude", "Galactic longitude", "deg", longitude)
	l.addRough("galactic_latitude", "Galactic latitude", "deg", latitude)
	motion := p.Motion.Norm()
	if motion > 0 {
		l.add("proper_motion", "Total proper motion", "mas/yr", motion)
	}
	// The inverse of a parallax of under 3σ is no distance.
	parallax := l.Take(model.PX).Value
	if parallax <= 0 || parallax < 3*l.Set.Get(model.PX).Sigma {
		return
	}
	l.add("distance", "Distance from the parallax", "kpc", 1/parallax)
	if motion > 0 {
		turning := motion * units.Milliarcsecond / units.Year
		speed := turning * units.Kiloparsec / parallax // over c
		l.add("transverse_velocity", "Transverse velocity", "km/s", speed*units.SpeedOfLight/1000)
		if rate != 0 {
			l.add("intrinsic_period_derivative", "Period derivative less the Shklovskii effect", "", rate-period*speed*turning)
		}
	}
}
