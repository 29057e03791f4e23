package likelihood

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
)

// With α = W r, a parameter θ of the covariance has
//
//	d ln L/dθ = ½ trace[(α αᵀ − W) dC/dθ]
//
// For the prior variance φ of a coefficient a, that comes to d ln L/d ln φ = ½ [(a² + Σₐₐ)/φ − 1], where Σ = S⁻¹.
// White noise needs the diagonal of W = N⁻¹ − Z Σ Zᵀ, where Z = N⁻¹T, and jitter its sum over each epoch.

// slopes is room for a gradient.
type slopes struct {
	byParameter []float64
	inverse     kernel.Matrix // of the factor

	// The rest is made only if N or the shapes are free.
	placed     kernel.Matrix // Σ, in the order of the factor
	covariance kernel.Matrix // Σ, in the order of T, with both its triangles
	ofLocals   kernel.Matrix // Σ's rows for the local columns, each with its diagonal entry at its end
	alpha      []float64     // by row
	byClass    []scaling     // d ln L by each class's factor and added term
	spread     kernel.Matrix // a batch's N⁻¹X times Σ
	// For one cluster:
	shapes []float64 // a column of U N⁻¹
	pulls  []float64 // the rows of Σ for the shapes, times a row of Z
}

func (e *Evaluator) newSlopes() *slopes {
	s := &slopes{byParameter: make([]float64, len(e.parameters))}
	changesProducts := func(q noise.Parameter) bool { return !isSpectral(q) }
	if !slices.ContainsFunc(e.free, changesProducts) {
		s.inverse = kernel.NewMatrix(e.complement.Rows, e.complement.Rows)
		return s
	}
	size := e.size()
	s.inverse = kernel.NewMatrix(size, size)
	s.placed = kernel.NewMatrix(size, size)
	s.covariance = kernel.NewMatrix(size, size)
	s.ofLocals = kernel.NewMatrix(e.locals, size+1)
	s.alpha = make([]float64, len(e.rows))
	s.byClass = make([]scaling, len(e.classes))
	s.spread = kernel.NewMatrix(e.weighted.Rows, e.weighted.Cols)
	s.shapes = make([]float64, len(e.inner))
	s.pulls = make([]float64, len(e.inner))
	return s
}

// Gradient is LnL, and also sets its derivatives by x. They are zero where it is −∞.
func (e *Evaluator) Gradient(x, gradient []float64) (lnL float64) {
	lnL = e.LnL(x)
	clear(gradient)
	if math.IsInf(lnL, 0) {
		return lnL
	}
	if e.slopes == nil {
		e.slopes = e.newSlopes()
	}
	s := e.slopes
	clear(s.byParameter)
	if s.alpha == nil {
		kernel.Invert(s.inverse, e.freeFactor())
	} else {
		kernel.Invert(s.inverse, e.factor)
		e.addWhiteSlopes()
	}
	e.addSpectralSlopes()
	for k, index := range e.indices {
		gradient[k] = s.byParameter[index]
	}
	return lnL
}

func (e *Evaluator) addSpectralSlopes() {
	s := e.slopes
	e.other.copyFrom(&e.solved)
	kernel.Solve(e.freeFactor(), in(e.freeColumns(), e.other.placed))
	skipped := e.factor.Rows - s.inverse.Rows
	for index := range e.processes {
		p := &e.processes[index]
		if !e.varies[index] {
			continue
		}
		for j := p.columns.first; j < p.columns.end; j++ {
			place := e.places[j]
			row := s.inverse.Row(place - skipped)[place-skipped:]
			coefficient := e.other.placed[place]
			slope := ((coefficient*coefficient+kernel.Dot(row, row))*e.precisions[j] - 1) / 2
			s.byParameter[p.amplitude] += 2 * math.Ln10 * slope
			s.byParameter[p.slope] -= p.lnFrequencies[(j-p.columns.first)/2] * slope
		}
	}
}

// addWhiteSlopes finds those by the white noise, the jitter and the chromaticity.
func (e *Evaluator) addWhiteSlopes() {
	s := e.slopes
	e.findCovariance()
	e.weighResiduals(s.alpha)
	clear(s.byClass)
	for k := range e.batches {
		e.addBatchSlopes(&e.batches[k])
	}
	for k, c := range e.classes {
		for rank, step := range c {
			if step.parameter < 0 {
				continue
			}
			change := c.derivative(rank, e.squares)
			slope := s.byClass[k].factor*change.factor + s.byClass[k].added*change.added
			s.byParameter[step.parameter] += slope * logSlopeOf(&e.parameters[step.parameter], e.coordinates[step.parameter])
		}
	}
}

// findCovariance sets Σ from the inverse of the factor.
func (e *Evaluator) findCovariance() {
	s := e.slopes
	kernel.InvertCholesky(s.placed, s.inverse)
	for i, row := range e.places {
		to := s.covariance.Row(i)
		for j, column := range e.places {
			to[j] = s.placed.At(min(row, column), max(row, column))
		}
	}
	clear(s.ofLocals.Data)
	size := e.size()
	kernel.AddMul(s.ofLocals.Slice(0, 0, e.locals, size), -1, e.localFactor(), s.covariance)
	for local := range e.locals {
		row, pivot := s.ofLocals.Row(local), e.localPivot(local)
		row[size] = (1 - kernel.Dot(row[:size], e.sum.locals.Row(local))) / pivot
		kernel.Scale(row, 1/pivot)
	}
}

