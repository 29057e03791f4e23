package model

import (
	"fmt"
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
)

// The pulsar's direction is that of its position n, carried along by its proper motion μ:
//
//	n = (cos δ cos α, cos δ sin α, sin δ)
//	μ = PMRA east + PMDEC north
//	direction = (n + μt) / |n + μt|
//
// t is the time since POSEPOCH. Ecliptic coordinates give the same vectors, turned about x by the
// obliquity.
//
// Source: Hobbs, Edwards & Manchester (2006), section 5.2. Their equations 16 and 17 are this to first
// order in t.

// The astrometric parameters.
var (
	RAJ = &param.Decl{
		Name: "RAJ", Aliases: []string{"RA"}, Form: param.Hours, Unit: "h:m:s",
		About: "Right ascension",
	}
	DECJ = &param.Decl{
		Name: "DECJ", Aliases: []string{"DEC"}, Form: param.Degrees, Unit: "d:m:s",
		Valid: &param.Range{Min: -324000, Max: 324000},
		About: "Declination",
	}
	PMRA = &param.Decl{
		Name: "PMRA", Unit: "mas/yr", Dimension: perTime,
		About: "Proper motion in right ascension, times cos δ",
	}
	PMDEC = &param.Decl{Name: "PMDEC", Unit: "mas/yr", About: "Proper motion in declination", Dimension: perTime}
	ELONG = &param.Decl{Name: "ELONG", Aliases: []string{"LAMBDA"}, Unit: "deg", About: "Ecliptic longitude"}
	ELAT  = &param.Decl{
		Name: "ELAT", Aliases: []string{"BETA"}, Unit: "deg", Valid: &param.Range{Min: -90, Max: 90},
		About: "Ecliptic latitude",
	}
	PMELONG = &param.Decl{
		Name: "PMELONG", Aliases: []string{"PMLAMBDA"}, Unit: "mas/yr", Dimension: perTime,
		About: "Proper motion in ecliptic longitude, times cos β",
	}
	PMELAT = &param.Decl{
		Name: "PMELAT", Aliases: []string{"PMBETA"}, Unit: "mas/yr", Dimension: perTime,
		About: "Proper motion in ecliptic latitude",
	}
	POSEPOCH = &param.Decl{
		Name: "POSEPOCH", Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: "Epoch of the position (default PEPOCH)",
	}
)

// masPerYear is in radians per second.
const masPerYear = units.Milliarcsecond / units.Year

func astrometry() definition {
	decls := []*param.Decl{RAJ, DECJ, PMRA, PMDEC, ELONG, ELAT, PMELONG, PMELAT, POSEPOCH}
	return definition{group: param.GroupAstrometry, decls: decls, build: buildSky}
}

// sky is the pulsar's place. Its vectors are equatorial, whatever the par file's frame.
type sky struct {
	epoch                       param.Ref
	longitude, latitude         param.Ref
	longitudeUnit, latitudeUnit float64 // radians
	motionEast, motionNorth     param.Ref
	sinLatitude, cosLatitude    float64

	position, east, north vec.Vec // unit vectors
	motion                vec.Vec // rad/s
}

// Ecliptic reports whether a model's position is in ecliptic coordinates.
func Ecliptic(set *param.Set) bool { return set.Get(ELONG) != nil && set.Get(RAJ) == nil }

func buildSky(b *builder) effect {
	k := &sky{epoch: b.Take(POSEPOCH, PEPOCH), longitudeUnit: 15 * units.Arcsecond, latitudeUnit: units.Arcsecond}
	frame, tilt := []*param.Decl{RAJ, DECJ, PMRA, PMDEC}, 0.0
	if Ecliptic(b.Set) {
		frame, tilt = []*param.Decl{ELONG, ELAT, PMELONG, PMELAT}, b.Obliquity
		k.longitudeUnit, k.latitudeUnit = units.Degree, units.Degree
	}
	k.longitude, k.latitude = b.Take(frame[0]), b.Take(frame[1])
	k.motionEast, k.motionNorth = b.Take(frame[2]), b.Take(frame[3])
	if k.longitude.Given != k.latitude.Given {
		longitude, latitude := frame[0].Name, frame[1].Name
		b.failMissing(fmt.Sprintf("the position needs both %s and %s", longitude, latitude), longitude, latitude)
	}
	sin, cos := math.Sincos(k.longitude.Value * k.longitudeUnit)
	k.sinLatitude, k.cosLatitude = math.Sincos(k.latitude.Value * k.latitudeUnit)
	k.position = vec.Vec{X: k.cosLatitude * cos, Y: k.cosLatitude * sin, Z: k.sinLatitude}.AboutX(tilt)
	k.east = vec.Vec{X: -sin, Y: cos}.AboutX(tilt)
	k.north = k.position.Cross(k.east)
	k.motion = k.east.Scale(k.motionEast.Value).AddScaled(k.motionNorth.Value, k.north).Scale(masPerYear)
	b.sky = k
	return k
}

func (k *sky) apply(s *Signal) {
	s.age = s.Time.DaysSince(k.epoch.MJD())*units.Day + s.Clock + s.Einstein + k.position.Dot(s.Position)
	s.Direction = k.position.AddScaled(s.age, k.motion).Unit()
}

// addByDirection passes on a derivative with respect to a Signal's Direction.
func (g *gradient) addByDirection(s *Signal, by vec.Vec) {
	across := by.AddScaled(-by.Dot(s.Direction), s.Direction)
	g.position = g.position.Add(across)
	g.motion = g.motion.AddScaled(s.age, across)
}

func (k *sky) partials(_ *Signal, g *gradient) {
	east, north := k.motionEast.Value*masPerYear, k.motionNorth.Value*masPerYear
	byEast, byNorth := g.motion.Dot(k.east), g.motion.Dot(k.north)
	byRadial := g.motion.Dot(k.position)
	// Moving the pulsar also turns the axes that its proper motion is measured along.
	turnByLongitude := k.sinLatitude*(east*byNorth-north*byEast) - k.cosLatitude*east*byRadial
	g.Add(k.longitude, (k.cosLatitude*g.position.Dot(k.east)+turnByLongitude)*k.longitudeUnit)
	g.Add(k.latitude, (g.position.Dot(k.north)-north*byRadial)*k.latitudeUnit)
	g.Add(k.motionEast, byEast*masPerYear)
	g.Add(k.motionNorth, byNorth*masPerYear)
}
