package convert

import (
	"errors"
	"math"
	"slices"

	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// frame is the parameters of a position and a proper motion.
type frame struct {
	longitude, latitude, east, north *param.Decl
	longitudeUnit, latitudeUnit      float64 // radians
	tilted                           bool    // by the obliquity
}

func frameNamed(ecliptic bool) frame {
	if ecliptic {
		return frame{model.ELONG, model.ELAT, model.PMELONG, model.PMELAT, units.Degree, units.Degree, true}
	}
	return frame{model.RAJ, model.DECJ, model.PMRA, model.PMDEC, 15 * units.Arcsecond, units.Arcsecond, false}
}

func frameOf(set *param.Set) frame { return frameNamed(model.Ecliptic(set)) }

func (f frame) equatorial(v vec.Vec, obliquity float64) vec.Vec {
	if f.tilted {
		return v.AboutX(obliquity)
	}
	return v
}

// Place is a pulsar on the sky, in equatorial vectors.
type Place struct {
	Position, North vec.Vec // unit vectors; north is that of the par file's frame
	Motion          vec.Vec // mas/yr
}

// PlaceOf returns the place at a view's values, and whether the model has one.
func PlaceOf(v *param.View, obliquity float64) (Place, bool) {
	f := frameOf(v.Set)
	sin, cos := math.Sincos(v.Take(f.longitude).Value * f.longitudeUnit)
	sinLatitude, cosLatitude := math.Sincos(v.Take(f.latitude).Value * f.latitudeUnit)
	position := f.equatorial(vec.Vec{X: cosLatitude * cos, Y: cosLatitude * sin, Z: sinLatitude}, obliquity)
	east := f.equatorial(vec.Vec{X: -sin, Y: cos}, obliquity)
	north := position.Cross(east)
	motion := east.Scale(v.Take(f.east).Value).AddScaled(v.Take(f.north).Value, north)
	return Place{position, north, motion}, v.Take(f.longitude).Given
}

// putPlace writes the place that move gives, in the given frame. KOM turns with the north.
func (e *edit) putPlace(to frame, move func(*param.View, Place) Place) {
	from, obliquity := frameOf(e.Set), e.Settings.Obliquity
	nominal := math.NaN()
	e.put(e.propagate(func(v *param.View) []result {
		p, _ := PlaceOf(v, obliquity)
		p = move(v, p)
		local := to.equatorial(p.Position, -obliquity)
		longitude := wrapped(math.Atan2(local.Y, local.X), units.Turn)
		latitude := math.Atan2(local.Z, math.Hypot(local.X, local.Y))
		if math.IsNaN(nominal) {
			nominal = longitude
		}
		east := to.equatorial(vec.Vec{X: -math.Sin(longitude), Y: math.Cos(longitude)}, obliquity)
		north := p.Position.Cross(east)
		results := []result{
			valueOf(to.longitude, 0, near(longitude, nominal, units.Turn)/to.longitudeUnit, from.longitude, from.latitude),
			valueOf(to.latitude, 0, latitude/to.latitudeUnit, from.latitude, from.longitude),
		}
		if e.has(from.east) || e.has(from.north) {
			results = append(results,
				valueOf(to.east, 0, p.Motion.Dot(east), from.east, from.north),
				valueOf(to.north, 0, p.Motion.Dot(north), from.north, from.east))
		}
		// T2 counts KOM from north through east, and DDK the other way round.
		turn := math.Atan2(p.North.Dot(east), p.North.Dot(north)) / units.Degree
		if e.orbitModel() == "DDK" {
			turn = -turn
		}
		for _, companion := range v.Indices(binary.KOM) {
			results = append(results, valueOf(binary.KOM, companion, v.Member(binary.KOM, companion).Value+turn))
		}
		return results
	})...)
}

// Frame converts the position and the proper motion to ecliptic or equatorial coordinates.
func (m *Model) Frame(ecliptic bool) error {
	if _, ok := PlaceOf(m.view(), 0); !ok {
		return errors.New("the model has no position to convert")
	}
	if model.Ecliptic(m.Set) == ecliptic {
		return nil
	}
	// Lines in the new frame had no effect until now, and would clash.
	to, e := frameNamed(ecliptic), m.edit()
	for slot, p := range m.Params {
		if slices.Contains([]*param.Decl{to.longitude, to.latitude, to.east, to.north}, p.Decl) {
			e.drop(slot)
		}
	}
	if err := e.apply(); err != nil {
		return err
	}
	e = m.edit()
	e.putPlace(to, func(_ *param.View, p Place) Place { return p })
	switch {
	case !ecliptic:
		e.drop(e.Slot(model.ECL, 0)) // PINT refuses it beside RAJ
	case !m.Settings.Tempo1:
		e.supply(model.ECL, "IERS2003") // other programs have other defaults
	}
	return e.apply()
}

// movePlace carries the pulsar along its proper motion, to second order as the model does.
func (e *edit) movePlace(seconds float64) {
	t := seconds / units.Year * units.Milliarcsecond
	e.putPlace(frameOf(e.Set), func(v *param.View, p Place) Place {
		radial, speed2 := v.Take(model.PMRV).Value*t, p.Motion.Dot(p.Motion)
		return Place{
			Position: p.Position.Scale(1-speed2*t*t/2).AddScaled(t*(1-radial), p.Motion).Unit(),
			Motion:   p.Motion.Scale(1-2*radial).AddScaled(-speed2*t, p.Position),
			North:    p.North,
		}
	})
}
