package tools

import (
	"cmp"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// Reading, setting and writing a model's parameters.

// numberOf returns a parameter's value, or 0 if the model lacks it.
func numberOf(m *engine.Model, name string) float64 {
	p, _ := m.Parameter(name)
	return p.Number.Float64()
}

func hasParameter(m *engine.Model, name string) bool {
	_, ok := m.Parameter(name)
	return ok
}

// declOf returns a parameter's declaration. A name that the catalogue does not have in that form,
// such as that of a numbered JUMP or of one half of a wave, gets the declaration of a plain number.
func declOf(name string) *param.Decl {
	d, _, _ := model.Catalogue().Find(strings.ToUpper(name))
	return cmp.Or(d, &param.Decl{})
}

// withNumber is Model.Set for a value in the unit of Parameter.Number.
func withNumber(m *engine.Model, name string, value dd.Float) (*engine.Model, error) {
	return m.Set(name, declOf(name).Written(value))
}

func isNumeric(p engine.Parameter) bool {
	_, err := dd.Parse(p.Value)
	return err == nil || p.Fittable
}

// valueCell writes a number as a value of a parameter, to the second digit of an uncertainty.
func valueCell(p engine.Parameter, number dd.Float, sigma float64) string {
	if strings.Contains(p.Value, ":") {
		return format.ToSigma(format.Sexagesimal(number, 12), sigma)
	}
	return format.ToSigma(number.String(), sigma)
}

// sigmaUnit is the unit of a parameter's uncertainty, which for a position is not that of its value.
func sigmaUnit(p engine.Parameter) string {
	return cmp.Or(map[string]string{"RAJ": "s", "DECJ": "arcsec"}[p.Name], p.Unit)
}

// offsetUnit is sigmaUnit, typeset for an axis.
func offsetUnit(p engine.Parameter) string {
	return strings.NewReplacer("/cm^3", " cm⁻³", "^2", "²", "^3", "³", "Msun", "M☉", "MJD", "days").Replace(sigmaUnit(p))
}

// chosenAmongFitted returns the places in a fit's list of the parameters that an option names or,
// if it names none, of all that were fitted.
func (in *input) chosenAmongFitted(option string, f *engine.Fit, fitted []string) (places []int, err error) {
	wanted := map[string]bool{}
	for _, name := range in.list(option) {
		p, _ := f.Pulsar.Model().Parameter(name)
		if !slices.Contains(fitted, p.Name) {
			return nil, optionErrorf(option, "%.40s is not among the fitted parameters%s",
				name, text.Suggest(name, fitted))
		}
		wanted[p.Name] = true
	}
	for i, name := range fitted {
		if len(wanted) == 0 || wanted[name] {
			places = append(places, i)
		}
	}
	return places, nil
}
