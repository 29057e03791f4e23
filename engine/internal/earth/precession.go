package earth

import (
	"math"

	"tactus/engine/internal/vec"
)

const (
	arcsecond      = math.Pi / (180 * 3600) // rad
	turn           = 360 * 3600             // arcseconds
	j2000          = 51544.5                // MJD
	daysPerCentury = 36525
	j2000Obliquity = 84381.448 // arcseconds, IAU 1976
)

// equator is the true equator of date, in three numbers that change slowly
// enough to interpolate.
type equator struct {
	x, y float64 // its pole, as a unit vector in the celestial frame

	// origin, in radians, is where the method's angle of rotation is counted
	// from, eastwards of the celestial x axis as tilt carries it onto the equator.
	origin float64
}

// pole returns the whole unit vector.
func (e equator) pole() vec.Vec { return vec.Vec{X: e.x, Y: e.y, Z: math.Sqrt(1 - e.x*e.x - e.y*e.y)} }

// tilt applies to v the least rotation that takes the z axis to pole.
func tilt(pole, v vec.Vec) vec.Vec {
	towards := pole.X*v.X + pole.Y*v.Y
	k := v.Z - towards/(1+pole.Z)
	return vec.Vec{X: v.X + k*pole.X, Y: v.Y + k*pole.Y, Z: pole.Z*v.Z - towards}
}

// frame is three orthogonal axes, given in the celestial frame.
type frame struct{ x, y, z vec.Vec }

func celestialFrame() frame { return frame{vec.Vec{X: 1}, vec.Vec{Y: 1}, vec.Vec{Z: 1}} }

// Each of these turns the frame anticlockwise about one of its own axes.
func (f *frame) aboutX(arcseconds float64) { f.y, f.z = turnAxes(f.y, f.z, arcseconds) }
func (f *frame) aboutY(arcseconds float64) { f.z, f.x = turnAxes(f.z, f.x, arcseconds) }
func (f *frame) aboutZ(arcseconds float64) { f.x, f.y = turnAxes(f.x, f.y, arcseconds) }

func turnAxes(a, b vec.Vec, arcseconds float64) (vec.Vec, vec.Vec) {
	sin, cos := math.Sincos(arcseconds * arcsecond)
	return a.Scale(cos).AddScaled(sin, b), b.Scale(cos).AddScaled(-sin, a)
}

// nutate turns the mean equator and equinox of date into the true ones. Angles are in arcseconds.
func (f *frame) nutate(obliquity, inLongitude, inObliquity float64) {
	f.aboutX(obliquity)
	f.aboutZ(-inLongitude)
	f.aboutX(-obliquity - inObliquity)
}

// polynomial returns c[0] + c[1] t + c[2] t² + ….
func polynomial(t float64, c ...float64) (sum float64) {
	for i := len(c) - 1; i >= 0; i-- {
		sum = sum*t + c[i]
	}
	return sum
}

// meanObliquity is the IAU 1976 value in arcseconds, t Julian centuries of TT from J2000.
func meanObliquity(t float64) float64 {
	return polynomial(t, j2000Obliquity, -46.8150, -0.00059, 0.001813)
}

// eclipticOfJ2000 is where IAU 2000's precession starts.
var eclipticOfJ2000 = func() frame {
	f := celestialFrame()

	// Frame bias, from the GCRS to the mean equator of J2000.
	f.aboutZ(-0.0146)
	f.aboutY(-0.041775 * math.Sin(j2000Obliquity*arcsecond))
	f.aboutX(0.0068192)

	f.aboutX(j2000Obliquity)
	return f
}()

