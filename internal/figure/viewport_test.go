package figure

import (
	"math"
	"slices"
	"testing"
)

// oklab is Ottosson's space, in which equal distances look about equally different.
func oklab(c Colour) [3]float64 {
	linear := func(part uint8) float64 {
		if v := float64(part) / 255; v > 0.04045 {
			return math.Pow((v+0.055)/1.055, 2.4)
		}
		return float64(part) / 255 / 12.92
	}
	red, green, blue := c.RGB()
	r, g, b := linear(red), linear(green), linear(blue)
	l := math.Cbrt(0.4122214708*r + 0.5363325363*g + 0.0514459929*b)
	m := math.Cbrt(0.2119034982*r + 0.6806995451*g + 0.1073969566*b)
	s := math.Cbrt(0.0883024619*r + 0.2817188376*g + 0.6299787005*b)
	return [3]float64{
		0.2104542553*l + 0.7936177850*m - 0.0040720468*s,
		1.9779984951*l - 2.4285922050*m + 0.4505937099*s,
		0.0259040371*l + 0.7827717662*m - 0.8086757660*s,
	}
}

func TestTwentySeriesDifferInColour(t *testing.T) {
	const least = 0.12
	for _, theme := range []*Theme{Light, Dark, Print, LightReport, DarkReport} {
		seen := []Colour{theme.Paper}
		for series := range uint8(20) {
			colour := theme.Colour(series)
			for _, other := range seen {
				a, b := oklab(colour), oklab(other)
				if d := math.Hypot(a[0]-b[0], math.Hypot(a[1]-b[1], a[2]-b[2])); d < least {
					t.Errorf("%v and %v are only %.3f apart", colour, other, d)
				}
			}
			seen = append(seen, colour)
		}
	}
}

func TestTheHistogramCountsTheSolidPointsInView(t *testing.T) {
	points := []Point{{Y: 7.5}, {Y: 7.2, Series: 1}, {Y: 0.5}, {Y: 0.5}, {Y: 0.5, Look: Crossed}, {Y: 9}, {X: 5, Y: 3}}
	zoom := Zoom{X: Range{-1, 1}, Y: map[int]Range{0: {0, 8}}}
	want := make([][AllSeries]int, 8)
	want[0][0], want[0][1], want[7][0] = 1, 1, 2
	if got := Viewport(&Figure{Panels: []Panel{{Points: points}}}, zoom, 800, 600).histogram(0); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestViewportTicks(t *testing.T) {
	for _, c := range []struct {
		axis         Axis
		r            Range
		label, first string
	}{
		{Axis{Label: "DM", Unit: "pc/cm³"}, Range{34.484, 34.489}, "DM (pc/cm³)", "34.484"},
		{Axis{Label: "DM", Unit: "pc/cm³"}, Range{34.4841, 34.4846}, "DM − 34.48 (pc/cm³)", "0.0041"},
		{Axis{Label: "r", Unit: "s", Log: true}, Range{1e-8, 5e-5}, "r (µs)", "0.01"},
	} {
		got := viewportTicks(&c.axis, &Scale{Range: c.r, Log: c.axis.Log}, 6, 6)
		if got.label != c.label || got.marks[0].label != c.first {
			t.Errorf("%v gives %q, with %v", c.r, got.label, got.marks)
		}
	}
}

func TestALowAxisStillHasAScale(t *testing.T) {
	for reach := 1.0; reach < 100; reach *= 1.07 {
		if marks := evenTicks(Range{-reach, reach}, 2, 1); len(marks) < 2 {
			t.Errorf("±%v has the marks %v", reach, marks)
		}
	}
}
