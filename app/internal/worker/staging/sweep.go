package staging

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/sweep"
	"tactus/engine"
)

func buildSweep(in Input) (scene.Scene, error) {
	const mostRows = 24
	student, studentErr := in.Student()
	truth, truthErr := in.Truth()
	if err := cmp.Or(studentErr, truthErr); err != nil {
		return nil, err
	}
	means, err := meanByFrequency(student)
	if err != nil {
		return nil, err
	}
	freqs := slices.Sorted(maps.Keys(means))
	if len(freqs) < 2 || len(freqs) > mostRows || freqs[0] <= 0 {
		return nil, errors.New("it needs TOAs at 2 to 24 radio frequencies")
	}
	low, high := freqs[0], freqs[len(freqs)-1]
	s := &sweep.Scene{
		Period: 1 / truth.Pulsar().Model().F0(),
		True:   in.Cue.Setting("true.DM", valueOf(truth.Pulsar().Model(), "DM")),
		Model:  in.Cue.Setting("DM", valueOf(student.Pulsar().Model(), "DM")),
	}
	s.Delay, err = delayOfUnitDM(in, truth.Pulsar(), low, high)
	if err != nil {
		return nil, err
	}
	for _, mhz := range slices.Backward(freqs) {
		// A residual is from the nearest pulse, which need not be the one that the row should follow.
		lag := means[mhz] - means[high]
		expected := (s.True.Value - s.Model.Value) * (s.Delay.At(mhz) - s.Delay.At(high))
		lag += s.Period * math.Round((expected-lag)/s.Period)
		s.Rows = append(s.Rows, sweep.Row{MHz: float32(mhz), Lag: float32(lag)})
	}
	return s, nil
}

// meanByFrequency averages the residuals at each. It does so round the turn, as some may be from the next pulse.
func meanByFrequency(r *engine.Residuals) (map[float64]float64, error) {
	freqs, freqErr := r.Column("freq")
	residuals, err := r.Column("residual")
	if err := cmp.Or(freqErr, err); err != nil {
		return nil, err
	}
	period := 1 / r.Pulsar().Model().F0()
	means, counts := map[float64]float64{}, map[float64]float64{}
	for i, mhz := range freqs {
		counts[mhz]++
		means[mhz] += math.Remainder(residuals[i]-means[mhz], period) / counts[mhz]
	}
	return means, nil
}

// delayOfUnitDM is how much later a DM greater by 1 makes a pulse, across a band.
func delayOfUnitDM(in Input, p *engine.Pulsar, low, high float64) (scene.Table, error) {
	const steps = 90
	model, err := p.Model().SetFloat("DM", 1)
	if err != nil {
		return scene.Table{}, err
	}
	empty, err := model.SetFloat("DM", 0)
	if err != nil {
		return scene.Table{}, err
	}
	date := []float64{valueOf(model, "PEPOCH")}
	freqs := append(evenly(low, high, steps), 0)
	with, withErr := outlooks(in.Context, p.Data(), model, geocentre, date, freqs...)
	without, withoutErr := outlooks(in.Context, p.Data(), empty, geocentre, date, freqs...)
	if err := cmp.Or(withErr, withoutErr); err != nil {
		return scene.Table{}, err
	}
	lost := func(i int) float64 { return turnsLost(with[0][i], without[0][i]) }
	delays := make([]float64, steps+1)
	for i := range delays {
		delays[i] = (lost(i) - lost(steps+1)) / model.F0() // the last frequency is infinite, and has no delay
	}
	return scene.Tabulate(low, high, delays), nil
}
