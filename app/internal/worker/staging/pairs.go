package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/pairs"
	"tactus/internal/base/correlation"
)

func buildPairs(in Input) (scene.Scene, error) {
	const pairsDrawn, bins = 150, 9
	law := correlation.HellingsDowns
	if in.Cue.Shows("fault") {
		law = correlation.Monopole
	}
	count := int(in.Cue.Value(pairs.Pulsars, mostPulsars))
	size := count // of the simulation, whose first pulsars are the same at any size
	if slider, has := in.Cue.Offers(pairs.Pulsars); has {
		size = max(size, int(slider.To))
	}
	if count < 2 || size > mostPulsars {
		return nil, fmt.Errorf("it can have from 2 to %d pulsars", mostPulsars)
	}
	a, err := kept(in, fmt.Sprintln("array", law, size), func() (*array, error) { return simulateArray(in, law, size) })
	if err != nil {
		return nil, err
	}
	years := min(in.Cue.Value(pairs.Years, a.years), a.years)
	found, err := kept(in, fmt.Sprintln("pairs", law, size, years), func() ([]correlation.Pair, error) {
		return a.search(in, years)
	})
	if err != nil {
		return nil, err
	}
	found = found[:pairsOf(count)]

	s := &pairs.Scene{
		Years:   years,
		Pulsars: a.shown[:count],
		Lowest:  float64(floats.MinIdx(hellingsDowns(180))),
		Curve:   scene.Tabulate(0, 180, hellingsDowns(60)),
		Count:   len(found),
		SNR:     correlation.Optimal(found, correlation.HellingsDowns).SNR(),
	}
	if _, has := in.Cue.Offers(pairs.Partner); has {
		s.Pulsars = spreadPartners(s.Pulsars, found)
		if len(s.Pulsars) < 2 {
			return nil, errors.New("it needs more pulsars, to have a partner far enough from the first")
		}
		return s, nil
	}
	for _, pair := range found[:min(len(found), pairsDrawn)] {
		s.Pairs = append(s.Pairs, pairPoint(pair.Angle(), pair.Rho, 0))
	}
	for _, bin := range correlation.Binned(found, min(bins, count-1)) {
		s.Bins = append(s.Bins, pairPoint(bin.Angle, bin.Rho, bin.Sigma))
	}
	if both := correlation.Joint(found, []correlation.Law{correlation.HellingsDowns, correlation.Monopole}); both != nil {
		s.Waves, s.Clock = both[0].A2, both[1].A2
	}
	return s, nil
}

// spreadPartners returns the first pulsar, and others at about even angles from it, so that each can be picked by hand.
func spreadPartners(all []pairs.Pulsar, found []correlation.Pair) []pairs.Pulsar {
	const apart = 15 // degrees
	withFirst := slices.DeleteFunc(slices.Clone(found), func(p correlation.Pair) bool { return p.A != 0 })
	spread := []pairs.Pulsar{all[0]}
	for angle := float64(apart); angle <= 180; angle += apart {
		miss := func(p correlation.Pair) float64 { return math.Abs(p.Angle() - angle) }
		nearest := slices.MinFunc(withFirst, func(p, q correlation.Pair) int { return cmp.Compare(miss(p), miss(q)) })
		if miss(nearest) < apart/2.0 {
			partner := all[nearest.B]
			partner.WithFirst = pairPoint(nearest.Angle(), nearest.Rho, 0)
			spread = append(spread, partner)
		}
	}
	return spread
}

func pairPoint(angle, likeness, sigma float64) pairs.Point {
	rounded := inHundredths([]float64{likeness, sigma}, 1)
	return pairs.Point{Angle: float32(math.Round(angle)), Likeness: rounded[0], Sigma: rounded[1]}
}

// hellingsDowns returns the curve at even steps from 0° to 180°.
func hellingsDowns(steps int) []float64 {
	values := make([]float64, steps+1)
	for i := range values {
		values[i] = correlation.HellingsDowns.At(math.Cos(math.Pi * float64(i) / float64(steps)))
	}
	return values
}
