package model

import (
	"math"
	"slices"
	"strings"

	"tactus/engine/internal/grid"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// A function that is fitted on a grid of dates could take the place of the spin, the position or the DM. A
// constraint forbids that. For each shape f that it names, the fit's changes Δy in the samples must obey:
//
//	Σ Δy_k f(t_k) = 0
//
// The shapes are powers of t, and sinusoids of a year and of half a year.
//
// Source: as tempo2 2025.02.1 defines its CONSTRAIN lines.

// The lines that constrain a fit.
var (
	CONSTRAIN = &param.Decl{
		Name: "CONSTRAIN", Form: param.Words, Repeats: true, ExampleValue: "AUTO",
		About: "Shapes that a fit keeps out of DMMODEL or IFUNC, by tempo2's names, such as DMMODEL, DMMODEL_DM1, " +
			"IFUNC and AUTO",
	}
	constraintWeight = note("CONSTRAINT_EFACTOR", "How heavily tempo2 weighs a constraint; here each holds exactly")
)

// Constrained is a function that constraints may apply to.
type Constrained int

// The functions.
const (
	OfDMOffsets Constrained = iota
	OfCommonMode
	OfIFUNC
	numConstrained
)

// shape is a set of functions of time.
type shape uint

const (
	level shape = 1 << iota
	slope
	quadratic
	cubic
	annual        // a sine and a cosine, as of the position
	growingAnnual // those times t, as of the proper motion
	semiannual    // as of the parallax
	firstSample

	spinShapes = level | slope | quadratic
	skyShapes  = annual | growingAnnual | semiannual
)

// namedConstraints gives the shapes that each of tempo2's names keeps out of each function.
var namedConstraints = map[string][numConstrained]shape{
	"DMMODEL":        {OfDMOffsets: level, OfCommonMode: spinShapes | skyShapes},
	"DMMODEL_DM1":    {OfDMOffsets: level | slope, OfCommonMode: spinShapes | skyShapes},
	"DMMODEL_OLD":    {OfDMOffsets: level, OfCommonMode: spinShapes},
	"DMMODEL_MEAN":   {OfDMOffsets: level, OfCommonMode: level},
	"DMMODEL_X":      {OfDMOffsets: level, OfCommonMode: level},
	"DMMODEL_CMX":    {OfCommonMode: level},
	"DMMODEL_CUBIC":  {OfCommonMode: cubic},
	"DMMODEL_YEAR":   {OfCommonMode: skyShapes},
	"IFUNC":          {OfIFUNC: spinShapes | skyShapes},
	"IFUNC_ONLYF0F1": {OfIFUNC: spinShapes},
	"IFUNC_ONLYPHI0": {OfIFUNC: level},
	"IFUNC_NOF0F1":   {OfIFUNC: level | skyShapes},
	"IFUNC_XZERO":    {OfIFUNC: firstSample},
}

// automatic is the name that keeps out the shapes of whichever parameters are free.
const automatic = "AUTO"

func constraints() definition {
	decls := []*param.Decl{CONSTRAIN, constraintWeight}
	return definition{group: param.GroupTimingNoise, decls: decls, build: takeConstraints}
}

func takeConstraints(b *builder) effect {
	for _, slot := range b.Set.Slots(CONSTRAIN) {
		name := strings.ToUpper(b.Set.Params[slot].Word)
		if _, known := namedConstraints[name]; known || name == automatic {
			b.At(slot)
		}
	}
	return nil
}

// askedShapes returns the shapes that the CONSTRAIN lines keep out of a function.
func askedShapes(set *param.Set, of Constrained) (shapes shape) {
	for _, slot := range set.Slots(CONSTRAIN) {
		name := strings.ToUpper(set.Params[slot].Word)
		if name == automatic {
			return fittedShapes(set, of)
		}
		shapes |= namedConstraints[name][of]
	}
	return shapes
}

// fittedShapes returns the shapes that a function has in common with the free parameters.
func fittedShapes(set *param.Set, of Constrained) shape {
	shapes := level
	if of == OfDMOffsets {
		return shapes
	}
	for slot, p := range set.Params {
		if p.Flag != param.Free || !set.IsFree(slot) {
			continue
		}
		switch p.Decl {
		case F:
			if p.Index < 2 || p.Index == 2 && of == OfCommonMode {
				shapes |= slope << p.Index
			}
		case RAJ, DECJ, ELONG, ELAT:
			shapes |= annual
		case PMRA, PMDEC, PMELONG, PMELAT:
			shapes |= growingAnnual
		case PX:
			shapes |= semiannual
		}
	}
	return shapes
}

// Constraints returns orthonormal vectors over some dates, along which a fit must not change a
// function. Where the par file names none, DMMODEL has those of AUTO, and IFUNC has none.
func (d *Dataset) Constraints(of Constrained, dates []float64) [][]float64 {
	shapes := askedShapes(d.Set, of)
	if of != OfIFUNC && askedShapes(d.Set, OfCommonMode) == 0 {
		shapes = fittedShapes(d.Set, of)
	}
	epoch := d.Set.Get(PEPOCH).Value.Float64()
	var vectors [][]float64
	for _, function := range shapes.functions((slices.Min(dates) - epoch) * units.Day / units.Year) {
		vector := make([]float64, len(dates))
		for i, mjd := range dates {
			vector[i] = function((mjd - epoch) * units.Day / units.Year)
		}
		vectors = append(vectors, vector)
	}
	return grid.Orthonormal(vectors)
}

// functions returns the shapes as functions of the years since PEPOCH. first is the first sample's.
func (shapes shape) functions(first float64) (all []func(years float64) float64) {
	for power, s := range []shape{level, slope, quadratic, cubic} {
		if shapes&s != 0 {
			all = append(all, func(t float64) float64 { return math.Pow(t, float64(power)) })
		}
	}
	waves := []struct {
		shape
		cycles, power float64
	}{{annual, 1, 0}, {growingAnnual, 1, 1}, {semiannual, 2, 0}}
	for _, w := range waves {
		if shapes&w.shape != 0 {
			all = slices.Concat(all, []func(float64) float64{
				func(t float64) float64 { return math.Pow(t, w.power) * math.Sin(units.Turn*w.cycles*t) },
				func(t float64) float64 { return math.Pow(t, w.power) * math.Cos(units.Turn*w.cycles*t) },
			})
		}
	}
	if shapes&firstSample != 0 {
		all = append(all, func(t float64) float64 {
			if t == first {
				return 1
			}
			return 0
		})
	}
	return all
}
