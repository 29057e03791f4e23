package geometry_test

import (
	"fmt"
	"math"
	"testing"

	"tactus/engine/internal/geometry"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/units"
	"tactus/internal/dev/fixture"
)

// pointAt returns the geometry of one arrival, with some settings of a par file.
func pointAt(t *testing.T, settings, site string, mjd float64) *geometry.Point {
	t.Helper()
	par := "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n" + settings
	p := fixture.Load(t, par, fmt.Sprintf("FORMAT 1\na 1400 %f 1 %s\n", mjd, site))
	return (*timing.Pulsar)(p).Dataset().TOAs[0].Point
}

// To first order in its eccentricity e, the Earth's orbit has the radius 1 − e cos g, and makes
// TDB − TT = 2e √(GMa)/c² sin g, where g is the mean anomaly. The Moon and planets add up to 60 µs.
func TestTheEarthFollowsKeplersOrbit(t *testing.T) {
	const eccentricity, perihelion, anomalisticYear = 0.0167, 51547.0, 365.2596
	amplitude := 2 * eccentricity * math.Sqrt(units.SolarMass*units.AU)
	for mjd := 55000.0; mjd < 55365; mjd += 45 {
		sin, cos := math.Sincos(units.Turn * (mjd - perihelion) / anomalisticYear)
		p := pointAt(t, "UNITS TDB", "coe", mjd)
		fixture.WantClose(t, "the Sun's distance in AU", p.FromSun.Norm()/units.AU, 1-eccentricity*cos, 4e-4)
		fixture.WantClose(t, "TDB − TT", p.Einstein, amplitude*sin, 60e-6)
	}
}

// IAU 2006 resolution B3: TDB = TCB − L_B (TCB − T₀) + TDB₀.
func TestTCBRunsAheadOfTDB(t *testing.T) {
	const lb, tdb0, mjd = 1.550519768e-8, -6.55e-5, 55000
	tdb, tcb := pointAt(t, "UNITS TDB", "coe", mjd), pointAt(t, "UNITS TCB", "coe", mjd)
	since := (mjd-43144.0003725)*units.Day + tcb.Clock + tcb.Einstein
	fixture.WantClose(t, "TCB − TDB", tcb.Einstein-tdb.Einstein, lb*since-tdb0, 1e-7)
	fixture.WantClose(t, "the ratio of lengths", tcb.Earth.Norm()/tdb.Earth.Norm(), 1+lb, 1e-12)
}

func TestTheEinsteinRateIsTheSlopeOfTheDelay(t *testing.T) {
	const step = 0.005 // days
	at := func(days float64) *geometry.Point { return pointAt(t, "UNITS TDB", "gbt", 55000.3+days) }
	slope := (at(step).Einstein - at(-step).Einstein) / (2 * step * units.Day)
	fixture.WantClose(t, "the rate less 1", at(0).EinsteinRate-1, slope, 2e-13)
}

// In 2009 UTC was 34 s behind TAI, and TT is 32.184 s ahead of that.
func TestTheClockCorrectionLeadsToTT(t *testing.T) {
	fixture.WantClose(t, "TT − UTC", pointAt(t, "", "coe", 55000).Clock, 34+32.184, 1e-9)
}

func TestOnlyWhatIsAskedForIsComputed(t *testing.T) {
	if p := pointAt(t, "", "gbt", 55000); p.Planets == nil || p.Air == nil {
		t.Error("the planets or the air are missing by default")
	}
	if p := pointAt(t, "PLANET_SHAPIRO N\nCORRECT_TROPOSPHERE N", "gbt", 55000); p.Planets != nil || p.Air != nil {
		t.Error("the planets or the air are there though switched off")
	}
	if p := pointAt(t, "", "@", 55000); *p != (geometry.Point{}) {
		t.Errorf("at the barycentre: %+v", p)
	}
}

func TestSubBandsShareThePlanetsAndTheAir(t *testing.T) {
	const par = "RAJ 12:00:00\nDECJ 05:00:00\nF0 100\nPEPOCH 55000\n"
	const tim = "FORMAT 1\na 1400 55000.25000001 1 gbt\na 1500 55000.25000002 1 gbt\n" +
		"a 1500 55000.25000002 1 pks\na 1500 55000.25001 1 pks\n"
	toas := (*timing.Pulsar)(fixture.Load(t, par, tim)).Dataset().TOAs
	if toas[0].Planets != toas[1].Planets || toas[0].Air != toas[1].Air {
		t.Error("two TOAs a millisecond apart each have their own")
	}
	if *toas[1].Air == *toas[2].Air {
		t.Error("two sites have the same air")
	}
	// Jupiter's speed is between 12.4 and 13.7 km/s, and the two times are 9 to 12 ticks of 0.082 s apart.
	const jupiter = 1
	kilometres := toas[3].Planets[jupiter].Sub(toas[2].Planets[jupiter]).Norm() * units.SpeedOfLight / 1000
	fixture.WantClose(t, "Jupiter's travel in 0.86 s", kilometres, 11.3, 2.3)
}
