package spectrum

import (
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// Clean returns the amplitude at each multiple, without the aliases that the sampling makes
// (Roberts, Lehár & Dreher 1987). Each step takes a share, the gain, of the highest peak and
// of all its aliases from the transform. The peaks are then put back alone.
func (g *Grid) Clean(ctx context.Context, gain float64, steps int) ([]float64, error) {
	left, components := slices.Clone(g.dirty), make([]complex128, len(g.dirty))
	for range steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		peak := g.highest(left)
		if peak == 0 {
			break
		}
		mirror := g.window[2*peak] // the alias of the peak's own negative frequency
		share := (left[peak] - cmplx.Conj(left[peak])*mirror) * complex(gain/(1-squared(mirror)), 0)
		components[peak] += share
		for k := range left {
			left[k] -= share*g.windowAt(k-peak) + cmplx.Conj(share)*g.window[k+peak]
		}
	}
	width := g.beamWidth()
	tail := int(6 * width) // beyond which the Gaussian is negligible
	for peak, component := range components {
		if component == 0 {
			continue
		}
		for k := max(peak-tail, 0); k <= min(peak+tail, g.Len()); k++ {
			distance := float64(k-peak) / width
			left[k] += component * complex(math.Exp(-distance*distance/2), 0)
		}
	}
	amplitudes := make([]float64, len(left))
	for k := range left {
		amplitudes[k] = 2 * cmplx.Abs(left[k])
	}
	return amplitudes, nil
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// highest returns the highest peak, or 0 if nothing is left.
// It skips frequencies that cannot be told from their own mirror image.
func (g *Grid) highest(left []complex128) (peak int) {
	var height float64
	for k := 1; k < len(left); k++ {
		if squared(left[k]) > height && squared(g.window[2*k]) < 0.9 {
			peak, height = k, squared(left[k])
		}
	}
	return peak
}

func (g *Grid) windowAt(k int) complex128 {
	if k < 0 {
		return cmplx.Conj(g.window[-k])
	}
	return g.window[k]
}

// beamWidth returns, in steps, the σ of a Gaussian that is as wide at half height as the window's main peak.
func (g *Grid) beamWidth() float64 {
	half := float64(len(g.window))
	for k := 1; k < len(g.window); k++ {
		if g.Window(k) < 0.5 {
			half = float64(k) - (0.5-g.Window(k))/(g.Window(k-1)-g.Window(k))
			break
		}
	}
	return half / math.Sqrt(2*math.Ln2)
}
