// Package spinsearch finds a pulsar's spin from TOAs that are too far apart to count the
// turns between them. It tries every F0 and F1 of a grid on a section of the TOAs, and then
// follows the best candidates outward through the rest.
package spinsearch

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"tactus/engine/internal/parallel"
	"tactus/engine/internal/units"
)

// TOA is an arrival time as the starting model sees it.
type TOA struct {
	Time  float64 // of emission, in seconds from the epoch of F0
	Phase float64 // turns; only the fraction matters
	Err   float64 // turns
	// Others is how the phase changes when each further parameter is off by its uncertainty.
	Others []float64
}

// Axis is evenly spaced values.
type Axis struct {
	First, Step float64
	Count       int
}

// At returns a value, at an index that need not be whole.
func (a Axis) At(index float64) float64 { return a.First + a.Step*index }

// Grid is changes to F0 and F1, to be tried on a section of the TOAs.
type Grid struct {
	F0, F1  Axis
	section []TOA
	centre  float64 // of the section, in seconds
}

// NewGrid covers ranges of change in F0 and F1, so finely that neighbours differ by 1/fineness
// of a turn over the section, which is in order of time. It also returns the number of
// candidates; the grid is of no use if that overflows an int.
func NewGrid(section []TOA, f0, f1 [2]float64, fineness float64) (*Grid, float64) {
	first, last := section[0].Time, section[len(section)-1].Time
	g := &Grid{section: section, centre: (first + last) / 2}
	cover := func(low, high, step float64) (Axis, float64) {
		count := math.Ceil((high-low)/step) + 1
		return Axis{(low + high - step*(count-1)) / 2, step, int(count)}, count
	}
	var rows, columns float64
	g.F1, rows = cover(f1[0], f1[1], 8/(fineness*(last-first)*(last-first)))
	// A row's F1 may be off by half a step, which shifts F0 between its epoch and the section.
	margin := min(g.F1.Step, f1[1]-f1[0]) / 2 * math.Abs(g.centre)
	g.F0, columns = cover(f0[0]-margin, f0[1]+margin, 1/(fineness*(last-first)))
	return g, rows * columns
}

// Peak is a candidate that fits the section better than its neighbours in F0.
type Peak struct {
	F0, F1    float64 // changes
	Coherence float64 // 1 if all the TOAs have the same phase
}

// Scan is the result of trying a whole grid.
type Scan struct {
	Peaks []Peak      // the best first
	Best  [][]float64 // the greatest coherence in each cell of a coarser grid, by F1 and then F0
}

const (
	maxPeaks            = 20_000
	mapColumns, mapRows = 200, 120
	blockLength         = 4096 // candidates between fresh sines, which stop rounding from growing
	blocksPerReport     = 256
)

// Scan tries each candidate. It calls progress from one goroutine at a time.
func (g *Grid) Scan(ctx context.Context, progress func(done, total int)) (*Scan, error) {
	perRow := (g.F0.Count + blockLength - 1) / blockLength
	spans := parallel.Split(perRow*g.F1.Count, 1)
	var mutex sync.Mutex
	scanned := make([]int, len(spans)) // the blocks of each span that done counts
	done := 0
	reach := func(i, blocks int) {
		mutex.Lock()
		defer mutex.Unlock()
		done += blocks - scanned[i]
		scanned[i] = blocks
		progress(done, perRow*g.F1.Count)
	}
	scanSpan := func(ctx context.Context, i int) (Scan, error) {
		s := g.newScanner()
		for block := spans[i].Start; block < spans[i].End && ctx.Err() == nil; block++ {
			s.scan(block/perRow, block%perRow*blockLength)
			if block%blocksPerReport == 0 {
				reach(i, block-spans[i].Start)
			}
		}
		return s.Scan, ctx.Err()
	}
	scans, err := parallel.Map(ctx, len(spans), scanSpan, func(i int) { reach(i, spans[i].End-spans[i].Start) })
	if err != nil {
		return nil, err
	}
	all := &scanner{Scan: scans[0]}
	for _, s := range scans[1:] {
		all.Peaks = append(all.Peaks, s.Peaks...)
		for y, row := range s.Best {
			for x, power := range row {
				all.Best[y][x] = max(all.Best[y][x], power)
			}
		}
	}
	all.prune()
	for _, row := range all.Best {
		for x := range row {
			row[x] = math.Sqrt(row[x])
		}
	}
	return &all.Scan, nil
}

