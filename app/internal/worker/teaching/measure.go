package teaching

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/worker/staging"
	"tactus/engine"
	"tactus/engine/tools"
)

// measure is a number from the engine.
type measure struct {
	value, sigma float64
	time         bool // it is in seconds, and is written with a unit that suits it
}

func inSeconds(column string) bool {
	return slices.ContainsFunc(engine.Columns(), func(c engine.Column) bool { return c.Name == column && c.Unit == "s" })
}

// measure evaluates a name: a parameter, a statistic of the residuals or of a column, or a derived quantity.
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
	m := measure{time: inSeconds(column)}
	low, high := slices.Min(values), slices.Max(values)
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
				sum += residuals[i]
				count++
			}
		}
		return sum / count
	}
	return measure{value: meanAt(slices.Min(freqs)) - meanAt(slices.Max(freqs)), time: true}, nil
}

// derive looks a quantity up in the table of the tool "basic".
func (s *subject) derive(model *engine.Model, name string) (m measure, err error) {
	const nameColumn, valueColumn, sigmaColumn = 0, 2, 3
	if s.derived == nil {
		report, err := staging.RunTool(s.ctx, "basic", tools.Request{Data: s.loaded.Data(), Model: model})
		if err != nil {
			return m, err
		}
		s.derived = report.Tables[0].Rows
	}
	for _, row := range s.derived {
		if row[nameColumn] == name {
			m.sigma, _ = strconv.ParseFloat(row[sigmaColumn], 64) // which may be empty
			m.value, err = strconv.ParseFloat(row[valueColumn], 64)
			return m, err
		}
	}
	return m, fmt.Errorf("the model gives no quantity %q", name)
}
