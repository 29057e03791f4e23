package engine

import (
	"math"

	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

const degreesPerHour = 15

// elevationOf returns the degrees of a direction above the horizon, without refraction.
func elevationOf(direction, zenith vec.Vec) float64 { return 90 - angle(zenith, direction) }

// hourAngleOf returns the hours since a direction crossed the meridian.
func hourAngleOf(direction, zenith, pole vec.Vec) float64 {
	return angleAbout(pole, direction, zenith) / degreesPerHour
}

// angle returns the degrees between two vectors.
func angle(a, b vec.Vec) float64 { return math.Atan2(a.Cross(b).Norm(), a.Dot(b)) / units.Degree }

// angleAbout returns the degrees from one vector to another, right-handed about a unit axis.
func angleAbout(axis, from, to vec.Vec) float64 {
	return math.Atan2(axis.Dot(from.Cross(to)), from.Dot(to)-from.Dot(axis)*to.Dot(axis)) / units.Degree
}
