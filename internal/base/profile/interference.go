package profile

import (
	"math"
	"slices"

	"tactus/internal/base/numeric"
)

// Interference is judged off the pulse, so that a bright scintle is not taken for it.
//
// Each profile has a level: the logarithm of its rms there. The levels of an observation are split
// into a part for each channel, a part for each sub-integration, and what is left, all by medians.
// A part is an outlier if it lies above its neighbours by some multiple of their scatter.

const (
	// leastExcess is the least rise of a level that counts as ruin. A profile with twice
	// the variance of the others adds more noise to their sum than its signal is worth.
	leastExcess = math.Ln2 / 2
	// FewestCompared is how many channels, or sub-integrations, it takes to tell that one is odd.
	FewestCompared = 5
)

// OffPulse marks the bins of an average profile that are clear of the pulse: at least a quarter of them.
func OffPulse(average Spectrum, n int) []bool {
	const onPulse = 0.01 // of the peak
	bins := average.Smoothed().Bins(n)
	base, _ := Baseline(bins)
	limit := base + onPulse*(slices.Max(bins)-base)
	margin := 1 + n/64
	off := slices.Repeat([]bool{true}, n)
	for i, value := range bins {
		for j := -margin; value > limit && j <= margin; j++ {
			off[(i+j+n)%n] = false
		}
	}
	start := lowestWindow(bins, offPulseBins(n))
	for i := range offPulseBins(n) {
		off[(start+i)%n] = true
	}
	return off
}

// Level returns the logarithm of the rms of some off-pulse bins. It is +Inf if they are flat, or
// if one is a spike: further from the mean than the highest of so many would be, by 3σ.
func Level(bins []float64) float64 {
	n := float64(len(bins))
	mean := 0.0
	for _, x := range bins {
		mean += x
	}
	mean /= n
	sum, highest := 0.0, 0.0
	for _, x := range bins {
		square := (x - mean) * (x - mean)
		sum += square
		if square > highest {
			highest = square
		}
	}
	const rounding = 1e-24
	spike := math.Sqrt(2*math.Log(n)) + 3
	if sum <= rounding*mean*mean*n || highest > spike*spike*sum/n {
		return math.Inf(1)
	}
	return math.Log(sum/n) / 2
}

// Survey is the levels of an observation. NaN stands for a profile with no weight.
type Survey struct {
	Levels [][]float32 // by sub-integration, then channel
	Summed []float64   // of each sub-integration's sum over the channels, which shows a weak broad-band burst
	Bins   int         // off the pulse
}

// Damage is what a survey has found. Each list is in order.
type Damage struct {
	Channels, Subints []int
	Profiles          [][]int // for each sub-integration that is kept, the other channels that are bad in it
}

// Find returns the parts that are outliers by more than some multiple of the scatter.
func (s Survey) Find(sigmas float64) Damage {
	d := Damage{Profiles: make([][]int, len(s.Levels))}
	if len(s.Levels) == 0 {
		return d
	}
	chance := 1 / math.Sqrt(2*float64(s.Bins)) // the scatter of one level
	channels := make([]float64, len(s.Levels[0]))
	for c := range channels {
		channels[c] = medianOf(len(s.Levels), func(t int) float64 { return float64(s.Levels[t][c]) })
	}
	d.Channels = outliers(channels, sigmas, chance/math.Sqrt(float64(len(s.Levels))))
	for _, c := range d.Channels {
		channels[c] = math.NaN()
	}

	excess := func(t, c int) float64 { return float64(s.Levels[t][c]) - channels[c] }
	subints := make([]float64, len(s.Levels))
	for t := range subints {
		subints[t] = medianOf(len(channels), func(c int) float64 { return excess(t, c) })
	}
	d.Subints = outliers(subints, sigmas, chance/math.Sqrt(float64(len(channels))))
	// What is in the sum of most sub-integrations is a faint part of the pulse.
	if typical := medianOf(len(s.Summed), func(t int) float64 { return s.Summed[t] }); !math.IsInf(typical, 1) {
		d.Subints = append(d.Subints, outliers(s.Summed, sigmas, chance)...)
	}
	slices.Sort(d.Subints)
	d.Subints = slices.Compact(d.Subints)
	for _, t := range d.Subints {
		subints[t] = math.NaN()
	}

	for t := range subints {
		left := func(c int) float64 { return excess(t, c) - subints[t] }
		limit := limitFor(len(channels), left, sigmas, chance)
		for c := range channels {
			if left(c) > limit {
				d.Profiles[t] = append(d.Profiles[t], c)
			}
		}
	}
	return d
}

// outliers lists the levels that are infinite, or far above the median of their neighbours.
func outliers(levels []float64, sigmas, chance float64) (found []int) {
	reach := min(max(len(levels)/16, 10), 128)
	excess := make([]float64, len(levels))
	for i, level := range levels {
		near := levels[max(i-reach, 0):min(i+reach+1, len(levels))]
		near = slices.DeleteFunc(slices.Clone(near), func(x float64) bool { return !numeric.Finite(x) })
		if len(near) >= FewestCompared {
			excess[i] = level - median(near)
		} else {
			excess[i] = math.NaN()
		}
	}
	limit := limitFor(len(excess), func(i int) float64 { return excess[i] }, sigmas, chance)
	for i, level := range levels {
		if excess[i] > limit || math.IsInf(level, 1) {
			found = append(found, i)
		}
	}
	return found
}

// limitFor returns the most that one of n excesses may be, given their scatter and that of chance.
func limitFor(n int, excess func(int) float64, sigmas, chance float64) float64 {
	const sigmaPerMAD = 1.4826
	scatter := sigmaPerMAD * medianOf(n, func(i int) float64 { return math.Abs(excess(i)) })
	if !(scatter > chance) || math.IsInf(scatter, 1) {
		scatter = chance
	}
	return max(sigmas*scatter, leastExcess)
}

// medianOf returns the median of those of n values that are not NaN, or else NaN.
func medianOf(n int, value func(int) float64) float64 {
	values := make([]float64, 0, n)
	for i := range n {
		if x := value(i); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	if len(values) == 0 {
		return math.NaN()
	}
	slices.Sort(values)
	return values[(len(values)-1)/2] // of two, the lower: interference only adds
}
