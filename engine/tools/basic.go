package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/derive"
	"tactus/engine/internal/psrcat"
	"tactus/engine/internal/units"
	"tactus/engine/internal/vec"
	"tactus/internal/base/format"
)

func basicTool() Tool {
	return Tool{
		Name: "basic", Summary: "Age, field, masses, and the pulsar's place among the others", Needs: OneModel, run: runBasic,
		About: "Lists what follows from the model, and draws the pulsar on the P–Ṗ diagram and on the Galaxy. Give the ATNF Pulsar " +
			"Catalogue's psrcat.db to see the other pulsars too.\n\n" +
			"The age is P/2Ṗ and the field 3.2×10¹⁹ √(PṖ) G, for a moment of inertia of 10⁴⁵ g cm². These use the observed Ṗ, and are " +
			"only guides. A distance is given for a parallax above 3σ. With a tim file the model is fitted first, and the " +
			"uncertainties allow for the correlations; otherwise the par file's count as independent.",
		Example: "tactus basic pulsar.par --catalogue psrcat.db --plot diagram.png",
		Options: []Option{
			{Name: "catalogue", Kind: InputFile, Help: "a psrcat.db"},
			pulsarMassOption(), prefitOption(),
		},
	}
}

func pulsarMassOption() Option {
	return Option{Name: "pulsar-mass", Kind: Number, Unit: "M☉", Default: "1.35", Min: 0.1, Max: 10, Help: "mass to assume for the limits on the companion's"}
}

// solved is a model with what follows from it. It has a fit if there are TOAs and no --nofit.
type solved struct {
	model   *engine.Model
	set     *convert.Model
	fit     *engine.Fit
	derived []derive.Quantity
}

func (in *input) solve(ctx context.Context, report *Report) (s solved, err error) {
	options := derive.Options{PulsarMass: in.number("pulsar-mass")}
	if s.model = in.Model; len(in.Pulsars) > 0 && !in.on("nofit") {
		if s.fit, err = in.fit(ctx, in.pulsar(), report); err != nil {
			return s, err
		}
		s.model = s.fit.Pulsar.Model()
		options.Names, options.Root = s.fit.Covariance()
	}
	report.Warnings.Add(in.Model.Warnings()...)
	s.set = convert.Of(parametersOf(s.model))
	s.derived = derive.All(s.set, options)
	return s, nil
}

func (s solved) quantity(name string) (float64, bool) {
	i := slices.IndexFunc(s.derived, func(q derive.Quantity) bool { return q.Name == name })
	if i < 0 {
		return 0, false
	}
	return s.derived[i].Value.Float64(), true
}

// plainly writes a quantity that has no uncertainty to show.
func plainly(q derive.Quantity) string {
	switch {
	case q.Unit == "deg":
		return q.Value.Fixed(3)
	case q.Rough:
		return fmt.Sprintf("%#.3g", q.Value.Float64())
	case strings.HasSuffix(q.Name, "period"):
		return q.Value.Text(12)
	}
	return fmt.Sprintf("%#.5g", q.Value.Float64())
}

func runBasic(ctx context.Context, in *input) (*Report, error) {
	report, catalogue := &Report{TableFirst: true, Title: titleFor("Derived quantities", in.Model)}, &psrcat.Catalogue{}
	if in.has("catalogue") {
		content, err := in.file("catalogue")
		if err != nil {
			return nil, err
		}
		if catalogue, err = psrcat.Parse(in.text("catalogue"), content); err != nil {
			return nil, err
		}
		report.Warnings.Add(catalogue.Warnings...)
		report.Notes = append(report.Notes, strings.TrimSuffix(fmt.Sprintf("The figures draw on %s of the catalogue, version %.20s",
			format.Count(len(catalogue.Pulsars), "pulsar"), catalogue.Version), ", version ")+".")
	}
	s, err := in.solve(ctx, report)
	if err != nil {
		return nil, err
	}
	table := Table{Name: "derived", Title: "Derived quantities", Keyed: true, Columns: []Column{
		{Name: "name", Title: "Name"}, {Name: "quantity", Title: "Quantity"}, {"value", "Value", "", true}, {"sigma", "Uncertainty", "", true}, {Name: "unit", Title: "Unit"},
	}}
	for _, q := range s.derived {
		row := []string{q.Name, q.Label, plainly(q), "", q.Unit}
		if q.Sigma > 0 && !q.Rough {
			row[2], row[3] = format.ToSigma(q.Value.String(), q.Sigma), format.Sigma(q.Sigma)
		}
		table.Rows = append(table.Rows, row)
	}
	if _, binary := s.quantity("mass_function"); binary {
		report.Notes = append(report.Notes, fmt.Sprintf("The minimum and median companion masses are for a pulsar of %g M☉.", in.number("pulsar-mass")))
	}
	if _, slowing := s.quantity("age"); !slowing {
		report.Notes = append(report.Notes, "The model does not spin down, so it has no age or field, and a line marks its period in the P–Ṗ diagram.")
	}
	report.Tables, report.Figures = []Table{table}, []Figure{spinDiagram(s, catalogue.Pulsars)}
	if _, placed := s.quantity("galactic_longitude"); placed {
		report.Figures = append(report.Figures, skyFigure(s, catalogue.Pulsars))
	}
	return report, nil
}

