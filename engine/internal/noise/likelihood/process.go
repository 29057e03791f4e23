package likelihood

import (
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/units"
)

// process is a power law's columns of T.
type process struct {
	*noise.Process // with prior widths of 1
	columns        span
	basis          kernel.Matrix // a row for each node

	amplitude, slope int // its parameters
	chromaticity     int // −1 if it has none

	// By frequency f, in cycles a year. ln φ = lnUnit + 2 ln 10 × amplitude − slope × ln f.
	frequencies, lnFrequencies, lnUnit []float64

	lnRatios []float64 // by row, ln(1400 MHz/ν); nil unless it has a chromaticity
}

// describeProcesses lists the power laws. A Flat process counts as a part of the timing model.
func (l *layout) describeProcesses() {
	column := 0
	for index, source := range l.data.Noise.Processes {
		if source.Flat {
			continue
		}
		find := func(role noise.Role) int {
			return slices.IndexFunc(l.parameters, func(q noise.Parameter) bool { return q.Process == index && q.Role == role })
		}
		p := process{
			Process: source.Unscaled(), columns: span{column, column + source.Size()},
			amplitude: find(noise.Amplitude), slope: find(noise.Slope), chromaticity: find(noise.Chromaticity),
		}
		var sigmas []float64
		p.frequencies, sigmas = source.Harmonics()
		amplitude, slope := l.parameters[p.amplitude].Value, l.parameters[p.slope].Value
		for k, sigma := range sigmas {
			lnFrequency := math.Log(p.frequencies[k])
			p.lnFrequencies = append(p.lnFrequencies, lnFrequency)
			p.lnUnit = append(p.lnUnit, 2*math.Log(sigma)-2*math.Ln10*amplitude+slope*lnFrequency)
		}
		l.processes = append(l.processes, p)
		column = p.columns.end
	}
}

// lnVariance returns ln φ at a frequency, given the coordinates of all the parameters.
func (p *process) lnVariance(k int, coordinates []float64) float64 {
	return p.lnUnit[k] + 2*math.Ln10*coordinates[p.amplitude] - coordinates[p.slope]*p.lnFrequencies[k]
}

// touching returns the processes that may delay any of some TOAs: all but band and group noise for other TOAs.
func (l *layout) touching(toas []int) (processes []int) {
	anyRay := noise.Ray{Freq: noise.ReferenceFreq, WindColumn: 1}
	for index, p := range l.processes {
		responds := func(i int) bool { return p.Response(l.data.TOAs[i].ForNoise(), anyRay).Delay != 0 }
		if slices.ContainsFunc(toas, responds) {
			processes = append(processes, index)
		}
	}
	return processes
}

// interpolationError is the most by which a sinusoid of amplitude 1 may differ from its interpolant. So even
// 30 µs of noise at the highest frequency is right to a picosecond, and most observations need only one node.
const interpolationError = 3e-8

// nodesNeeded returns how many Chebyshev nodes give every sinusoid across a cluster. With n of them the error is
// at most 2 (ω Δt/4)ⁿ / n!. It is no more than the number of TOAs, which are then the nodes themselves.
func (l *layout) nodesNeeded(c *cluster) int {
	highest := 0.0
	for _, p := range l.processes {
		highest = max(highest, slices.Max(p.frequencies))
	}
	_, offsets := l.offsets(c)
	angle := units.Turn * highest / units.Year * (slices.Max(offsets) - slices.Min(offsets))
	nodes := 1
	for bound := angle / 2; bound > interpolationError && nodes < c.times; bound *= angle / 4 / float64(nodes) {
		nodes++
	}
	return nodes
}

// offsets returns the time of a cluster's first row, and the seconds from that to each row.
func (l *layout) offsets(c *cluster) (origin dd.MJD, seconds []float64) {
	origin = l.data.TOAs[l.rows[c.rows.first].toa].Time
	for _, row := range in(c.rows, l.rows) {
		seconds = append(seconds, l.data.TOAs[row.toa].Time.DaysSince(origin)*units.Day)
	}
	return origin, seconds
}

