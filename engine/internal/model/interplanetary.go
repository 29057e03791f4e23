package model

// The interplanetary delay is dispersion by the solar wind, whose DM comes from solarwind.go and swx.go:
//
//	delay = DM_wind / (k_D ν²)
//
// Source: Hobbs, Edwards & Manchester (2006), section 3.5, equations 1 and 5.

func interplanetary() definition {
	return definition{atSite: true, build: func(b *builder) effect {
		if !b.hasWind {
			return nil
		}
		return interplanetaryEffect{b.Dispersion}
	}}
}

type interplanetaryEffect struct{ dispersion float64 }

func (e interplanetaryEffect) apply(s *Signal) {
	if s.FreqSSB == 0 {
		return
	}
	s.Delays[IPM] = s.WindDM / (e.dispersion * s.FreqSSB * s.FreqSSB)
}

func (e interplanetaryEffect) partials(s *Signal, g *gradient) {
	if s.FreqSSB == 0 {
		return
	}
	g.windDM += g.delays[IPM] / (e.dispersion * s.FreqSSB * s.FreqSSB)
	g.freq -= 2 * g.delays[IPM] * s.Delays[IPM] / s.FreqSSB
}
