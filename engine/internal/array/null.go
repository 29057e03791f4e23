package array

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/correlation"
)

// With few pulsars the S/N is far from Gaussian. So its significance comes from copies of the data in which
// the correlations are destroyed, and each pulsar's own noise is kept.

// Null makes one such copy of an array's pairs.
type Null func(pulsars []Pulsar, pairs []correlation.Pair, random *rand.Rand) []correlation.Pair

// ScrambleSky moves every pulsar to a random place. That leaves a monopole as it is.
func ScrambleSky(pulsars []Pulsar, pairs []correlation.Pair, random *rand.Rand) []correlation.Pair {
	directions := make([]vec.Vec, len(pulsars))
	for a := range directions {
		directions[a] = RandomDirection(random)
	}
	scrambled := slices.Clone(pairs)
	for i, p := range pairs {
		scrambled[i].Cos = directions[p.A].Dot(directions[p.B])
	}
	return scrambled
}

// RandomDirection returns a unit vector that is as likely to point one way as another.
func RandomDirection(random *rand.Rand) vec.Vec {
	return vec.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}.Unit()
}

// ShiftPhases gives every pulsar's basis a random phase at each frequency.
func ShiftPhases(pulsars []Pulsar, _ []correlation.Pair, random *rand.Rand) []correlation.Pair {
	shifted := make([]Pulsar, len(pulsars))
	phases := make([]float64, len(pulsars[0].X)/2)
	for a, p := range pulsars {
		for k := range phases {
			phases[k] = units.Turn * random.Float64()
		}
		shifted[a] = p.shifted(phases)
	}
	return Pairs(shifted)
}

// shifted returns the pulsar with sin θ and cos θ replaced by sin(θ + phase) and cos(θ + phase).
func (p Pulsar) shifted(phases []float64) Pulsar {
	size := len(p.X)
	x, z := slices.Clone(p.X), slices.Clone(p.Z.Data)
	for k, phase := range phases {
		sin, cos := math.Sincos(phase)
		turn := func(v []float64, i, j int) { v[i], v[j] = cos*v[i]+sin*v[j], cos*v[j]-sin*v[i] }
		turn(x, 2*k, 2*k+1)
		for i := range size {
			turn(z, i*size+2*k, i*size+2*k+1)
		}
		for i := range size {
			turn(z, 2*k*size+i, (2*k+1)*size+i)
		}
	}
	return Pulsar{p.Direction, x, kernel.MatrixOf(size, size, z)}
}

// Trials returns the S/N of each law of correlation, in so many copies.
func (null Null) Trials(
	ctx context.Context, pulsars []Pulsar, count int, seed uint64, progress func(done int),
) (map[correlation.Law][]float64, error) {
	const batch = 200 // between reports of progress
	pairs := Pairs(pulsars)
	ratios := map[correlation.Law][]float64{}
	for _, c := range correlation.Laws() {
		ratios[c] = make([]float64, count)
	}
	seeds := rand.New(rand.NewPCG(seed, 0))
	sources := make([]rand.PCG, batch)
	for first := 0; first < count; first += batch {
		progress(first)
		for i := range sources {
			sources[i].Seed(seeds.Uint64(), seeds.Uint64())
		}
		err := parallel.Each(ctx, min(batch, count-first), func(i int) error {
			copied := null(pulsars, pairs, rand.New(&sources[i]))
			for c, list := range ratios {
				list[first+i] = correlation.Optimal(copied, c).SNR()
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return ratios, nil
}

// FalseAlarm returns how many trials reach an S/N, and the probability of that. The data count as
// one more trial, so it is never 0.
func FalseAlarm(trials []float64, snr float64) (reaching int, probability float64) {
	for _, trial := range trials {
		if trial >= snr {
			reaching++
		}
	}
	return reaching, float64(reaching+1) / float64(len(trials)+1)
}
