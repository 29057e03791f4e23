package binary

import (
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/model/fourier"
	"tactus/engine/internal/param"
)

// Orbital waves are the wandering of the first companion's orbital phase, as in the redbacks and black
// widows. For k from 0, and with t the time since ORBWAVE_EPOCH:
//
//	Δorbits = Σ ORBWAVECk cos((k+1) ORBWAVE_OM t) + ORBWAVESk sin((k+1) ORBWAVE_OM t)
//
// Their rate adds to the orbital frequency. They take the place of PBDOT.
//
// Source: as PINT 1.1.8 defines them (OrbitWaves).

// The parameters of the orbital waves.
var (
	WaveOmega = &param.Decl{
		Name: "ORBWAVE_OM", Fixed: true, Valid: param.Positive, Unit: "rad/s", ExampleValue: "1e-8",
		Dimension: param.Dimension{Time: -1},
		About:     "Fundamental of the waves in the orbital phase",
	}
	WaveEpoch = &param.Decl{
		Name: "ORBWAVE_EPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Their epoch",
	}
	WaveCosine = &param.Decl{
		Name: "ORBWAVEC", Numbering: param.Indexed, Unit: "orbits",
		About: "Amplitude of the cosine of harmonic k+1",
	}
	WaveSine = &param.Decl{Name: "ORBWAVES", Numbering: param.Indexed, Unit: "orbits", About: "And of its sine"}
)

type waves struct {
	series fourier.Series
	omega  float64 // rad/s
	epoch  dd.MJD
}

// waveIndices returns the k of each of the companion's waves.
func (r *reader) waveIndices() []int {
	if r.companion > 1 {
		return nil
	}
	indices := append(r.view.Indices(WaveCosine), r.view.Indices(WaveSine)...)
	slices.Sort(indices)
	return slices.Compact(indices)
}

func (r *reader) readWaves() (w waves, err error) {
	for _, k := range r.waveIndices() {
		sine, cosine := r.view.Member(WaveSine, k), r.view.Member(WaveCosine, k)
		w.series = append(w.series, fourier.Term{Order: float64(k + 1), Sine: sine, Cosine: cosine})
	}
	if w.series == nil {
		return w, nil
	}
	omega, epoch := r.view.Take(WaveOmega), r.view.Take(WaveEpoch)
	if !omega.Given || !epoch.Given {
		err := r.line.Errorf("the orbit's waves need %s and %s", WaveOmega.Name, WaveEpoch.Name)
		return w, param.Missing(err, WaveOmega.Name, WaveEpoch.Name)
	}
	w.omega, w.epoch = omega.Value, epoch.MJD()
	return w, nil
}

// at returns what the waves add to the count of orbits, and to the orbital frequency.
func (w *waves) at(arrival dd.MJD) (orbits, frequency float64) {
	if w.series == nil {
		return 0, 0
	}
	orbits = w.series.At(w.omega, arrival.Since(w.epoch).Float64())
	return orbits, w.omega * w.series.Slope()
}

// partials passes on derivatives with respect to what at last returned.
func (w *waves) partials(row param.Row, byOrbits, byFrequency float64) {
	w.series.Partials(row, byOrbits)
	w.series.SlopePartials(row, byFrequency*w.omega)
}
