package plan

import (
	"fmt"
	"strings"

	"tactus/engine"
)

// Edits are changes to a model. Their JSON names are part of the record's format.
type Edits struct {
	Tempo1  bool     `json:"tempo1,omitempty"`
	Set     []string `json:"set,omitempty"`  // NAME=VALUE
	Hold    []string `json:"hold,omitempty"` // or just "all"
	Fit     []string `json:"fit,omitempty"`
	Without []string `json:"without,omitempty"` // for engine.Options.Off

	// EphverStands makes Tempo1 yield to the par file's EPHVER, as the flag does. A record
	// without it comes from a release in which the flag replaced that line.
	EphverStands bool `json:"ephver_stands,omitempty"`
}

// Apply returns the model with the edits made, in the order of the fields.
func (e Edits) Apply(m *engine.Model) (_ *engine.Model, err error) {
	switch {
	case e.Tempo1 && e.EphverStands:
		m, _, err = AsTempo1(m)
	case e.Tempo1:
		m, err = m.Set("EPHVER", "2")
	}
	if err != nil {
		return nil, err
	}
	for _, assignment := range e.Set {
		name, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, fmt.Errorf("%q is not NAME=VALUE", assignment)
		}
		if m, err = m.Set(name, value); err != nil {
			return nil, err
		}
	}
	for _, name := range e.held(m) {
		if m, err = m.SetFree(name, false); err != nil {
			return nil, err
		}
	}
	for _, name := range e.Fit {
		if _, given := m.Parameter(name); !given {
			if m, err = m.Set(name, "0"); err != nil {
				return nil, err
			}
		}
		if m, err = m.SetFree(name, true); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func (e Edits) held(m *engine.Model) (names []string) {
	if len(e.Hold) != 1 || !strings.EqualFold(e.Hold[0], "all") {
		return e.Hold
	}
	for _, p := range m.Parameters() {
		if p.Free && p.Fittable {
			names = append(names, p.Name)
		}
	}
	return names
}
