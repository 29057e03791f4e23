package likelihood

import (
	"math"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
)

// Evaluator computes a Likelihood for one goroutine. Its work is in stages, and each is kept until something
// that it depends on changes:
//
//  1. each backend's share of TᵀN⁻¹T;
//  2. the Cholesky factor of S as far as the timing model and the processes that are held;
//  3. the residuals' products with T, reduced as far;
//  4. the rest of the factor, for the processes that are free.
//
// So with the white noise held, a call costs only the last. What it returns never depends on earlier calls.
type Evaluator struct {
	*Likelihood
	workspace
	coordinates []float64 // of all the parameters
	residuals   []float64 // by row
	shapes      []float64 // the layout's, at the present chromaticity

	squares  []float64 // by parameter; see squareOf
	scalings []scaling // by class
	blocks   []block   // by cluster
	products []products
	sum      products // of all backends, less the local columns, whose rows are those of the factor

	// The factor has the dense columns in the order of elimination: M, the held processes, the free ones.
	factor     kernel.Matrix
	places     []int         // by dense column, its place in that order
	varies     []bool        // by process, whether its spectrum is free
	eliminated int           // the columns before the first of those
	complement kernel.Matrix // what stage 2 leaves of TᵀN⁻¹T for the rest
	precisions []float64     // Φ⁻¹, by dense column

	reduced, solved projection // the residuals after stages 3 and 4
	other           projection // any other vector
	byRow           []float64  // for such a vector
	atNodes         []float64  // by process and node

	lnDetHeld, lnDetFree float64
	valid                struct{ elimination, reduction, factor bool }
	slopes               *slopes // made by the first gradient
}

// Evaluator returns a new Evaluator.
func (l *Likelihood) Evaluator() *Evaluator {
	e := &Evaluator{
		Likelihood: l, workspace: l.newWorkspace(),
		coordinates: slices.Clone(l.held), residuals: slices.Clone(l.layout.residuals), shapes: l.layout.shapes,
		squares: make([]float64, len(l.held)), scalings: make([]scaling, len(l.classes)),
		sum: l.newProducts(), factor: kernel.NewMatrix(l.size(), l.size()), precisions: make([]float64, l.size()),
		reduced: l.newProjection(), solved: l.newProjection(), other: l.newProjection(),
		byRow: make([]float64, len(l.rows)), atNodes: make([]float64, len(l.processes)*l.nodes),
	}
	weights := make([]float64, len(l.rows))
	for _, c := range l.clusters {
		e.blocks = append(e.blocks, block{weights: in(c.rows, weights), times: c.times})
	}
	for range l.backends {
		e.products = append(e.products, l.newProducts())
	}
	e.orderColumns()
	if slices.ContainsFunc(l.processes, func(p process) bool { return p.chromaticity >= 0 }) {
		e.shapes = slices.Clone(e.shapes)
	}
	for index, coordinate := range l.held {
		e.change(index, coordinate)
	}
	e.spoilProducts()
	return e
}

func (e *Evaluator) orderColumns() {
	for _, p := range e.processes {
		e.varies = append(e.varies, slices.Contains(e.indices, p.amplitude) || slices.Contains(e.indices, p.slope))
	}
	e.places = make([]int, e.size())
	next := 0
	place := func(columns span) {
		for j := columns.first; j < columns.end; j++ {
			e.places[j] = next
			next++
		}
	}
	placeProcesses := func(varying bool) {
		for index, p := range e.processes {
			if e.varies[index] == varying {
				place(p.columns)
			}
		}
	}
	place(e.timingColumns())
	placeProcesses(false)
	e.eliminated = next
	placeProcesses(true)
	e.complement = kernel.NewMatrix(next-e.eliminated, next-e.eliminated)
}

// SetResiduals gives other residuals for all later calls, in the order of Rows.
func (e *Evaluator) SetResiduals(residuals []float64) {
	for i, row := range e.rows {
		e.residuals[i] = residuals[row.index]
	}
	e.removeFit(e.residuals, e.byRow[:e.locals+e.timing.Cols])
	e.valid.reduction = false
}

// LnL returns the logarithm of the likelihood. It takes no notice of the priors.
// It is −∞ where the noise is so strong that S cannot be factored.
func (e *Evaluator) LnL(x []float64) float64 {
	for k, index := range e.indices {
		if x[k] != e.coordinates[index] {
			e.change(index, x[k])
		}
	}
	if !e.valid.elimination {
		e.valid.reduction, e.valid.factor = false, false
		e.valid.elimination = e.eliminate()
	}
	if e.valid.elimination && !e.valid.factor {
		e.valid.factor = e.factorFree()
	}
	if !e.valid.factor {
		return math.Inf(-1)
	}
	if !e.valid.reduction {
		e.reduce(&e.reduced, e.residuals)
		e.valid.reduction = true
	}
	e.solved.copyFrom(&e.reduced)
	e.finish(&e.solved)
	lnL := -(e.Chi2() + e.lnDetHeld + e.lnDetFree + float64(e.Dof())*math.Log(2*math.Pi)) / 2
	if math.IsNaN(lnL) {
		return math.Inf(-1)
	}
	return lnL
}

// Chi2 returns rᵀWr at the last x.
func (e *Evaluator) Chi2() float64 { return e.solved.square }

