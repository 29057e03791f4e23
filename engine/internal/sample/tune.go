package sample

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The warm-up is four windows of rounds, whose draws are not kept. The leapfrog's step is tuned all through
// it, the metric after the second and third, and the mixture after the fourth too. From then on only the mixture and
// the number of jumps are tuned, each time that the run has doubled in length: so the tuning dies away.

// tuning is how the chains move.
type tuning struct {
	Summits   mixture  `json:"summits"`
	Warp      warp     `json:"warp"`
	Fitted    mixture  `json:"mixture"`   // after the warp
	Metric    triangle `json:"metric"`    // a root of the covariance
	Step      float64  `json:"step"`      // of the leapfrog
	Doublings int      `json:"doublings"` // of a trajectory, at most
	Draws     int      `json:"draws"`     // in each round, which has one trajectory
	Jumps     int      `json:"jumps"`     // tried for each draw
	Since     int      `json:"since"`     // the first of each chain's draws that the mixture is fitted to
	Recent    Tally    `json:"recent"`    // since the last fit

	// Swept is set if the problem's sweeps make the draws. The trajectories are then kept short.
	Swept bool `json:"swept,omitempty"`
}

// Tally counts the steps of some chains.
type Tally struct {
	Paths       int     `json:"paths"` // trajectories
	Divergences int     `json:"divergences"`
	Leapfrogs   int     `json:"leapfrogs"`
	Accuracy    float64 `json:"accuracy"` // the sum of the leapfrogs' chances of acceptance
	Jumps       int     `json:"jumps"`
	JumpsTaken  int     `json:"jumps_taken"`
}

func (t *Tally) add(other Tally) {
	t.Paths += other.Paths
	t.Divergences += other.Divergences
	t.Leapfrogs += other.Leapfrogs
	t.Accuracy += other.Accuracy
	t.Jumps += other.Jumps
	t.JumpsTaken += other.JumpsTaken
}

const (
	wantedAccuracy  = 0.8  // Stan's default
	gradientCost    = 2.5  // in likelihoods
	warmUpDoublings = 4    // long trajectories are wasted until the metric is known
	firstRefit      = 16   // rounds after the warm-up
	maxFitPoints    = 4000 // more would take longer than they save
)

// windows returns the round at which each window of the warm-up ends. A larger covariance needs more draws.
func windows(dimensions int) [4]int {
	long := 30 + 2*dimensions
	return [4]int{6, 18, long, long + 12}
}

func firstTuning(summits mixture, swept bool) tuning {
	dimensions := float64(len(summits[0].Centre))
	t := tuning{
		Summits: summits, Fitted: summits, Metric: summits[0].Root,
		Step: 0.7 / math.Pow(dimensions, 0.25), Doublings: warmUpDoublings, Draws: 6, Jumps: 2,
	}
	if swept { // sweeps need no tuning, so the warm-up can be short
		t.Swept, t.Doublings, t.Draws, t.Jumps = true, 1, 2, 1
	}
	return t
}

// tune follows a round, given each chain's tally for it. It reports whether the mixture has changed.
func (s *State) tune(tallies []Tally) (refitted bool) {
	t := &s.tuning
	for _, tally := range tallies {
		t.Recent.add(tally)
	}
	ends := windows(s.Dimensions)
	if s.round <= ends[3] {
		s.tuneStep(tallies)
	}
	kept := s.round - ends[3]
	doubled := kept >= firstRefit && bits.OnesCount(uint(kept)) == 1
	switch {
	case s.round == ends[0]:
		t.Since = s.length()
		return false
	case s.round == ends[1], s.round == ends[2]:
		t.Metric = s.estimateMetric()
	case kept == 0:
		s.warmUp = s.length()
		t.plan()
	case doubled:
		t.plan()
	default:
		return false
	}
	t.Warp, t.Fitted = fitWarped(s.recentPoints(), t.Summits)
	t.Recent = Tally{}
	if s.round == ends[1] {
		t.Since = s.length()
	}
	return true
}

// tuneStep lengthens the step if the trajectories were more accurate than they need be, by less in each
// round of a window.
func (s *State) tuneStep(tallies []Tally) {
	const gain = 2
	accuracy := 0.0
	for _, tally := range tallies {
		accuracy += tally.Accuracy / float64(tally.Leapfrogs*len(tallies))
	}
	age := s.round
	for _, end := range windows(s.Dimensions) {
		if end < s.round {
			age = s.round - end
		}
	}
	s.tuning.Step *= math.Exp(gain * (accuracy - wantedAccuracy) / math.Sqrt(float64(age)))
}

// estimateMetric returns the covariance of the recent draws, each about the mean of those at its own summit.
// A trajectory stays at one summit, so the distance between two says nothing of how it should move.
func (s *State) estimateMetric() triangle {
	points := s.recentPoints()
	shares, _ := s.tuning.Summits.refined(points).shares(points)
	total := newTriangle(s.Dimensions)
	for _, weights := range shares {
		if floats.Sum(weights) == 0 {
			continue
		}
		_, scatter := moments(points, weights)
		for i, row := range total {
			floats.Add(row, scatter[i])
		}
	}
	return blendedRoot(total, float64(len(points)), s.tuning.Metric)
}

// recentPoints returns the draws to fit, chain after chain.
func (s *State) recentPoints() (points [][]float64) {
	count := (s.length() - s.tuning.Since) * len(s.chains)
	stride := 1 + count/maxFitPoints
	for _, c := range s.chains {
		rows := slices.Collect(slices.Chunk(c.u[s.tuning.Since*s.Dimensions:], s.Dimensions))
		for i := 0; i < len(rows); i += stride {
			points = append(points, rows[i])
		}
	}
	return points
}

// plan divides the work between trajectories and jumps, by how many of those were taken.
func (t *tuning) plan() {
	const mostDraws = 32
	if t.Swept {
		t.Doublings, t.Draws, t.Jumps = 2, mostDraws/2, 4
		return
	}
	t.Doublings = maxDoublings
	pathCost := gradientCost * (1 + float64(t.Recent.Leapfrogs)/float64(t.Recent.Paths))
	jumpCost := float64(t.Recent.Jumps+1) / float64(t.Recent.JumpsTaken+1) // for one that is taken
	if jumpCost > pathCost/2 {
		t.Draws = 1
		t.Jumps = int(math.Ceil(pathCost / 8))
		return
	}
	t.Jumps = int(math.Ceil(jumpCost))
	t.Draws = min(int(math.Ceil(1.5*pathCost/float64(t.Jumps))), mostDraws)
}
