package lsq

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/parallel"
)

// Folding the noise's columns F into a triangle costs the square of their number for each TOA, at each step. With
// many of them it is quicker to take the noise out of each column of Y = [J | r], and fold only what is left:
//
//	X = (Fᵀ N⁻¹ F + prior²)⁻¹ Fᵀ N⁻¹ Y,    E = [N^−½ (Y − F X); −prior X],    EᵀE = Yᵀ C⁻¹ Y
//
// These are normal equations, but only in the noise. X is a minimum, so its error enters EᵀE squared. A factor
// that was made at other values of the parameters is then as good as a new one, and one serves a whole fit.
// What noise is left in E is measured. If that is too much, it is taken out again, and failing that F is folded.
//
// The errors of two columns are independent, and would part columns that are degenerate. So the columns are first
// made nearly orthogonal, Y = Z P, and the triangle of Z is multiplied by P at the end.

const (
	// maxLeak is the most noise that may be left in a column, over the column's length. Its square is the error.
	maxLeak = 1e-7
	// maxRounds is how often the noise may be taken out.
	maxRounds = 3
	// checkedColumns is in how many of the last columns the leak is measured.
	checkedColumns = 8
	// orthogonalShift keeps P regular where columns are degenerate. It is far above the rounding of their products.
	orthogonalShift = 1e-10
	// maxProjected is the most numbers that are kept for the rows: 160 MB of them.
	maxProjected = 20_000_000
)

// worthProjecting compares the arithmetic that the two methods take for a row.
func (s *System) worthProjecting() bool {
	columns := s.size() + 1
	dense := columns - s.sparse + s.noise
	folding := 2 * dense * dense
	projecting := 2*s.noise*(2*inEights(columns)+checkedColumns) + 4*columns*columns
	kept := s.measurements() * (columns + len(s.Data.Noise.Processes))
	return projecting < folding && kept <= maxProjected
}

// slab is a block that is kept. Its rows are weighted, and not yet whitened.
type slab struct {
	columns kernel.Matrix // a row for each column
	rowNoise
}

// projection is the state of taking the noise out of a system's columns.
type projection struct {
	*System
	factor *factor
	slabs  []*slab   // of the noisy rows
	quiet  *triangle // of the rest
	priors []float64

	change       kernel.Matrix // P
	lengths      []float64     // of the columns of Z
	coefficients kernel.Matrix // X, of Z, with columns of zeros up to whole tiles
	reduced      *triangle     // of E, for Z
}

// project takes the noise out of the rows, and makes a factor if it is given none. It may not succeed.
func (s *System) project(ctx context.Context, newObserver observers, f *factor) (p *projection, err error) {
	p = &projection{System: s, factor: f, priors: s.priorWeights()}
	if err := p.collect(ctx, newObserver); err != nil {
		return nil, err
	}
	if f == nil {
		p.factor, err = s.factorNoise(ctx, p.slabs)
	}
	if err != nil || !p.factor.definite || !p.orthogonalise() {
		return p, err
	}
	p.coefficients = kernel.NewMatrix(s.noise, inEights(s.size()+1))
	for round := 0; round < maxRounds && !p.succeeded() && err == nil; round++ {
		err = p.takeOut(ctx)
	}
	return p, err
}

func (p *projection) succeeded() bool { return p.reduced != nil }

// triangle returns the problem with the noise marginalised.
func (p *projection) triangle() *triangle {
	t := newTriangle(p.size())
	kernel.AddMul(t.matrix(), 1, p.reduced.matrix(), p.change)
	t.merge(p.quiet, nil, nil)
	return t
}

// noiseStep returns the step in the noise coefficients that goes with a step in the other columns.
func (p *projection) noiseStep(step []float64) []float64 {
	ofZ := make([]float64, len(step)+1)
	kernel.AddMulVec(ofZ, 1, p.change, append(slices.Clone(step), 1))
	noise := make([]float64, p.noise)
	kernel.AddMulVec(noise, -1, p.coefficients.Slice(0, 0, p.noise, len(ofZ)), ofZ)
	return noise
}

func (p *projection) collect(ctx context.Context, newObserver observers) error {
	spans := p.spans(0)
	parts := make([][]*slab, len(spans))
	quietParts := make([]*triangle, len(spans))
	err := parallel.EachWith(ctx, len(spans), p.sifters(newObserver, 0), func(f *sifter, i int) error {
		quietParts[i] = f.sift(p.groups[spans[i].Start:spans[i].End], func() {
			b := f.noisy.block
			kept := &slab{columns: kernel.NewMatrix(p.size()+1, b.rows), rowNoise: f.noisy.clone()}
			kept.columns.CopyFrom(b.columns(0, b.rows))
			b.empty(0)
			parts[i] = append(parts[i], kept)
		})
		return nil
	})
	if err == nil {
		p.slabs, p.quiet = slices.Concat(parts...), joined(quietParts)
	}
	return err
}

// orthogonalise turns Y into Z. It fails only if some number is not finite.
func (p *projection) orthogonalise() bool {
	n := p.size() + 1
	p.change = kernel.NewMatrix(n, n)
	for _, slab := range p.slabs {
		kernel.AddGramOfRows(p.change, 1, slab.columns)
	}
	for j := range n {
		p.change.Set(j, j, cmp.Or(p.change.At(j, j), 1)*(1+orthogonalShift))
	}
	if !kernel.Cholesky(p.change) {
		return false
	}
	p.lengths = make([]float64, n)
	for _, slab := range p.slabs {
		kernel.SolveMatrixT(p.change, slab.columns)
		for j := range n {
			p.lengths[j] += kernel.Dot(slab.columns.Row(j), slab.columns.Row(j))
		}
	}
	for j, square := range p.lengths {
		p.lengths[j] = math.Sqrt(square)
	}
	return true
}

