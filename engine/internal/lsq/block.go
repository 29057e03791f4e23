package lsq

import "tactus/engine/internal/kernel"

// blockRows keeps a block of a few dozen columns within the first-level cache.
const blockRows = 96

// block is some rows of [J | r], stored by column. A column is zero until it is asked for.
type block struct {
	rows, capacity int
	data           []float64
	active         []bool
	work           []int
}

// inEights rounds a size up to whole tiles of the kernels. What that adds is zero.
func inEights(n int) int { return (n + 7) &^ 7 }

func newBlock(n, capacity int) *block {
	capacity = inEights(capacity) | 8 // an odd number of cache lines, so that columns do not evict each other
	return &block{capacity: capacity, data: make([]float64, (n+1)*capacity), active: make([]bool, n+1)}
}

func (b *block) addRow() int {
	b.rows++
	return b.rows - 1
}

func (b *block) column(j int) []float64 {
	b.active[j] = true
	return b.data[j*b.capacity : (j+1)*b.capacity]
}

func (b *block) set(row, column int, x float64) {
	b.active[column] = true
	b.data[column*b.capacity+row] = x
}

// columns returns a matrix whose rows are the columns from first on, and have some length.
func (b *block) columns(first, length int) kernel.Matrix {
	return kernel.MatrixOf(len(b.active), b.capacity, b.data).Slice(first, 0, len(b.active)-first, length)
}

// load fills an empty block with the rows of a matrix as its columns.
func (b *block) load(columns kernel.Matrix) {
	b.rows = columns.Cols
	for j := range columns.Rows {
		copy(b.column(j), columns.Row(j))
	}
}

// empty sets the columns from first on to zero, and takes it that those before are.
func (b *block) empty(first int) {
	clear(b.data[first*b.capacity:])
	clear(b.active)
	b.rows = 0
}

// denseShare is the share of the later columns that a reflection must touch for all to be taken as dense.
const denseShare = 0.75

// absorb folds a block's rows into t, and empties the block. It takes the sparse columns one by one.
func (t *triangle) absorb(b *block) {
	if t.portable {
		t.absorbPortably(b)
		return
	}
	length := inEights(b.rows)
	for j := range t.n + 1 {
		if !b.active[j] {
			continue
		}
		row := t.row(j)
		b.findWork(row, j)
		if float64(len(b.work)) >= denseShare*float64(t.n-j) {
			kernel.Absorb(t.matrix().Slice(j, j, t.n+1-j, t.n+1-j), b.columns(j, length))
			b.empty(j)
			return
		}
		b.reflect(row, j, b.column(j)[:length])
	}
	b.empty(t.n + 1)
}

// findWork lists the columns after j that are not zero, in the block or in a row of a triangle.
func (b *block) findWork(row []float64, j int) {
	b.work = b.work[:0]
	for l := j + 1; l < len(row); l++ {
		if b.active[l] || row[l] != 0 {
			b.work = append(b.work, l)
		}
	}
}

// reflect clears v, which is column j, into a row of a triangle. It changes only the columns in b.work.
func (b *block) reflect(row []float64, j int, v []float64) {
	first, end := support(v)
	v = v[first:end] // a sparse column's rows are mostly together
	var tau float64
	row[j], tau = kernel.Reflector(row[j], v)
	if tau != 0 {
		for _, l := range b.work {
			row[l] = kernel.Reflect(tau, v, row[l], b.column(l)[first:])
		}
	}
	clear(v)
}

// support returns the rows outside which a column is zero, in whole eights, as its length must be.
func support(column []float64) (first, end int) {
	end = len(column)
	for first < end && isZero(column[first:first+8]) {
		first += 8
	}
	for first < end && isZero(column[end-8:end]) {
		end -= 8
	}
	return first, end
}
