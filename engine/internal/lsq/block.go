package lsq

import "math"

// blockRows keeps a block of a few dozen columns within the first-level cache.
const blockRows = 96

// block is some rows of [J | r], stored by column. A column is zero until it is asked for.
type block struct {
	rows, capacity int
	data           []float64
	active         []bool
	work           []int
}

// inFours rounds a number of rows up. Those that it adds are zero.
func inFours(rows int) int { return (rows + 3) &^ 3 }

func newBlock(n, capacity int) *block {
	capacity = inFours(capacity)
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

// negligible is a squared length that counts as zero. With more columns than rows, each
// reflection leaves only the rounding error of the one before, until that underflows.
const negligible = 1e-200

// absorb folds a block's rows into t, and empties the block.
func (t *triangle) absorb(b *block) {
	for j := range t.n + 1 {
		if !b.active[j] {
			continue
		}
		v := b.column(j)[:inFours(b.rows)]
		row := t.row(j)
		if below := dot(v, v); below > negligible {
			// The reflection along (head, v) takes the column (row[j], v) to (pivot, 0).
			pivot := -math.Copysign(math.Sqrt(row[j]*row[j]+below), row[j])
			head := row[j] - pivot
			row[j] = pivot
			b.work = b.work[:0]
			for l := j + 1; l <= t.n; l++ {
				if b.active[l] || row[l] != 0 {
					b.work = append(b.work, l)
				}
			}
			b.reflect(row, v, head, 1/(pivot*head))
		}
		clear(v)
		b.active[j] = false
	}
	b.rows = 0
}

// reflect applies I + scale (head, v)(head, v)ᵀ to the columns in b.work, with their
// entries in row on top. It takes four columns and four rows at a time, since in WebAssembly
// a turn of a loop costs more than its arithmetic. The length of v is a multiple of four.
func (b *block) reflect(row, v []float64, head, scale float64) {
	work := b.work
	for ; len(work) >= 4; work = work[4:] {
		c0, c1 := b.column(work[0])[:len(v)], b.column(work[1])[:len(v)]
		c2, c3 := b.column(work[2])[:len(v)], b.column(work[3])[:len(v)]
		s0, s1, s2, s3 := head*row[work[0]], head*row[work[1]], head*row[work[2]], head*row[work[3]]
		for i := 0; i < len(v)-3; i += 4 {
			w, x, y, z := v[i], v[i+1], v[i+2], v[i+3]
			s0 += w*c0[i] + x*c0[i+1] + y*c0[i+2] + z*c0[i+3]
			s1 += w*c1[i] + x*c1[i+1] + y*c1[i+2] + z*c1[i+3]
			s2 += w*c2[i] + x*c2[i+1] + y*c2[i+2] + z*c2[i+3]
			s3 += w*c3[i] + x*c3[i+1] + y*c3[i+2] + z*c3[i+3]
		}
		s0, s1, s2, s3 = s0*scale, s1*scale, s2*scale, s3*scale
		row[work[0]] += s0 * head
		row[work[1]] += s1 * head
		row[work[2]] += s2 * head
		row[work[3]] += s3 * head
		for i := 0; i < len(v)-3; i += 4 {
			w, x, y, z := v[i], v[i+1], v[i+2], v[i+3]
			c0[i], c0[i+1], c0[i+2], c0[i+3] = c0[i]+s0*w, c0[i+1]+s0*x, c0[i+2]+s0*y, c0[i+3]+s0*z
			c1[i], c1[i+1], c1[i+2], c1[i+3] = c1[i]+s1*w, c1[i+1]+s1*x, c1[i+2]+s1*y, c1[i+3]+s1*z
			c2[i], c2[i+1], c2[i+2], c2[i+3] = c2[i]+s2*w, c2[i+1]+s2*x, c2[i+2]+s2*y, c2[i+3]+s2*z
			c3[i], c3[i+1], c3[i+2], c3[i+3] = c3[i]+s3*w, c3[i+1]+s3*x, c3[i+2]+s3*y, c3[i+3]+s3*z
		}
	}
	for _, l := range work {
		c := b.column(l)[:len(v)]
		s := (head*row[l] + dot(v, c)) * scale
		row[l] += s * head
		addScaled(c, s, v)
	}
}

// dot keeps four sums, so that no addition waits for the one before.
func dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0 += a[0] * b[0]
		s1 += a[1] * b[1]
		s2 += a[2] * b[2]
		s3 += a[3] * b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}

func addScaled(to []float64, scale float64, from []float64) {
	to = to[:len(from)]
	for i, x := range from {
		to[i] += scale * x
	}
}
