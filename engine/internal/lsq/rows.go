package lsq

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/kernel"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// rowNoise is what the noise needs to know of a block's rows.
type rowNoise struct {
	times     []dd.MJD    // by row
	responses [][]float64 // by process, then row, and weighted; empty if the process touches none of the rows
	weights   []float64   // by row; 0 on a row of DM
	epochs    []epochRows
}

// epochRows is rows that share their jitter. Weighted, their covariance is I + jitter² w wᵀ for their weights w.
type epochRows struct {
	first, end int
	whitening  float64 // its inverse square root is I − whitening w wᵀ
	inverting  float64 // and its inverse is I − inverting w wᵀ
}

func newRowNoise(processes int) rowNoise { return rowNoise{responses: make([][]float64, processes)} }

func (r *rowNoise) clone() rowNoise {
	c := rowNoise{times: slices.Clone(r.times), weights: slices.Clone(r.weights), epochs: slices.Clone(r.epochs)}
	for _, responses := range r.responses {
		c.responses = append(c.responses, slices.Clone(responses))
	}
	return c
}

func (r *rowNoise) reset() {
	r.times, r.weights, r.epochs = r.times[:0], r.weights[:0], r.epochs[:0]
	for p := range r.responses {
		r.responses[p] = r.responses[p][:0]
	}
}

// addRow notes how a row responds to each process. weight is the row's, as a time or as a DM.
func (r *rowNoise) addRow(processes []*noise.Process, toa *model.TOA, ray noise.Ray, weight noise.Response) {
	k := len(r.weights)
	r.weights = append(r.weights, weight.Delay)
	r.times = append(r.times, toa.Time)
	for p, process := range processes {
		response := process.Response(toa.ForNoise(), ray)
		r.setResponse(p, k, weight.Delay*response.Delay+weight.DM*response.DM)
	}
}

// setResponse gives the last row its response to a process.
func (r *rowNoise) setResponse(process, row int, response float64) {
	responses := r.responses[process]
	if response == 0 && len(responses) == 0 {
		return
	}
	for len(responses) < row {
		responses = append(responses, 0)
	}
	r.responses[process] = append(responses, response)
}

func (r *rowNoise) addEpoch(first int, jitter float64) {
	total := kernel.PlainDot(r.weights[first:], r.weights[first:])
	variance := 1 + jitter*jitter*total
	r.epochs = append(r.epochs, epochRows{
		first: first, end: len(r.weights),
		whitening: (1 - 1/math.Sqrt(variance)) / total,
		inverting: jitter * jitter / variance,
	})
}

// whiten takes the jitter's correlation out of a column.
func (r *rowNoise) whiten(column []float64) {
	for _, e := range r.epochs {
		r.shrink(column, e, e.whitening)
	}
}

// invert multiplies a column by the inverse of the rows' covariance.
func (r *rowNoise) invert(column []float64) {
	for _, e := range r.epochs {
		r.shrink(column, e, e.inverting)
	}
}

func (r *rowNoise) shrink(column []float64, e epochRows, by float64) {
	subtractAlong([][]float64{column}, e.first, r.weights[e.first:e.end], by)
}

// subtractAlong multiplies some columns, from a row on, by I − by v vᵀ.
func subtractAlong(columns [][]float64, first int, v []float64, by float64) {
	for _, column := range columns {
		rows := column[first:][:len(v)]
		along := -by * kernel.PlainDot(v, rows)
		if along == 0 {
			continue
		}
		for k, entry := range v { // most are too short to repay a call
			rows[k] += along * entry
		}
	}
}

// whitenBlock whitens every column that is not zero.
func (r *rowNoise) whitenBlock(b *block) {
	if len(r.epochs) == 0 {
		return
	}
	for j, active := range b.active {
		if active {
			r.whiten(b.column(j))
		}
	}
}

// batch is a block, with what the noise needs to know of its rows.
type batch struct {
	rowNoise
	block *block
	gap   int // columns that it leaves for the noise, after the sparse ones
}

func (s *System) newBatch(gap int) *batch {
	return &batch{newRowNoise(len(s.Data.Noise.Processes)), newBlock(s.size()+gap, s.mostRows()), gap}
}

// pastGap returns where a column is in a block that has a gap.
func (s *System) pastGap(column, gap int) int {
	if column < s.sparse {
		return column
	}
	return column + gap
}

