package model

// The tropospheric delay is the extra light time through the neutral atmosphere. Its dry and wet parts are
// each a delay at the zenith, times a mapping function m of the elevation. See package earth.
//
//	delay = dry m_dry(elevation) + wet m_wet(elevation)
//
// Source: Hobbs, Edwards & Manchester (2006), section 3.2. The mapping functions are as PINT 1.1.8 defines
// them, after Niell (1996), equation 4.

func troposphere() definition {
	return definition{atSite: true, build: func(*builder) effect { return troposphereEffect{} }}
}

type troposphereEffect struct{}

func (troposphereEffect) apply(s *Signal) {
	if s.Air != nil {
		s.Delays[Tropo] = s.Air.Delay(s.Zenith.Dot(s.Direction))
	}
}

// The delay depends on the pulsar's position 10⁸ times less than the Roemer delay does.
func (troposphereEffect) partials(*Signal, *gradient) {}
