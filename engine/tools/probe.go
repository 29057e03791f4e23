package tools

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
)

// What the tools that work on a model have in common.

// numberOf returns a parameter's value, or 0 if the model lacks it.
func numberOf(m *engine.Model, name string) float64 {
	p, _ := m.Parameter(name)
	return p.Number.Float64()
}

func hasParameter(m *engine.Model, name string) bool {
	_, ok := m.Parameter(name)
	return ok
}

// declOf returns a parameter's declaration; one that counts lines or names half a wave is a plain number.
func declOf(name string) *param.Decl {
	d, _, _ := model.Catalogue().Find(strings.ToUpper(name))
	return cmp.Or(d, &param.Decl{})
}

// withNumber is Model.Set for a value in the unit of Parameter.Number.
func withNumber(m *engine.Model, name string, value dd.Float) (*engine.Model, error) {
	return m.Set(name, declOf(name).Written(value))
}

func superscript(n int) string {
	return strings.Map(func(r rune) rune {
		return []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")[strings.IndexRune("-0123456789", r)]
	}, strconv.Itoa(n))
}

// scaledUnit returns the power of ten in which to count an axis that reaches the given size,
// and the end of its label: " (10⁻¹⁵ Hz/s)".
func scaledUnit(size float64, unit string) (factor float64, label string) {
	factor = 1
	if size > 0 && size < 0.01 {
		power := 3 * int(math.Floor(math.Log10(size)/3))
		factor, unit = math.Pow10(power), strings.TrimSpace("10"+superscript(power)+" "+unit)
	}
	if unit == "" {
		return factor, ""
	}
	return factor, " (" + unit + ")"
}

// titleFor adds the pulsar's name, if it has one, to a title.
func titleFor(title string, m *engine.Model) string {
	if m.Name() == "" {
		return title
	}
	return title + " of " + m.Name()
}

// fileFor names a file after the pulsar.
func fileFor(m *engine.Model, suffix string) string {
	stem := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '+' || r == '-' {
			return r
		}
		return '_'
	}, m.Name())
	return cmp.Or(strings.TrimLeft(stem, "-"), "pulsar") + suffix
}

// largest returns the greatest magnitude.
func largest(values []float64) (size float64) {
	for _, value := range values {
		size = max(size, math.Abs(value))
	}
	return size
}

// timeUnitFor returns the unit for an axis that reaches the given seconds, and how many of it make one.
func timeUnitFor(seconds float64) (scale float64, unit string) {
	scale, unit = 1, "s"
	for _, smaller := range []string{"ms", "µs", "ns", "ps"} {
		if seconds*scale < 1 {
			scale, unit = scale*1000, smaller
		}
	}
	return scale, unit
}

// probesAt returns a TOA for each date.
func probesAt(dates []float64, site string, freq float64) *tim.File {
	probes := &tim.File{TOAs: make([]tim.TOA, len(dates))}
	for k, date := range dates {
		probes.TOAs[k] = tim.TOA{MJD: dd.NewMJD(date, 0), Freq: freq, Err: 1, Site: site}
	}
	return probes
}

// residualsAt evaluates a model at TOAs, without its noise and whatever START and FINISH
// say. Its phases count from PEPOCH.
func residualsAt(ctx context.Context, data *engine.Data, m *engine.Model, toas *tim.File) (*engine.Residuals, error) {
	var idle []string
	for _, p := range m.Parameters() {
		isNoise := p.Group == "Noise" && p.Name != "TNChromIdx" // which CM needs too
		if isNoise || slices.Contains([]string{"START", "FINISH", "REFPHS", "TZRMJD"}, p.Name) {
			idle = append(idle, p.Name)
		}
	}
	m, err := m.Remove(idle...)
	if err != nil {
		return nil, err
	}
	p, err := engine.Load(ctx, data, m, toas, engine.Options{})
	if err != nil {
		return nil, err
	}
	return p.Residuals(ctx)
}

func phasesAt(ctx context.Context, data *engine.Data, m *engine.Model, toas *tim.File) ([]dd.Float, error) {
	r, err := residualsAt(ctx, data, m, toas)
	if err != nil {
		return nil, err
	}
	return r.Phases()
}

// phaseLead returns the seconds by which one model's phase is ahead of another's at each TOA.
func phaseLead(ctx context.Context, data *engine.Data, m, other *engine.Model, toas *tim.File) ([]float64, error) {
	ahead, err := phasesAt(ctx, data, m, toas)
	if err != nil {
		return nil, err
	}
	behind, err := phasesAt(ctx, data, other, toas)
	if err != nil {
		return nil, err
	}
	lead := make([]float64, len(ahead))
	for i := range lead {
		lead[i] = ahead[i].Sub(behind[i]).Float64() / m.F0()
	}
	return lead, nil
}
