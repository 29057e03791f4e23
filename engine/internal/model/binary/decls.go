package binary

import (
	"math"

	"tactus/engine/internal/param"
)

// Model names the orbit model.
var Model = &param.Decl{Name: "BINARY", Form: param.Word, Choices: variantNames(), About: "Orbit model"}

// element declares a parameter that each companion has. timePower is its dimension.
func element(name, unit, about string, timePower int, options ...func(*param.Decl)) *param.Decl {
	d := &param.Decl{
		Name: name, Unit: unit, Numbering: param.PerCompanion,
		Dimension: param.Dimension{Time: timePower},
		About:     about,
	}
	for _, option := range options {
		option(d)
	}
	return d
}

func alias(names ...string) func(*param.Decl) { return func(d *param.Decl) { d.Aliases = names } }
func valid(r *param.Range) func(*param.Decl)  { return func(d *param.Decl) { d.Valid = r } }
func stepLimit(f func(float64) float64) func(*param.Decl) {
	return func(d *param.Decl) { d.StepLimit = f }
}
func epoch(d *param.Decl)     { d.Form = param.Epoch }
func precise(d *param.Decl)   { d.Precise = true }
func pico(d *param.Decl)      { d.Rescale = param.Pico }
func fixed(d *param.Decl)     { d.Fixed = true }
func numbered(d *param.Decl)  { d.Numbering, d.First = param.Indexed, 1 }
func tiedToKIN(d *param.Decl) { d.Choices = []string{"KIN"} }

// wexUnits reads a second derivative in tempo2's unit of 10⁻²⁰, or in tempo1's SI units.
func wexUnits(d *param.Decl) {
	d.Rescale = func(written float64) float64 {
		if math.Abs(written) < 1e-12 {
			return 1e20
		}
		return 1
	}
}

// MaxEccentricity is as near a parabola as an orbit may come.
const MaxEccentricity = 0.99999

// The Keplerian elements.
var (
	PB   = element("PB", "d", "Orbital period", 1, precise, valid(param.Positive))
	A1   = element("A1", "lt-s", "Projected semi-major axis of the pulsar's orbit", 1)
	T0   = element("T0", "MJD", "Epoch of periastron", 0, epoch)
	OM   = element("OM", "deg", "Longitude of periastron", 0)
	ECC  = element("ECC", "", "Eccentricity", 0, alias("E"), valid(&param.Range{Max: MaxEccentricity}))
	TASC = element("TASC", "MJD", "Epoch of the ascending node", 0, epoch)
	EPS1 = element("EPS1", "", "e sin ω", 0)
	EPS2 = element("EPS2", "", "e cos ω", 0)
	FB   = &param.Decl{
		Name: "FB", Numbering: param.Indexed, Last: param.MaxOrder, Unit: "s^-(k+1)", Precise: true,
		Dimension: param.Dimension{Time: -1, PerIndex: -1},
		About:     "Orbital frequency (FB0) and its derivatives",
	}
)

// Changes of the elements with time.
var (
	PBDOT   = element("PBDOT", "", "Rate of change of the orbital period", 0, pico)
	XPBDOT  = element("XPBDOT", "", "PBDOT in excess of general relativity's", 0, pico)
	OMDOT   = element("OMDOT", "deg/yr", "Advance of periastron", -1)
	XOMDOT  = element("XOMDOT", "deg/yr", "OMDOT in excess of general relativity's", -1)
	XDOT    = element("XDOT", "lt-s/s", "Rate of change of A1", 0, pico, alias("A1DOT"))
	EDOT    = element("EDOT", "1/s", "Rate of change of the eccentricity", -1, pico, alias("ECCDOT"))
	EPS1DOT = element("EPS1DOT", "1/s", "Rate of change of EPS1", -1, pico)
	EPS2DOT = element("EPS2DOT", "1/s", "Rate of change of EPS2", -1, pico)
	LNEDOT  = element("LNEDOT", "1/yr", "Rate of change of the eccentricity over the eccentricity, in ELL1k", -1)
	X2DOT   = element("X2DOT", "1e-20 lt-s/s^2", "Second derivative of A1 (Wex 1998)", -1, wexUnits)
	OM2DOT  = element("OM2DOT", "1e-20 rad/s^2", "Second derivative of OM (Wex 1998)", -2, wexUnits)
)

