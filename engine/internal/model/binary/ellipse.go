package binary

import (
	"math"

	"tactus/engine/internal/units"
)

// ellipse is where the pulsar stands on an eccentric orbit. Terms add their
// derivatives to the fields that start with "by", and finish passes them on.
type ellipse struct {
	*instant
	secular secular

	e, root     float64 // eccentricity, and √(1 − e²)
	sinU, cosU  float64 // of the eccentric anomaly
	radius      float64 // 1 − e cos u
	anomalyTime float64 // the true anomaly since T0 over the mean motion, seconds
	x, omega    float64
	sinW, cosW  float64 // of omega
	shape       float64 // sin i

	byE, byU, byAnomaly, byX, byOmega, byShape float64
}

// secular says which elements drift with the true anomaly, and so mostly at
// periastron, rather than with time.
type secular struct{ omega, x bool }

// locate solves the orbit at an instant. The ellipse must be new.
func (p *ellipse) locate(in *instant, s secular) {
	p.instant, p.secular = in, s
	p.e, p.shape = in.drifting(elEcc, elEccDot), in.el[elShape]
	var u float64
	u, p.sinU, p.cosU = solveKepler(in.phase, p.e)
	p.root, p.radius = math.Sqrt(1-p.e*p.e), 1-p.e*p.cosU
	b := p.e / (1 + p.root)
	anomaly := units.Turn*in.orbits + u + 2*math.Atan(b*p.sinU/(1-b*p.cosU))
	p.anomalyTime = anomaly / in.motion()
	p.x = p.drifted(elX, s.x)
	p.turnTo(p.drifted(elOmega, s.omega))
}

func (p *ellipse) turnTo(omega float64) {
	p.omega = omega
	p.sinW, p.cosW = math.Sincos(omega)
}

// drifted returns an element whose first and second derivatives are the next two.
func (p *ellipse) drifted(element int, byAnomaly bool) float64 {
	t := p.t
	if byAnomaly {
		t = p.anomalyTime
	}
	return p.el[element] + t*(p.el[element+1]+t*p.el[element+2]/2)
}

func (p *ellipse) addByDrifted(element int, byAnomaly bool, derivative float64) {
	t := p.t
	if byAnomaly {
		t = p.anomalyTime
	}
	p.by[element] += derivative
	p.by[element+1] += derivative * t
	p.by[element+2] += derivative * t * t / 2
	byTime := derivative * (p.el[element+1] + t*p.el[element+2])
	if !byAnomaly {
		p.byT += byTime
		return
	}
	p.byAnomaly += byTime / p.motion()
	p.addByMotion(-byTime * p.anomalyTime / p.motion())
}

// finish turns the ellipse's derivatives into the instant's.
func (p *ellipse) finish() {
	p.addByDrifted(elX, p.secular.x, p.byX)
	p.addByDrifted(elOmega, p.secular.omega, p.byOmega)
	byU := p.byU + p.byAnomaly*p.root/p.radius
	byE := p.byE + p.byAnomaly*p.sinU/(p.root*p.radius) + byU*p.sinU/p.radius
	p.addByDrifting(elEcc, elEccDot, byE)
	p.byPhase += byU / p.radius
	p.by[elShape] += p.byShape
}

// addByRadius passes on a derivative with respect to radius.
func (p *ellipse) addByRadius(derivative float64) {
	p.byU += derivative * p.e * p.sinU
	p.byE -= derivative * p.cosU
}

// place returns the pulsar's position in its orbital plane, in semi-major axes:
// away from us, and along the line of nodes.
func (p *ellipse) place() (away, across float64) {
	return p.sinW*(p.cosU-p.e) + p.root*p.cosW*p.sinU, p.cosW*(p.cosU-p.e) - p.root*p.sinW*p.sinU
}

// addByPlace passes on derivatives with respect to what place returned.
func (p *ellipse) addByPlace(byAway, byAcross float64) {
	byMajor := byAway*p.sinW + byAcross*p.cosW // of cos u − e
	byMinor := byAway*p.cosW - byAcross*p.sinW // of √(1 − e²) sin u
	p.byOmega += byMinor*(p.cosU-p.e) - byMajor*p.root*p.sinU
	p.byU += byMinor*p.root*p.cosU - byMajor*p.sinU
	p.byE -= byMajor + byMinor*p.sinU*p.e/p.root
}
