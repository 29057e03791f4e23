package engine

import (
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/internal/base/numeric"
)

// Set gives a parameter a value, written as in a par file. It adds one that the model lacks.
// A new value has no uncertainty.
//
// As in a par file, PBDOT and other rates above 10⁻⁷ are in units of 10⁻¹². But a number within
// a factor of 1000 of the parameter's Value is taken as it stands, so that Value can be edited.
func (m *Model) Set(name, value string) (*Model, error) {
	slot, err := m.set().Named(name)
	if err == nil {
		return newModel(m.set().WithText(slot, value))
	}
	if addable(name) == nil {
		return nil, err
	}
	return m.AddLine(param.Line(name, value))
}

// SetFloat is SetNumber for a float64, which it takes as its shortest decimal: 55000.1 stays 55000.1.
func (m *Model) SetFloat(name string, value float64) (*Model, error) {
	number, err := dd.Parse(strconv.FormatFloat(value, 'e', -1, 64))
	if err != nil {
		return nil, m.set().Pos().Errorf("%.40s: %v", name, err)
	}
	return m.SetNumber(name, number)
}

// SetNumber is Set for a value in the unit of Parameter.Number, whatever its size. As with Set, the model
// keeps 23 digits of F0, of epochs and of the others that need more than a float64 has, and 17 of the rest.
func (m *Model) SetNumber(name string, value dd.Float) (*Model, error) {
	if rounded := value.Float64(); !numeric.Finite(rounded) {
		return nil, m.set().Pos().Errorf("%.40s: %v is not a finite number", name, rounded)
	}
	slot, err := m.set().Named(name)
	if err != nil {
		return m.addNumber(name, value)
	}
	p := m.set().Params[slot]
	if !p.Decl.Numeric() {
		return m.Set(name, value.String())
	}
	old := p.Text()
	p.Value = value
	p.Word = ""
	if p.Text() != old {
		p.Sigma = 0
	}
	return newModel(m.set().Changed(map[int]param.Param{slot: p}))
}

// addNumber is SetNumber for a parameter that the model lacks.
func (m *Model) addNumber(name string, value dd.Float) (*Model, error) {
	if d := addable(name); d != nil && d.Numeric() {
		return m.Set(name, d.Written(value))
	}
	return m.Set(name, value.String())
}

// addable returns a name's declaration, or nil if it has none or its line must select TOAs.
func addable(name string) *param.Decl {
	d, _, _ := model.Catalogue().Find(strings.ToUpper(name))
	if d == nil || d.Selects {
		return nil
	}
	return d
}

// SetFree says whether a fit is to adjust a parameter. For DMMODEL and SIFUNC it says so of all their samples.
func (m *Model) SetFree(name string, free bool) (*Model, error) {
	slot, err := m.set().Named(name)
	if err != nil {
		return nil, err
	}
	p := m.set().Params[slot]
	p.Flag = param.Held
	if free {
		p.Flag = param.Free
	}
	if !m.canFit(slot) && !m.isSwitch(slot) {
		if free {
			return nil, p.Pos.Errorf("%s cannot be fitted", p.Name)
		}
		return m, nil
	}
	changes := map[int]param.Param{slot: p}
	leadsOnly := m.leadsOnly(slot)
	for other, q := range m.set().Params {
		switch {
		case q.Decl.FreedBy != p.Decl:
		case leadsOnly && q.Flag != param.NoFlag:
			q.Flag = param.NoFlag
			changes[other] = q
		case !leadsOnly && q.Flag == param.NoFlag: // the flag of WAVE_OM stood for the waves too
			q.Flag = param.Held
			if m.set().IsFree(other) {
				q.Flag = param.Free
			}
			changes[other] = q
		}
	}
	return newModel(m.set().Changed(changes))
}

// Remove takes parameters out of the model.
func (m *Model) Remove(names ...string) (*Model, error) {
	slots := make([]int, len(names))
	for i, name := range names {
		var err error
		slots[i], err = m.set().Named(name)
		if err != nil {
			return nil, err
		}
	}
	return newModel(m.set().Without(slots...))
}

// AddLine adds a line, or several with newlines between them, to the end of the par file.
func (m *Model) AddLine(line string) (*Model, error) {
	return newModel(m.set().WithLines(strings.Split(strings.TrimSuffix(line, "\n"), "\n")...))
}