// population sorts the pulsars that place accepts into a series for each kind.
func population(pulsars []psrcat.Pulsar, place func(psrcat.Pulsar) (x, y float64, ok bool)) []Series {
	kinds := []Series{{Name: "Isolated", Style: Points, Colour: Grey}, {Name: "Binary", Style: Points}, {Name: "Magnetar", Style: Points, Colour: 2}}
	for _, p := range pulsars {
		kind := &kinds[0]
		if p.Binary {
			kind = &kinds[1]
		} else if p.Magnetar {
			kind = &kinds[2]
		}
		if x, y, ok := place(p); ok {
			kind.X, kind.Y = append(kind.X, x), append(kind.Y, y)
		}
	}
	return slices.DeleteFunc(kinds, func(s Series) bool { return s.X == nil })
}

func (s solved) marker(x, y float64) Series {
	name := s.model.Name()
	if name == "" {
		name = "This pulsar"
	}
	return Series{Name: name, Style: Marker, Colour: 1, X: []float64{x}, Y: []float64{y}}
}

func spinDiagram(s solved, others []psrcat.Pulsar) Figure {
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
		low, high := math.Pow(y.Min/scale, slope), math.Pow(y.Max/scale, slope)
		from, to := max(x.Min, min(low, high)), min(x.Max, max(low, high))
		at := func(p float64) float64 { return scale * math.Pow(p, slope) }
		panel.Series = append(panel.Series, Series{Name: name, Style: style, Colour: Grey, X: []float64{from, to}, Y: []float64{at(from), at(to)}})
		panel.Labels = append(panel.Labels, Label{labelAt, at(labelAt), label})
	}
	for k, power := range []int{3, 5, 7, 9, 11} {
		guide([]string{"Age", ""}[min(k, 1)], Dashed, 1/(2*math.Pow10(power)*units.Year), 1, 25, "10"+superscript(power)+" yr")
	}
	for k, power := range []int{8, 10, 12, 14} {
		root := math.Pow10(power) / derive.FieldScale
		guide([]string{"Surface field", ""}[min(k, 1)], Dotted, root*root, -1, 1.15e-3, "10"+superscript(power)+" G")
	}
	panel.Series = append(panel.Series, population(others, func(p psrcat.Pulsar) (float64, float64, bool) {
		return p.Period, p.Rate, p.Period >= x.Min && p.Period <= x.Max && p.Rate >= y.Min && p.Rate <= y.Max
	})...)
	own := s.marker(period, rate)
	if rate <= 0 {
		own.Style, own.X, own.Y = Line, []float64{period, period}, []float64{y.Min, y.Max}
	}
	panel.Series = append(panel.Series, own)
	return Figure{Name: "ppdot", Title: "Period and period derivative", Panels: []Panel{panel}}
}

func skyFigure(s solved, others []psrcat.Pulsar) Figure {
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
			line.X, line.Y = append(line.X, longitude), append(line.Y, latitude)
		}
		return line
	}
	north := vec.Vec{Z: 1}
	series := []Series{circle("Equator", Dashed, north), circle("Ecliptic", Dotted, north.AboutX(s.set.Settings.Obliquity))}
	series = append(series, population(others, func(p psrcat.Pulsar) (float64, float64, bool) {
		l, b := centred(p.Position)
		return l, b, p.Position != vec.Vec{}
	})...)
	l, _ := s.quantity("galactic_longitude")
	b, _ := s.quantity("galactic_latitude")
	return Figure{Name: "sky", Title: "Place in the Galaxy", Panels: []Panel{{
		X: Axis{Label: "Galactic longitude (deg)", Reversed: true, Min: -180, Max: 180}, Y: Axis{Label: "Galactic latitude (deg)", Min: -90, Max: 90},
		Series: append(series, s.marker(math.Remainder(l, 360), b)),
	}}}
}
