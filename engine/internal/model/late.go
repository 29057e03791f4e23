package model

// PINT takes some delays off after the orbit, where tempo2 takes every dispersive and chromatic one
// off before it. A fitted value holds only in its own program's order: the orbital velocity, up to
// 10⁻³ c, turns a delay of 10 µs into a difference of 10 ns.
//
// So a late delay counts in ism and in the barycentric arrival time like any other, and the
// orbit is evaluated at a time that still includes it.

// late is the parts of a Signal whose delay is late or, in a gradient, the derivatives with respect to them.
type late struct {
	dm   float64 // pc cm⁻³
	time float64 // the sum of the late delays, seconds
}
