package photon

import (
	"strings"
	"testing"

	"tactus/engine/internal/fits"
	"tactus/internal/dev/fixture"
)

func TestCalculatedWeightsArePINTs(t *testing.T) {
	events := func(mission string) *strings.Reader {
		return strings.NewReader(fileOf(t, eventsAt([]float64{1, 2, 3}, keys{"TELESCOP": mission},
			fits.Field{Name: "ENERGY", Unit: "MeV", Values: []float64{1000, 10000, 300}},
			fits.Field{Name: "RA", Values: []float64{30, 30, 30}},
			fits.Field{Name: "DEC", Values: []float64{40.5, 39.9, 42}})))
	}
	reader := Reader{Weights: "CALC"}
	_, err := reader.Events(t.Context(), "a", events("GLAST"))
	fixture.WantError(t, err, "give RAJ and DECJ")

	reader.Pulsar = fixture.Must(folderOf(t, "F0 1\nPEPOCH 56000\nRAJ 02:00:00\nDECJ 40:00:00\n").Direction())(t)
	_, err = reader.Events(t.Context(), "a", events("NICER"))
	fixture.WantError(t, err, "only for Fermi-LAT")

	weights := fixture.Must(reader.Events(t.Context(), "a", events("GLAST")))(t).Weight
	for i, want := range []float64{0.023843554948256882, 0.2063790448307042, 0.0005912053154669447} { // PINT 1.1.8
		fixture.WantClose(t, "weight", weights[i], want, 1e-10)
	}
}
