package likelihood

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/noise"
)

// What the residuals say of each part of the noise, at given parameters.

// Law is what the residuals say of one power law, with the timing model and all other noise marginalised. As a
// function of its coefficients a, which are a sine's and a cosine's at each frequency, ln L = dᵀa − ½ aᵀKa.
type Law struct {
	*noise.Process // with prior widths of 1
	Amplitude      noise.Parameter
	Frequencies    []float64 // cycles a year
	Variances      []float64 // φ, by frequency

	Pull      []float64     // d
	Precision kernel.Matrix // K, symmetric
	Days      []Day         // those on which it touches a TOA
}

// Day is a day's measurement of how far a process is from its likeliest realisation.
type Day struct{ MJD, Offset, Sigma float64 }

// Laws describes every power law at x, whether it is free or held.
func (l *Likelihood) Laws(x []float64) (laws []Law) {
	held := l.Holding(x, nil).held
	for index, p := range l.processes {
		amplitude := l.parameters[p.amplitude]
		alone := &Likelihood{layout: l.layout, free: []noise.Parameter{amplitude}, indices: []int{p.amplitude}, held: held}
		e := alone.Evaluator()
		e.LnL(held[p.amplitude : p.amplitude+1])
		law := Law{
			Process: p.Process, Amplitude: amplitude, Frequencies: p.frequencies,
			Pull: slices.Clone(in(e.freeColumns(), e.reduced.placed)), Precision: e.complement, Days: e.days(index),
		}
		for k := range p.frequencies {
			law.Variances = append(law.Variances, math.Exp(p.lnVariance(k, held)))
		}
		laws = append(laws, law)
	}
	return laws
}

// days fits a process's response to what is left of each day's residuals.
func (e *Evaluator) days(index int) (days []Day) {
	alpha := make([]float64, len(e.rows))
	e.weighResiduals(alpha)
	type sums struct{ date, pull, weight float64 }
	byDay := map[float64]sums{}
	for _, b := range e.batches {
		rank := slices.Index(b.processes, index)
		for k := b.clusters.first; k < b.clusters.end && rank >= 0; k++ {
			c := &e.clusters[k]
			response, weighted := make([]float64, c.rows.size()), in(c.rows, e.byRow)
			for a := range c.nodes.size() { // the nodes' shares add up to 1
				kernel.AddScaled(response, 1, e.shapesOf(c).Row(rank*c.nodes.size()+a))
			}
			e.blocks[k].weigh(weighted, response)
			weight, date := kernel.Dot(response, weighted), e.data.TOAs[e.rows[c.rows.first].toa].Time.Float64()
			day := byDay[math.Floor(date)]
			byDay[math.Floor(date)] = sums{
				day.date + weight*date, day.pull + kernel.Dot(response, in(c.rows, alpha)), day.weight + weight,
			}
		}
	}
	for _, date := range slices.Sorted(maps.Keys(byDay)) {
		if day := byDay[date]; day.weight > 0 {
			days = append(days, Day{day.date / day.weight, day.pull / day.weight, 1 / math.Sqrt(day.weight)})
		}
	}
	return days
}

// Whitened returns the residuals less the timing model, the power laws and the jitter, over their uncertainties,
// in the order of Rows. With no random source it takes away the likeliest of each, which takes some white noise too.
// With one it takes away a draw from their posterior. If the model is right, that leaves
// independent Gaussians of variance 1, exactly.
func (l *Likelihood) Whitened(x []float64, random *rand.Rand) []float64 {
	normal := func() float64 {
		if random == nil {
			return 0
		}
		return random.NormFloat64()
	}
	e := l.Evaluator()
	e.LnL(x)
	if random != nil {
		e.solved.scatter(random)
	}
	rest := make([]float64, len(l.rows))
	e.weighResiduals(rest)
	for k, c := range l.clusters {
		block := &e.blocks[k]
		jitter := math.Sqrt(block.shrink) * normal() // about its likeliest value, which N⁻¹ has taken away
		for i, weight := range block.weights {
			rest[c.rows.first+i] /= math.Sqrt(weight)
			if i < c.times {
				rest[c.rows.first+i] -= jitter * math.Sqrt(weight)
			}
		}
	}
	whitened := make([]float64, len(l.rows))
	l.unsort(whitened, rest)
	return whitened
}