// takeOut takes out the noise that the columns still have, and folds them if little enough is left.
func (p *projection) takeOut(ctx context.Context) error {
	step, _, err := p.sweep(ctx, 0, nil)
	if err != nil {
		return err
	}
	p.advance(step, 0)
	p.basis.widen(step)

	first := max(p.size()+1-checkedColumns, 0)
	leaks, t, err := p.sweep(ctx, first, &step)
	if err != nil {
		return err
	}
	t.absorb(p.priorRows())
	if p.largestLeak(leaks, first) <= maxLeak*p.leastLeft(t) {
		p.advance(leaks, first)
		p.reduced = t
	}
	return nil
}

// advance adds to the coefficients of the columns from first on. It turns a result of sweep into that step.
func (p *projection) advance(leaks kernel.Matrix, first int) {
	kernel.SolveMatrix(p.factor.root, leaks)
	for i := range p.noise {
		kernel.AddScaled(p.coefficients.Row(i)[first:], 1, leaks.Row(i)[:p.size()+1-first])
	}
}

// sweep measures the noise in the columns from first on: R⁻ᵀ (Fᵀ N⁻¹ (Z − F X) − prior² X), for the factor R. Given a
// step in X, times the prior widths, it first takes that out of the columns, and folds them into a triangle.
func (p *projection) sweep(ctx context.Context, first int, step *kernel.Matrix) (kernel.Matrix, *triangle, error) {
	const leastSlabs = 8
	spans := parallel.Split(len(p.slabs), max(leastSlabs, len(p.slabs)/leastSlabs))
	if p.repeats != nil { // resamples are run side by side instead
		spans = []parallel.Span{{End: len(p.slabs)}}
	}
	count := p.size() + 1 - first
	sums := make([]kernel.Matrix, len(spans))
	parts := make([]*triangle, len(spans))
	err := parallel.EachWith(ctx, len(spans), p.newSweeper, func(w *sweeper, i int) error {
		sums[i], parts[i] = kernel.NewMatrix(p.noise, inEights(count)), newTriangle(p.size())
		for _, slab := range p.slabs[spans[i].Start:spans[i].End] {
			w.moveTo(&slab.rowNoise)
			if step != nil {
				w.subtract(slab.columns, *step)
				w.fold(slab, parts[i])
			}
			w.measure(slab, first, sums[i])
		}
		return nil
	})
	if err != nil {
		return kernel.Matrix{}, nil, err
	}
	leaks := sums[0]
	for _, part := range sums[1:] {
		kernel.AddScaled(leaks.Data, 1, part.Data)
	}
	p.basis.widen(leaks)
	for i, prior := range p.priors {
		kernel.AddScaled(leaks.Row(i), -prior*prior, p.coefficients.Row(i)[first:first+count])
	}
	kernel.SolveMatrixT(p.factor.root, leaks)
	return leaks, joined(parts), nil
}

// sweeper is the room in which one goroutine works on slabs.
type sweeper struct {
	*basisRows
	block *block
}

func (p *projection) newSweeper() (*sweeper, error) {
	return &sweeper{p.basis.newRows(p.mostRows(), 1), newBlock(p.size(), p.mostRows())}, nil
}

func (w *sweeper) fold(s *slab, t *triangle) {
	w.block.load(s.columns)
	s.whitenBlock(w.block)
	t.absorb(w.block)
}

// measure adds Fᵀ N⁻¹ times the columns from first on to sums, but for the prior widths.
func (w *sweeper) measure(s *slab, first int, sums kernel.Matrix) {
	weighted := w.block.columns(first, s.columns.Cols)
	for j := range weighted.Rows {
		copy(weighted.Row(j), s.columns.Row(first+j))
		s.invert(weighted.Row(j))
	}
	w.addOverlaps(sums, weighted)
	w.block.empty(first)
}

// priorRows returns the last rows of E, but for their sign.
func (p *projection) priorRows() *block {
	b := newBlock(p.size(), p.noise)
	b.rows = p.noise
	for j := range p.size() + 1 {
		column := b.column(j)
		for i, prior := range p.priors {
			column[i] = prior * p.coefficients.At(i, j)
		}
	}
	return b
}

// largestLeak returns the largest share of a column of Z that is noise not yet taken out.
func (p *projection) largestLeak(leaks kernel.Matrix, first int) (largest float64) {
	for j, length := range p.lengths[first:] {
		square := 0.0
		for i := range leaks.Rows {
			square += leaks.At(i, j) * leaks.At(i, j)
		}
		if length > 0 {
			largest = max(largest, math.Sqrt(square)/length)
		}
	}
	return largest
}

// leastLeft returns the smallest share of a column of Z that is left in the triangle of E.
func (p *projection) leastLeft(t *triangle) float64 {
	least := 1.0
	for j, left := range append(t.norms(), math.Sqrt(t.chi2(nil))) {
		if p.lengths[j] > 0 {
			least = min(least, left/p.lengths[j])
		}
	}
	return least
}
