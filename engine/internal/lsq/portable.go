package lsq

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
)

// The kernels' rounding depends on the processor. That moves a parameter by 10⁻¹⁰ σ or so, which is far less than a
// picosecond in the residuals of a millisecond pulsar. For a young pulsar with strong red noise it can be more, and
// its record would not verify elsewhere. So such a fit keeps to portable arithmetic: plain Go, in an order of
// operations that is the same on every processor and in every release. Changing that order breaks stored records.

// Limits on the operations that it takes to fold the rows once, up to which a fit is portable.
const (
	quickFold      = 2e6 // about a millisecond, which is not worth saving
	affordableFold = 1e9 // about half a second
)

// noisyRMS is the rms of the residuals, in seconds, from which rounding may matter.
const noisyRMS = 30e-6

// SuitsPortable reports whether a fit should be in portable arithmetic, given the rms of its first residuals.
func (s *System) SuitsPortable(rms float64) bool {
	columns := float64(s.size() - s.sparse + s.noise)
	operations := 2 * float64(s.measurements()) * columns * columns
	return operations <= quickFold || rms >= noisyRMS && operations <= affordableFold
}

// fillNoisePortably writes the noise's columns of the last row. It weights them after they are found, not before.
func (f *filler) fillNoisePortably(toa *model.TOA, ray noise.Ray, weight noise.Response) {
	column := f.sparse
	for _, process := range f.Data.Noise.Processes {
		response := process.Response(toa.ForNoise(), ray)
		scale, rowWeight := response.Delay, weight.Delay
		if weight.DM != 0 {
			scale, rowWeight = response.DM, weight.DM
		}
		row := f.basisRow[:process.Size()]
		if scale != 0 {
			process.Fill(row, toa.Time, scale)
			for j, x := range row {
				f.block.set(f.block.rows-1, column+j, rowWeight*x)
			}
		}
		column += len(row)
	}
}

// inFours rounds a number of rows up. Those that it adds are zero.
func inFours(rows int) int { return (rows + 3) &^ 3 }

// absorbPortably is absorb in portable arithmetic.
func (t *triangle) absorbPortably(b *block) {
	for j := range t.n + 1 {
		if !b.active[j] {
			continue
		}
		v := b.column(j)[:inFours(b.rows)]
		row := t.row(j)
		if below := kernel.PlainDot(v, v); below > kernel.Negligible {
			// The reflection along (head, v) takes the column (row[j], v) to (pivot, 0).
			pivot := -math.Copysign(math.Sqrt(row[j]*row[j]+below), row[j])
			head := row[j] - pivot
			row[j] = pivot
			b.findWork(row, j)
			b.reflectInFours(row, v, head, 1/(pivot*head))
		}
		clear(v)
		b.active[j] = false
	}
	b.rows = 0
}

// reflectInFours applies I + scale (head, v)(head, v)ᵀ to the columns in b.work, with their
// entries in row on top. It takes four columns and four rows at a time, since in WebAssembly
// a turn of a loop costs more than its arithmetic. The length of v is a multiple of four.
func (b *block) reflectInFours(row, v []float64, head, scale float64) {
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
		s := (head*row[l] + kernel.PlainDot(v, c)) * scale
		row[l] += s * head
		kernel.PlainAddScaled(c, s, v)
	}
}
