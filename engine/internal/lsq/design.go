package lsq

import (
	"context"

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

// observers makes an observer for each goroutine.
type observers func() (observer, error)

// observersAt returns the observers of a state.
func (s *System) observersAt(state *State) observers {
	return func() (observer, error) {
		if state.observed != nil {
			return state.observed, nil
		}
		e, err := s.Data.Evaluator(state.Values, s.places)
		return live{e, s.Data.TOAs, state}, err
	}
}

// linearise returns the problem at a state, with the noise marginalised. The state keeps any factor that this makes.
func (s *System) linearise(ctx context.Context, state *State) (*triangle, error) {
	if !s.Portable && s.worthProjecting() {
		p, err := s.project(ctx, s.observersAt(state), state.factor)
		if err != nil {
			return nil, err
		}
		state.factor = p.factor
		if p.succeeded() {
			return p.triangle(), nil
		}
	}
	return s.marginalise(ctx, s.observersAt(state))
}

// marginalise folds the noise's columns in with the others, and returns what is left without them.
func (s *System) marginalise(ctx context.Context, newObserver observers) (*triangle, error) {
	full, quiet, err := s.reduceApart(ctx, newObserver)
	if err != nil || s.noise == 0 {
		return full, err
	}
	if s.sparse > 0 {
		full = s.withNoiseFirst(full)
	}
	rest := full.tail(s.size())
	if quiet != nil {
		rest.merge(quiet, nil, nil)
	}
	return rest, nil
}

// withNoiseFirst swaps the sparse columns with the noise coefficients. It spoils t.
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
	swapped := t.blank(t.n)
	if !s.Portable { // the noise's own rows are a triangle in either order
		for i := range s.noise {
			row := t.row(s.sparse + i)
			copy(swapped.row(i), row[s.sparse:][:s.noise])
			copy(swapped.row(i)[s.sparse+s.noise:], row[s.sparse+s.noise:])
			clear(row)
		}
	}
	swapped.merge(t, place, nil)
	return swapped
}

// spans divides the groups among goroutines, for triangles with some columns of noise.
func (s *System) spans(noise int) []parallel.Span {
	if s.repeats != nil { // resamples are run side by side instead
		return []parallel.Span{{End: len(s.groups)}}
	}
	// Merging two triangles costs as much as a row for each column, so a span has many times that.
	const leastTOAs, rowsPerColumn = 1000, 8
	rows := rowsPerColumn * (s.size() + noise - s.sparse)
	groups := max(leastTOAs, rows)*len(s.groups)/len(s.Data.TOAs) + 1
	if noise > 0 && !s.Portable { // a group may have only one noisy row
		groups = max(groups, rows)
	}
	return parallel.Split(len(s.groups), groups)
}

// reduce folds every row into a triangle.
func (s *System) reduce(ctx context.Context, newObserver observers) (*triangle, error) {
	full, quiet, err := s.reduceApart(ctx, newObserver)
	if quiet != nil {
		place := make([]int, quiet.n)
		for j := range place {
			place[j] = s.pastGap(j, s.noise)
		}
		full.merge(quiet, place, nil)
	}
	return full, err
}

// reduceApart is reduce, but may fold the quiet rows into a triangle of their own, without the noise's columns.
func (s *System) reduceApart(ctx context.Context, newObserver observers) (full, quiet *triangle, err error) {
	if s.noise == 0 || s.Portable {
		full, err = s.reduceUnsifted(ctx, newObserver)
		return full, nil, err
	}
	spans := s.spans(s.noise)
	noisyParts, quietParts := make([]*triangle, len(spans)), make([]*triangle, len(spans))
	err = parallel.EachWith(ctx, len(spans), s.sifters(newObserver, s.noise), func(f *sifter, i int) error {
		t, basis := newTriangle(s.size()+s.noise), make([]float64, s.noise)
		if i == 0 {
			t = s.priors()
		}
		noisyParts[i] = t
		quietParts[i] = f.sift(s.groups[spans[i].Start:spans[i].End], func() { s.fold(f.noisy, t, basis) })
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return joined(noisyParts), joined(quietParts), nil
}

func (s *System) reduceUnsifted(ctx context.Context, newObserver observers) (*triangle, error) {
	spans := s.spans(s.noise)
	parts := make([]*triangle, len(spans))
	newFiller := func() (*filler, error) { return s.newFiller(newObserver, s.noise) }
	err := parallel.EachWith(ctx, len(spans), newFiller, func(f *filler, i int) error {
		t := newTriangle(s.size() + s.noise)
		t.portable = s.Portable
		parts[i] = t
		f.fill(s.groups[spans[i].Start:spans[i].End], func() { s.fold(f.batch, t, f.basisRow) })
		return nil
	})
	if err != nil {
		return nil, err
	}
	if s.noise > 0 {
		parts = append(parts, s.priors())
	}
	return joined(parts), nil
}

// joined merges triangles of the same columns into the first.
func joined(parts []*triangle) *triangle {
	if len(parts) == 1 {
		return parts[0]
	}
	b := newBlock(parts[0].n, blockRows)
	for _, part := range parts[1:] {
		parts[0].mergeThrough(b, part, nil, nil)
	}
	return parts[0]
}
