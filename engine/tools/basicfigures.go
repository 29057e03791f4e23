package tools

import (
	"math"
	"slices"

	"tactus/engine/internal/derive"
	"tactus/engine/internal/psrcat"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/format"
)

// The figures of the tool basic: the P–Ṗ diagram and the Galaxy.

// catalogueSeries sorts the pulsars that place accepts into a series for each kind.
func catalogueSeries(pulsars []psrcat.Pulsar, place func(psrcat.Pulsar) (x, y float64, ok bool)) []Series {
	kinds := []Series{
		{Name: "Isolated", Style: Points, Colour: Grey},
		{Name: "Binary", Style: Points},
		{Name: "Magnetar", Style: Points, Colour: 2},
	}
	for _, p := range pulsars {
		kind := &kinds[0]
		if p.Binary {
			kind = &kinds[1]
		} else if p.Magnetar {
			kind = &kinds[2]
		}
		if x, y, ok := place(p); ok {
			kind.addPoint(x, y)
		}
	}
	return slices.DeleteFunc(kinds, func(s Series) bool { return s.X == nil })
}

func (s derivedModel) marker(x, y float64) Series {
	name := s.model.Name()
	if name == "" {
		name = "This pulsar"
	}
	return Series{Name: name, Style: Marker, Colour: 1, X: []float64{x}, Y: []float64{y}}
}

func spinDiagram(s derivedModel, others []psrcat.Pulsar) Figure {
	period, _ := s.quantity("period")
	rate, _ := s.quantity("period_derivative")
	x := Axis{Label: "Period (s)", Log: true, Min: min(1e-3, period/2), Max: max(100, 2*period)}
	y := Axis{Label: "Period derivative (s/s)", Log: true, Min: 1e-22, Max: 1e-8}
	if rate > 0 {
		y.Min, y.Max = min(y.Min, rate/3), max(y.Max, 3*rate)
	}
	panel := Panel{X: x, Y: y}
	// Each guide is Ṗ = scale P^slope, cut to the frame, with its label at a given period.
	guide := func(name string, style Style, scale, slope, labelAt float64, label string) {
		if slices.ContainsFunc(panel.Series, func(s Series) bool { return s.Name == name }) {
			name = "" // the legend has it already
		}
		low, high := math.Pow(y.Min/scale, slope), math.Pow(y.Max/scale, slope)
		from, to := max(x.Min, min(low, high)), min(x.Max, max(low, high))
		at := func(p float64) float64 { return scale * math.Pow(p, slope) }
		panel.Series = append(panel.Series, Series{
			Name: name, Style: style, Colour: Grey, X: []float64{from, to}, Y: []float64{at(from), at(to)},
		})
		panel.Labels = append(panel.Labels, Label{labelAt, at(labelAt), label})
	}
	for _, power := range []int{3, 5, 7, 9, 11} {
		guide("Age", Dashed, 1/(2*math.Pow10(power)*units.Year), 1, 25, "10"+format.Superscript(power)+" yr")
	}
	for _, power := range []int{8, 10, 12, 14} {
		root := math.Pow10(power) / derive.FieldScale
		guide("Surface field", Dotted, root*root, -1, 1.15e-3, "10"+format.Superscript(power)+" G")
	}
	panel.Series = append(panel.Series, catalogueSeries(others, func(p psrcat.Pulsar) (float64, float64, bool) {
		within := func(axis Axis, value float64) bool { return value >= axis.Min && value <= axis.Max }
		return p.Period, p.Rate, within(x, p.Period) && within(y, p.Rate)
	})...)
	own := s.marker(period, rate)
	if rate <= 0 {
		own.Style = Line
		own.X = []float64{period, period}
		own.Y = []float64{y.Min, y.Max}
	}
	panel.Series = append(panel.Series, own)
	return Figure{Name: "ppdot", Title: "Period and period derivative", Panels: []Panel{panel}}
}

func skyFigure(s derivedModel, others []psrcat.Pulsar) Figure {
	centred := func(v vec.Vec) (longitude, latitude float64) {
		longitude, latitude = derive.Galactic(v)
		return math.Remainder(longitude, 360), latitude
	}
	// A great circle crosses each longitude once.
	circle := func(name string, style Style, pole vec.Vec) Series {
		line := Series{Name: name, Style: style, Colour: Grey}
		l, b := centred(pole)
		for longitude := -180.0; longitude <= 180; longitude += 2 {
			latitude := math.Atan(-math.Cos((longitude-l)*units.Degree)/math.Tan(b*units.Degree)) / units.Degree
			line.addPoint(longitude, latitude)
		}
		return line
	}
	north := vec.Vec{Z: 1}
	series := []Series{
		circle("Equator", Dashed, north), circle("Ecliptic", Dotted, north.AboutX(s.set.Settings.Obliquity)),
	}
	series = append(series, catalogueSeries(others, func(p psrcat.Pulsar) (float64, float64, bool) {
		l, b := centred(p.Position)
		return l, b, p.Position != vec.Vec{}
	})...)
	l, _ := s.quantity("galactic_longitude")
	b, _ := s.quantity("galactic_latitude")
	return Figure{Name: "sky", Title: "Place in the Galaxy", Panels: []Panel{{
		X:      Axis{Label: "Galactic longitude (deg)", Reversed: true, Min: -180, Max: 180},
		Y:      Axis{Label: "Galactic latitude (deg)", Min: -90, Max: 90},
		Series: append(series, s.marker(math.Remainder(l, 360), b)),
	}}}
}
