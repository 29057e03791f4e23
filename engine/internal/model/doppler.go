package model

// The observing frequency ν, as the barycentre would see it, is Doppler-shifted by the site's velocity v
// and, with DILATEFREQ, by the rate of the site's clock:
//
//	ν_SSB = ν (1 − direction·v/c) / (rate of TCB or TDB against TT)
//
// Source: as tempo2 2025.02.1 defines it.

func doppler() definition {
	return definition{atSite: true, build: func(b *builder) effect { return dopplerEffect{b.DilateFreq} }}
}

type dopplerEffect struct{ dilate bool }

func (e dopplerEffect) apply(s *Signal) {
	s.FreqSSB *= 1 - s.Direction.Dot(s.Velocity)
	if e.dilate {
		s.FreqSSB /= s.EinsteinRate
	}
}

func (dopplerEffect) partials(s *Signal, g *gradient) {
	g.addByDirection(s, s.Velocity.Scale(-g.freq*s.Source.Freq))
}
