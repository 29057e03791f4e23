package lsq

import (
	"context"
	"math"

	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/param"
)

// observer gives the rows of a design matrix. It serves one goroutine.
type observer interface {
	// time returns a TOA's residual and ray, and adds its partials to row.
	time(toa int, row param.Row) (residual float64, ray noise.Ray)
	// dm does the same for the DM measured with the TOA last given to time.
	dm(toa int, row param.Row) float64
}

// live observes by evaluating the model.
type live struct {
	*model.Evaluator
	toas  []model.TOA
	state *State
}

func (l live) time(i int, row param.Row) (residual float64, ray noise.Ray) {
	signal := l.Evaluate(&l.toas[i])
	l.Partials(row)
	return signal.Phase.Sub(l.state.Pulses[i]).Float64()/l.Spin + l.state.Offset, signal.Ray()
}

func (l live) dm(_ int, row param.Row) float64 { return l.DMResidual(row) }

// linearise returns the problem at a state, with the noise marginalised.
func (s *System) linearise(ctx context.Context, state *State) (*triangle, error) {
	full, err := s.reduce(ctx, func() (observer, error) {
		if state.observed != nil {
			return state.observed, nil
		}
		e, err := s.Data.Evaluator(state.Values, s.places)
		return live{e, s.Data.TOAs, state}, err
	})
	if err != nil || s.noise == 0 {
		return full, err
	}
	if s.sparse > 0 {
		full = s.withNoiseFirst(full)
	}
	return full.tail(s.size()), nil
}

// withNoiseFirst swaps the sparse columns with the noise coefficients.
func (s *System) withNoiseFirst(t *triangle) *triangle {
	place := make([]int, t.n)
	for j := range place {
		switch {
		case j < s.sparse:
			place[j] = j + s.noise
		case j < s.sparse+s.noise:
			place[j] = j - s.sparse
		default:
			place[j] = j
		}
	}
	swapped := newTriangle(t.n)
	swapped.merge(t, place, nil)
	return swapped
}

// spans divides the groups among goroutines.
func (s *System) spans() []parallel.Span {
	if s.repeats != nil { // resamples are run side by side instead
		return []parallel.Span{{End: len(s.groups)}}
	}
	// Merging two triangles costs as much as a row for each column, so a span has many times that.
	const leastTOAs, toasPerColumn = 1000, 8
	toas := max(leastTOAs, toasPerColumn*(s.size()+s.noise-s.sparse))
	return parallel.Split(len(s.groups), toas*len(s.groups)/len(s.Data.TOAs)+1)
}

// reduce folds every row into a triangle.
func (s *System) reduce(ctx context.Context, newObserver func() (observer, error)) (*triangle, error) {
	spans := s.spans()
	parts := make([]*triangle, len(spans))
	err := parallel.Each(ctx, len(spans), func(i int) error {
		o, err := newObserver()
		if err != nil {
			return err
		}
		parts[i] = s.reduceGroups(o, s.groups[spans[i].Start:spans[i].End])
		return nil
	})
	if err != nil {
		return nil, err
	}
	whole := parts[0]
	for _, part := range parts[1:] {
		whole.merge(part, nil, nil)
	}
	if s.noise > 0 {
		whole.merge(s.priors(), nil, nil)
	}
	return whole, nil
}

func (s *System) reduceGroups(o observer, groups []group) *triangle {
	t := newTriangle(s.size() + s.noise)
	f := &filler{
		System: s, observer: o,
		block: newBlock(t.n, blockRows+s.largest), row: s.newRow(), basis: make([]float64, s.noise),
	}
	for _, g := range groups {
		f.add(g)
		if f.block.rows >= blockRows {
			t.absorb(f.block)
		}
	}
	t.absorb(f.block)
	return t
}

// filler writes weighted rows into a block.
type filler struct {
	*System
	observer
	block   *block
	row     param.Row
	basis   []float64
	weights []float64 // of the present group's TOAs; 0 on its rows of DMs
}

func (f *filler) add(g group) {
	epoch := noise.Epoch{TOAs: []int{int(g)}}
	if g < 0 {
		epoch = f.Data.Noise.Epochs[^g]
	}
	first := f.block.rows
	f.weights = f.weights[:0]
	for _, i := range epoch.TOAs {
		repeat := 1.0
		if f.repeats != nil {
			repeat = math.Sqrt(f.repeats[i])
		}
		if repeat == 0 {
			continue
		}
		toa := &f.Data.TOAs[i]
		weight := repeat * f.weight(i)
		residual, ray := f.time(i, f.row)
		k := f.addRow(toa, residual, weight)
		f.block.column(len(f.Slots) + f.noise)[k] = weight
		f.addNoise(k, toa, ray, noise.Response{Delay: weight})
		f.weights = append(f.weights, weight)
		if toa.DMErr > 0 {
			k = f.addRow(toa, f.dm(i, f.row), repeat/toa.DMErr)
			f.addNoise(k, toa, ray, noise.Response{DM: repeat / toa.DMErr})
			f.weights = append(f.weights, 0)
		}
	}
	if epoch.Jitter > 0 && len(f.weights) > 0 {
		f.block.decorrelate(first, f.weights, epoch.Jitter)
	}
}

// addRow moves f.row into the block, and leaves it zero.
func (f *filler) addRow(toa *model.TOA, residual, weight float64) int {
	b := f.block
	k := b.addRow()
	for _, slot := range toa.Masks() {
		if place := f.places[slot]; place > 0 {
			b.column(place - 1)[k] = weight * f.row[place] * f.scales[place-1]
			f.row[place] = 0
		}
	}
	for j := f.sparse; j < len(f.Slots); j++ {
		b.column(j + f.noise)[k] = weight * f.row[j+1] * f.scales[j]
		f.row[j+1] = 0
	}
	b.column(f.size() + f.noise)[k] = weight * residual
	return k
}

// addNoise fills in the noise columns of a row. weight is the row's, as a time or as a DM.
func (f *filler) addNoise(k int, toa *model.TOA, ray noise.Ray, weight noise.Response) {
	column := f.sparse
	for _, p := range f.Data.Noise.Processes {
		basis := f.basis[:p.Size()]
		response := p.Response(toa.ForNoise(), ray)
		scale := weight.Delay*response.Delay + weight.DM*response.DM
		if scale != 0 {
			p.Fill(basis, toa.Time, scale)
			for j, x := range basis {
				f.block.column(column + j)[k] = x
			}
		}
		column += len(basis)
	}
}
