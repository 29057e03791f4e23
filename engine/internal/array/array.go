// Package array looks for a signal that many pulsars share.
//
// The common process is a power law, as a sine and a cosine at each frequency k/T, where T is the span of the
// whole array. Between two pulsars its coefficients have the covariance Γφ, where
//
//	φ = A²/(12π²) · yr³ · (f yr)^−γ / T
//
// and Γ depends on the angle between them. All that is needed of a pulsar is X = FᵀWr and Z = FᵀWF, where F is
// that basis, r its residuals, and W the inverse of its own noise's covariance with the timing model marginalised.
// The likelihood and the optimal statistic are as enterprise 3.4.4 and enterprise_extensions 3.0.3 define them.
package array

import (
	"math"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/correlation"
)

// Spectrum is the shape of a common process.
type Spectrum struct {
	Span      float64 // T, in days
	Harmonics int
	Index     float64 // γ
}

// width returns the square root of φ for A = 1, in seconds, at the frequency k/T.
func (s Spectrum) width(k int) float64 {
	years := s.Span * units.Day / units.Year
	return units.Year * math.Sqrt(math.Pow(float64(k)/years, -s.Index)/years/(12*math.Pi*math.Pi))
}

// Basis returns the columns of F at some times, in days from an origin that the whole array shares.
// Each is multiplied by its width for A = 1, so that every coefficient has the variance A².
func (s Spectrum) Basis(days []float64) (columns [][]float64) {
	for k := 1; k <= s.Harmonics; k++ {
		sines, cosines := make([]float64, len(days)), make([]float64, len(days))
		width := s.width(k)
		for i, day := range days {
			sin, cos := math.Sincos(units.Turn * float64(k) * day / s.Span)
			sines[i], cosines[i] = width*sin, width*cos
		}
		columns = append(columns, sines, cosines)
	}
	return columns
}

// Pulsar is what one pulsar's data say of the common process's coefficients.
type Pulsar struct {
	Direction vec.Vec
	X         []float64
	Z         kernel.Matrix // with both triangles
}

// NewPulsar takes X and Z for the columns of a Spectrum's Basis.
func NewPulsar(direction vec.Vec, x []float64, z [][]float64) Pulsar {
	p := Pulsar{direction, x, kernel.NewMatrix(len(x), len(x))}
	for i := range x {
		for j := range x {
			p.Z.Set(i, j, z[min(i, j)][max(i, j)])
		}
	}
	return p
}

// ownShare is added to a pulsar's correlation with itself where Γ would otherwise be singular, as in enterprise.
const ownShare = 1e-5

// factor returns the Cholesky factor R of Γ = RᵀR.
func factor(c correlation.Law, directions []vec.Vec) kernel.Matrix {
	gamma := kernel.NewMatrix(len(directions), len(directions))
	for a, direction := range directions {
		gamma.Set(a, a, 1)
		if c == correlation.Monopole || c == correlation.Dipole {
			gamma.Set(a, a, 1+ownShare)
		}
		for b := a + 1; b < len(directions); b++ {
			gamma.Set(a, b, c.At(direction.Dot(directions[b])))
		}
	}
	kernel.Cholesky(gamma) // each law is positive definite for any directions
	return gamma
}

func directionsOf(pulsars []Pulsar) []vec.Vec {
	directions := make([]vec.Vec, len(pulsars))
	for a, p := range pulsars {
		directions[a] = p.Direction
	}
	return directions
}
