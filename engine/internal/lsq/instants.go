package lsq

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/units"
)

// The TOAs of one observation, in its sub-bands, are within a pulse period of each other. A noise process has one
// value for them all, so their rows of F span only as many directions as there are processes. Reflections gather
// those directions into as many rows, the noisy ones. The other rows are left quiet: they have no noise, and
// cost only what they would in a fit without any.

// instantDrift is the most by which taking some rows for one instant is expected to move a residual, in seconds.
// A record is verified to a picosecond.
const instantDrift = 1e-13

// paces says what an error δt in the time of the noise does to a fit. The noise itself is wrong by its rate times δt.
// And the slowest terms, which the timing model hides from the data, take up the white noise that lies along that
// error: their coefficients move by about φ ω δt √(Σ 1/σ²), for TOAs with the uncertainties σ.
type paces struct {
	byProcess []noise.Pace
	precision float64 // √(Σ 1/σ²)
}

func (s *System) findPaces() (p paces) {
	if s.noise == 0 {
		return p
	}
	for _, process := range s.Data.Noise.Processes {
		p.byProcess = append(p.byProcess, process.Pace())
	}
	square := 0.0
	for i := range s.Data.TOAs {
		square += s.weight(i) * s.weight(i)
	}
	p.precision = math.Sqrt(square)
	return p
}

// rate returns the sum of those for a row and a δt of one second, times the row's weight.
func (r *rowNoise) rate(k int, paces *paces) (rate float64) {
	for p, pace := range paces.byProcess {
		if len(r.responses[p]) > 0 {
			weighted := math.Abs(r.responses[p][k])
			rate += weighted * (pace.Rate + pace.Slowest*paces.precision*weighted/r.weights[k])
		}
	}
	return rate
}

// sameInstant reports whether the noise in row k is what it would be at the time of another.
func (r *rowNoise) sameInstant(other, k int, paces *paces) bool {
	seconds := math.Abs(r.times[k].DaysSince(r.times[other])) * units.Day
	return seconds == 0 || seconds*r.rate(k, paces) <= instantDrift*r.weights[k]
}

// instantEnd returns the row before a limit at which the instant of another ends.
func (r *rowNoise) instantEnd(first, limit int, paces *paces) int {
	end := first + 1
	for end < limit && r.sameInstant(first, end, paces) {
		end++
	}
	return end
}

// centre gives the rows of an instant their mean time, weighted by how much it matters to each.
func (r *rowNoise) centre(first, end int, paces *paces) {
	var sum, total float64
	for k := first; k < end; k++ {
		rate := r.rate(k, paces)
		sum += rate * rate * r.times[k].DaysSince(r.times[first])
		total += rate * rate
	}
	mean := r.times[first]
	if shift := sum / total; !math.IsNaN(shift) { // it is NaN if no row responds, or if those that do have one time
		mean = mean.AddSeconds(shift * units.Day)
	}
	for k := first; k < end; k++ {
		r.times[k] = mean
	}
}

// shareInstants gives every row the time of the first of its instant.
func (r *rowNoise) shareInstants(paces *paces) {
	for k := 1; k < len(r.times); k++ {
		if r.sameInstant(k-1, k, paces) {
			r.times[k] = r.times[k-1]
		}
	}
}

// sifter parts the rows of a filler into the quiet and the noisy. It serves one goroutine.
type sifter struct {
	*filler
	noisy   *batch
	take    func()
	columns [][]float64 // those of the filler's block that are not zero, and then each process's responses
	vector  []float64   // of a reflection
}

// sifters returns how to make a sifter for each goroutine. Its noisy rows have a gap of some columns.
func (s *System) sifters(newObserver observers, gap int) func() (*sifter, error) {
	return func() (*sifter, error) {
		f, err := s.newFiller(newObserver, 0)
		return &sifter{filler: f, noisy: s.newBatch(gap), vector: make([]float64, s.mostRows())}, err
	}
}

