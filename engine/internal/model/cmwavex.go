package model

import (
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// CMWaveX is the change in the chromatic measure as sinusoids of any frequencies:
//
//	ΔCM = Σ CMWXSIN_k sin(2π CMWXFREQ_k t) + CMWXCOS_k cos(2π CMWXFREQ_k t)
//
// t is the days from CMWXEPOCH to the arrival at the site.
//
// Source: as PINT 1.1.8 defines it (CMWaveX).

var cmWaveKeys = declareWaves("CMWX", "CM", "", chromatic)

func cmWaves() definition {
	return definition{group: param.GroupDispersion, decls: cmWaveKeys.decls(), atSite: true, build: buildCMWaves}
}

func buildCMWaves(b *builder) effect {
	if !b.varyCM(cmWaveKeys.frequency) {
		return nil
	}
	return &cmWaveEffect{cmWaveKeys.read(b)}
}

type cmWaveEffect struct{ waves sinusoids }

func (e *cmWaveEffect) apply(s *Signal) {
	s.CM += e.waves.At(units.Turn, s.daysAtSite(e.waves.epoch.MJD()))
}

func (e *cmWaveEffect) partials(_ *Signal, g *gradient) { e.waves.Partials(g.Row, g.cm) }