// Relativistic delays.
var (
	GAMMA = element("GAMMA", "s", "Amplitude of the Einstein delay", 1)
	M2    = element("M2", "Msun", "Companion's mass", 1)
	SINI  = element("SINI", "", "Sine of the inclination; \"SINI KIN\" ties it to KIN", 0,
		tiedToKIN, valid(&param.Range{Min: -1, Max: 1, Clamp: true}), stepLimit(param.Within(0.2)))
	SHAPMAX = element("SHAPMAX", "", "−ln(1 − sin i), for orbits seen edge-on", 0, stepLimit(param.Within(1)))
	H3      = element("H3", "s", "Third harmonic of the Shapiro delay", 1)
	H4      = element("H4", "s", "Fourth harmonic of the Shapiro delay", 1)
	STIG    = element("STIG", "", "Ratio of successive harmonics of the Shapiro delay", 0,
		alias("VARSIGMA", "STIGMA"), stepLimit(param.Within(0.2)))
	NHARM = element("NHARM", "", "Highest harmonic of the Shapiro delay, with H4", 0,
		fixed, alias("NHARMS"), valid(&param.Range{Max: 100}))
	DR     = element("DR", "", "Relativistic deformation of the orbit in radius", 0, micro)
	DTHETA = element("DTHETA", "", "Relativistic deformation of the orbit in angle", 0, micro, alias("DTH"))
	A0     = element("A0", "s", "First aberration parameter", 1)
	B0     = element("B0", "s", "Second aberration parameter", 1)
	MTOT   = element("MTOT", "Msun", "Total mass, from which general relativity gives the other terms", 1,
		valid(param.Positive), stepLimit(param.Proportional))
	AFAC = element("AFAC", "", "Geometric factor of the aberration, with MTOT", 0)
	BP   = element("BP", "", "Tensor-biscalar parameter β′, with MTOT", 0, stepLimit(param.Within(1)))
	BPP  = element("BPP", "", "Tensor-biscalar parameter β″, with MTOT", 0)
)

// micro reads deformations that tempo1 writes in units of 10⁻⁶. No true one reaches 10⁻².
func micro(d *param.Decl) {
	d.Rescale = func(written float64) float64 {
		if math.Abs(written) > 1e-2 {
			return 1e-6
		}
		return 1
	}
}

// The orbit's orientation on the sky.
var (
	KIN = element("KIN", "deg", "Inclination", 0, stepLimit(param.Within(10)))
	KOM = element("KOM", "deg", "Longitude of the ascending node", 0, stepLimit(param.Within(20)))
	K96 = &param.Decl{
		Name: "K96", Form: param.Switch,
		About: "Whether DDK includes the effect of proper motion (default Y)",
	}
)

// Steps in the first companion's elements.
var (
	BPJEP = element("BPJEP_", "MJD", "Epoch of a step in the orbit", 0, numbered, epoch, fixed, alias("BTJEP_"))
	BPJPH = element("BPJPH_", "turns", "Step in pulse phase", 0, numbered, alias("BTJPH_"))
	BPJA1 = element("BPJA1_", "lt-s", "Step in A1", 1, numbered, alias("BTJA1_"))
	BPJEC = element("BPJEC_", "", "Step in ECC", 0, numbered, alias("BTJEC_", "BTJECC_", "BPJECC_"))
	BPJOM = element("BPJOM_", "deg", "Step in OM (radians in BTJ)", 0, numbered, alias("BTJOM_"))
	BPJPB = element("BPJPB_", "d", "Step in PB (seconds in BTJ)", 1, numbered, alias("BTJPB_"))
)

// Decls lists the parameters of all orbit models.
func Decls() []*param.Decl {
	return []*param.Decl{
		Model, PB, A1, T0, OM, ECC, TASC, EPS1, EPS2, FB,
		PBDOT, XPBDOT, OMDOT, XOMDOT, XDOT, EDOT, EPS1DOT, EPS2DOT, LNEDOT, X2DOT, OM2DOT,
		xRates, eccRates, omegaRates, OuterModel, PLAN, pieceStart, pieceEnd, pieceEpoch, pieceSize,
		WaveOmega, WaveEpoch, WaveCosine, WaveSine,
		GAMMA, M2, SINI, SHAPMAX, H3, H4, STIG, NHARM, DR, DTHETA, A0, B0, MTOT, AFAC, BP, BPP,
		KIN, KOM, K96, BPJEP, BPJPH, BPJA1, BPJEC, BPJOM, BPJPB,
	}
}
