package profile

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
)

func TestTheFFTIsGonums(t *testing.T) {
	for n := MinBins; n <= 1<<14; n *= 2 {
		values := withNoise(make([]float64, n), 1, rand.New(rand.NewPCG(4, 4)))
		got := newRealFFT(n).Coefficients(make([]complex128, n/2+1), values)
		if !cmplxs.EqualApprox(got, fourier.NewFFT(n).Coefficients(nil, values), 1e-11) {
			t.Errorf("the transforms of %d values differ", n)
		}
	}
}

func BenchmarkFFT(b *testing.B) {
	const n = 1024
	values, harmonics := pulse(n, 0.3, 0.1), make([]complex128, n/2+1)
	for name, fft := range map[string]realFFT{"ours": newRealFFT(n), "gonum": fourier.NewFFT(n)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fft.Coefficients(harmonics, values)
			}
		})
	}
}