// filler writes weighted rows into a batch.
type filler struct {
	*System
	observer
	*batch
	row      param.Row
	basisRow []float64 // as long as the gap
}

func (s *System) newFiller(newObserver observers, gap int) (*filler, error) {
	o, err := newObserver()
	return &filler{s, o, s.newBatch(gap), s.newRow(), make([]float64, gap)}, err
}

// mostRows returns how many rows a block may come to have.
func (s *System) mostRows() int { return blockRows + max(s.largest, len(s.Data.Noise.Processes)) }

// fill adds the rows of some groups. It calls take, which must empty the block, each time that is full and at the end.
func (f *filler) fill(groups []group, take func()) {
	for i, g := range groups {
		f.add(g)
		last := i == len(groups)-1
		if f.block.rows >= blockRows || last && f.block.rows > 0 {
			take()
			f.reset()
		}
	}
}

func (f *filler) add(g group) {
	if g >= 0 {
		f.addTOA(int(g), 0)
		return
	}
	epoch := f.Data.Noise.Epochs[^g]
	if len(epoch.TOAs) == 1 && !f.Portable {
		f.addTOA(epoch.TOAs[0], epoch.Jitter)
		return
	}
	first := f.block.rows
	for _, i := range epoch.TOAs {
		f.addTOA(i, 0)
	}
	if epoch.Jitter > 0 && f.block.rows > first {
		f.addEpoch(first, epoch.Jitter)
	}
}

// addTOA adds a TOA's rows, with any jitter that it shares with no other.
func (f *filler) addTOA(i int, jitter float64) {
	repeat := 1.0
	if f.repeats != nil {
		repeat = math.Sqrt(f.repeats[i])
	}
	if repeat == 0 {
		return
	}
	toa := &f.Data.TOAs[i]
	weight := repeat * f.weight(i)
	if jitter > 0 {
		weight /= math.Sqrt(1 + jitter*jitter*weight*weight)
	}
	residual, ray := f.time(i, f.row)
	k := f.addPartials(toa, residual, weight)
	f.block.set(k, len(f.Slots)+f.gap, weight)
	f.addNoise(toa, ray, noise.Response{Delay: weight})
	if toa.DMErr > 0 {
		f.addPartials(toa, f.dm(i, f.row), repeat/toa.DMErr)
		f.addNoise(toa, ray, noise.Response{DM: repeat / toa.DMErr})
	}
}

// addNoise gives the last row its noise. weight is the row's, as a time or as a DM.
func (f *filler) addNoise(toa *model.TOA, ray noise.Ray, weight noise.Response) {
	leftToFold := f.Data.Noise.Processes
	if f.Portable {
		f.fillNoisePortably(toa, ray, weight)
		leftToFold = nil
	}
	f.addRow(leftToFold, toa, ray, weight)
}

// addPartials moves f.row into the block, and leaves it zero.
func (f *filler) addPartials(toa *model.TOA, residual, weight float64) int {
	b := f.block
	k := b.addRow()
	for _, slot := range toa.Masks() {
		if place := f.places[slot]; place > 0 {
			b.set(k, place-1, weight*f.row[place]*f.scales[place-1])
			f.row[place] = 0
		}
	}
	scales := f.scales[f.sparse:]
	partials := f.row[1+f.sparse:][:len(scales)]
	entries, stride := b.data[(f.sparse+f.gap)*b.capacity+k:], b.capacity
	for j, scale := range scales {
		entries[j*stride] = weight * partials[j] * scale
		partials[j] = 0
	}
	if k == 0 {
		for j := range scales {
			b.active[f.sparse+f.gap+j] = true
		}
	}
	b.set(k, f.size()+f.gap, weight*residual)
	return k
}

// fold fills a batch's gap with the noise's columns, and folds it into a triangle. basis is as long as the gap.
func (s *System) fold(b *batch, t *triangle, basis []float64) {
	column := s.sparse
	for p, process := range s.Data.Noise.Processes {
		row := basis[:process.Size()]
		for k, response := range b.responses[p] {
			if response == 0 {
				continue
			}
			process.Fill(row, b.times[k], response)
			for j, x := range row {
				b.block.set(k, column+j, x)
			}
		}
		column += len(row)
	}
	b.whitenBlock(b.block)
	t.absorb(b.block)
}
