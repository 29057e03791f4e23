package teaching

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/base/format"
)

// measure is a number from the engine.
type measure struct {
	value, sigma float64
	time         bool // it is in seconds, and is written with a unit that suits it
}

// subject is a pulsar to measure. It computes each thing once, when that is first asked for.
type subject struct {
	ctx       context.Context
	load      func() (*engine.Pulsar, error)
	loaded    *engine.Pulsar
	residuals *engine.Residuals
	derived   [][]string
}

func (s *subject) pulsar() (_ *engine.Pulsar, err error) {
	if s.loaded == nil {
		s.loaded, err = s.load()
	}
	return s.loaded, err
}

func (s *subject) model() (*engine.Model, error) {
	p, err := s.pulsar()
	if err != nil {
		return nil, err
	}
	return p.Model(), nil
}

func (s *subject) column(name string) ([]float64, error) {
	p, err := s.pulsar()
	if err == nil && s.residuals == nil {
		s.residuals, err = p.Residuals(s.ctx)
	}
	if err != nil {
		return nil, err
	}
	return s.residuals.Column(name)
}

// now is the student's pulsar as it stands.
func (v *visit) now() *subject {
	if job := v.Job; v.student == nil {
		v.student = &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) { return v.server.Pulsar(v.ctx, job) }}
	}
	return v.student
}

// start is the model that the step began with, on all the TOAs.
func (v *visit) start() *subject {
	return &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) {
		d, err := v.data()
		if err != nil {
			return nil, err
		}
		model, err := engine.ReadModel(v.Pulsar.ParName, []byte(v.Pulsar.Opened))
		if err != nil {
			return nil, err
		}
		return d.truth.With(v.ctx, model, d.truth.TOAs(), engine.Options{})
	}}
}

// truth is the model that was simulated or, for real data, the example's after a fit.
func (v *visit) truth() *subject {
	d, err := v.data()
	if err != nil {
		return &subject{load: func() (*engine.Pulsar, error) { return nil, err }}
	}
	if d.subject == nil {
		d.subject = &subject{ctx: v.ctx, load: func() (*engine.Pulsar, error) {
			if !d.real {
				return d.truth, nil
			}
			fit, err := d.fitted(v.ctx)
			if err != nil {
				return nil, err
			}
			return fit.Pulsar, nil
		}}
	}
	return d.subject
}

// quantity evaluates a name, or the ratio of two.
func (v *visit) quantity(name string) (measure, error) {
	if top, bottom, ratio := strings.Cut(name, "/"); ratio {
		a, errA := v.quantity(top)
		b, errB := v.quantity(bottom)
		return measure{value: a.value / b.value, time: a.time && !b.time}, cmp.Or(errA, errB)
	}
	switch scope, rest, _ := strings.Cut(name, "."); scope {
	case "true":
		return v.truth().measure(rest)
	case "start":
		return v.start().measure(rest)
	case "marked":
		return v.atMark(rest)
	}
	return v.now().measure(name)
}

// atMark returns a column at the TOA nearest to the marked date.
func (v *visit) atMark(name string) (measure, error) {
	row, err := v.markedRow()
	if err != nil {
		return measure{}, err
	}
	values, err := v.truth().column(name)
	if err != nil {
		return measure{}, err
	}
	return measure{value: values[row], time: inSeconds(name)}, nil
}

func (v *visit) markedRow() (nearest int, err error) {
	dates, err := v.truth().column("sat")
	for i, date := range dates {
		if mark := v.Pulsar.Lesson.Date; math.Abs(date-mark) < math.Abs(dates[nearest]-mark) {
			nearest = i
		}
	}
	return nearest, err
}

func inSeconds(column string) bool {
	return slices.ContainsFunc(engine.Columns(), func(c engine.Column) bool { return c.Name == column && c.Unit == "s" })
}

func (s *subject) measure(name string) (measure, error) {
	model, err := s.model()
	if err != nil {
		return measure{}, err
	}
	if name == "period" {
		return measure{value: 1 / model.F0(), time: true}, nil
	}
	if name == strings.ToUpper(name) {
		p, err := parameter(model, name)
		if !p.Free {
			p.Sigma = 0
		}
		return measure{value: p.Number.Float64(), sigma: p.Sigma}, err
	}
	if of, column, ok := strings.Cut(name, "."); ok {
		return s.statistic(of, column)
	}
	residuals, err := s.column("residual")
	if err != nil {
		return measure{}, err
	}
	switch name {
	case "rms":
		return measure{value: s.residuals.RMS, time: true}, nil
	case "toas":
		return measure{value: float64(len(residuals))}, nil
	case "gap":
		return s.gap(residuals)
	}
	return s.derive(model, name)
}

