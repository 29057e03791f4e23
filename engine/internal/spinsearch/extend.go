package spinsearch

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/units"
)

// Each peak is fitted to the section, and then to one more TOA at a time, the nearest first.
// Where the fit so far cannot tell which pulse a TOA belongs to, each choice is followed.
// The fit is linear, so one Kalman filter's gains serve all the candidates.

// Solution is a count of turns through all the TOAs.
type Solution struct {
	Peak             // where it began, with F0 and F1 as fitted
	RMS    float64   // turns
	Odds   float64   // log₁₀ of the odds that it is real, against TOAs at random phases
	Pulses []float64 // for each TOA, the whole turns that its Phase needs
}

// track is a candidate as fitted so far. Its state is the offset, F0, F1 and the other
// parameters, each in units of its width before any TOA.
type track struct {
	peak  Peak
	state []float64
	chi2  float64
}

const (
	spinTerms  = 3
	priorSteps = 10 // how many grid steps F0 and F1 are known to before any TOA
	maxTracks  = 4000
	maxWraps   = 8 // on either side of the nearest pulse

	hashMultiplier = 0x9e3779b97f4a7c15 // 2⁶⁴ over the golden ratio
)

// follower is the Kalman filter, and the tracks that it still follows.
type follower struct {
	*Grid
	root   [][]float64 // of the covariance
	logDet float64     // the sum of the logarithms of the innovations' variances
	tracks []track
	used   int
}

// partials returns how a TOA's phase depends on the state.
func (g *Grid) partials(toa TOA) []float64 {
	t := toa.Time - g.centre
	return append([]float64{1, priorSteps * g.F0.Step * t, priorSteps * g.F1.Step * t * t / 2}, toa.Others...)
}

// admit takes a TOA into the covariance by Potter's method. It returns the variance of the
// TOA's innovation, and the gain.
func (f *follower) admit(partials []float64, err float64) (variance float64, gain []float64) {
	projected := make([]float64, len(partials))
	for j, partial := range partials {
		floats.AddScaled(projected, partial, f.root[j])
	}
	variance = floats.Dot(projected, projected) + err*err
	for _, row := range f.root {
		gain = append(gain, floats.Dot(row, projected)/variance)
		floats.AddScaled(row, -gain[len(gain)-1]/(1+err/math.Sqrt(variance)), projected)
	}
	f.logDet += math.Log(units.Turn * variance)
	f.used++
	return variance, gain
}

// Extend follows peaks from the section through the rest of the TOAs, and returns the best
// few. Their pulses are for all, which includes the section.
func (g *Grid) Extend(
	ctx context.Context, peaks []Peak, all []TOA, keep int, progress func(done, total int),
) ([]Solution, error) {
	f := &follower{Grid: g}
	for j := range spinTerms + len(all[0].Others) {
		f.root = append(f.root, make([]float64, spinTerms+len(all[0].Others)))
		f.root[j][j] = 1
	}
	if err := f.start(ctx, peaks); err != nil {
		return nil, err
	}
	rest := slices.DeleteFunc(slices.Clone(all), func(toa TOA) bool {
		return toa.Time >= g.section[0].Time && toa.Time <= g.section[len(g.section)-1].Time
	})
	slices.SortStableFunc(rest, func(a, b TOA) int {
		return cmp.Compare(math.Abs(a.Time-g.centre), math.Abs(b.Time-g.centre))
	})
	for i, toa := range rest {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		progress(i, len(rest))
		f.follow(toa)
	}
	var solutions []Solution
	for _, t := range f.tracks {
		s := f.solution(t, all)
		if !slices.ContainsFunc(solutions, func(other Solution) bool { return slices.Equal(other.Pulses, s.Pulses) }) {
			solutions = append(solutions, s)
			if len(solutions) == keep {
				break
			}
		}
	}
	return solutions, nil
}