// interpolate returns the times of a cluster's nodes, and for each node its share in each row.
func (l *layout) interpolate(c *cluster) (times []dd.MJD, shares kernel.Matrix) {
	rows, count := in(c.rows, l.rows), c.nodes.size()
	shares = kernel.NewMatrix(count, len(rows))
	if count == c.times {
		for a, node := range rows[:count] {
			times = append(times, l.data.TOAs[node.toa].Time)
			for i, row := range rows {
				if row.toa == node.toa {
					shares.Set(a, i, 1)
				}
			}
		}
		return times, shares
	}
	origin, offsets := l.offsets(c)
	nodes := chebyshevNodes(count, slices.Min(offsets), slices.Max(offsets))
	for a, node := range nodes {
		times = append(times, origin.AddSeconds(node))
		for i, offset := range offsets {
			shares.Set(a, i, lagrange(nodes, a, offset))
		}
	}
	return times, shares
}

func chebyshevNodes(count int, low, high float64) []float64 {
	nodes := make([]float64, count)
	for a := range nodes {
		nodes[a] = (low+high)/2 + (high-low)/2*math.Cos(math.Pi*(float64(a)+0.5)/float64(count))
	}
	return nodes
}

// lagrange returns, at x, the polynomial that is 1 at node a and 0 at the others.
func lagrange(nodes []float64, a int, x float64) float64 {
	value := 1.0
	for b, node := range nodes {
		if b != a {
			value *= (x - node) / (nodes[a] - node)
		}
	}
	return value
}

// tabulate finds each cluster's shapes, and each process's basis at the nodes. rays is by TOA.
func (l *layout) tabulate(rays []noise.Ray) {
	var times []dd.MJD
	for _, b := range l.batches {
		for k := b.clusters.first; k < b.clusters.end; k++ {
			nodes, shares := l.interpolate(&l.clusters[k])
			times = append(times, nodes...)
			l.addShapes(&l.clusters[k], b.processes, shares, rays)
		}
	}
	for index := range l.processes {
		p := &l.processes[index]
		p.basis = l.basisOf(p, times)
		if p.chromaticity < 0 {
			continue
		}
		p.lnRatios = make([]float64, len(l.rows))
		for i, row := range l.rows {
			if freq := rays[row.toa].Freq; freq > 0 {
				p.lnRatios[i] = math.Log(noise.ReferenceFreq / freq)
			}
		}
	}
}

func (l *layout) addShapes(c *cluster, processes []int, shares kernel.Matrix, rays []noise.Ray) {
	c.shapes.first = len(l.shapes)
	responses := make([]float64, c.rows.size())
	for _, index := range processes {
		for i, row := range in(c.rows, l.rows) {
			response := l.processes[index].Response(l.data.TOAs[row.toa].ForNoise(), rays[row.toa])
			responses[i] = response.Delay
			if i >= c.times {
				responses[i] = response.DM
			}
		}
		for a := range shares.Rows {
			for i, share := range shares.Row(a) {
				l.shapes = append(l.shapes, share*responses[i])
			}
		}
	}
	l.shapes = append(l.shapes, in(c.rows, l.local)...)
	c.shapes.end = len(l.shapes)
}

// basisOf returns a process's sines and cosines at some times. Processes with the same frequencies share them.
func (l *layout) basisOf(p *process, times []dd.MJD) kernel.Matrix {
	for _, other := range l.processes {
		shared := min(len(p.frequencies), len(other.frequencies))
		if other.basis.Data != nil && slices.Equal(other.frequencies[:shared], p.frequencies) {
			return other.basis.Slice(0, 0, len(times), p.Size())
		}
	}
	basis := kernel.NewMatrix(len(times), p.Size())
	for node, t := range times {
		p.Fill(basis.Row(node), t, 1)
	}
	return basis
}
