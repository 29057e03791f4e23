package binary

// BT is the Keplerian orbit with secular changes and the Einstein delay. With the eccentric anomaly u and
// the mean motion n:
//
//	α = x sin ω,  β = x √(1 − e²) cos ω,  ω = OM + OMDOT t
//	delay = (α (cos u − e) + (β + GAMMA) sin u) (1 − n (β cos u − α sin u)/(1 − e cos u))
//
// BTJ adds steps to it, and BTX gives its period as a series in FB.
//
// Source: as PINT 1.1.8 defines it, after Blandford & Teukolsky (1976, ApJ 205, 580), equation 2.33.

func readBT(r *reader) kernel {
	r.readEllipse()
	r.readPostKeplerian()
	return func(in *instant) float64 {
		var p ellipse
		p.locate(in, secular{})
		delay := p.blandfordTeukolsky()
		p.finish()
		return delay
	}
}

// blandfordTeukolsky is the Roemer and Einstein delays, taken from the time of arrival
// back to the time of emission to first order.
func (p *ellipse) blandfordTeukolsky() float64 {
	away, _ := p.place()
	gamma := p.el[elGamma]
	rate := p.motion() / p.radius
	delay := p.x*away + gamma*p.sinU
	slope := p.root*p.cosW*p.cosU - p.sinW*p.sinU // of away, in u
	byDelay := 1 - rate*p.x*slope
	bySlope := -delay * rate * p.x
	byRate := -delay * p.x * slope

	p.addByPlace(byDelay*p.x, 0)
	p.by[elGamma] += byDelay * p.sinU
	p.byX += byDelay*away - delay*rate*slope
	p.byU += byDelay*gamma*p.cosU - bySlope*(p.root*p.cosW*p.sinU+p.sinW*p.cosU)
	p.byOmega -= bySlope * (p.root*p.sinW*p.cosU + p.cosW*p.sinU)
	p.byE -= bySlope * p.cosW * p.cosU * p.e / p.root
	p.addByMotion(byRate / p.radius)
	p.addByRadius(-byRate * rate / p.radius)
	return delay * byDelay
}
