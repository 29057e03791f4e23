package tools

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Series that several figures draw.

// black is the Colour of a curve to compare with.
const black = 6

func (s *Series) addPoint(x, y float64) {
	s.X = append(s.X, x)
	s.Y = append(s.Y, y)
}

// addMeasurement adds a point with an error bar.
func (s *Series) addMeasurement(x, y, sigma float64) {
	s.addPoint(x, y)
	s.Err = append(s.Err, sigma)
}

// zeroLine is a guide across a panel.
func zeroLine(from, to float64) Series {
	return Series{Style: Dashed, Colour: Grey, X: []float64{from, to}, Y: []float64{0, 0}}
}

// histogramOf counts values in even bins between two limits. It passes over those beyond.
func histogramOf(values []float64, low, high float64, bins int) (bars Series, width float64) {
	bars = Series{Style: Bars, X: make([]float64, bins), Y: make([]float64, bins)}
	width = (high - low) / float64(bins)
	for i := range bins {
		bars.X[i] = low + (float64(i)+0.5)*width
	}
	for _, value := range values {
		if value >= low && value <= high {
			bars.Y[min(int((value-low)/width), bins-1)]++
		}
	}
	return bars, width
}

// lineThrough joins points in order of x, but not across a wide gap, where it would show what the model does not do.
func lineThrough(x, y []float64, name string) (lines []Series) {
	sorted, order := slices.Clone(x), make([]int, len(x))
	floats.ArgsortStable(sorted, order)
	for k, i := range order {
		widestGap := (sorted[len(x)-1] - sorted[0]) / 10
		if k == 0 || sorted[k]-sorted[k-1] > widestGap {
			lines = append(lines, Series{Name: name, Style: Line, Colour: black})
			name = ""
		}
		line := &lines[len(lines)-1]
		line.addPoint(x[i], y[i])
	}
	return lines
}
