package model

// The barycentric arrival time is the site's, with the delays of the solar system and of the interstellar
// medium taken off:
//
//	bat = sat + clock + einstein − tropo + roemer − shapiro − ism − ipm
//
// Source: Hobbs, Edwards & Manchester (2006), equation 1, with the signs of the columns of tempo2
// 2025.02.1.

func barycentre() definition {
	return definition{build: func(b *builder) effect { return &barycentreEffect{b.weights} }}
}

type barycentreEffect struct{ weights [NumDelays]float64 }

func (e *barycentreEffect) apply(s *Signal) {
	s.Delays[Clock], s.Delays[Einstein] = s.Clock, s.Einstein
	lead := s.lead
	for delay := IPM; delay >= Clock; delay-- {
		lead += e.weights[delay] * s.Delays[delay]
	}
	s.lead, s.ToBarycentre, s.atBinary = lead, lead, lead
}

func (e *barycentreEffect) partials(_ *Signal, g *gradient) {
	for delay := range IPM + 1 {
		g.delays[delay] = e.weights[delay] * g.time
	}
}
