package staging

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/wave"
)

// A wave of strain h(t) travels along the unit vector k. It stretches along u, and squeezes along v = k × u.
// As it passes the Earth, it delays the pulses from the direction p by
//
//	F ∫h dt,    F = ½ [(u·p)² − (v·p)²] / (1 + k·p)
//
// The mean of the product of two pulsars' F, over all waves, is the Hellings–Downs curve. A test holds it to the
// engine's.

// antennaPattern is F.
func antennaPattern(p, k, u r3.Vec) float64 {
	along, across := r3.Dot(u, p), r3.Dot(r3.Cross(k, u), p)
	return (along*along - across*across) / (2 * (1 + r3.Dot(k, p)))
}

// background is the power law of gravitational waves that a lesson's truth has.
type background struct{ logAmplitude, index float64 }

func backgroundOf(in Input) (background, error) {
	truth, err := in.Truth()
	if err != nil {
		return background{}, err
	}
	amplitude, hasAmplitude := truth.Pulsar().Model().Parameter("TNGWAmp")
	index, hasIndex := truth.Pulsar().Model().Parameter("TNGWGam")
	if !hasAmplitude || !hasIndex {
		return background{}, errors.New("it needs a truth with TNGWAmp and TNGWGam")
	}
	return background{amplitude.Number.Float64(), index.Number.Float64()}, nil
}

// buildWave takes a wave with the characteristic strain that the background has at its period.
func buildWave(in Input) (scene.Scene, error) {
	const years, steps = 5, 72
	b, err := backgroundOf(in)
	if err != nil {
		return nil, err
	}
	strain := math.Pow(10, b.logAmplitude) * math.Pow(years, (b.index-3)/2)
	intoPicture, axis := r3.Vec{Z: -1}, r3.Vec{X: 1}
	onAxis := antennaPattern(axis, intoPicture, axis)
	greatest := 1e9 * onAxis * strain * years * scene.SecondsPerYear / scene.Turn

	var delays, responses []float64
	for i := range steps + 1 {
		angle := scene.Turn * float64(i) / steps
		sin, cos := math.Sincos(angle)
		responses = append(responses, antennaPattern(r3.Vec{X: cos, Y: sin}, intoPicture, axis)/onAxis)
		delays = append(delays, greatest*math.Sin(2*angle))
	}
	return &wave.Scene{
		Delay:    scene.Tabulate(0, 2*years, delays),
		Greatest: greatest,
		Response: scene.Tabulate(0, 360, responses),
	}, nil
}
