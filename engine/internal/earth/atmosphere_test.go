package earth

import (
	"math"
	"os"
	"strings"
	"testing"

	"tactus/engine/internal/clock/series"
	"tactus/engine/internal/vec"
)

// The reference is tempo2's, for a pulsar seen from both hemispheres.
func TestDelayMatchesTheSimulatedPulsar(t *testing.T) {
	folder := os.DirFS("../../../testdata/simulated/isolated")
	lines := func(name string) []string {
		return strings.Split(strings.TrimSpace(string(must(series.ReadFile(folder, name)))), "\n")[1:]
	}
	toas, terms := lines("toas.tim"), lines("terms.tsv.gz")
	sinRA, cosRA := math.Sincos((12*3600 + 31.2345678) * 15 * arcsecond)
	sinDec, cosDec := math.Sincos(-(15*3600 + 7*60 + 11.123456) * arcsecond)
	pulsar := vec.Vec{X: cosDec * cosRA, Y: cosDec * sinRA, Z: sinDec}

	r, air := must(OpenOrientation(builtIn("earth"))).Rotator(IAU2000B), must(OpenAtmosphere(nil))
	for i, line := range terms {
		v := numbers(line)
		mjd, clock, want := v[0], v[3], v[5]
		site := builtInSite(t, strings.Fields(toas[i])[4])
		place := must(r.At(site, mjd, 0, clock))
		column, _ := air.Column(site, mjd)
		if got := column.Delay(place.Zenith.Dot(pulsar)); !(math.Abs(got-want) < 1e-13) {
			t.Errorf("MJD %v at %s: got %g, want %g", mjd, site.Code, got, want)
		}
	}
}

func TestWetMapping(t *testing.T) {
	// At 45° the coefficients are Niell's own row, and at 52.5° half way to the next.
	for degrees, m := range map[float64]mapping{
		45:    {5.8118019e-4, 1.4572752e-3, 4.3908931e-2},
		-52.5: {5.89227805e-4, 1.479009e-3, 4.42679565e-2},
		89:    {6.1641693e-4, 1.7599082e-3, 5.4736038e-2},
	} {
		const sin = 0.1
		want := (1 + m.a/(1+m.b/(1+m.c))) / (sin + m.a/(sin+m.b/(sin+m.c)))
		if _, wet := niell(degrees*math.Pi/180, 55000); math.Abs(wet.at(sin)-want) > 1e-9 {
			t.Errorf("latitude %v°: got %v, want %v", degrees, wet.at(sin), want)
		}
	}
}

func TestWeatherTables(t *testing.T) {
	air := must(OpenAtmosphere(files(
		"hart.sap", "# HART\n53000 101.325\n53002 0\n",
		"hart.zwd", "# hart\n53000 0\n53002 1e-9\n",
		"lap.sap", "# lap\n53000 101.325\n53001 101.325\n",
	)))
	hart := builtInSite(t, "hart")
	plain, _ := new(Atmosphere).Column(hart, 53001)
	standard := plain.Delay(1)
	if got, gap := air.Column(hart, 53001); gap != "" || math.Abs(got.Delay(1)-(standard/2+0.5e-9)) > 1e-18 {
		t.Errorf("within the tables: %+v", got)
	}
	if got, gap := air.Column(hart, 54000); !strings.Contains(gap, "hart.zwd") || got.Delay(1) != standard {
		t.Errorf("outside the tables: %+v", got)
	}
	if _, gap := air.Column(builtInSite(t, "lap"), 54000); gap != "" {
		t.Errorf("outside a table of standard values: %q", gap)
	}
	if got, _ := air.Column(builtInSite(t, "coe"), 53001); got.Delay(0) != 0 {
		t.Errorf("at the geocentre: %v", got)
	}
	must(OpenAtmosphere(os.DirFS("testdata/no-such-folder")))
	_, err := OpenAtmosphere(files("a.zwd", "53000 0\n"))
	expectError(t, err, "a.zwd:1")
}

func BenchmarkColumn(b *testing.B) {
	site, air := builtInSite(b, "hart"), new(Atmosphere)
	for b.Loop() {
		column, _ := air.Column(site, 55000)
		column.Delay(0.5)
	}
}