// statistic sums up one of the engine's columns.
func (s *subject) statistic(of, column string) (measure, error) {
	values, err := s.column(column)
	if err != nil {
		return measure{}, err
	}
	m, low, high := measure{time: inSeconds(column)}, slices.Min(values), slices.Max(values)
	switch of {
	case "min":
		m.value = low
	case "max":
		m.value = high
	case "swing":
		m.value = high - low
	case "peak":
		residuals, _ := s.column("residual") // which cannot fail now
		m.value = values[slices.Index(residuals, slices.Max(residuals))]
	default:
		return m, oneOf("statistic", of, "min", "max", "swing", "peak")
	}
	return m, nil
}

// gap is how much later the TOAs at the lowest frequency are than those at the highest.
func (s *subject) gap(residuals []float64) (measure, error) {
	freqs, err := s.column("freq")
	if err != nil {
		return measure{}, err
	}
	meanAt := func(freq float64) float64 {
		var sum, count float64
		for i := range freqs {
			if freqs[i] == freq {
				sum, count = sum+residuals[i], count+1
			}
		}
		return sum / count
	}
	return measure{value: meanAt(slices.Min(freqs)) - meanAt(slices.Max(freqs)), time: true}, nil
}

// derive looks a quantity up in the table of the tool "basic".
func (s *subject) derive(model *engine.Model, name string) (m measure, err error) {
	if s.derived == nil {
		basic, err := tools.Find("basic")
		if err != nil {
			return m, err
		}
		report, err := basic.Run(s.ctx, tools.Request{Data: s.loaded.Data(), Model: model})
		if err != nil {
			return m, err
		}
		s.derived = report.Tables[0].Rows
	}
	for _, row := range s.derived {
		if row[0] == name {
			m.sigma, _ = strconv.ParseFloat(row[3], 64) // which may be empty
			m.value, err = strconv.ParseFloat(row[2], 64)
			return m, err
		}
	}
	return m, fmt.Errorf("the model gives no quantity %q", name)
}

// units are those that a quantity may be converted to, by what to multiply by.
var units = map[string]float64{
	"ms": 1e3, "µs": 1e6, "ns": 1e9, "hours": 24, "billions": 1e-9, "ppb": 1e9,
	"km":     299792.458, // in a light-second
	"Earths": 332946,     // in the Sun
}

// inUnit evaluates "quantity:unit:digits", in which the unit and the digits are optional.
func (v *visit) inUnit(text string) (m measure, places int, err error) {
	name, options, _ := strings.Cut(text, ":")
	m, err = v.quantity(name)
	for option := range strings.FieldsFuncSeq(options, func(r rune) bool { return r == ':' }) {
		if factor, ok := units[option]; ok {
			m = measure{value: m.value * factor, sigma: m.sigma * factor}
		} else if places, _ = strconv.Atoi(option); places < 1 || places > 15 {
			err = errors.Join(err, fmt.Errorf("%q is neither a unit nor a number of digits", option))
		}
	}
	if err == nil && (math.IsNaN(m.value) || math.IsInf(m.value, 0)) {
		err = errors.New("it has no value")
	}
	return m, places, err
}

// written returns a quantity as a text shows it. One that the student's model does not give is a dash.
func (v *visit) written(text string) string {
	m, places, err := v.inUnit(text)
	switch {
	case err != nil:
		v.faults = append(v.faults, fmt.Errorf("{%s}: %w", text, err))
		return "–"
	case m.time:
		return format.TypesetDuration(m.value, cmp.Or(places, 3))
	case places == 0 && m.sigma > 0:
		return withError(m)
	case places == 0 && m.value == math.Round(m.value) && math.Abs(m.value) < 1e15:
		return format.Thousands(int(m.value))
	}
	return format.Significant(m.value, cmp.Or(places, 3))
}

// withError takes a power of ten outside both numbers: (−2.4230 ± 0.0012)×10⁻¹².
func withError(m measure) string {
	power := int(math.Floor(math.Log10(max(math.Abs(m.value), m.sigma))))
	shown := func(scale float64) string {
		places := min(max(-format.TwoDigits().LastPlace(m.sigma/scale), 0), 14)
		return strings.Replace(fmt.Sprintf("%.*f ± %.*f", places, m.value/scale, places, m.sigma/scale), "-", "−", 1)
	}
	if power >= -3 && power <= 6 {
		return shown(1)
	}
	return "(" + shown(math.Pow10(power)) + ")×10" + format.Superscript(power)
}
