package scene

import "math"

// Table is a function that the engine gave at even steps, from its first value at From to its last at To.
type Table struct {
	From, To float64
	Values   []float32 // seven digits are more than a picture shows, and halve the JSON
}

// Tabulate makes a table of the engine's values.
func Tabulate(from, to float64, values []float64) Table { return Table{from, to, Narrow(values)} }

// Narrow returns values as a scene keeps them.
func Narrow(values []float64) []float32 {
	narrow := make([]float32, len(values))
	for i, v := range values {
		narrow[i] = float32(v)
	}
	return narrow
}

// At interpolates linearly. Beyond its ends, the table keeps their values.
func (t Table) At(x float64) float64 {
	last := len(t.Values) - 1
	if last < 0 {
		return 0
	}
	place := Clamp((x-t.From)/(t.To-t.From), 0, 1) * float64(last)
	if last == 0 || math.IsNaN(place) {
		return float64(t.Values[0])
	}
	i := min(int(place), last-1)
	low, high := float64(t.Values[i]), float64(t.Values[i+1])
	return low + (high-low)*(place-float64(i))
}

// Around is At for a table of one whole period, whose last value repeats its first.
func (t Table) Around(x float64) float64 {
	period := t.To - t.From
	return t.At(t.From + period*Fraction((x-t.From)/period))
}
