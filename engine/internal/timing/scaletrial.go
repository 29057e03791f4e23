package timing

import (
	"context"
	"math"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/internal/base/format"
)

// The trial of a time scale takes a few TOAs from all over the file. Fewer than the least could agree by chance.
const (
	trialTOAs, leastTrialTOAs = 64, 8
	decisiveRatio             = 5 // of the two scatters
)

// tryOtherScale lets the TOAs say whether a par file that states no time scale is in TDB, and not in TCB as it
// is taken to be. That settles what its lines only suggest, and finds such a file that bears no mark at all.
// A trial that cannot be made leaves the warnings as they are.
func (p *Pulsar) tryOtherScale(ctx context.Context) {
	if model.StatesScale(p.model.set.Set) || len(p.used) < leastTrialTOAs {
		return
	}
	trial := *p
	trial.used = make([]int, min(len(p.used), trialTOAs))
	for i := range trial.used {
		trial.used[i] = p.used[i*(len(p.used)-1)/(len(trial.used)-1)]
	}
	trial.options.Progress = nil
	inTCB, noise, err := trial.scatter(ctx)
	if err != nil {
		return
	}
	marked := slices.IndexFunc(p.warnings, func(w diag.Warning) bool {
		return w.Code == diag.LooksTempo1 || w.Code == diag.LooksTDB
	})
	if marked < 0 && inTCB < decisiveRatio*noise {
		return
	}
	trial.model, err = NewModel(p.model.set.WithLines("UNITS TDB"))
	if err != nil {
		return
	}
	inTDB, _, err := trial.scatter(ctx)
	switch {
	case err != nil:
	case inTCB > decisiveRatio*inTDB:
		if marked < 0 {
			marked = len(p.warnings)
			unmarked := p.model.set.Pos().Warn(diag.LooksTDB, "there is no UNITS line, so the file counts as TCB")
			p.warnings = append(p.warnings, unmarked.As(diag.Serious))
		}
		p.warnings[marked].Message += "; the residuals scatter by " + format.Duration(inTCB) + " in TCB, and by " +
			format.Duration(inTDB) + " in TDB"
	case marked >= 0 && (inTDB > decisiveRatio*inTCB || inTCB < min(inTDB, decisiveRatio*noise)):
		p.warnings = slices.Delete(p.warnings, marked, marked+1) // the marks misled
	}
}

// scatter binds p's model to the TOAs that it uses, and returns their rms residual and rms uncertainty in seconds.
// It takes the nearest pulses, and the mean on the circle, so that a wrap does not count.
func (p *Pulsar) scatter(ctx context.Context) (residual, uncertainty float64, err error) {
	err = p.bind(ctx, modelAsItIs)
	if err != nil {
		return 0, 0, err
	}
	phases, err := p.dataset.Phases(ctx, p.model.set.Values())
	if err != nil {
		return 0, 0, err
	}
	turns := make([]float64, len(phases))
	var sines, cosines float64
	for i, phase := range phases {
		turns[i] = phase.Sub(phase.Round()).Float64()
		sin, cos := math.Sincos(2 * math.Pi * turns[i])
		sines += sin
		cosines += cos
	}
	centre := math.Atan2(sines, cosines) / (2 * math.Pi)
	for i := range turns {
		residual = math.Hypot(residual, math.Remainder(turns[i]-centre, 1))
		uncertainty = math.Hypot(uncertainty, p.dataset.TOAs[i].Err)
	}
	root := math.Sqrt(float64(len(turns)))
	return residual / root / p.model.F0(), uncertainty / root, nil
}
