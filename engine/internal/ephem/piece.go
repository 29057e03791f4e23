package ephem

import (
	"fmt"
	"math"
	"slices"

	"tactus/engine/internal/vec"
)

// span is a stretch of time, in MJD.
type span struct{ first, last float64 }

// holds counts both ends as inside, and NaN as outside.
func (s span) holds(mjd float64) bool { return s.first <= mjd && mjd <= s.last }

func (s span) intersect(other span) span {
	return span{max(s.first, other.first), min(s.last, other.last)}
}

// plausible reports whether s runs forwards, within some 270,000 years of now.
func (s span) plausible() bool { return -1e8 < s.first && s.first < s.last && s.last < 1e8 }

// divide cuts s into n equal parts, and returns the one that holds mjd. A
// boundary belongs to the later part, and a time beyond an end to the part there.
func (s span) divide(n int, mjd float64) (index int, part span) {
	step := (s.last - s.first) / float64(n)
	edge := func(i int) float64 { return s.first + float64(float64(i)*step) }
	index = int(max(0, min((mjd-s.first)/step, float64(n-1))))
	// The quotient may have been rounded across an edge.
	if index > 0 && mjd < edge(index) {
		index--
	} else if index < n-1 && mjd >= edge(index+1) {
		index++
	}
	return index, span{edge(index), edge(index + 1)}
}

func (s span) String() string { return fmt.Sprintf("MJD %.10g to %.10g", s.first, s.last) }

// piece is a Chebyshev series in time.
type piece struct {
	serves span // the times it is to be used for, less the last

	// The middle of the series is a two-part MJD: one float64 would cost 2 cm.
	middleDay, middleFraction float64
	radius                    float64 // days
	coefficients              []vec.Vec
}

// pieceOver returns the series that maps s onto [−1, 1].
func pieceOver(s span, coefficients []vec.Vec) piece {
	radius := (s.last - s.first) / 2
	return piece{serves: s, middleDay: s.first, middleFraction: radius, radius: radius, coefficients: coefficients}
}

func (p *piece) argument(day, fraction float64) float64 {
	return ((day - p.middleDay) + (fraction - p.middleFraction)) / p.radius
}

// valueAt is at without the rate, and so at half the arithmetic.
func (p *piece) valueAt(day, fraction float64) vec.Vec {
	x := p.argument(day, fraction)
	var b1, b2 vec.Vec
	for k := len(p.coefficients) - 1; k > 0; k-- {
		b1, b2 = p.coefficients[k].Sub(b2).AddScaled(2*x, b1), b1
	}
	return p.coefficients[0].Sub(b2).AddScaled(x, b1)
}

// at returns the series and its rate per second, by Clenshaw's recurrence.
func (p *piece) at(day, fraction float64) (value, rate vec.Vec) {
	x := p.argument(day, fraction)
	var b1, b2 vec.Vec // the recurrence's last two values
	var d1, d2 vec.Vec // half their derivatives in x
	for k := len(p.coefficients) - 1; k > 0; k-- {
		d1, d2 = b1.Sub(d2).AddScaled(2*x, d1), d1
		b1, b2 = p.coefficients[k].Sub(b2).AddScaled(2*x, b1), b1
	}
	value = p.coefficients[0].Sub(b2).AddScaled(x, b1)
	rate = b1.AddScaled(-2, d2).AddScaled(2*x, d1)
	return value, rate.Scale(1 / (p.radius * secondsPerDay))
}

// scalarAt is at for a series that has only an X.
func (p *piece) scalarAt(day, fraction float64) (value, rate float64) {
	x := p.argument(day, fraction)
	var b1, b2, d1, d2 float64
	for k := len(p.coefficients) - 1; k > 0; k-- {
		d1, d2 = (b1-d2)+2*x*d1, d1
		b1, b2 = (p.coefficients[k].X-b2)+2*x*b1, b1
	}
	value = (p.coefficients[0].X - b2) + x*b1
	rate = (b1 + -2*d2) + 2*x*d1
	return value, 1 / (p.radius * secondsPerDay) * rate
}

// track gives the piece that serves an MJD. It is safe for concurrent use.
type track func(mjd float64) (piece, error)

// trackCursor is a term with the piece of it that was last used.
type trackCursor struct {
	term
	piece piece
}

func (c *trackCursor) seek(mjd float64) error {
	if c.piece.serves.first <= mjd && mjd < c.piece.serves.last {
		return nil
	}
	p, err := c.track(mjd)
	if err != nil {
		return err
	}
	c.piece = p
	return nil
}

// appendVectors regroups coefficients stored as all x, then all y, then all z.
// It reports false if one is not a number, or is larger than the solar system in km.
func appendVectors(grouped []vec.Vec, values []float64) ([]vec.Vec, bool) {
	n := len(values) / 3
	grouped = slices.Grow(grouped, n)
	for k := range n {
		v := vec.Vec{X: values[k], Y: values[n+k], Z: values[2*n+k]}
		if !(math.Abs(v.X)+math.Abs(v.Y)+math.Abs(v.Z) < 1e11) {
			return nil, false
		}
		grouped = append(grouped, v)
	}
	return grouped, true
}
