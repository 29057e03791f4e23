package figure

import "math"

// Range is an interval of values. The zero Range is empty.
type Range struct {
	Min float64 `json:"min"`
	Max float64 `json:"max"`
}

// Between returns the range from a to b, in either order.
func Between(a, b float64) Range { return Range{min(a, b), max(a, b)} }

// Empty reports whether r has no width.
func (r Range) Empty() bool { return !(r.Max > r.Min) }

// Width returns the length of r.
func (r Range) Width() float64 { return r.Max - r.Min }

// Contains reports whether v lies in r, ends included.
func (r Range) Contains(v float64) bool { return v >= r.Min && v <= r.Max }

// overlap returns the values that r and other share. If there are none, it contains nothing.
func (r Range) overlap(other Range) Range { return Range{max(r.Min, other.Min), min(r.Max, other.Max)} }

// magnitude returns the size of the end that is further from zero.
func (r Range) magnitude() float64 { return max(-r.Min, r.Max) }

// drawable reports whether float64 can tell enough values in r apart to draw an axis.
func (r Range) drawable() bool { return r.Width() > max(r.magnitude()*1e-14, 1e-300) }

// Scale maps a range of values to places: Min to From, and Max to To.
type Scale struct {
	Range
	From, To float64
	Log      bool
}

// maxExponent keeps powers of ten within float64. A value that has no logarithm is drawn this far down.
const maxExponent = 307

// linear returns the coordinate in which the scale is even: a value itself, or its logarithm.
func (s *Scale) linear(v float64) float64 {
	switch {
	case !s.Log:
		return v
	case v < 1e-307:
		return -maxExponent
	}
	return math.Log10(v)
}

// fromLinear undoes linear.
func (s *Scale) fromLinear(v float64) float64 {
	if s.Log {
		return math.Pow(10, max(-maxExponent, min(v, maxExponent)))
	}
	return v
}

// EvenRange returns the range in the coordinate in which the scale is even.
func (s *Scale) EvenRange() Range { return Range{s.linear(s.Min), s.linear(s.Max)} }

// Pixel returns where v is drawn.
func (s *Scale) Pixel(v float64) float64 {
	r := s.Range
	if s.Log {
		r, v = s.EvenRange(), s.linear(v)
	}
	return s.From + (v-r.Min)/r.Width()*(s.To-s.From)
}

// Value returns what is drawn at a place.
func (s *Scale) Value(pixel float64) float64 {
	r := s.EvenRange()
	return s.fromLinear(r.Min + (pixel-s.From)/(s.To-s.From)*r.Width())
}

// canShow reports whether r may be the scale's range.
func (s *Scale) canShow(r Range) bool { return r.drawable() && (!s.Log || r.Min > 0) }

// place puts the axis's start at from and its end at to.
func (s *Scale) place(axis *Axis, from, to float64) {
	s.From, s.To = from, to
	if axis.Reversed {
		s.From, s.To = to, from
	}
}
