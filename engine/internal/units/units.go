// Package units holds the constants that par files assume.
package units

import "math"

// Times, in seconds.
const (
	Day  = 86400.0
	Year = 365.25 * Day
)

// Angles, in radians.
const (
	Turn           = 2 * math.Pi
	Degree         = math.Pi / 180
	Arcsecond      = Degree / 3600
	Milliarcsecond = Arcsecond / 1000
)

// Lengths and masses, in seconds: L/c and GM/c³.
const (
	AU         = 499.00478364
	Kiloparsec = 3.08568025e19 / SpeedOfLight
	SolarMass  = 4.925490947e-6
)

// SpeedOfLight is in m/s.
const SpeedOfLight = 299792458.0

// Dispersion gives a delay in seconds as DM / (Dispersion f²), with DM in pc cm⁻³ and
// f in MHz. The value is conventional (Hobbs, Edwards & Manchester 2006, section 3.5).
const Dispersion = 2.41e-4

// The link between TCB and TDB, as tempo2 2025.02.1 defines it, after Irwin & Fukushima (1999).
const (
	KMinus1     = 1.55051979176e-8 // TCB runs faster than TDB by the factor K
	K           = 1 + KMinus1
	LC          = 1.48082686742e-8 // mean rate of TCB against TCG
	TephOffset  = -65.564518e-6    // Teph − TT at CommonEpoch, seconds
	CommonEpoch = 43144.0003725    // the MJD at which TT, TCG and TCB agree
)
