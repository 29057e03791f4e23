package binary

import "math"

// ELL1 is the orbit of small eccentricity, to first order in e. Its parameters ε₁ = e sin ω and ε₂ = e cos
// ω stay well defined as the periastron ceases to be. With the phase Φ from the ascending node, and the
// mean motion n:
//
//	R = x (sin Φ + (ε₂ sin 2Φ − ε₁ cos 2Φ)/2),  R′ = x cos Φ,  R″ = −x sin Φ
//	delay = R (1 − nR′ + n² (R′² + RR″/2)) − 2 M2 ln(1 − SINI sin Φ)
//
// Source: Hobbs, Edwards & Manchester (2006), equations 12 to 14, for the parameters. The delay is as
// tempo2 2025.02.1 defines it; PINT's has the further terms of series.go.

func readELL1(r *reader) kernel {
	r.readCircle()
	r.readRangeAndShape()
	return circleKernel(r.roemerOfELL1(), (*circle).shapiro)
}

func (r *reader) readCircle() {
	r.readSize(TASC)
	r.readDecay()
	r.set(elEps1, EPS1, 1)
	r.set(elEps2, EPS2, 1)
	r.set(elEps1Dot, EPS1DOT, 1)
	r.set(elEps2Dot, EPS2DOT, 1)
}

// circle is where the pulsar stands on a nearly circular orbit.
type circle struct {
	*instant
	x, eps1, eps2        float64
	sin, cos, sin2, cos2 float64 // of the phase, and of twice the phase
}

func (c *circle) locate(in *instant, eps1, eps2 float64) {
	c.instant = in
	c.x, c.eps1, c.eps2 = in.drifting(elX, elXDot), eps1, eps2
	c.sin, c.cos = math.Sincos(in.phase)
	c.sin2, c.cos2 = 2*c.sin*c.cos, 1-2*c.sin*c.sin
}

// circleKernel returns a kernel that sums the given terms.
func circleKernel(terms ...func(*circle) float64) kernel {
	c := new(circle)
	return func(in *instant) float64 {
		c.locate(in, in.drifting(elEps1, elEps1Dot), in.drifting(elEps2, elEps2Dot))
		var delay float64
		for _, term := range terms {
			delay += term(c)
		}
		return delay
	}
}

// place returns the pulsar's position in its orbital plane, in semi-major axes:
// away from us, and along the line of nodes.
func (c *circle) place() (away, across float64) {
	return c.sin - (c.eps1*c.cos2-c.eps2*c.sin2)/2, c.cos + (c.eps2*c.cos2+c.eps1*c.sin2)/2
}

// addByPlace passes on derivatives with respect to what place returned.
func (c *circle) addByPlace(byAway, byAcross float64) {
	c.addByDrifting(elEps1, elEps1Dot, (byAcross*c.sin2-byAway*c.cos2)/2)
	c.addByDrifting(elEps2, elEps2Dot, (byAway*c.sin2+byAcross*c.cos2)/2)
	c.byPhase += byAway*(c.cos+c.eps1*c.sin2+c.eps2*c.cos2) + byAcross*(c.eps1*c.cos2-c.eps2*c.sin2-c.sin)
}

func (c *circle) roemer() float64 {
	away, _ := c.place()
	delay, by := inversion{r: c.x * away, r1: c.x * c.cos, r2: -c.x * c.sin, rate: c.motion()}.solve()
	c.addByPlace(by.r*c.x, 0)
	c.addByDrifting(elX, elXDot, by.r*away+by.r1*c.cos-by.r2*c.sin)
	c.byPhase -= c.x * (by.r1*c.sin + by.r2*c.cos)
	c.addByMotion(by.rate)
	return delay
}

func (c *circle) shapiro() float64 {
	gap := 1 - c.el[elShape]*c.sin
	byRange, byGap := -2*math.Log(gap), -2*c.el[elRange]/gap
	c.by[elRange] += byRange
	c.by[elShape] -= byGap * c.sin
	c.byPhase -= byGap * c.el[elShape] * c.cos
	return c.el[elRange] * byRange
}

func (c *circle) aberration() float64 {
	c.by[elA0] += c.sin
	c.by[elB0] += c.cos
	c.byPhase += c.el[elA0]*c.cos - c.el[elB0]*c.sin
	return c.el[elA0]*c.sin + c.el[elB0]*c.cos
}
