package model

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/model/fourier"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// Waves whiten timing noise with harmonically related sinusoids, fitted together with the rest of the
// model. With each line "WAVEk a b", and t the days since WAVEEPOCH:
//
//	offset = Σ a sin(k WAVE_OM t) + b cos(k WAVE_OM t)
//
// Source: Hobbs, Edwards & Manchester (2006), equation 10.

// The parameters of the waves.
var (
	WaveOmega = &param.Decl{
		Name: "WAVE_OM", Unit: "rad/d", Dimension: perTime,
		StepLimit: func(omega float64) float64 { return math.Abs(omega) / 20 },
		About: "Fundamental of the waves; if 0 or absent, it follows from the span. " +
			"Its fit flag frees every WAVEk that has none of its own; if all have one, it frees WAVE_OM",
	}
	WAVE = &param.Decl{
		Name: "WAVE", Numbering: param.Indexed, First: 1, Last: 10000, Form: param.Pair,
		FreedBy: WaveOmega, Unit: "s", Dimension: inSeconds,
		About: "Amplitudes of the k-th sine and cosine",
	}
	WAVEEPOCH = &param.Decl{
		Name: "WAVEEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of the waves (default PEPOCH)",
	}
)

func waves() definition {
	decls := []*param.Decl{WaveOmega, WAVE, WAVEEPOCH}
	return definition{group: param.GroupTimingNoise, decls: decls, build: buildWaves}
}

func buildWaves(b *builder) effect {
	e := &waveEffect{epoch: b.Take(WAVEEPOCH, PEPOCH)}
	for _, k := range b.Indices(WAVE) {
		slot := b.Set.Slot(WAVE, k)
		e.harmonics = append(e.harmonics, fourier.Term{Order: float64(k), Sine: b.At(slot), Cosine: b.At(slot + 1)})
	}
	if e.harmonics == nil {
		return nil
	}
	e.omega = b.Take(WaveOmega)
	return e
}

type waveEffect struct {
	omega, epoch param.Ref
	harmonics    fourier.Series
	days         float64 // since the epoch, at the last apply
}

func (e *waveEffect) apply(s *Signal) {
	e.days = s.daysSince(e.epoch.MJD(), s.atBinary)
	s.offset = e.harmonics.AddTo(s.offset, e.omega.Value, e.days)
}

func (e *waveEffect) partials(_ *Signal, g *gradient) {
	e.harmonics.Partials(g.Row, 1)
	byAngle := e.harmonics.Slope()
	g.Add(e.omega, byAngle*e.days)
	g.time += byAngle * e.omega.Value / units.Day
}

// withFundamental gives waves that lack a fundamental one whose period is a little longer
// than the span of the TOAs, in days (Hobbs, Edwards & Manchester 2006, equation 9).
func withFundamental(set *param.Set, span float64) (*param.Set, error) {
	count := len(set.Slots(WAVE)) / 2
	omega := set.Get(WaveOmega)
	hasFundamental := omega != nil && omega.Value.Float64() != 0
	if count == 0 || span == 0 || hasFundamental {
		return set, nil
	}
	return set.Stating(WaveOmega, dd.New(units.Turn/(span*(1+4/float64(count)))).Text(15))
}
