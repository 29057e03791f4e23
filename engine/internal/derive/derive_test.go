package derive_test

import (
	"math"
	"strings"
	"testing"

	"tactus/engine/internal/convert"
	"tactus/engine/internal/derive"
	"tactus/engine/internal/model"
	"tactus/engine/internal/units"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

// derived returns the quantities of some lines, which semicolons separate, by name.
func derived(t *testing.T, lines string) map[string]derive.Quantity {
	t.Helper()
	file := fixture.Must(par.Parse("a.par", []byte(strings.ReplaceAll("PEPOCH 55000;"+lines, ";", "\n"))))(t)
	checked := fixture.Must(model.Check(model.Catalogue().Read(file)))(t)
	byName := map[string]derive.Quantity{}
	for _, q := range derive.All(convert.Of(checked), derive.Options{PulsarMass: 1.35}) {
		byName[q.Name] = q
	}
	return byName
}

func wantValues(t *testing.T, got map[string]derive.Quantity, want map[string]float64, relative float64) {
	t.Helper()
	for name, value := range want {
		fixture.WantClose(t, name, got[name].Value.Float64(), value, relative*math.Abs(value))
	}
}

func TestSpinDown(t *testing.T) {
	got := derived(t, "F0 10 1 1e-9; F1 -1e-12; F2 3e-25")
	wantValues(t, got, map[string]float64{
		"period":            0.1,
		"period_derivative": 1e-14,
		"age":               5e12 / (365.25 * 86400),
		"field":             3.2e19 * math.Sqrt(1e-15),
		"power":             4 * math.Pi * math.Pi * 1e45 * 1e-14 / 1e-3, // 4π² I Ṗ/P³
		"braking_index":     3,
	}, 1e-12)
	fixture.WantClose(t, "the period's uncertainty", got["period"].Sigma, 1e-11, 1e-17)
}

func TestWhatIsUndefinedIsLeftOut(t *testing.T) {
	got := derived(t, "F0 10; F1 1e-12; RAJ 01:00:00; DECJ 10:00:00; PX 1 1 0.4")
	for name, want := range map[string]bool{"period_derivative": true, "age": false, "field": false, "distance": false} {
		if _, given := got[name]; given != want {
			t.Errorf("%s is given: %t", name, given)
		}
	}
}

// A proper motion equal to the parallax is one AU a year, or 4.74047 km/s.
func TestDistanceAndVelocity(t *testing.T) {
	got := derived(t, "F0 10; RAJ 01:00:00; DECJ 10:00:00; PMRA 3; PMDEC -4; PX 5")
	wantValues(t, got, map[string]float64{"proper_motion": 5, "distance": 0.2, "transverse_velocity": 4.74047}, 1e-5)
}

// The Galactic centre is at 17:45:37.2 −28:56:10 (J2000).
func TestTheGalacticCentre(t *testing.T) {
	centre := derive.Direction((17+45.0/60+37.2/3600)*15*units.Degree, -(28+56.0/60+10.0/3600)*units.Degree)
	longitude, latitude := derive.Galactic(centre)
	fixture.WantClose(t, "l", math.Remainder(longitude, 360), 0, 1e-3)
	fixture.WantClose(t, "b", latitude, 0, 1e-3)
}

// The mass function is (m₂ sin i)³/(m₁ + m₂)² (Hobbs, Edwards & Manchester 2006, equation 15).
func TestCompanionMassInvertsTheMassFunction(t *testing.T) {
	for _, companion := range []float64{1e-5, 0.2, 1.4, 30} {
		function := math.Pow(companion*0.8, 3) / math.Pow(1.35+companion, 2)
		fixture.WantClose(t, "the mass", derive.CompanionMass(function, 1.35, 0.8), companion, 1e-12*companion)
	}
}

// Weisberg, Nice & Taylor (2010) on PSR B1913+16.
func TestTheMassesOfTheHulseTaylorPulsar(t *testing.T) {
	got := derived(t, "F0 16.94053778563; BINARY DD; T0 52144.90097841; A1 2.341782; ECC 0.6171334; "+
		"PB 0.322997448911; OM 292.54472; OMDOT 4.226598; GAMMA 0.0042992")
	for name, want := range map[string]float64{"total_mass": 2.828378, "pulsar_mass_gr": 1.4398, "companion_mass_gr": 1.3886} {
		fixture.WantClose(t, name, got[name].Value.Float64(), want, 2e-4)
	}
	fixture.WantClose(t, "the orbit's decay", got["orbital_decay_gr"].Value.Float64(), -2.402531e-12, 1e-16)
}
