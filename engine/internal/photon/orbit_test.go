package photon

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/engine/internal/vec"
	"tactus/internal/dev/fixture"
)

// sampleFixes returns the sample orbit, which scipy integrated, with a row every minute.
func sampleFixes(t testing.TB) []fix { return readOrbit(t, sampleFile(t, "orbit.fits")).fixes }

// vectorOrbit lays fixes out as Fermi and NuSTAR do, in single precision.
func vectorOrbit(fixes []fix, time, position, unit string, metres float64) extension {
	var times []float64
	var xyz []float32
	for _, f := range fixes {
		p := f.position.Scale(1 / metres)
		times, xyz = append(times, f.time), append(xyz, float32(p.X), float32(p.Y), float32(p.Z))
	}
	return extension{"ORBIT", nil, len(fixes), []fits.Field{{Name: time, Values: times}, {Name: position, Unit: unit, Values: xyz}}}
}

// scalarOrbit lays fixes out with a column for each axis, in km.
func scalarOrbit(fixes []fix, time, prefix string) extension {
	columns := make([][]float64, 4)
	for _, f := range fixes {
		p := f.position.Scale(1e-3)
		for i, value := range []float64{f.time, p.X, p.Y, p.Z} {
			columns[i] = append(columns[i], value)
		}
	}
	table := extension{name: "ORBIT", rows: len(fixes)}
	for i, name := range []string{time, prefix + "X", prefix + "Y", prefix + "Z"} {
		table.fields = append(table.fields, fits.Field{Name: name, Values: columns[i]})
	}
	return table
}

func orbitOf(t testing.TB, fixes []fix) *Orbit {
	return readOrbit(t, fileOf(t, vectorOrbit(fixes, "TIME", "POSITION", "km", 1000)))
}

func TestLayoutsOfOrbits(t *testing.T) {
	fixes := sampleFixes(t)
	untidy := slices.Concat(fixes[100:], []fix{{time: fixes[5].time + 1}, {time: math.NaN()}}, fixes[:110])
	events, want := readEvents(t, sampleFile(t, "events.fits")), sampleColumn(t, "events.fits", "PINT_PHASE")
	for name, orbits := range map[string]Orbits{
		"Fermi":     {readOrbit(t, fileOf(t, vectorOrbit(fixes, "START", "SC_POSITION", "m", 1)))},
		"no unit":   {readOrbit(t, fileOf(t, vectorOrbit(fixes, "TIME", "POSITION", "", 1000)))},
		"XMM":       {readOrbit(t, fileOf(t, scalarOrbit(fixes, "TIME", "GEI_")))},
		"GBM":       {readOrbit(t, fileOf(t, scalarOrbit(fixes, "SCLK_UTC", "POS_")))},
		"untidy":    {orbitOf(t, untidy)},
		"two files": {orbitOf(t, fixes[90:]), orbitOf(t, fixes[:91])},
	} {
		phases := fold(t, sampleFile(t, "model.par"), events, orbits...).Phase
		fixture.WantClose(t, name+": seconds from PINT", turnsApart(phases, want)/sampleF0, 0, 5e-9)
		if orbits[0].Warnings != nil {
			t.Errorf("%s: %v", name, orbits[0].Warnings)
		}
	}
}

func TestTheTrackBridgesShortGapsAndRefusesLongOnes(t *testing.T) {
	fixes := sampleFixes(t)
	for missing, covered := range map[int]string{1: "y", 4: "yyyy", 7: "yy---yy"} {
		track := tracker{Orbit: orbitOf(t, slices.Delete(slices.Clone(fixes), 50, 50+missing))}
		for i, truth := range fixes[50 : 50+missing] {
			position, ok := track.at(truth.time)
			if ok != (covered[i] == 'y') {
				t.Errorf("row %d of a gap of %d: covered is %v", i, missing, ok)
			}
			if ok {
				fixture.WantClose(t, "metres off", position.Sub(truth.position).Norm(), 0, 15) // 50 ns
			}
		}
	}
}

func TestAnOrbitThatFallsShort(t *testing.T) {
	par, events, fixes := sampleFile(t, "model.par"), readEvents(t, sampleFile(t, "events.fits")), sampleFixes(t)
	half := fixture.Must(Cut{}.Apply(fold(t, par, events, orbitOf(t, fixes[:100]))))(t)
	lastCovered := fixes[99].time + reach + 1 // TIMEZERO is −1
	want, _ := slices.BinarySearch(events.Time, lastCovered)
	if len(half.Rows) != want || !fixture.HasCode(half.CutWarnings, diag.PhotonsLeftOut) {
		t.Errorf("%d photons are kept, want %d; the warnings are %v", len(half.Rows), want, half.CutWarnings)
	}
	_, err := Cut{}.Apply(fold(t, par, events, orbitOf(t, fixes[:2])))
	fixture.WantError(t, err, "does not cover the events")

	_, err = Orbits{}.of(events)
	fixture.WantError(t, err, "give the orbit with --orbit")
	_, err = Orbits{{File: "b", Mission: "RXTE"}}.of(events)
	fixture.WantError(t, err, "b is the orbit of RXTE")
}

func TestAFrameThatTurnsWithTheEarthIsNoticed(t *testing.T) {
	fixes := sampleFixes(t)
	for i, f := range fixes {
		sin, cos := math.Sincos(7.292e-5 * f.time)
		p := f.position
		fixes[i].position = vec.Vec{X: cos*p.X + sin*p.Y, Y: cos*p.Y - sin*p.X, Z: p.Z}
	}
	if !fixture.HasCode(orbitOf(t, fixes).Warnings, diag.OrbitFileDoubt) {
		t.Error("there is no warning")
	}
}

func TestBadOrbitFilesNameTheCause(t *testing.T) {
	barycentred := vectorOrbit(sampleFixes(t), "TIME", "POSITION", "m", 1)
	barycentred.changes = keys{"TIMESYS": "TDB"}
	for file, want := range map[string]string{
		sampleFile(t, "events.fits"): "it is an event file",
		fileOf(t, barycentred):       "barycentred",
		fileOf(t, vectorOrbit(sampleFixes(t), "TIME", "POSITION", "m", 1000)): "check their unit",
	} {
		_, err := testReader().Orbit(t.Context(), "x.orb", strings.NewReader(file))
		fixture.WantError(t, err, want)
	}
}
