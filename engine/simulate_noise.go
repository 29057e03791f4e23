package engine

import (
	"math/rand/v2"

	"tactus/engine/internal/lsq"
	"tactus/engine/internal/model"
	"tactus/engine/internal/noise"
)

// drawNoise returns one draw, in seconds, of the noise that a fit would assume. Each kind
// has its own stream, so that adding one leaves the others as they were.
func drawNoise(d *model.Dataset, measured lsq.Measured, options SimulateOptions) []float64 {
	const whiteStream, jitterStream, firstProcessStream = 1, 2, 3
	const repeatStep = 1 << 8 // between the streams of several processes of one kind
	stream := func(kind uint64) *rand.Rand { return rand.New(rand.NewPCG(options.Seed, kind)) }
	delays := make([]float64, len(d.TOAs))
	if options.White {
		random := stream(whiteStream)
		for i := range delays {
			delays[i] = d.TOAs[i].Err * random.NormFloat64()
		}
	}
	if !options.Correlated {
		return delays
	}
	random := stream(jitterStream)
	for _, epoch := range d.Noise.Epochs {
		jitter := epoch.Jitter * random.NormFloat64()
		for _, i := range epoch.TOAs {
			delays[i] += jitter
		}
	}
	var drawn [noise.NumKinds]uint64
	for _, p := range d.Noise.Processes {
		if p.Flat {
			continue
		}
		coefficients := p.Draw(stream(firstProcessStream + uint64(p.Kind) + repeatStep*drawn[p.Kind]))
		drawn[p.Kind]++
		row := make([]float64, p.Size())
		for i := range delays {
			delays[i] += p.Delay(d.TOAs[i].ForNoise(), measured.Ray(i), coefficients, row)
		}
	}
	return delays
}
