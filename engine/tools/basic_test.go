package tools_test

import (
	"math"
	"testing"
	"testing/fstest"

	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// paperPar is the paper's table for PSR J0437−4715, whose uncertainties are 2σ.
const paperPar = `PSRJ J0437-4715
RAJ 04:37:15.78858 1 0.000065
DECJ -47:15:08.4685 1 0.00075
F0 173.68794630602 1 3.5e-11
F1 -1.7292e-15 1 2e-19
DM 2.64123 1 0.000085
PMRA 120.9 1 0.15
PMDEC -71.0 1 0.15
PX 8 1 1.5
BINARY DD
PB 5.7410464584 1 8e-10
T0 51194.620 1 0.003
A1 3.36670624 1 9.5e-8
OM 0.9 1 0.2
ECC 0.00001899 1 5.5e-8
PEPOCH 51194
POSEPOCH 51194
DMEPOCH 51194
SINI 0.6788
PBDOT 3.64e-12
OMDOT 0.016
M2 0.236
START 53041.3
FINISH 53767.3
NTOA 603
TRES 1.6
`

func TestBasicGivesThePapersNumbers(t *testing.T) {
	table := tableOf(t, runOnPar(t, "basic", paperPar, ""), "derived")
	value := func(name string) float64 { return numberIn(t, table, name, "value") }
	wantClose(t, "log age", math.Log10(value("age")), 9.20, 0.005)
	wantClose(t, "log field", math.Log10(value("field")), 8.76, 0.005)
	wantClose(t, "velocity", value("transverse_velocity"), 4.74047*math.Hypot(120.9, 71)/8, 0.5)
	wantClose(t, "the distance's uncertainty", numberIn(t, table, "distance", "sigma"), 1.5/64, 0.001)
	// van Straten et al. (2001), whose M2 and SINI these are.
	wantClose(t, "pulsar mass", value("pulsar_mass"), 1.58, 0.01)
	wantClose(t, "inclination", value("inclination"), 42.75, 0.01)
	// The ATNF catalogue.
	wantClose(t, "l", value("galactic_longitude"), 253.39, 0.01)
	wantClose(t, "b", value("galactic_latitude"), -41.96, 0.01)
	wantClose(t, "mass function", value("mass_function"), 0.001243, 1e-6)
	least := value("minimum_companion_mass")
	wantClose(t, "the minimum mass's function", least*least*least/math.Pow(1.35+least, 2), 0.001243, 1e-5)
}

func TestBasicDrawsTheCatalogue(t *testing.T) {
	files := fstest.MapFS{"psrcat.db": {Data: []byte("PSRJ J1745-2900\nRAJ 17:45:37.2\nDECJ -28:56:10\nP0 3.7\nP1 6e-12\nTYPE AXP\n@--\nPSRJ J0000+00\nP0 1\n@--\n")}}
	report := fixture.Must(tryTool(t, "basic", tools.Request{Model: fixture.Model(t, paperPar), Files: files}, "catalogue=psrcat.db"))(t)
	for k, want := range [][2]float64{{3.7, 6e-12}, {0, 0}} { // it stands at the origin of Galactic coordinates
		series := report.Figures[k].Panels[0].Series
		magnetars := series[len(series)-2]
		wantClose(t, magnetars.Name+" x", magnetars.X[0], want[0], 1e-3)
		wantClose(t, magnetars.Name+" y", magnetars.Y[0], want[1], []float64{1e-20, 1e-3}[k])
	}
}
