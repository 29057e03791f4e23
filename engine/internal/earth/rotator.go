package earth

import (
	"fmt"
	"math"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
	"tactus/engine/internal/vec"
)

const (
	speedOfLight  = 299792458.0 // m/s
	secondsPerDay = 86400
	turnsPerDay   = 1.00273781191135448
	spinRate      = 2 * math.Pi * turnsPerDay / secondsPerDay // rad/s
)

// Method is a way to turn the terrestrial frame into the celestial one: a par file's T2CMETHOD.
type Method int

const (
	// IAU2000B is that precession–nutation, the Earth rotation angle and polar motion.
	IAU2000B Method = iota
	// Tempo is IAU 1976/1980 with apparent sidereal time, and no polar motion.
	Tempo
)

// Place is a site at one time, in the geocentric celestial frame.
type Place struct {
	Position vec.Vec // light-seconds
	Velocity vec.Vec // over c
	Zenith   vec.Vec // the unit normal to the GRS80 ellipsoid
	Pole     vec.Vec // the Earth's unit axis of rotation
}

// Precession–nutation is a cubic through the four nearest nodes of a fixed
// grid, which is good to 30 µas: 0.003 ns at the surface.
const (
	nodesPerDay = 2
	cachedNodes = 1024 // a power of two
)

type node struct {
	index int // from MJD 0
	equator
}

// Rotator places sites in the celestial frame, and counts the TOAs for which
// the table falls short. Each goroutine needs its own. No result depends on the
// order of the calls.
type Rotator struct {
	table  *Orientation
	method Method
	nodes  [cachedNodes]node // by index modulo their number

	site   *Site // the last one asked for
	zenith vec.Vec

	early, predicted, late excess
	misplaced              diag.Warnings
	misplacement           string // of site, if it is not on the ground
}

// Rotator returns a new Rotator.
func (o *Orientation) Rotator(method Method) *Rotator { return &Rotator{table: o, method: method} }

// At places a site at the UTC MJD utcDay + utcFraction, split in any way.
// ttMinusUTC is in seconds. The barycentre has the zero Place.
func (r *Rotator) At(site *Site, utcDay, utcFraction, ttMinusUTC float64) (Place, error) {
	if site.Barycentre {
		return Place{}, nil
	}
	tt := utcDay + utcFraction + ttMinusUTC/secondsPerDay
	if mjd := utcDay + utcFraction; !(earliestDay < min(mjd, tt) && max(mjd, tt) < latestDay) {
		return Place{}, fmt.Errorf("the Earth's orientation is not modelled at MJD %.6g", tt)
	}
	wholeDays := math.Floor(utcDay)
	fraction := utcDay - wholeDays + utcFraction
	carry := math.Floor(fraction)
	day, fraction := int(wholeDays+carry), fraction-carry

	eop, err := r.table.at(day, fraction)
	if err != nil {
		return Place{}, err
	}
	r.moveTo(site)
	r.tally(float64(day) + fraction)

	ut1 := fraction + eop.ut1MinusUTC/secondsPerDay
	angle, wobbleX, wobbleY := rotationAngle(day, ut1), eop.x*arcsecond, eop.y*arcsecond
	if r.method == Tempo {
		angle, wobbleX, wobbleY = siderealTime(day, ut1), 0, 0
	}
	equator := r.equatorAt(tt)
	pole := equator.pole()
	sin, cos := math.Sincos(angle + equator.origin)
	celestial := func(v vec.Vec) vec.Vec {
		// Polar motion is under 3 µrad, so first order is good to 0.03 mm.
		v = vec.Vec{X: v.X - wobbleX*v.Z, Y: v.Y + wobbleY*v.Z, Z: v.Z + wobbleX*v.X - wobbleY*v.Y}
		return tilt(pole, vec.Vec{X: cos*v.X - sin*v.Y, Y: sin*v.X + cos*v.Y, Z: v.Z})
	}
	position := celestial(site.ITRF).Scale(1 / speedOfLight)
	velocity := pole.Cross(position).Scale(spinRate)
	return Place{Position: position, Velocity: velocity, Zenith: celestial(r.zenith), Pole: pole}, nil
}

