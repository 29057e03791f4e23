package teaching

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/engine/dd"
	"tactus/internal/base/format"
)

func (v *visit) applyAll(actions []action) error {
	for _, a := range actions {
		if err := v.apply(a); err != nil {
			return err
		}
	}
	return nil
}

func (v *visit) apply(a action) error {
	if err := v.editModel(a); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(a.Slide)) {
		c, _ := v.step().slider(name)
		if err := v.move(c, a.Slide[name]); err != nil {
			return err
		}
	}
	for _, name := range a.Off {
		v.setPulsar(v.Pulsar.Switched(name, false))
	}
	for _, name := range a.On {
		v.setPulsar(v.Pulsar.Switched(name, true))
	}
	if a.Glitch != 0 {
		if err := v.tryGlitch(a.Glitch); err != nil {
			return err
		}
	}
	if a.Orbit != 0 {
		if err := v.tryOrbit(a.Orbit); err != nil {
			return err
		}
	}
	if a.Fit {
		fitted, err := v.server.Fit(v.ctx, v.Job)
		if err != nil {
			return err
		}
		v.setPulsar(fitted)
	}
	if a.Date != 0 {
		v.setPlace(func(l *document.Lesson) { l.Date = a.Date })
	}
	if a.Axis != "" {
		v.Query.Axis = a.Axis
	}
	if a.Answer != nil {
		v.setPlace(func(l *document.Lesson) { l.Answer = decimal(*a.Answer) })
	}
	return nil
}

func (v *visit) editModel(a action) error {
	edit := protocol.ModelEdit{Job: v.Job, Remove: a.Remove, Add: a.Add, Set: map[string]string{}, Free: map[string]bool{}}
	maps.Copy(edit.Set, a.Set)
	if a.Shift != nil || a.Only != nil {
		model, err := v.now().model()
		if err != nil {
			return err
		}
		for name, by := range a.Shift {
			if edit.Set[name], err = shifted(model, name, by); err != nil {
				return err
			}
		}
		for _, p := range model.Parameters() {
			if a.Only != nil && p.Free && p.Fittable && !slices.Contains(a.Remove, p.Name) {
				edit.Free[p.Name] = false
			}
		}
	}
	if a.Only != nil {
		a.Tick = slices.Concat(a.Tick, *a.Only)
	}
	for _, name := range a.Untick {
		edit.Free[name] = false
	}
	for _, name := range a.Tick {
		edit.Free[name] = true
	}
	if a.Range != nil {
		edit.Range = &protocol.Span{Start: a.Range[0], Finish: a.Range[1]}
	}
	values := len(edit.Remove)+len(edit.Add)+len(edit.Set) > 0
	if !values && len(edit.Free) == 0 && edit.Range == nil {
		return nil
	}
	par, err := v.server.EditModel(v.ctx, edit)
	switch {
	case err != nil:
		return err
	case values:
		v.setPulsar(v.Pulsar.WithPar(par))
	default:
		v.setPulsar(v.Pulsar.Changed(func(p *document.Pulsar) { p.Par = par }))
	}
	return nil
}

func parameter(model *engine.Model, name string) (engine.Parameter, error) {
	p, ok := model.Parameter(name)
	if !ok {
		return p, fmt.Errorf("the model has no %s", name)
	}
	return p, nil
}

// shifted returns a parameter's value with something added, as a par file writes it.
func shifted(model *engine.Model, name string, by float64) (string, error) {
	p, err := parameter(model, name)
	value := p.Number.AddFloat(by)
	switch {
	case !strings.Contains(p.Value, ":"):
		return value.Text(20), err
	case value.Cmp(dd.Float{}) < 0:
		return "-" + format.Sexagesimal(value.Neg(), 10), err
	}
	return format.Sexagesimal(value, 10), err
}

// present lists those of the names that the student's model has.
func (v *visit) present(names ...string) []string {
	model, err := v.now().model()
	return slices.DeleteFunc(names, func(name string) bool {
		if err != nil {
			return true
		}
		_, has := model.Parameter(name)
		return !has
	})
}
