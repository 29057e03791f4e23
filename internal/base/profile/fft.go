package profile

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/dsp/fourier"
)

// An archive takes one Fourier transform for each profile, and that is most of the work. For a power of two,
// as nearly all have, this is about three times as fast as gonum's transform, which serves for the rest.
//
// The n real bins are packed as n/2 complex numbers. Stockham's algorithm transforms those four at a time,
// from one buffer to the other, and a last pass separates the spectra of the even and the odd bins.

// realFFT gives the unscaled harmonics 0 to n/2 of n values, as gonum's FFT.Coefficients does.
type realFFT interface {
	Coefficients(dst []complex128, values []float64) []complex128
}

func newRealFFT(n int) realFFT {
	if bits.OnesCount(uint(n)) != 1 || n < 8 {
		return fourier.NewFFT(n)
	}
	f := &stockham{roots: make([]complex128, n), from: make([]complex128, n/2), to: make([]complex128, n/2)}
	for k := range n / 4 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(n))
		f.roots[k], f.roots[k+n/4] = complex(cos, -sin), complex(-sin, -cos)
		f.roots[k+n/2], f.roots[k+3*n/4] = complex(-cos, sin), complex(sin, cos)
	}
	return f
}

type stockham struct {
	roots    []complex128 // exp(−2πik/n)
	from, to []complex128
}

func (f *stockham) Coefficients(dst []complex128, values []float64) []complex128 {
	from, to := f.from, f.to
	f.firstFours(from, values)
	stride := 4
	for ; 4*stride <= len(from); stride *= 4 {
		f.fours(to, from, stride)
		from, to = to, from
	}
	if stride < len(from) {
		low, high := from[:stride], from[stride:]
		for i, a := range low {
			low[i], high[i] = a+high[i], a-high[i]
		}
	}
	f.separate(dst, from)
	return dst
}

// fours is one pass, which splits each of stride interleaved transforms into four.
func (f *stockham) fours(to, from []complex128, stride int) {
	quarter := len(from) / 4
	for first := 0; first < quarter; first += stride {
		w1, w2, w3 := f.roots[2*first], f.roots[4*first], f.roots[6*first]
		// Slices of one length spare the loop its checks of bounds.
		a, b := from[first:][:stride], from[first+quarter:][:stride]
		c, d := from[first+2*quarter:][:stride], from[first+3*quarter:][:stride]
		out0, out1 := to[4*first:][:stride], to[4*first+stride:][:stride]
		out2, out3 := to[4*first+2*stride:][:stride], to[4*first+3*stride:][:stride]
		for q := range a {
			evenSum, oddSum := a[q]+c[q], b[q]+d[q]
			evenGap, oddGap := a[q]-c[q], timesI(b[q]-d[q])
			out0[q] = evenSum + oddSum
			out2[q] = w2 * (evenSum - oddSum)
			out1[q] = w1 * (evenGap - oddGap)
			out3[q] = w3 * (evenGap + oddGap)
		}
	}
}

// firstFours is the pass with a stride of one, which also packs the bins.
func (f *stockham) firstFours(to []complex128, values []float64) {
	quarter := len(values) / 4
	packed := func(i int) complex128 { return complex(values[i], values[i+1]) }
	for i := 0; i < quarter; i += 2 {
		a, c := packed(i), packed(i+2*quarter)
		b, d := packed(i+quarter), packed(i+3*quarter)
		evenSum, oddSum := a+c, b+d
		evenGap, oddGap := a-c, timesI(b-d)
		out := to[2*i:][:4]
		out[0] = evenSum + oddSum
		out[2] = f.roots[2*i] * (evenSum - oddSum)
		out[1] = f.roots[i] * (evenGap - oddGap)
		out[3] = f.roots[3*i] * (evenGap + oddGap)
	}
}

// separate turns the transform of the packed bins into that of the bins.
func (f *stockham) separate(dst, packed []complex128) {
	half := len(packed)
	dst[0] = complex(real(packed[0])+imag(packed[0]), 0)
	dst[half] = complex(real(packed[0])-imag(packed[0]), 0)
	for k := 1; 2*k <= half; k++ {
		z, mirror := packed[k], packed[half-k]
		even := complex((real(z)+real(mirror))/2, (imag(z)-imag(mirror))/2)
		odd := complex((imag(z)+imag(mirror))/2, (real(mirror)-real(z))/2) * f.roots[k]
		dst[k] = even + odd
		dst[half-k] = complex(real(even)-real(odd), imag(odd)-imag(even))
	}
}

func timesI(z complex128) complex128 { return complex(-imag(z), real(z)) }
