package likelihood

import (
	"context"
	"errors"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
	"tactus/internal/base/numeric"
)

// observer evaluates the timing model, with each TOA's pulse number held.
type observer struct {
	data   *model.Dataset
	pulses []dd.Float
}

func newObserver(ctx context.Context, data *model.Dataset) (observer, error) {
	phases, err := data.Phases(ctx, data.Set.Values())
	if err != nil {
		return observer{}, err
	}
	return observer{data, data.Pulses(phases, data.Anchor(phases))}, nil
}

// observation is one measurement: a TOA, or the DM that was measured with it.
type observation struct {
	index    int // among the measurements, where the DMs follow all the TOAs
	residual float64
	partials []float64 // of the residual, by the slots asked for
	ray      noise.Ray
}

var errNoResidual = errors.New("the model gives a TOA no finite residual")

// each visits every measurement.
func (o observer) each(values []dd.Float, slots []int, visit func(observation)) error {
	places := make([]int, len(values))
	for k, slot := range slots {
		places[slot] = k + 1
	}
	e, err := o.data.Evaluator(values, places)
	if err != nil {
		return err
	}
	row := make(param.Row, len(slots)+1)
	nextDM := len(o.data.TOAs)
	for i := range o.data.TOAs {
		toa := &o.data.TOAs[i]
		signal := e.Evaluate(toa)
		residual := signal.Phase.Sub(o.pulses[i]).Float64() / e.Spin
		if !numeric.Finite(residual) {
			return errNoResidual
		}
		if len(slots) > 0 {
			clear(row)
			e.Partials(row)
		}
		visit(observation{i, residual, row[1:], signal.Ray()})
		if toa.DMErr > 0 {
			clear(row)
			visit(observation{nextDM, e.DMResidual(row), row[1:], signal.Ray()})
			nextDM++
		}
	}
	return nil
}

// Observe sets residuals to those of the full timing model at other values, which are given by slot.
// partials is nil, or takes the derivatives of the residuals by each of Options.Sampled.
func (l *Likelihood) Observe(values []dd.Float, residuals []float64, partials [][]float64) error {
	return l.observer.each(values, l.sampled[:len(partials)], func(o observation) {
		residuals[o.index] = o.residual
		for k, column := range partials {
			column[o.index] = o.partials[k]
		}
	})
}
