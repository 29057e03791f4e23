package lsq

import (
	"cmp"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

// System lays out one pulsar's least-squares problem. It is never modified.
//
// Its columns are the sparse parameters, the noise coefficients, the other parameters
// and the offset. With the sparse ones first, a block of TOAs fills in no column
// that it does not touch.
type System struct {
	Data  *model.Dataset
	Slots []int // the free parameters, in column order; the offset follows them
	// Plain keeps a fit to the first release's steps and solutions, so that its records can be verified.
	Plain bool
	// Portable makes its rounding the same on every processor, and is slower.
	Portable bool

	places  []int     // by slot, its place in a param.Row: 1 + its index in Slots
	scales  []float64 // by index in Slots: the step in the parameter for a step of 1 in its column
	sparse  int
	noise   int
	basis   *basis
	paces   paces
	groups  []group
	largest int       // rows in the largest group
	repeats []float64 // how often each TOA counts; nil for once
}

// group is rows that are whitened together. It is the index of a lone TOA, or the bitwise
// complement of that of an epoch, whose TOAs share their jitter.
type group int32

// State is a point in a System's parameter space.
type State struct {
	Values []dd.Float // by slot
	Offset float64    // added to every residual, seconds
	Pulses []dd.Float // by TOA; the fit does not renumber them

	observed *recording // the rows at this state, if they have been kept
	factor   *factor    // of the noise, made at this state or an earlier one; nil if there is none yet
}

// NewSystem lays out the fit of the parameters in the given slots.
func NewSystem(data *model.Dataset, free []int) (*System, error) {
	s := &System{Data: data, Slots: slices.Clone(free), places: make([]int, len(data.Set.Params))}
	rank := func(slot int) int { // the fewer TOAs, the earlier
		if data.Set.Params[slot].Decl.Sparse {
			return data.Selected[slot]
		}
		return math.MaxInt
	}
	slices.SortStableFunc(s.Slots, func(a, b int) int { return cmp.Compare(rank(a), rank(b)) })
	for i, slot := range s.Slots {
		s.places[slot] = i + 1
		if data.Set.Params[slot].Decl.Sparse {
			s.sparse++
		}
	}
	s.noise = data.Noise.Size()
	s.basis = newBasis(data.Noise.Processes)
	s.paces = s.findPaces()
	s.groupTOAs()
	return s, s.findScales()
}

// groupTOAs orders the TOAs so that those with the same sparse parameters are together.
func (s *System) groupTOAs() {
	toas := s.Data.TOAs
	groups := make([]group, 0, len(toas))
	inEpoch := make([]bool, len(toas))
	s.largest = 2
	for k, epoch := range s.Data.Noise.Epochs {
		groups = append(groups, group(^k))
		s.largest = max(s.largest, 2*len(epoch.TOAs))
		for _, i := range epoch.TOAs {
			inEpoch[i] = true
		}
	}
	for i := range toas {
		if !inEpoch[i] {
			groups = append(groups, group(i))
		}
	}
	s.groups = groups
	if s.sparse == 0 {
		return
	}

	// A counting sort, which keeps the order of the groups that have the same first place.
	next := make([]int, s.sparse+2)
	for _, g := range groups {
		next[s.firstPlace(g)+1]++
	}
	for place := range s.sparse {
		next[place+1] += next[place]
	}
	s.groups = make([]group, len(groups))
	for _, g := range groups {
		place := s.firstPlace(g)
		s.groups[next[place]] = g
		next[place]++
	}
}

// firstPlace returns the place of the first free parameter that selects a group's first TOA, or 0.
func (s *System) firstPlace(g group) (first int) {
	toa := int(g)
	if g < 0 {
		toa = s.Data.Noise.Epochs[^g].TOAs[0]
	}
	for _, slot := range s.Data.TOAs[toa].Masks() {
		if place := s.places[slot]; place > 0 && (first == 0 || place < first) {
			first = place
		}
	}
	return first
}

// findScales brings the columns near 1, from a sample of the TOAs: the square of a high
// spin derivative's partial would overflow.
func (s *System) findScales() error {
	const samples = 16
	s.scales = make([]float64, len(s.Slots))
	if len(s.Slots) == 0 {
		return nil
	}
	e, err := s.Data.Evaluator(s.Data.Set.Values(), s.places)
	if err != nil {
		return err
	}
	row := s.newRow()
	for k := range samples {
		clear(row)
		e.Evaluate(&s.Data.TOAs[k*(len(s.Data.TOAs)-1)/(samples-1)])
		e.Partials(row)
		for i, x := range row[1:] {
			s.scales[i] = max(s.scales[i], math.Abs(x))
		}
	}
	for i, largest := range s.scales {
		_, exponent := math.Frexp(max(largest, 1))
		s.scales[i] = math.Ldexp(1, -exponent)
	}
	return nil
}

func (s *System) newRow() param.Row { return make(param.Row, len(s.Slots)+1) }

// Free reports whether the parameter in a slot is fitted.
func (s *System) Free(slot int) bool { return s.places[slot] > 0 }

// size returns the number of columns, less those of the noise.
func (s *System) size() int { return len(s.Slots) + 1 }

// measurements returns the number of TOAs and wideband DMs.
func (s *System) measurements() int { return len(s.Data.TOAs) + s.Data.MeasuredDMs }

// freedom returns the number of measurements, less the noise coefficients that have no prior.
func (s *System) freedom() int {
	freedom := s.measurements()
	for _, p := range s.Data.Noise.Processes {
		if p.Flat {
			freedom -= p.Size()
		}
	}
	return freedom
}

// weight returns one over the uncertainty that a TOA is given; unweighted, that is 1 s.
func (s *System) weight(i int) float64 {
	if s.Data.Weighted {
		return 1 / s.Data.TOAs[i].Err
	}
	return 1
}

// Partials calls visit with each TOA's derivatives of its residual, in the order of Slots.
func (s *System) Partials(values []dd.Float, visit func(toa int, partials []float64)) error {
	e, err := s.Data.Evaluator(values, s.places)
	if err != nil {
		return err
	}
	row := s.newRow()
	for i := range s.Data.TOAs {
		clear(row)
		e.Evaluate(&s.Data.TOAs[i])
		e.Partials(row)
		visit(i, row[1:])
	}
	return nil
}