// change sets a parameter, and marks the stages that depend on it.
func (e *Evaluator) change(index int, coordinate float64) {
	e.coordinates[index] = coordinate
	switch q := &e.parameters[index]; q.Role {
	case noise.Amplitude, noise.Slope:
		e.valid.factor = false
	case noise.Chromaticity:
		e.setChromaticity(index)
		e.spoilProducts()
	default:
		e.squares[index] = squareOf(q, coordinate)
		e.valid.elimination = false
		for k, b := range e.backends {
			if slices.Contains(b.parameters, index) {
				e.products[k].stale = true
			}
		}
	}
}

func (e *Evaluator) spoilProducts() {
	e.valid.elimination = false
	for k := range e.products {
		e.products[k].stale = true
	}
}

// setChromaticity scales a process's shapes from the par file's power of frequency to the present one.
func (e *Evaluator) setChromaticity(parameter int) {
	index := e.processOf(parameter)
	change := e.coordinates[parameter] - e.parameters[parameter].Value
	for _, b := range e.batches {
		rank := slices.Index(b.processes, index) // chromatic noise touches every batch
		for _, c := range in(b.clusters, e.clusters) {
			for i, lnRatio := range in(c.rows, e.processes[index].lnRatios) {
				factor := math.Exp(change * lnRatio)
				for a := range c.nodes.size() {
					at := c.shapes.first + (rank*c.nodes.size()+a)*c.rows.size() + i
					e.shapes[at] = factor * e.layout.shapes[at]
				}
			}
		}
	}
}

// eliminate is stages 1 and 2.
func (e *Evaluator) eliminate() bool {
	e.setScalings()
	e.addBackends()
	e.lnDetHeld = e.sum.lnDet + e.eliminateLocals()
	for i, row := range e.places {
		from := e.sum.dense.Row(i)
		for j := i; j < len(from); j++ {
			e.factor.Set(min(row, e.places[j]), max(row, e.places[j]), from[j])
		}
	}
	e.lnDetHeld += e.addPriors(false)
	if !kernel.Eliminate(e.factor, e.eliminated) {
		return false
	}
	e.lnDetHeld += kernel.LogDet(e.heldFactor())
	e.complement.CopyFrom(e.freeFactor())
	return true
}

func (e *Evaluator) addBackends() {
	e.sum.lnDet = 0
	clear(e.sum.dense.Data)
	clear(e.sum.locals.Data)
	for k := range e.backends {
		share := &e.products[k]
		if share.stale {
			e.multiply(&e.backends[k], share)
			share.stale = false
		}
		e.sum.lnDet += share.lnDet
		kernel.AddScaled(e.sum.dense.Data, 1, share.dense.Data)
		kernel.AddScaled(e.sum.locals.Data, 1, share.locals.Data)
	}
}

// eliminateLocals turns the rows of the local columns into those of the factor, and returns their part of ln det S.
func (e *Evaluator) eliminateLocals() float64 {
	determinant := logProduct{fraction: 1}
	for local := range e.locals {
		row := e.sum.locals.Row(local)
		determinant.multiply(*last(row))
		kernel.Scale(row, 1/math.Sqrt(*last(row)))
	}
	kernel.AddGram(e.sum.dense, -1, e.localFactor())
	return determinant.log()
}

// addPriors adds Φ⁻¹ to the factor's diagonal, for the processes that vary or for the others. It returns ln det Φ.
func (e *Evaluator) addPriors(varying bool) (lnDet float64) {
	for index := range e.processes {
		p := &e.processes[index]
		if e.varies[index] != varying {
			continue
		}
		for k := range p.frequencies {
			lnVariance := p.lnVariance(k, e.coordinates)
			lnDet += 2 * lnVariance
			precision := math.Exp(-lnVariance)
			for j := p.columns.first + 2*k; j < p.columns.first+2*k+2; j++ {
				e.precisions[j] = precision
				e.factor.Data[e.places[j]*(e.factor.Stride+1)] += precision
			}
		}
	}
	return lnDet
}

// factorFree is stage 4.
func (e *Evaluator) factorFree() bool {
	factor := e.freeFactor()
	for i := range factor.Rows {
		copy(factor.Row(i)[i:], e.complement.Row(i)[i:])
	}
	e.lnDetFree = e.addPriors(true)
	if !kernel.Cholesky(factor) {
		return false
	}
	e.lnDetFree += kernel.LogDet(factor)
	return true
}

// The blocks of the factor.

func (e *Evaluator) heldColumns() span { return span{0, e.eliminated} }
func (e *Evaluator) freeColumns() span { return span{e.eliminated, e.factor.Cols} }

func (e *Evaluator) localFactor() kernel.Matrix { return e.sum.locals.Slice(0, 0, e.locals, e.size()) }
func (e *Evaluator) heldFactor() kernel.Matrix {
	return part(e.factor, e.heldColumns(), e.heldColumns())
}
func (e *Evaluator) freeFactor() kernel.Matrix {
	return part(e.factor, e.freeColumns(), e.freeColumns())
}

// localPivot returns the factor's diagonal entry for a local column.
func (e *Evaluator) localPivot(local int) float64 { return e.sum.locals.At(local, e.size()) }
