package model

import (
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// DMWaveX is the change in DM as sinusoids of any frequencies:
//
//	ΔDM = Σ DMWXSIN_k sin(2π DMWXFREQ_k t) + DMWXCOS_k cos(2π DMWXFREQ_k t)
//
// t is the days from DMWXEPOCH to the arrival at the site. Its delay is a late one: see late.go.
//
// Source: as PINT 1.1.8 defines it (DMWaveX).

var dmWaveKeys = declareWaves("DMWX", "DM", "pc/cm^3", dispersive)

func dmWaves() definition {
	return definition{group: param.GroupDispersion, decls: dmWaveKeys.decls(), inDM: true, build: buildDMWaves}
}

func buildDMWaves(b *builder) effect {
	waves := dmWaveKeys.read(b)
	if waves.Series == nil {
		return nil
	}
	return &dmWaveEffect{waves}
}

type dmWaveEffect struct{ waves sinusoids }

func (e *dmWaveEffect) apply(s *Signal) {
	dm := e.waves.At(units.Turn, s.daysAtSite(e.waves.epoch.MJD()))
	s.DM += dm
	s.late.dm += dm
}

func (e *dmWaveEffect) partials(_ *Signal, g *gradient) { e.waves.Partials(g.Row, g.dm+g.late.dm) }