// scanner scans blocks on one goroutine. Until they are merged, Best holds squares.
type scanner struct {
	*Grid
	Scan
	floor          float64      // the square of the coherence that a peak must beat
	phasors, steps []complex128 // for each TOA
	weights        []float64
	powers         []float64
}

func (g *Grid) newScanner() *scanner {
	s := &scanner{Grid: g, phasors: make([]complex128, len(g.section)), powers: make([]float64, blockLength)}
	for range min(g.F1.Count, mapRows) {
		s.Best = append(s.Best, make([]float64, min(g.F0.Count, mapColumns)))
	}
	// The grid itself blurs the phase, so no TOA should count as better than this, in turns.
	const blur = 0.03
	total := 0.0
	for _, toa := range g.section {
		s.steps = append(s.steps, cmplx.Rect(1, units.Turn*g.F0.Step*(toa.Time-g.centre)))
		s.weights = append(s.weights, 1/(toa.Err*toa.Err+blur*blur))
		total += s.weights[len(s.weights)-1]
	}
	for i := range s.weights {
		s.weights[i] /= total
	}
	return s
}

// phase returns a TOA's phase under changes of F0 and F1, less a constant.
func (g *Grid) phase(toa TOA, f0, f1 float64) float64 {
	t := toa.Time - g.centre
	return toa.Phase + t*(f0+f1*(g.centre+t/2))
}

// scan tries one block of a row. A step in F0 turns each TOA's phasor by a fixed angle, so
// a candidate costs one complex product for each TOA.
func (s *scanner) scan(row, start int) {
	f1 := s.F1.At(float64(row))
	powers := s.powers[:min(blockLength, s.F0.Count-start)]
	phasors, steps := s.phasors, s.steps[:len(s.phasors)]
	for i, toa := range s.section {
		phasors[i] = cmplx.Rect(s.weights[i], units.Turn*math.Remainder(s.phase(toa, s.F0.At(float64(start)), f1), 1))
	}
	for k := range powers {
		var sum complex128
		for i, phasor := range phasors {
			sum += phasor
			phasors[i] = phasor * steps[i]
		}
		powers[k] = real(sum)*real(sum) + imag(sum)*imag(sum)
	}
	cells := s.Best[row*len(s.Best)/s.F1.Count]
	perColumn := float64(len(cells)) / float64(s.F0.Count)
	for k, power := range powers {
		if cell := &cells[int((float64(start+k)+0.5)*perColumn)]; power > *cell {
			*cell = power
		}
		if power > s.floor && isLocalMaximum(powers, k) {
			s.Peaks = append(s.Peaks, Peak{s.F0.At(float64(start + k)), f1, math.Sqrt(power)})
		}
	}
	if len(s.Peaks) > 2*maxPeaks {
		s.prune()
	}
}

func isLocalMaximum(values []float64, k int) bool {
	if k > 0 && !(values[k] > values[k-1]) {
		return false
	}
	return k == len(values)-1 || values[k] >= values[k+1]
}

func (s *scanner) prune() {
	slices.SortFunc(s.Peaks, func(a, b Peak) int {
		if a.Coherence != b.Coherence {
			return cmp.Compare(b.Coherence, a.Coherence)
		}
		return cmp.Or(cmp.Compare(a.F1, b.F1), cmp.Compare(a.F0, b.F0))
	})
	if len(s.Peaks) > maxPeaks {
		s.Peaks = s.Peaks[:maxPeaks]
		s.floor = s.Peaks[maxPeaks-1].Coherence * s.Peaks[maxPeaks-1].Coherence
	}
}
