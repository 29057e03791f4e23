package convert

import (
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// orbit is one companion's orbit at trial values.
type orbit struct {
	binary.Summary
	view        *param.View
	model       string
	companion   int
	circular    bool       // it has ELL1's parameters
	frequencies []dd.Float // the orbital frequency and its derivatives
}

func (m *Model) orbitModel() string { return m.view().Word(binary.Model, "") }

func (m *Model) orbits(v *param.View) (orbits []orbit) {
	companions := v.Indices(binary.A1)
	for i, summary := range Orbits(v) {
		o := orbit{Summary: summary, view: v, model: summary.Model, companion: companions[i]}
		o.frequencies = make([]dd.Float, 2)
		node := m.Slot(binary.TASC, o.companion)
		o.circular = node >= 0 && m.Modelled[node]
		if series := exact(v.Series(binary.FB)); i == 0 && len(series) > 1 {
			o.frequencies = series
		}
		o.frequencies[0] = o.Frequency
		o.frequencies[1] = o.frequencies[1].Sub(o.Frequency.Mul(o.Frequency).MulFloat(o.PBDot))
		orbits = append(orbits, o)
	}
	return orbits
}

func (o orbit) isBT() bool { return strings.HasPrefix(o.model, "BT") }

func (o orbit) motion() float64 { return units.Turn * o.Frequency.Float64() }

func (o orbit) has(d *param.Decl) bool { return o.view.Set.Slot(d, o.companion) >= 0 }

// written returns a parameter's trial value in the par file's unit, and nominal the file's own.
func (o orbit) written(d *param.Decl) float64 { return o.view.Member(d, o.companion).Value }

func (o orbit) nominal(d *param.Decl) float64 {
	if !o.has(d) {
		return 0
	}
	return o.view.Set.Params[o.view.Set.Slot(d, o.companion)].Value.Float64()
}

// turnsAt counts the orbits in some seconds from the epoch.
func (o orbit) turnsAt(t dd.Float) dd.Float {
	return shifted(append([]dd.Float{{}}, o.frequencies...), t)[0]
}

// apparentRates returns how fast proper motion changes A1 and the longitude of periastron,
// where the model has Kopeikin's terms.
func (o orbit) apparentRates() (x, omega float64) {
	sin, cos := math.Sincos(o.Inclination)
	if sin == 0 {
		return 0, 0
	}
	if o.model != "DDK" { // T2's inclination is 180° less DDK's
		cos = -cos
	}
	return o.X * o.SwingSquare * cos / sin, o.SwingAlong / sin
}

func (o orbit) result(d *param.Decl, value float64, from ...*param.Decl) result {
	return valueOf(d, o.companion, value, from...)
}

func (o orbit) epochResult(d *param.Decl, seconds dd.Float, from ...*param.Decl) result {
	return result{decl: d, index: o.companion, value: dd.Float(o.Epoch).Add(seconds.DivFloat(units.Day)), from: from}
}

// periodResults writes the orbital frequency and its derivatives in the way that the model has them.
func (o orbit) periodResults(frequencies []dd.Float) (results []result) {
	if o.has(binary.PB) {
		period := dd.New(1).Div(frequencies[0].MulFloat(units.Day))
		results = append(results, result{decl: binary.PB, index: o.companion, value: period})
	}
	for k, ref := range o.view.Series(binary.FB) {
		if o.companion == 1 && (ref.Given || k > 0) {
			results = append(results, result{decl: binary.FB, index: k, value: frequencies[k]})
		}
	}
	return results
}
