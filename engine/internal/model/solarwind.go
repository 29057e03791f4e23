package model

import (
	"math"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// The interplanetary delay is dispersion by the solar wind, whose electron density
// falls as the inverse square of the distance from the Sun (Issautier et al. 1998).

// The parameters of the solar wind.
var (
	NESW     = &param.Decl{Name: "NE_SW", Aliases: []string{"SOLARN0", "NE1AU"}, Unit: "1/cm^3", About: "Electron density of the solar wind at 1 AU (default 4; 9.961 as tempo1)"}
	windRate = &param.Decl{Name: "NE_SW", Numbering: param.Indexed, First: 1, Fixed: true, About: "PINT's derivatives of NE_SW; only 0 is modelled"}
	IPMOn    = &param.Decl{Name: "IPM", Form: param.Switch, About: "Whether the solar wind is included (default Y)"}
	SWM      = &param.Decl{Name: "SWM", Fixed: true, About: "Solar-wind model; only 0, the spherical one, is modelled"}
)

// windDelay gives the delay in seconds as windDelay × NE_SW × ρ/(d sin ρ) / f², with d in
// light-seconds and f in MHz. Its constants are the rounded ones that par files assume.
const windDelay = 1e6 * 1.49598e11 * 1.49598e11 / (7.436e6 * units.SpeedOfLight * 1e12)

func solarWind() definition {
	return definition{group: "Dispersion", decls: []*param.Decl{NESW, windRate, IPMOn, SWM}, atSite: true, build: func(b *builder) effect {
		if model := b.Set.Get(SWM); model != nil && model.Value.Float64() == 0 {
			b.Take(SWM)
		}
		density := b.Take(NESW).Or(b.WindDensity)
		if !b.Switch(IPMOn, true) || density.Value == 0 && density.Column == 0 && !noise.InSolarWind(b.Set) {
			return nil
		}
		b.wind = &windEffect{density: density, dispersion: b.Dispersion}
		return b.wind
	}}
}

type windEffect struct {
	density    param.Ref
	dispersion float64

	column          float64 // DM for a density of 1, at the last apply
	angle, sin, cos float64 // at the Sun, between the pulsar and the site
}

func (e *windEffect) apply(s *Signal) {
	distance := s.FromSun.Norm()
	e.sin, e.cos = max(s.FromSun.Cross(s.Direction).Norm()/distance, 1e-12), s.FromSun.Dot(s.Direction)/distance
	e.angle = math.Atan2(e.sin, e.cos)
	e.column = windDelay * e.dispersion * e.angle / (distance * e.sin)
	s.WindColumn = e.column
	if s.WindDM = e.density.Value * e.column; s.FreqSSB != 0 {
		s.Delays[IPM] = s.WindDM / (e.dispersion * s.FreqSSB * s.FreqSSB)
	}
}

func (e *windEffect) partials(s *Signal, g *gradient) {
	byDM := g.windDM
	if s.FreqSSB != 0 {
		byDM += g.delays[IPM] / (e.dispersion * s.FreqSSB * s.FreqSSB)
		g.freq -= 2 * g.delays[IPM] * s.Delays[IPM] / s.FreqSSB
	}
	g.Add(e.density, byDM*e.column)
	if e.angle > 1e-4 { // opposite the Sun the column is flat, and this would be 0/0
		byCos := byDM * s.WindDM * (e.cos/e.sin - 1/e.angle) / e.sin
		g.addByDirection(s, s.FromSun.Unit().Scale(byCos))
	}
}
