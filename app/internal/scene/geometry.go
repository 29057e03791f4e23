package scene

import (
	"math"

	"tactus/internal/figure"
)

// XY is a place on the picture, where y runs downwards. Rect is an area of it.
type (
	XY   = figure.XY
	Rect = figure.Rect
)

// At returns the place at x and y.
func At(x, y float64) XY { return XY{X: x, Y: y} }

// Moved returns a place, moved right by dx and down by dy.
func Moved(p XY, dx, dy float64) XY { return At(p.X+dx, p.Y+dy) }

// Polar returns the place at a distance from a centre. The angle is anticlockwise from the right, in radians.
func Polar(centre XY, distance, angle float64) XY {
	sin, cos := math.Sincos(angle)
	return Moved(centre, distance*cos, -distance*sin)
}

// Bearing returns the angle at which Polar leads from one place to another.
func Bearing(from, to XY) float64 { return math.Atan2(from.Y-to.Y, to.X-from.X) }

// Distance returns that between two places.
func Distance(a, b XY) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// Along returns the place that is a fraction of the way from a to b.
func Along(a, b XY, fraction float64) XY { return Moved(a, fraction*(b.X-a.X), fraction*(b.Y-a.Y)) }

// Within returns the place that is some fractions of the way across and down an area.
func Within(r Rect, across, down float64) XY {
	return At(r.Left+across*r.Width(), r.Top+down*r.Height())
}

// Inset returns an area less margins at its left, top, right and bottom.
func Inset(r Rect, left, top, right, bottom float64) Rect {
	return Rect{Left: r.Left + left, Top: r.Top + top, Right: r.Right - right, Bottom: r.Bottom - bottom}
}

// Centred returns the middle of an area, no larger than a size.
func Centred(r Rect, widest, tallest float64) Rect {
	across, down := max(r.Width()-widest, 0)/2, max(r.Height()-tallest, 0)/2
	return Inset(r, across, down, across, down)
}

// Band returns the middle of an area: all of its width, and no more than a height.
func Band(r Rect, tallest float64) Rect { return Centred(r, r.Width(), tallest) }

// Beside divides an area into a left part, which has a fraction of it, and a right.
func Beside(r Rect, fraction float64) (left, right Rect) {
	cut := fraction * r.Width()
	return Inset(r, 0, 0, r.Width()-cut, 0), Inset(r, cut, 0, 0, 0)
}

// Above divides an area into an upper part, which has a fraction of it, and a lower.
func Above(r Rect, fraction float64) (upper, lower Rect) {
	cut := fraction * r.Height()
	return Inset(r, 0, 0, 0, r.Height()-cut), Inset(r, 0, cut, 0, 0)
}

// Split divides a wide area as Beside does, and any other as Above.
func Split(r Rect, fraction float64) (first, second Rect) {
	if r.Width() > 1.25*r.Height() {
		return Beside(r, fraction)
	}
	return Above(r, fraction)
}

// Curve returns the places of a function at even steps from one value to another, both included.
func Curve(from, to float64, steps int, at func(float64) XY) []XY {
	places := make([]XY, steps+1)
	for i := range places {
		places[i] = at(from + (to-from)*float64(i)/float64(steps))
	}
	return places
}

// Clamp returns the value from low to high that is nearest to v.
func Clamp(v, low, high float64) float64 { return max(low, min(v, high)) }

// Ease rises smoothly from 0 to 1, as v goes from start to end.
func Ease(v, start, end float64) float64 {
	t := Clamp((v-start)/(end-start), 0, 1)
	return t * t * (3 - 2*t)
}

// Bell is the shape of a pulse, at some standard deviations from its peak of 1.
func Bell(sigmas float64) float64 { return math.Exp(-sigmas * sigmas / 2) }

// Fraction returns what v has beyond a whole number, from 0 up to 1.
func Fraction(v float64) float64 { return v - math.Floor(v) }