func (r *Rotator) moveTo(site *Site) {
	if site == r.site {
		return
	}
	r.site, r.zenith, r.misplacement = site, site.zenith(), ""
	if site.misplaced() {
		r.misplacement = fmt.Sprintf(
			"site %s has a height of %.0f m: check its coordinates, since each metre may be 3 ns", site.Name, site.Height)
	}
}

// excess counts the TOAs beyond some date, and how far the furthest is.
type excess struct {
	toas int
	days float64
}

func (e *excess) add(days float64) { e.toas, e.days = e.toas+1, max(e.days, days) }

func (r *Rotator) tally(mjd float64) {
	switch {
	case r.site.Geocentre:
	case mjd < float64(r.table.First):
		r.early.add(float64(r.table.First) - mjd)
	case mjd > float64(r.table.Last):
		r.late.add(mjd - float64(r.table.Last))
	case mjd > float64(r.table.LastMeasured):
		r.predicted.add(mjd - float64(r.table.LastMeasured))
	}
	if r.misplacement != "" {
		effect := math.Abs(r.site.Height) / speedOfLight
		r.misplaced.Add(diag.Warning{Code: diag.SiteDoubt, Message: r.misplacement, TOAs: 1, Effect: effect})
	}
}

// equatorAt interpolates at a TT MJD.
func (r *Rotator) equatorAt(tt float64) (sum equator) {
	below := int(tt * nodesPerDay)
	u := tt*nodesPerDay - float64(below)
	weights := [4]float64{
		-u * (u - 1) * (u - 2) / 6,
		(u + 1) * (u - 1) * (u - 2) / 2,
		-(u + 1) * u * (u - 2) / 2,
		(u + 1) * u * (u - 1) / 6,
	}
	for i, weight := range weights {
		e := r.node(below - 1 + i)
		sum.x += weight * e.x
		sum.y += weight * e.y
		sum.origin += weight * e.origin
	}
	return sum
}

func (r *Rotator) node(index int) *equator {
	n := &r.nodes[index&(cachedNodes-1)]
	if n.index != index {
		model := equator2000B
		if r.method == Tempo {
			model = equator1980
		}
		*n = node{index, model((float64(index)/nodesPerDay - j2000) / daysPerCentury)}
	}
	return &n.equator
}

// Warnings lists what may be wrong with the places so far. The messages hold
// no TOA's date, so those of several Rotators merge with Warnings.Add.
func (r *Rotator) Warnings() (warnings diag.Warnings) {
	// A millisecond of UT1 moves a site on the equator by 1.55 light-nanoseconds.
	const heldDrift, mostHeld, predictedDrift = 3e-9, 2e-6, 40e-9 / 365 // seconds a day, and seconds
	const held = "so UT1 is held at its %s value: the error may grow by 3 ns a day, to about 2 µs"
	add := func(code diag.Code, beyond excess, drift float64, format string, mjd int) {
		if beyond.toas == 0 {
			return
		}
		w := diag.Pos{}.Warn(code, "the Earth orientation table (%s) "+format, r.table.Name, series.Date(float64(mjd)))
		w.TOAs, w.Effect = beyond.toas, min(drift*beyond.days, mostHeld)
		warnings.Add(w)
	}
	late := diag.EarthMissing
	if r.table.Updatable {
		late = diag.EarthOutdated
	}
	const predicted = "holds predictions after %s: the error may be 5 ns after a month and 40 ns after a year"
	add(diag.EarthMissing, r.early, heldDrift, "starts at %s, "+fmt.Sprintf(held, "first"), r.table.First)
	add(late, r.predicted, predictedDrift, predicted, r.table.LastMeasured)
	add(late, r.late, heldDrift, "ends at %s, "+fmt.Sprintf(held, "last"), r.table.Last)
	return append(warnings, r.misplaced...)
}
