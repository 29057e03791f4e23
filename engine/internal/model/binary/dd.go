package binary

import (
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/units"
)

// DD is the relativistic orbit that assumes no theory of gravity. Its delay has three parts: R for the
// Roemer and Einstein delays, S for Shapiro's, and B for aberration. With the eccentric anomaly u, the true
// anomaly A and the mean motion n, and with primes for derivatives in u:
//
//	ω = OM + A OMDOT/n,  e_r = e (1 + DR),  e_θ = e (1 + DTHETA),  n̂ = n/(1 − e cos u)
//	R = x sin ω (cos u − e_r) + (x √(1 − e_θ²) cos ω + GAMMA) sin u
//	S = −2 M2 ln(1 − e cos u − SINI (sin ω (cos u − e) + √(1 − e²) cos ω sin u))
//	B = A0 (sin(ω + A) + e sin ω) + B0 (cos(ω + A) + e cos ω)
//	delay = R (1 − n̂R′ + n̂² (R′² + RR″/2 − RR′ e sin u / 2(1 − e cos u))) + S + B
//
// Three models differ from it in one thing each. With ς = STIG:
//
//	DDS:  SINI = 1 − exp(−SHAPMAX)
//	DDH:  SINI = 2ς/(1 + ς²),  M2 = H3/ς³
//	MSS:  x = A1 + A XDOT/n
//
// Source: as PINT 1.1.8 defines DD, after Damour & Deruelle (1986), equations 26, 27 and 46 to 52, and DDH,
// after Freire & Wex (2010, MNRAS 409, 199), equations 12 and 20. DDS is in Hobbs, Edwards & Manchester
// (2006), section 5.3. MSS is as tempo2 2025.02.1 defines it, after Wex (1998).

func readDD(r *reader) kernel {
	r.readFreeRelativity()
	r.readRangeAndShape()
	return ddKernel(secular{omega: true})
}

// readDDS takes SHAPMAX for SINI, which stays linear for an orbit seen edge-on.
func readDDS(r *reader) kernel {
	r.readFreeRelativity()
	r.readAnyShape()
	return ddKernel(secular{omega: true})
}

// readDDH takes the orthometric parameters H3 and STIG.
func readDDH(r *reader) kernel {
	r.readFreeRelativity()
	r.readOrthometric()
	return ddKernel(secular{omega: true})
}

// readMSS is for a main-sequence companion, whose quadrupole moment makes the orbit
// precess mostly at periastron.
func readMSS(r *reader) kernel {
	r.readFreeRelativity()
	r.readRangeAndShape()
	r.readWex()
	return ddKernel(secular{omega: true, x: true})
}

func (r *reader) readFreeRelativity() {
	r.readEllipse()
	r.readPostKeplerian()
	r.set(elDR, DR, 1)
	r.set(elDTheta, DTHETA, 1)
	r.set(elA0, A0, 1)
	r.set(elB0, B0, 1)
}

func (r *reader) readWex() {
	r.set(elX2Dot, X2DOT, 1e-20)
	r.set(elOmega2Dot, OM2DOT, 1e-20)
}

func (r *reader) readRangeAndShape() {
	r.set(elRange, M2, units.SolarMass)
	r.set(elShape, SINI, 1)
	if r.has(SINI) && r.view.Set.Params[r.slot(SINI)].Word == "KIN" {
		r.elements[elShape] = r.take(KIN).times(units.Degree).sin()
		if !r.has(KIN) {
			r.warn(diag.OrbitIncomplete, diag.Serious, "SINI is tied to KIN, which is missing, so there is no Shapiro delay")
		}
	}
}

// readAnyShape prefers SHAPMAX to SINI.
func (r *reader) readAnyShape() {
	if !r.has(SHAPMAX) {
		r.readRangeAndShape()
		return
	}
	r.set(elRange, M2, units.SolarMass)
	r.elements[elShape] = r.take(SHAPMAX).times(-1).exp().from(1)
}

func (r *reader) readOrthometric() {
	h3 := r.take(H3)
	var stig dual
	if r.has(H4) && !r.has(STIG) {
		h4 := r.take(H4)
		if h3.v != 0 || h4.v != 0 {
			stig = h4.div(h3)
		}
	} else {
		stig = r.take(STIG)
		if h3.v != 0 {
			r.needs = append(r.needs, STIG)
		}
	}
	if h3.v == 0 && stig.v == 0 { // no Shapiro delay, where the formulae would give 0/0
		return
	}
	r.elements[elRange] = h3.div(stig.pow(3))
	r.elements[elShape] = stig.times(2).div(stig.squared().plus(1))
}

