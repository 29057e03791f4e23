package scene

import "math"

// Angles, in radians.
const (
	Turn   = 2 * math.Pi
	Degree = Turn / 360
)

// Times and lengths. The year is the Julian one.
const (
	SecondsPerDay    = 86400
	DaysPerYear      = 365.25
	SecondsPerYear   = DaysPerYear * SecondsPerDay
	KmPerLightSecond = 299792.458
)