// sift returns the triangle of the quiet rows of some groups. It calls take, which must empty the block of
// noisy rows, each time that is full and at the end.
func (s *sifter) sift(groups []group, take func()) *triangle {
	s.take = take
	quiet := newTriangle(s.size())
	s.fill(groups, func() {
		if s.siftBlock() {
			quiet.absorb(s.block)
		} else {
			s.block.empty(0)
		}
	})
	s.flush(1)
	return quiet
}

// flush hands over the noisy rows, if there are so many.
func (s *sifter) flush(least int) {
	if s.noisy.block.rows >= least {
		s.take()
		s.noisy.reset()
	}
}

// siftBlock moves the noisy rows out of the block, and reports whether any others are left.
func (s *sifter) siftBlock() (anyQuiet bool) {
	s.listColumns()
	epochs := s.epochs
	for first, end := 0, 0; first < s.block.rows; first = end {
		var noisy int
		nextEpoch := s.block.rows
		if len(epochs) > 0 {
			nextEpoch = epochs[0].first
		}
		if first < nextEpoch {
			end = s.instantEnd(first, nextEpoch, &s.paces)
			s.centre(first, end, &s.paces)
			noisy = s.gather(first, end)
		} else {
			end = epochs[0].end
			noisy = s.gatherEpoch(epochs[0])
			epochs = epochs[1:]
		}
		s.moveNoisy(first, first+noisy)
		s.flush(blockRows)
		anyQuiet = anyQuiet || first+noisy < end
	}
	return anyQuiet
}

func (s *sifter) listColumns() {
	s.columns = s.columns[:0]
	for j, active := range s.block.active {
		if active {
			s.columns = append(s.columns, s.block.column(j))
		}
	}
	for _, responses := range s.responses {
		if len(responses) > 0 {
			s.columns = append(s.columns, responses)
		}
	}
}

// gatherEpoch is gather for rows that share their jitter. Unless they are of one instant, it leaves them all noisy.
func (s *sifter) gatherEpoch(e epochRows) (noisy int) {
	if s.instantEnd(e.first, e.end, &s.paces) < e.end {
		moved := e
		moved.first = s.noisy.block.rows
		moved.end = moved.first + e.end - e.first
		s.noisy.epochs = append(s.noisy.epochs, moved)
		return e.end - e.first
	}
	s.centre(e.first, e.end, &s.paces)
	subtractAlong(s.columns, e.first, s.weights[e.first:e.end], e.whitening)
	return s.gather(e.first, e.end)
}

// gather reflects the rows of an instant so that only the first few respond to the noise, and returns how many.
func (s *sifter) gather(first, end int) (noisy int) {
	const dependent = 1e-28 // the share of a response's square that is only rounding error
	for _, responses := range s.responses {
		if len(responses) == 0 {
			continue
		}
		all, rest := responses[first:end], responses[first+noisy:end]
		square := kernel.PlainDot(rest, rest)
		if square <= dependent*kernel.PlainDot(all, all) {
			clear(rest)
			continue
		}
		if len(rest) > 1 {
			v := append(s.vector[:0], rest...)
			length := math.Copysign(math.Sqrt(square), v[0])
			v[0] += length
			subtractAlong(s.columns, first+noisy, v, 1/(length*v[0]))
			clear(rest[1:])
		}
		noisy++
	}
	return noisy
}

// moveNoisy moves some rows to the noisy ones, and leaves them zero.
func (s *sifter) moveNoisy(first, end int) {
	to := s.noisy
	for k := first; k < end; k++ {
		row := to.block.addRow()
		for j, active := range s.block.active {
			if !active {
				continue
			}
			entry := &s.block.data[j*s.block.capacity+k]
			if *entry != 0 {
				to.block.set(row, s.pastGap(j, to.gap), *entry)
				*entry = 0
			}
		}
		to.times = append(to.times, s.times[k])
		to.weights = append(to.weights, s.weights[k])
		for p, responses := range s.responses {
			response := 0.0
			if len(responses) > 0 {
				response = responses[k]
			}
			to.setResponse(p, row, response)
		}
	}
}