func ddKernel(s secular) kernel {
	return func(in *instant) float64 {
		var p ellipse
		p.locate(in, s)
		delay := p.damourDeruelle()
		p.finish()
		return delay
	}
}

func (p *ellipse) damourDeruelle() float64 { return p.roemerEinstein() + p.shapiro() + p.aberration() }

// roemerEinstein is the Roemer and Einstein delays, taken from the time of arrival
// back to the time of emission to second order.
func (p *ellipse) roemerEinstein() float64 {
	sinU, cosU := p.sinU, p.cosU
	radial, angular := p.e*(1+p.el[elDR]), p.e*(1+p.el[elDTheta])
	root := math.Sqrt(1 - angular*angular)
	alpha, beta := p.x*p.sinW, p.x*root*p.cosW+p.el[elGamma]
	inv := inversion{
		r: alpha*(cosU-radial) + beta*sinU, r1: beta*cosU - alpha*sinU, r2: -alpha*cosU - beta*sinU,
		rate: p.motion() / p.radius, skew: p.e * sinU / p.radius,
	}
	delay, by := inv.solve()

	byAlpha := by.r*(cosU-radial) - by.r1*sinU - by.r2*cosU
	byBeta := by.r*sinU + by.r1*cosU - by.r2*sinU
	byRadial, byAngular := -by.r*alpha, -byBeta*p.x*p.cosW*angular/root
	p.byX += byAlpha*p.sinW + byBeta*root*p.cosW
	p.byOmega += p.x * (byAlpha*p.cosW - byBeta*root*p.sinW)
	p.byU += by.r*inv.r1 + by.r1*inv.r2 - by.r2*inv.r1 + by.skew*p.e*cosU/p.radius
	p.byE += byRadial*(1+p.el[elDR]) + byAngular*(1+p.el[elDTheta]) + by.skew*sinU/p.radius
	p.by[elGamma] += byBeta
	p.by[elDR] += byRadial * p.e
	p.by[elDTheta] += byAngular * p.e
	p.addByMotion(by.rate / p.radius)
	p.addByRadius(-(by.rate*inv.rate + by.skew*inv.skew) / p.radius)
	return delay
}

// inversion is a delay r with its first two derivatives in an angle, that angle's
// rate, and the rate's own fall with the angle.
type inversion struct{ r, r1, r2, rate, skew float64 }

// solve returns the delay at the time of emission, and its derivative in each field.
func (v inversion) solve() (delay float64, by inversion) {
	rate2 := v.rate * v.rate
	second := v.r1*v.r1 + v.r*(v.r2-v.r1*v.skew)/2
	factor := 1 - v.rate*v.r1 + rate2*second
	return v.r * factor, inversion{
		r:    factor + v.r*rate2*(v.r2-v.r1*v.skew)/2,
		r1:   v.r * (rate2*(2*v.r1-v.r*v.skew/2) - v.rate),
		r2:   v.r * v.r * rate2 / 2,
		rate: v.r * (2*v.rate*second - v.r1),
		skew: -v.r * v.r * v.r1 * rate2 / 2,
	}
}

// shapiro is the delay in the companion's gravitational field.
func (p *ellipse) shapiro() float64 {
	away, _ := p.place()
	gap := p.radius - p.shape*away
	byRange, byGap := -2*math.Log(gap), -2*p.el[elRange]/gap
	p.by[elRange] += byRange
	p.byShape -= byGap * away
	p.addByRadius(byGap)
	p.addByPlace(-byGap*p.shape, 0)
	return p.el[elRange] * byRange
}

// aberration is the delay from the swing of the beam with the orbital velocity.
func (p *ellipse) aberration() float64 {
	a0, b0 := p.el[elA0], p.el[elB0]
	away, across := p.place()
	sin, cos := away/p.radius, across/p.radius // of ω plus the true anomaly
	byA0, byB0 := sin+p.e*p.sinW, cos+p.e*p.cosW
	p.by[elA0] += byA0
	p.by[elB0] += byB0
	p.byAnomaly += a0*cos - b0*sin
	p.byOmega += a0*byB0 - b0*byA0
	p.byE += a0*p.sinW + b0*p.cosW
	return a0*byA0 + b0*byB0
}
