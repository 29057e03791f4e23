// Package derive finds what follows from a timing model: the pulsar's age, field and
// place, and the masses of a binary. The mass function is equation 15 of Hobbs, Edwards &
// Manchester (2006), and the relativistic masses invert DDGR's formulae in package binary.
package derive

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/internal/base/numeric"
)

// Quantity is one derived value.
type Quantity struct {
	Name, Label, Unit string
	Value             dd.Float
	Sigma             float64
	// Rough marks a value that rests on a convention, so that its uncertainty means little.
	Rough bool
}

// Options are what the model does not say.
type Options struct {
	PulsarMass float64 // solar masses, for the limits on the companion's
	// Names and Root are a fit's covariance. Without them, the par file's uncertainties count as independent.
	Names []string
	Root  [][]float64
}

// All returns every quantity that the model determines.
func All(m *convert.Model, options Options) []Quantity {
	values := m.Values()
	nominal := evaluate(m, values, options)
	const share = 1e-3 // of an uncertainty
	for _, direction := range directions(m, options) {
		moved := slices.Clone(values)
		for slot, step := range direction {
			moved[slot] = moved[slot].AddFloat(share * step)
		}
		for _, q := range evaluate(m, moved, options) {
			if i := slices.IndexFunc(nominal, func(n Quantity) bool { return n.Name == q.Name }); i >= 0 {
				nominal[i].Sigma = math.Hypot(nominal[i].Sigma, q.Value.Sub(nominal[i].Value).Float64()/share)
			}
		}
	}
	return nominal
}

// directions returns independent 1σ changes of the parameters, by slot.
func directions(m *convert.Model, options Options) (all []map[int]float64) {
	for row, name := range options.Names {
		slot, err := m.Named(name)
		for k, step := range options.Root[row] {
			if k == len(all) {
				all = append(all, map[int]float64{})
			}
			if err == nil {
				all[k][slot] = step
			}
		}
	}
	for slot, p := range m.Params {
		if p.Sigma > 0 && !p.Decl.Sparse && !slices.Contains(options.Names, p.Name) {
			all = append(all, map[int]float64{slot: p.Sigma})
		}
	}
	return all
}

// list gathers the quantities at one set of values.
type list struct {
	*param.View
	all []Quantity
}

// add leaves out what is undefined, such as the field of a pulsar that spins up.
func (l *list) add(name, label, unit string, value float64) {
	if numeric.Finite(value) {
		l.all = append(l.all, Quantity{Name: name, Label: label, Unit: unit, Value: dd.New(value)})
	}
}

func (l *list) addRough(name, label, unit string, value float64) {
	n := len(l.all)
	l.add(name, label, unit, value)
	if len(l.all) > n {
		l.all[n].Rough = true
	}
}

func evaluate(m *convert.Model, values []dd.Float, options Options) []Quantity {
	l := &list{View: m.View(values, nil)}
	period, rate := l.spin()
	if place, ok := convert.PlaceOf(l.View, m.Settings.Obliquity); ok {
		l.place(place, period, rate)
	}
	if orbits := convert.Orbits(l.View); len(orbits) > 0 {
		l.orbit(orbits[0], options.PulsarMass)
	}
	return l.all
}

// FieldScale gives the field at the magnetic equator in gauss as FieldScale √(PṖ), for a star of
// radius 10 km and moment of inertia 10⁴⁵ g cm² that spins down as an orthogonal dipole in a vacuum.
const FieldScale = 3.2e19

func (l *list) spin() (period, rate float64) {
	const inertia, radius = 1e45, 1e4 // g cm², m
	f0, f1 := l.Member(model.F, 0), l.Member(model.F, 1).Value
	period, rate = 1/f0.Value, -f1/(f0.Value*f0.Value)
	l.all = append(l.all, Quantity{Name: "period", Label: "Spin period", Unit: "s", Value: dd.New(1).Div(f0.Exact())})
	if f1 != 0 {
		l.add("period_derivative", "Period derivative", "", rate)
	}
	if rate > 0 {
		field := FieldScale * math.Sqrt(period*rate)
		l.addRough("age", "Characteristic age", "yr", period/(2*rate)/units.Year)
		l.addRough("field", "Surface magnetic field", "G", field)
		falloff := math.Pow(units.Turn*radius/(units.SpeedOfLight*period), 3)
		l.addRough("light_cylinder_field", "Field at the light cylinder", "G", field*falloff)
		l.addRough("power", "Spin-down power", "erg/s", -inertia*units.Turn*units.Turn*f0.Value*f1)
		if f2 := l.Member(model.F, 2).Value; f2 != 0 {
			l.add("braking_index", "Braking index", "", f0.Value*f2/(f1*f1))
		}
	}
	return period, rate
}
