package timing

import (
	"context"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/geometry"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
)

// Pulsar is a timing model together with its TOAs and their geometry.
type Pulsar struct {
	data     *Data
	model    *Model
	toas     *tim.File
	options  Options
	used     []int
	geometry *located
	dataset  *model.Dataset
	warnings diag.Warnings
}

// Options are choices that a par file does not hold.
type Options struct {
	Off      model.Off
	Progress func(stage string, done, total int) // may be nil
}

// Data returns the tables that p was loaded with.
func (p *Pulsar) Data() *Data { return p.data }

// Model returns the model, with what follows from the TOAs filled in.
func (p *Pulsar) Model() *Model { return p.model }

// TOAs returns the tim file.
func (p *Pulsar) TOAs() *tim.File { return p.toas }

// Options returns the choices that p was loaded with.
func (p *Pulsar) Options() Options { return p.options }

// Used returns the indices in the tim file of the TOAs in use, in order.
func (p *Pulsar) Used() []int { return p.used }

// Dataset returns the TOAs in use, bound to the model.
func (p *Pulsar) Dataset() *model.Dataset { return p.dataset }

// Geometry returns the clocks and positions. It may cover more TOAs than are in use.
func (p *Pulsar) Geometry() *geometry.Result { return p.geometry.Result }

// Ephemeris returns the name of the ephemeris in use, which may stand in for the model's.
func (p *Pulsar) Ephemeris() string { return p.geometry.ephemeris }

// Warnings lists the doubts about the model, the TOAs and the tables.
func (p *Pulsar) Warnings() diag.Warnings { return p.warnings }

// Weights returns the weight of each TOA in use, or nil if the fit is unweighted.
func (p *Pulsar) Weights() []float64 {
	if !p.dataset.Weighted {
		return nil
	}
	weights := make([]float64, len(p.used))
	for i := range weights {
		weights[i] = 1 / (p.dataset.TOAs[i].Err * p.dataset.TOAs[i].Err)
	}
	return weights
}

// Mean returns the mean of some values, with equal weights if those are nil.
// It sums in double-double, since residuals may lie half a turn from zero.
func Mean(values, weights []float64) float64 {
	var sum, total dd.Float
	for i, value := range values {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		sum = sum.AddFloat(weight * value)
		total = total.AddFloat(weight)
	}
	return sum.Div(total).Float64()
}

// Bare returns a model with no TOAs, from which Beside gives it at any.
func Bare(data *Data, m *Model) *Pulsar {
	return &Pulsar{data: data, model: m, dataset: &model.Dataset{}}
}

// Beside returns p's model, as it stands, on other TOAs.
func (p *Pulsar) Beside(ctx context.Context, toas *tim.File, used []int) (*Pulsar, error) {
	other := &Pulsar{data: p.data, model: p.model, toas: toas, options: Options{Off: p.options.Off}, used: used}
	if toas == p.toas {
		other.geometry = p.geometry
	}
	return other, other.bind(ctx, modelAsItIs)
}

// Variant returns another model, as it stands and with every delay, on a tim file that has the same TOAs in use.
func (p *Pulsar) Variant(ctx context.Context, m *Model, toas *tim.File) (*Pulsar, error) {
	other := &Pulsar{data: p.data, model: m, toas: toas, used: p.used, geometry: p.geometry}
	return other, other.bind(ctx, modelAsItIs)
}

// WithValues returns p with a model that differs only in values that can be fitted, and in
// lines added at its end that select no TOA.
func (p *Pulsar) WithValues(m *Model) *Pulsar {
	dataset := *p.dataset
	dataset.Set = m.set.Set
	added := len(m.set.Params) - len(dataset.Selected)
	dataset.Selected = append(slices.Clone(dataset.Selected), make([]int, added)...)

	next := *p
	next.model = m
	next.dataset = &dataset
	return &next
}

// WithDelaysOff returns p with these delays left out, and no others.
func (p *Pulsar) WithDelaysOff(off model.Off) *Pulsar {
	dataset := *p.dataset
	dataset.Off = off

	next := *p
	next.options.Off = off
	next.dataset = &dataset
	return &next
}

// WithNoneUsed returns p with no TOA in use.
func (p *Pulsar) WithNoneUsed() *Pulsar {
	next := *p
	next.used = nil
	next.dataset = &model.Dataset{Set: p.dataset.Set, Settings: p.dataset.Settings}
	return &next
}
