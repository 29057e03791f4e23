package likelihood

import (
	"math"
	"slices"

	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
)

// class is the steps that take the stated variance of some measurements to the true one.
// However many there are, they come to a factor and a term to add.
type class []step

type step struct {
	noise.Step
	parameter int // −1 for a command in the tim file
}

// measured is a TOA's rows.
type measured struct{ time, dm row }

func (m measured) hasDM() bool { return m.dm.index > 0 }

// CheckUncertainties reports the first TOA that has none, as one may in a fit that is not weighted.
func CheckUncertainties(data *model.Dataset) error {
	for i := range data.TOAs {
		if toa := &data.TOAs[i]; !(toa.Err > 0) {
			return toa.Source.Pos.Errorf("this TOA has no uncertainty, and a noise model needs one to start from")
		}
	}
	return nil
}

// classify returns each TOA's rows, and lists the classes that they fall in.
func (l *layout) classify(white *noise.White) []measured {
	rows := make([]measured, len(l.data.TOAs))
	nextDM := len(rows)
	for i := range rows {
		toa := &l.data.TOAs[i]
		stated := toa.Source.ScaledErr() * 1e-6
		rows[i].time = row{index: i, toa: i, class: l.classOf(white.Steps(toa.ForNoise())), stated: stated * stated}
		if toa.DMErr > 0 {
			stated = toa.StatedDMErr()
			rows[i].dm = row{index: nextDM, toa: i, class: l.classOf(white.DMSteps(toa.ForNoise())), stated: stated * stated}
			nextDM++
		}
	}
	return rows
}

func (l *layout) classOf(steps []noise.Step) int {
	same := func(c class) bool {
		return slices.EqualFunc(c, steps, func(a step, b noise.Step) bool { return a.Step == b })
	}
	if index := slices.IndexFunc(l.classes, same); index >= 0 {
		return index
	}
	c := make(class, len(steps))
	for k, s := range steps {
		c[k] = step{s, l.whiteAt(s.Slot)}
	}
	l.classes = append(l.classes, c)
	return len(l.classes) - 1
}

// whiteAt returns the parameter of white noise or jitter that is in a slot, or −1.
func (l *layout) whiteAt(slot int) int {
	return slices.IndexFunc(l.parameters, func(q noise.Parameter) bool { return q.Slot == slot })
}

func (c class) appendParameters(indices []int) []int {
	for _, s := range c {
		indices = append(indices, s.parameter)
	}
	return indices
}

// scaling takes a stated variance s² to factor × s² + added.
type scaling struct{ factor, added float64 }

func (s scaling) of(stated float64) float64 { return s.factor*stated + s.added }

// scaling follows the steps. squares has the square of each parameter's factor, or the variance that it adds.
func (c class) scaling(squares []float64) scaling {
	s := scaling{factor: 1}
	for _, step := range c {
		s = step.apply(s, step.square(squares))
	}
	return s
}

// derivative returns that of the scaling by the logarithm of step k's square.
func (c class) derivative(k int, squares []float64) scaling {
	var change scaling
	if c[k].Role == noise.Factor {
		change = c[:k+1].scaling(squares)
	} else {
		change.added = c[k].square(squares)
	}
	for _, step := range c[k+1:] {
		if step.Role == noise.Factor {
			change = step.apply(change, step.square(squares))
		}
	}
	return change
}

func (s step) square(squares []float64) float64 {
	if s.parameter < 0 {
		return s.Value * s.Value
	}
	return squares[s.parameter]
}

func (s step) apply(before scaling, square float64) scaling {
	if s.Role == noise.Factor {
		return scaling{before.factor * square, before.added * square}
	}
	return scaling{before.factor, before.added + square}
}

// squareOf returns the square of a white parameter's factor, or the variance that it adds.
func squareOf(q *noise.Parameter, coordinate float64) float64 {
	if q.Role == noise.Factor {
		return coordinate * coordinate
	}
	return q.Variance(coordinate)
}

// logSlopeOf returns the derivative of the logarithm of that by the coordinate.
func logSlopeOf(q *noise.Parameter, coordinate float64) float64 {
	if q.Role == noise.Factor {
		return 2 / coordinate
	}
	return 2 * math.Ln10
}

// block is a cluster's part of N⁻¹, which is diag(w) − shrink (w u)(w u)ᵀ, where u is 1 on its TOAs.
type block struct {
	weights []float64 // w
	times   int
	total   float64 // uᵀw
	shrink  float64 // ECORR² / (1 + ECORR² uᵀw)
}

// weigh sets out to N⁻¹v. They may be the same.
func (b *block) weigh(out, v []float64) {
	var mean float64
	if b.shrink > 0 {
		for i, weight := range b.weights[:b.times] {
			mean += weight * v[i]
		}
		mean *= b.shrink
	}
	for i, weight := range b.weights[:b.times] {
		out[i] = weight * (v[i] - mean)
	}
	for i := b.times; i < len(b.weights); i++ {
		out[i] = b.weights[i] * v[i]
	}
}

// setWeights sets w and its total, and multiplies a determinant by the variances.
func (b *block) setWeights(rows []row, scalings []scaling, determinant *logProduct) {
	const tiny, huge = 1e-70, 1e70
	weights := b.weights[:len(rows)]
	total, product := 0.0, 1.0
	for i := range rows {
		variance := scalings[rows[i].class].of(rows[i].stated)
		weights[i] = 1 / variance
		if i < b.times {
			total += weights[i]
		}
		product *= variance
		if product < tiny || product > huge {
			determinant.multiply(product)
			product = 1
		}
	}
	determinant.multiply(product)
	b.total = total
}

// square returns vᵀN⁻¹v.
func (b *block) square(v []float64) float64 {
	var square, sum float64
	for i, weight := range b.weights {
		square += weight * v[i] * v[i]
		if i < b.times {
			sum += weight * v[i]
		}
	}
	return square - b.shrink*sum*sum
}

func (e *Evaluator) setScalings() {
	for k, c := range e.classes {
		e.scalings[k] = c.scaling(e.squares)
	}
}

// setBlocks finds a backend's part of N⁻¹, and returns the logarithm of its part of det N.
func (e *Evaluator) setBlocks(b *backend) float64 {
	determinant := logProduct{fraction: 1}
	for k := b.clusters.first; k < b.clusters.end; k++ {
		c, block := &e.clusters[k], &e.blocks[k]
		block.setWeights(in(c.rows, e.rows), e.scalings, &determinant)
		if c.jitter >= 0 {
			growth := 1 + e.squares[c.jitter]*block.total
			determinant.multiply(growth)
			block.shrink = e.squares[c.jitter] / growth
		}
	}
	return determinant.log()
}

// logProduct sums logarithms, with one call of math.Log for all the terms.
type logProduct struct {
	fraction float64
	exponent int // of 2
}

func (p *logProduct) multiply(x float64) {
	const tiny, huge = 1e-150, 1e150
	p.fraction *= x
	if p.fraction < tiny || p.fraction > huge {
		fraction, exponent := math.Frexp(p.fraction)
		*p = logProduct{fraction, p.exponent + exponent}
	}
}

func (p *logProduct) log() float64 { return math.Ln2*float64(p.exponent) + math.Log(p.fraction) }