func (e *Evaluator) addBatchSlopes(b *batch) {
	s := e.slopes
	nodes, timing := b.nodes.within(b.nodes), e.timingColumns()
	for _, index := range b.processes {
		p := &e.processes[index]
		columns := span{p.columns.first, timing.end}
		spread := part(e.byNode[index], nodes, columns)
		spread.Clear()
		kernel.AddMul(spread, 1, rowsOf(p.basis, b.nodes), part(s.covariance, p.columns, columns))
	}
	// After the rows of N⁻¹X comes their sum over the TOAs of each cluster.
	for k := b.clusters.first; k < b.clusters.end; k++ {
		_, crossed := e.weighCluster(b, k)
		sum := e.weighted.Row(b.rows.size() + k - b.clusters.first)
		copy(sum, crossed.Row(e.shapesOf(&e.clusters[k]).Rows))
		kernel.Scale(sum, 1-e.blocks[k].shrink*e.blocks[k].total)
	}
	rows := span{0, b.rows.size() + b.clusters.size()}
	rowsOf(s.spread, rows).Clear()
	kernel.AddMul(rowsOf(s.spread, rows), 1, rowsOf(e.weighted, rows), part(s.covariance, timing, timing))
	for k := b.clusters.first; k < b.clusters.end; k++ {
		e.addClusterSlopes(b, k)
	}
}

// shapeCovariance returns Σ as a cluster sees it: between its shapes, and between those and X.
func (e *Evaluator) shapeCovariance(b *batch, c *cluster) (inner, crossed kernel.Matrix) {
	count, timing := c.nodes.size(), e.timingColumns()
	shapes := len(b.processes)*count + 1
	inner, crossed = kernel.MatrixOf(shapes, shapes, e.inner), kernel.MatrixOf(shapes, timing.size(), e.crossed)

	// take fills in a shape's entries from its row of Σ, which is known from one process on.
	take := func(row []float64, shape, firstProcess int) {
		for rank := firstProcess; rank < len(b.processes); rank++ {
			p := &e.processes[b.processes[rank]]
			for a := range count {
				entry := kernel.Dot(in(p.columns, row), p.basis.Row(c.nodes.first+a))
				inner.Set(shape, rank*count+a, entry)
				inner.Set(rank*count+a, shape, entry)
			}
		}
		copy(crossed.Row(shape), in(timing, row))
	}
	for rank, index := range b.processes {
		for a := range count {
			take(e.byNode[index].Row(c.nodes.first-b.nodes.first+a), rank*count+a, rank)
		}
	}
	if c.local < 0 {
		return inner.Slice(0, 0, shapes-1, shapes-1), rowsOf(crossed, span{0, shapes - 1})
	}
	row := e.slopes.ofLocals.Row(c.local)
	take(row, shapes-1, 0)
	inner.Set(shapes-1, shapes-1, *last(row))
	return inner, crossed
}

func (e *Evaluator) addClusterSlopes(b *batch, k int) {
	s, c, block := e.slopes, &e.clusters[k], &e.blocks[k]
	inner, crossed := e.shapeCovariance(b, c)
	shapes := e.shapesOf(c)
	weighted := kernel.MatrixOf(inner.Rows, shapes.Cols, e.weightedShapes)
	for shape := range weighted.Rows {
		block.weigh(weighted.Row(shape), shapes.Row(shape))
	}
	column := s.shapes[:inner.Rows]
	alpha := in(c.rows, s.alpha)
	for i, row := range in(c.rows, e.rows) {
		for shape := range column {
			column[shape] = weighted.At(shape, i)
		}
		diagonal := block.weights[i]
		if i < c.times {
			diagonal -= block.shrink * diagonal * diagonal
		}
		diagonal -= e.leverage(c.rows.first-b.rows.first+i, column, inner, crossed)
		slope := (alpha[i]*alpha[i] - diagonal) / 2
		s.byClass[row.class].factor += slope * row.stated
		s.byClass[row.class].added += slope
		e.addChromaticSlope(b, c, i)
	}
	if c.jitter < 0 {
		return
	}
	for shape := range column {
		column[shape] = floats.Sum(weighted.Row(shape)[:c.times])
	}
	diagonal := block.total * (1 - block.shrink*block.total)
	diagonal -= e.leverage(b.rows.size()+k-b.clusters.first, column, inner, crossed)
	sum := floats.Sum(alpha[:c.times])
	s.byParameter[c.jitter] += math.Ln10 * e.squares[c.jitter] * (sum*sum - diagonal)
}

// leverage returns z Σ zᵀ for a row z of Z, given its entries for the shapes and the place of those for X.
// It leaves the shapes' entries of Σ zᵀ in pulls.
func (e *Evaluator) leverage(row int, shapes []float64, inner, crossed kernel.Matrix) float64 {
	s := e.slopes
	timing := e.weighted.Row(row)
	sum := kernel.Dot(timing, s.spread.Row(row))
	for shape, entry := range shapes {
		fromTiming := kernel.Dot(timing, crossed.Row(shape))
		pull := fromTiming
		for other, covariance := range inner.Row(shape) {
			pull += covariance * shapes[other]
		}
		s.pulls[shape] = pull
		sum += entry * (pull + fromTiming)
	}
	return sum
}

// addChromaticSlope adds a row's share of αᵀ dT a − trace(Σ Zᵀ dT), where dT is the change with the chromaticity.
func (e *Evaluator) addChromaticSlope(b *batch, c *cluster, i int) {
	s := e.slopes
	for rank, index := range b.processes {
		p := &e.processes[index]
		if p.chromaticity < 0 {
			continue
		}
		row, shapes := c.rows.first+i, e.shapesOf(c)
		for a, value := range in(c.nodes, e.nodesOf(index)) {
			shape := rank*c.nodes.size() + a
			s.byParameter[p.chromaticity] += p.lnRatios[row] * shapes.At(shape, i) * (s.alpha[row]*value - s.pulls[shape])
		}
	}
}
