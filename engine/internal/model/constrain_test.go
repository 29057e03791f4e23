package model_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/model"
	"tactus/internal/dev/fixture"
)

// A constraint keeps out the shapes of the spin, the position, the proper motion and the parallax.
// The vectors must span those that are named, and no more.
func TestConstraintsSpanTheirShapes(t *testing.T) {
	var dates []float64
	for k := range 40 {
		dates = append(dates, 54100+47*float64(k))
	}
	type shape func(years float64) float64
	power := func(n float64) shape { return func(y float64) float64 { return math.Pow(y, n) } }
	wave := func(cycles, n float64) []shape {
		return []shape{
			func(y float64) float64 { return math.Pow(y, n) * math.Sin(2*math.Pi*cycles*y) },
			func(y float64) float64 { return math.Pow(y, n) * math.Cos(2*math.Pi*cycles*y) },
		}
	}
	first := func(y float64) float64 { return max(0, 1-1e3*math.Abs(y-(dates[0]-55000)/365.25)) }
	for _, c := range []struct {
		changes string
		of      model.Constrained
		want    []shape
	}{
		{"CONSTRAIN IFUNC_ONLYF0F1", model.OfIFUNC, []shape{power(0), power(1), power(2)}},
		{"CONSTRAIN IFUNC_XZERO", model.OfIFUNC, []shape{first}},
		{"CONSTRAIN AUTO; F0 100 1; F1 0 1; F2 0 1", model.OfIFUNC, []shape{power(0), power(1), power(2)}},
		{"CONSTRAIN AUTO; F2 0 1", model.OfCommonMode, []shape{power(0), power(3)}},
		{"CONSTRAIN AUTO; RAJ 12:00:00 1", model.OfIFUNC, append(wave(1, 0), power(0))},
		{"CONSTRAIN AUTO; PMRA 1 1", model.OfIFUNC, append(wave(1, 1), power(0))},
		{"PX 1 1", model.OfCommonMode, append(wave(2, 0), power(0))},
		{"PX 1 1", model.OfDMOffsets, []shape{power(0)}},
		{"PX 1 1", model.OfIFUNC, nil},
	} {
		p := fixture.Load(t, fixture.Edited(bareTCB, c.changes), "FORMAT 1\na 1400 55000 1 @\n")
		if len(p.Warnings()) > 0 {
			t.Errorf("%s: %v", c.changes, p.Warnings())
		}
		vectors := datasetOf(t, p).Constraints(c.of, dates)
		if len(vectors) != len(c.want) {
			t.Errorf("%s gives %d constraints; want %d", c.changes, len(vectors), len(c.want))
		}
		for k, function := range c.want {
			var rest []float64
			for _, mjd := range dates {
				rest = append(rest, function((mjd-55000)/365.25))
			}
			for _, vector := range vectors {
				floats.AddScaled(rest, -floats.Dot(rest, vector), vector)
			}
			if floats.Norm(rest, 2) > 1e-9 {
				t.Errorf("%s does not keep out shape %d", c.changes, k)
			}
		}
	}
}
