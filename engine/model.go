package engine

import (
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/internal/timing"
	"tactus/engine/par"
)

// Model is a timing model: a par file, understood. A change gives a new Model, in which
// the lines that did not change are as they were written.
type Model timing.Model

// ReadModel reads a par file. name is for messages. The error joins one *diag.Error for each fault.
func ReadModel(name string, text []byte) (*Model, error) {
	file, err := par.Parse(name, text)
	if err != nil {
		return nil, err
	}
	return newModel(model.Catalogue().Read(file))
}

// ModelWarnings returns a par file's warnings even if it has faults, which a misspelt name may explain.
func ModelWarnings(name string, text []byte) diag.Warnings {
	file, err := par.Parse(name, text)
	if err != nil {
		return nil
	}
	checked, _ := model.Check(model.Catalogue().Read(file))
	if checked == nil {
		return nil
	}
	return checked.Warnings
}

// Name returns the pulsar's name, or "" if the model gives none.
func (m *Model) Name() string {
	if name := m.set().Get(model.PSRJ); name != nil {
		return name.Word
	}
	return ""
}

// F0 returns the spin frequency at PEPOCH, in Hz.
func (m *Model) F0() float64 { return m.inner().F0() }

// Par returns the model as a par file.
func (m *Model) Par() []byte { return m.set().File().Bytes() }

// Warnings lists the lines that have no effect, and other doubts.
func (m *Model) Warnings() diag.Warnings { return slices.Clone(m.set().Warnings) }

// Parameter is one parameter or setting of a Model.
type Parameter struct {
	// Name is unique within the model. It is the standard spelling, with any index as written:
	// F0, ECC, DMX_0001. Lines that select TOAs count up (JUMP#1, JUMP#2), and a wave has two
	// parameters (WAVE1_SIN, WAVE1_COS).
	Name     string
	Selector string   // of a line that selects TOAs, such as "-be ASP"
	Value    string   // Number as text, in a par file's form; always in Unit, never in tempo's 10⁻¹²
	Number   dd.Float // the value; for RAJ in seconds of time and for DECJ in arcseconds
	Sigma    float64  // in the unit of Number; 0 if there is none
	Free     bool     // for START and FINISH, whether they cut the TOAs; for DMMODEL and SIFUNC, their samples'
	Fittable bool
	Line     int // in the par file; 0 if it was added since

	Unit, Description, Group string
}

// Label returns the name, with what it selects in place of its count: "JUMP -be ASP".
func (p Parameter) Label() string {
	if stem, _, counted := strings.Cut(p.Name, "#"); counted {
		return strings.TrimSpace(stem + " " + p.Selector)
	}
	return p.Name
}

// Parameters lists the model's parameters and settings, in file order.
func (m *Model) Parameters() []Parameter {
	all := make([]Parameter, len(m.set().Params))
	for slot := range all {
		all[slot] = m.parameter(slot)
	}
	return all
}

// Parameter finds a parameter by any spelling of its name.
func (m *Model) Parameter(name string) (Parameter, bool) {
	slot, err := m.set().Named(name)
	if err != nil {
		return Parameter{}, false
	}
	return m.parameter(slot), true
}

func (m *Model) parameter(slot int) Parameter {
	p := &m.set().Params[slot]
	switchedOn := m.isSwitch(slot) && p.Flag == param.Free
	return Parameter{
		Name: p.Name, Selector: p.Selector.Text, Value: p.Text(), Number: p.Value, Sigma: p.Sigma, Line: p.Pos.Line,
		Free: m.isFree(slot) || switchedOn, Fittable: m.canFit(slot),
		Unit: p.Decl.UnitOf(p.Index), Description: p.Decl.About, Group: model.Catalogue().GroupOf(p.Decl),
	}
}

func isCut(d *param.Decl) bool { return d == model.START || d == model.FINISH }

// leadsOnly reports whether a line's fit flag is there for other lines alone, as DMMODEL's is for its samples.
func (m *Model) leadsOnly(slot int) bool {
	d := m.set().Params[slot].Decl
	follows := func(p param.Param) bool { return p.Decl.FreedBy == d }
	isLoneSetting := d.Fixed && d.Numbering == param.Single
	return isLoneSetting && m.set().Modelled[slot] && slices.ContainsFunc(m.set().Params, follows)
}

// isSwitch reports whether a line's fit flag means something although its own value cannot be fitted.
func (m *Model) isSwitch(slot int) bool { return isCut(m.set().Params[slot].Decl) || m.leadsOnly(slot) }

func (m *Model) canFit(slot int) bool {
	p := &m.set().Params[slot]
	return m.set().Modelled[slot] && p.Decl.Fittable() && p.Word == ""
}

func (m *Model) isFree(slot int) bool { return m.canFit(slot) && m.set().IsFree(slot) }