// equator2000B is the IAU 2000B model (McCarthy & Luzum 2003; IERS Conventions
// 2003, chapter 5), for use with the Earth rotation angle.
func equator2000B(t float64) equator {
	// Lieske's precession, with the IAU 2000 corrections to its rates.
	const longitudeRate, obliquityRate = -0.29965, -0.02524
	f := eclipticOfJ2000
	f.aboutZ(-polynomial(t, 0, 5038.7784+longitudeRate, -1.07259, -0.001147))
	f.aboutX(-polynomial(t, j2000Obliquity, obliquityRate, 0.05127, -0.007726))
	f.aboutZ(polynomial(t, 0, 10.5526, -2.38064, -0.001125))

	var arguments delaunay
	arguments.set(
		485868.249036+1717915923.2178*t,
		1287104.79305+129596581.0481*t,
		335779.526232+1739527262.8478*t,
		1072260.70369+1602961601.2090*t,
		450160.398036-6962890.5431*t,
	)
	// Two constants stand in for the planetary terms.
	inLongitude, inObliquity := arguments.nutation(nutation2000B[:], t)
	f.nutate(meanObliquity(t)+obliquityRate*t, inLongitude-0.000135, inObliquity+0.000388)

	// The CIO locator s, without its terms of under 5 µas (0.5 ps at the surface).
	node := arguments.phase([5]int8{4: 1})
	halfYear := arguments.phase([5]int8{2: 2, 3: -2, 4: 2})
	periodic := -2640.73*imag(node) - 63.53*imag(node*node) - 11.75*imag(halfYear*node) - 11.21*imag(halfYear/node)
	microarcseconds := polynomial(t, 94+periodic, 3808.35, -119.94+743.53*imag(node)+56.91*imag(halfYear), -72574.09)
	locator := microarcseconds*1e-6*arcsecond - f.z.X*f.z.Y/2
	return equator{x: f.z.X, y: f.z.Y, origin: -locator}
}

// equator1980 is IAU 1976 precession with IAU 1980 nutation, for use with mean
// sidereal time: its origin takes in the IAU 1994 equation of the equinoxes.
func equator1980(t float64) equator {
	f := celestialFrame()
	f.aboutZ(-polynomial(t, 0, 2306.2181, 0.30188, 0.017998))
	f.aboutY(polynomial(t, 0, 2004.3109, -0.42665, -0.041833))
	f.aboutZ(-polynomial(t, 0, 2306.2181, 1.09468, 0.018203))

	var arguments delaunay
	arguments.set(
		polynomial(t, 485866.733, 1325*turn+715922.633, 31.310, 0.064),
		polynomial(t, 1287099.804, 99*turn+1292581.224, -0.577, -0.012),
		polynomial(t, 335778.877, 1342*turn+295263.137, -13.257, 0.011),
		polynomial(t, 1072261.307, 1236*turn+1105601.328, -6.891, 0.019),
		polynomial(t, 450160.280, -5*turn-482890.539, 7.455, 0.008),
	)
	inLongitude, inObliquity := arguments.nutation(nutation1980[:], t)
	obliquity := meanObliquity(t)
	f.nutate(obliquity, inLongitude, inObliquity)

	node := arguments.phase([5]int8{4: 1})
	equinoxes := inLongitude*math.Cos(obliquity*arcsecond) + 0.00264*imag(node) + 0.000063*imag(node*node)
	equinox := math.Atan2(f.x.Dot(tilt(f.z, vec.Vec{Y: 1})), f.x.Dot(tilt(f.z, vec.Vec{X: 1})))
	return equator{x: f.z.X, y: f.z.Y, origin: equinox + equinoxes*arcsecond}
}

// rotationAngle is the IAU 2000 Earth rotation angle in radians, at the UT1 MJD day + fraction.
func rotationAngle(day int, fraction float64) float64 {
	days := float64(day) - j2000 + fraction
	return 2 * math.Pi * (fraction + 0.5 + 0.7790572732640 + (turnsPerDay-1)*days)
}

// siderealTime is the IAU 1982 Greenwich mean sidereal time in radians, at the UT1 MJD day + fraction.
func siderealTime(day int, fraction float64) float64 {
	t := (float64(day) - j2000 + fraction) / daysPerCentury
	seconds := polynomial(t, 24110.54841, 8640184.812866, 0.093104, -6.2e-6)
	return 2 * math.Pi * (fraction + seconds/secondsPerDay)
}
