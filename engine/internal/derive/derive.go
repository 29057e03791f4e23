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
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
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

type list struct {
	*param.View
	all []Quantity
}

// add leaves out what is undefined, such as the field of a pulsar that spins up.
func (l *list) add(name, label, unit string, value float64) {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		l.all = append(l.all, Quantity{Name: name, Label: label, Unit: unit, Value: dd.New(value)})
	}
}

func (l *list) addRough(name, label, unit string, value float64) {
	n := len(l.all)
	if l.add(name, label, unit, value); len(l.all) > n {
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
		l.addRough("light_cylinder_field", "Field at the light cylinder", "G", field*math.Pow(units.Turn*radius/(units.SpeedOfLight*period), 3))
		l.addRough("power", "Spin-down power", "erg/s", -inertia*units.Turn*units.Turn*f0.Value*f1)
		if f2 := l.Member(model.F, 2).Value; f2 != 0 {
			l.add("braking_index", "Braking index", "", f0.Value*f2/(f1*f1))
		}
	}
	return period, rate
}

// Direction returns the unit vector at a longitude and latitude in radians.
func Direction(longitude, latitude float64) vec.Vec {
	return vec.Vec{X: math.Cos(latitude) * math.Cos(longitude), Y: math.Cos(latitude) * math.Sin(longitude), Z: math.Sin(latitude)}
}

// Galactic returns the Galactic longitude, from 0 to 360, and latitude of an ICRS direction,
// in degrees. The pole and the node are those of the Hipparcos catalogue.
func Galactic(v vec.Vec) (longitude, latitude float64) {
	const nodeLongitude = 32.93192
	pole := Direction(192.85948*units.Degree, 27.12825*units.Degree)
	node := vec.Vec{Z: 1}.Cross(pole).Unit()
	x, y := v.Dot(node), v.Dot(pole.Cross(node))
	return math.Mod(math.Atan2(y, x)/units.Degree+nodeLongitude+360, 360), math.Atan2(v.Dot(pole), math.Hypot(x, y)) / units.Degree
}

func (l *list) place(p convert.Place, period, rate float64) {
	longitude, latitude := Galactic(p.Position)
	l.addRough("galactic_longitude", "Galactic longitude", "deg", longitude)
	l.addRough("galactic_latitude", "Galactic latitude", "deg", latitude)
	motion := p.Motion.Norm()
	if motion > 0 {
		l.add("proper_motion", "Total proper motion", "mas/yr", motion)
	}
	// The inverse of a parallax of under 3σ is no distance.
	parallax := l.Take(model.PX).Value
	if parallax <= 0 || parallax < 3*l.Set.Get(model.PX).Sigma {
		return
	}
	l.add("distance", "Distance from the parallax", "kpc", 1/parallax)
	if motion > 0 {
		turning := motion * units.Milliarcsecond / units.Year
		speed := turning * units.Kiloparsec / parallax // over c
		l.add("transverse_velocity", "Transverse velocity", "km/s", speed*units.SpeedOfLight/1000)
		if rate != 0 {
			l.add("intrinsic_period_derivative", "Period derivative less the Shklovskii effect", "", rate-period*speed*turning)
		}
	}
}

func (l *list) orbit(o binary.Summary, pulsarMass float64) {
	const sun = "M☉"
	n := units.Turn * o.Frequency.Float64()
	if l.Set.Slot(binary.PB, 1) < 0 {
		l.all = append(l.all, Quantity{Name: "orbital_period", Label: "Orbital period", Unit: "d", Value: dd.New(1).Div(o.Frequency.MulFloat(units.Day))})
	}
	if o.Eps1 != 0 || o.Eps2 != 0 {
		l.add("eccentricity", "Orbital eccentricity", "", math.Hypot(o.Eps1, o.Eps2))
		l.add("periastron", "Longitude of periastron", "deg", math.Mod(math.Atan2(o.Eps1, o.Eps2)/units.Degree+360, 360))
	}
	function := n * n * math.Abs(o.X*o.X*o.X) / units.SolarMass
	if function == 0 {
		return
	}
	l.add("mass_function", "Mass function", sun, function)
	l.addRough("minimum_companion_mass", "Minimum companion mass (i = 90°)", sun, companionMass(function, pulsarMass))
	l.addRough("median_companion_mass", "Median companion mass (i = 60°)", sun, companionMass(function/math.Pow(0.75, 1.5), pulsarMass))
	if companion := o.Range / units.SolarMass; companion > 0 && o.Shape > 0 && o.Shape <= 1 {
		if l.Set.Slot(binary.M2, 1) < 0 {
			l.add("companion_mass", "Companion mass", sun, companion)
		}
		if l.Set.Slot(binary.KIN, 1) < 0 {
			l.add("inclination", "Inclination, or 180° less it", "deg", math.Asin(o.Shape)/units.Degree)
		}
		if mass := math.Sqrt(math.Pow(companion*o.Shape, 3)/function) - companion; mass > 0 {
			l.add("pulsar_mass", "Pulsar mass", sun, mass)
		}
	}
	if l.Set.Slot(binary.MTOT, 1) >= 0 && l.Set.Slot(binary.OMDOT, 1) < 0 || o.OmegaDot <= 0 {
		return
	}
	total := math.Pow(o.OmegaDot/n*(1-o.Ecc*o.Ecc)/3, 1.5) / n // seconds
	l.add("total_mass", "Total mass, if OMDOT is all relativistic", sun, total/units.SolarMass)
	if o.Gamma > 0 && o.Ecc > 0 {
		product := o.Gamma / o.Ecc * math.Cbrt(n) * math.Pow(total, 4.0/3) // m₂ (M + m₂)
		companion := (math.Sqrt(total*total+4*product) - total) / 2
		l.add("companion_mass_gr", "Companion mass from OMDOT and GAMMA", sun, companion/units.SolarMass)
		l.add("pulsar_mass_gr", "Pulsar mass from OMDOT and GAMMA", sun, (total-companion)/units.SolarMass)
		e2 := o.Ecc * o.Ecc
		enhancement := (1 + 73.0/24*e2 + 37.0/96*e2*e2) / math.Pow(1-e2, 3.5) // of the decay, by the eccentricity
		l.add("orbital_decay_gr", "PBDOT that general relativity gives for those masses", "",
			-192*math.Pi/5*math.Pow(n, 5.0/3)*enhancement*(total-companion)*companion/math.Cbrt(total))
	}
}

// companionMass solves m³ = function (pulsar + m)², by an iteration that always contracts.
func companionMass(function, pulsar float64) (mass float64) {
	for range 100 {
		mass = math.Cbrt(function * (pulsar + mass) * (pulsar + mass))
	}
	return mass
}