// start fits the section, with the pulses that each peak gives it. Of peaks that give the same, one is kept.
func (f *follower) start(ctx context.Context, peaks []Peak) error {
	n := len(f.section)
	partials := make([][]float64, n)
	gains := make([][]float64, n)
	variances := make([]float64, n)
	for i, toa := range f.section {
		partials[i] = f.partials(toa)
		variances[i], gains[i] = f.admit(partials[i], toa.Err)
	}
	seen := map[uint64]bool{}
	for _, peak := range peaks {
		if err := ctx.Err(); err != nil {
			return err
		}
		var sum complex128
		for _, toa := range f.section {
			sum += cmplx.Rect(1, units.Turn*f.phase(toa, peak.F0, peak.F1))
		}
		t := track{peak: peak, state: make([]float64, len(f.root))}
		mean := cmplx.Phase(sum) / units.Turn
		t.state[0] = -mean
		var hash uint64
		first := math.Round(f.phase(f.section[0], peak.F0, peak.F1) - mean)
		for i, toa := range f.section {
			phase := f.phase(toa, peak.F0, peak.F1)
			pulse := math.Round(phase - mean)
			t.update(phase-pulse+floats.Dot(partials[i], t.state), variances[i], gains[i])
			hash = hash*hashMultiplier + uint64(int64(pulse-first))
		}
		if !seen[hash] {
			f.tracks = append(f.tracks, t)
			seen[hash] = true
		}
	}
	f.prune()
	return nil
}

func (t *track) update(innovation, variance float64, gain []float64) {
	floats.AddScaled(t.state, -innovation, gain)
	t.chi2 += innovation * innovation / variance
}

func (f *follower) follow(toa TOA) {
	partials := f.partials(toa)
	variance, gain := f.admit(partials, toa.Err)
	var next []track
	for _, t := range f.tracks {
		nearest := math.Remainder(f.phase(toa, t.peak.F0, t.peak.F1)+floats.Dot(partials, t.state), 1)
		fiveSigma := 5 * math.Sqrt(variance*f.excess(t))
		for wrap := -maxWraps; wrap <= maxWraps; wrap++ {
			if innovation := nearest + float64(wrap); wrap == 0 || math.Abs(innovation) < fiveSigma {
				branch := track{t.peak, slices.Clone(t.state), t.chi2}
				branch.update(innovation, variance, gain)
				next = append(next, branch)
			}
		}
	}
	f.tracks = next
	f.prune()
}

// excess is the factor by which a track's scatter exceeds the TOAs' variances, or 1.
func (f *follower) excess(t track) float64 { return max(1, t.chi2/float64(max(f.used-spinTerms, 1))) }

// prune sorts the tracks, and keeps fewer as the TOAs leave less doubt.
func (f *follower) prune() {
	slices.SortStableFunc(f.tracks, func(a, b track) int { return cmp.Compare(a.chi2, b.chi2) })
	const plenty, least = 50, 100 // TOAs and tracks
	f.tracks = f.tracks[:min(len(f.tracks), max(maxTracks*plenty/max(f.used, plenty), least))]
}

func (f *follower) solution(t track, all []TOA) Solution {
	s := Solution{Peak: t.peak, Pulses: make([]float64, len(all))}
	f1 := priorSteps * f.F1.Step * t.state[2]
	s.F0 = s.F0 + priorSteps*f.F0.Step*t.state[1] - f1*f.centre
	s.F1 += f1
	for i, toa := range all {
		phase := f.phase(toa, t.peak.F0, t.peak.F1) + floats.Dot(f.partials(toa), t.state)
		s.Pulses[i] = math.Round(phase)
		s.RMS += (phase - s.Pulses[i]) * (phase - s.Pulses[i])
	}
	floats.AddConst(-s.Pulses[0], s.Pulses)
	s.RMS = math.Sqrt(s.RMS / float64(len(all)))

	// The evidence, with the noise scaled up to the scatter if need be. The filter's Gaussian
	// priors on the spin give way to even ones over the grid; random phases have evidence 1.
	excess := f.excess(t)
	evidence := -(f.logDet + float64(f.used-spinTerms)*math.Log(excess) + t.chi2/excess) / 2
	candidates := float64(f.F0.Count) * float64(f.F1.Count)
	prior := spinTerms*math.Log(units.Turn)/2 + math.Log(priorSteps*priorSteps/candidates)
	s.Odds = (evidence + prior) / math.Ln10
	return s
}
