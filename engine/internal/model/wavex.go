package model

import (
	"tactus/engine/internal/model/fourier"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// WaveX is timing noise as sinusoids of any frequencies:
//
//	delay = Σ WXSIN_k sin(2π WXFREQ_k t) + WXCOS_k cos(2π WXFREQ_k t)
//
// t is the days from WXEPOCH to the emission. Being a delay, it has the opposite sign to WAVEk.
//
// Source: as PINT 1.1.8 defines it (WaveX), after Lentati et al. (2013, Phys. Rev. D 87, 104021).

// waveKeys are the parameters of one of PINT's sums of sinusoids.
type waveKeys struct{ epoch, frequency, sine, cosine *param.Decl }

var delayWaveKeys = declareWaves("WX", "the delay", "s", inSeconds)

func declareWaves(stem, quantity, unit string, dimension param.Dimension) waveKeys {
	amplitude := func(name, about string) *param.Decl {
		return &param.Decl{
			Name: stem + name, Numbering: param.Indexed, Unit: unit, Dimension: dimension,
			About: about,
		}
	}
	return waveKeys{
		epoch: &param.Decl{
			Name: stem + "EPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
			About: "Epoch of the sinusoids in " + quantity + " (default PEPOCH)",
		},
		frequency: &param.Decl{
			Name: stem + "FREQ_", Numbering: param.Indexed, Fixed: true, Unit: "1/d", Dimension: perTime,
			ExampleValue: "0.001",
			About:        "Frequency of a sinusoid in " + quantity,
		},
		sine:   amplitude("SIN_", "Amplitude of its sine"),
		cosine: amplitude("COS_", "Amplitude of its cosine"),
	}
}

func (keys waveKeys) decls() []*param.Decl {
	return []*param.Decl{keys.epoch, keys.frequency, keys.sine, keys.cosine}
}

// sinusoids is a sum whose terms have their frequencies, in turns a day, as their orders.
type sinusoids struct {
	fourier.Series
	epoch param.Ref
}

// read returns sinusoids with no Series if the model has none.
func (keys waveKeys) read(b *builder) (w sinusoids) {
	for _, k := range b.Indices(keys.frequency) {
		frequency := b.Member(keys.frequency, k)
		term := fourier.Term{Order: frequency.Value, Sine: b.Member(keys.sine, k), Cosine: b.Member(keys.cosine, k)}
		w.Series = append(w.Series, term)
	}
	if w.Series != nil {
		w.epoch = b.Take(keys.epoch, PEPOCH)
	}
	return w
}

func delayWaves() definition {
	return definition{group: param.GroupTimingNoise, decls: delayWaveKeys.decls(), build: buildDelayWaves}
}

func buildDelayWaves(b *builder) effect {
	waves := delayWaveKeys.read(b)
	if waves.Series == nil {
		return nil
	}
	return &delayWaveEffect{waves}
}

type delayWaveEffect struct{ waves sinusoids }

func (e *delayWaveEffect) apply(s *Signal) {
	s.lead -= e.waves.At(units.Turn, s.daysSince(e.waves.epoch.MJD(), s.lead))
}

func (e *delayWaveEffect) partials(_ *Signal, g *gradient) {
	byDelay := -g.time
	e.waves.Partials(g.Row, byDelay)
	g.time += byDelay * e.waves.Slope() * units.Turn / units.Day
}
