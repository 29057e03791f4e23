package teaching

import (
	"errors"
	"fmt"
	"maps"
	"math"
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
	for _, name := range a.Off {
		v.take(v.Pulsar.Switched(name, false))
	}
	for _, name := range a.On {
		v.take(v.Pulsar.Switched(name, true))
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
		v.take(fitted)
	}
	if a.Date != 0 {
		v.note(func(l *document.Lesson) { l.Date = a.Date })
	}
	if a.Axis != "" {
		v.Query.Axis = a.Axis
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
		v.take(v.Pulsar.WithPar(par))
	default:
		v.take(v.Pulsar.Changed(func(p *document.Pulsar) { p.Par = par }))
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

// tryGlitch puts a glitch of no size in the model, ticked, in place of any that it has.
func (v *visit) tryGlitch(date float64) error {
	dates, err := v.now().column("sat")
	if err != nil {
		return err
	}
	if first, last := slices.Min(dates), slices.Max(dates); date <= first || date >= last {
		return fmt.Errorf("a glitch must be among the TOAs that are fitted, from MJD %.0f to %.0f", first, last)
	}
	// The date has no effect, and so cannot be fitted, unless the step has some size.
	return v.editModel(action{Remove: v.present("GLF0_1", "GLEP_1"), Add: []string{"GLEP_1 " + decimal(date) + " 1\nGLF0_1 1e-12 1"}})
}

// tryOrbit gives the model the circular orbit of some period that best follows the residuals, ticked.
func (v *visit) tryOrbit(period float64) error {
	if !(period >= 0.01 && period <= 1e5) {
		return errors.New("the period must be from 0.01 to 100,000 days")
	}
	if old := v.present("BINARY", "PB", "A1", "TASC", "EPS1", "EPS2"); len(old) > 0 {
		if err := v.editModel(action{Remove: old}); err != nil {
			return err
		}
	}
	dates, err := v.now().column("bat")
	if err != nil {
		return err
	}
	residuals, err := v.now().column("residual")
	if err != nil {
		return err
	}
	middle := (slices.Min(dates) + slices.Max(dates)) / 2
	var sine, cosine float64
	for i, date := range dates {
		sin, cos := math.Sincos(2 * math.Pi * (date - middle) / period)
		sine, cosine = sine+residuals[i]*sin, cosine+residuals[i]*cos
	}
	size, node := 2*math.Hypot(sine, cosine)/float64(len(dates)), middle-math.Atan2(cosine, sine)/(2*math.Pi)*period
	return v.editModel(action{Add: []string{fmt.Sprintf("BINARY ELL1\nPB %s 1\nA1 %.3g 1\nTASC %.3f 1\nEPS1 0\nEPS2 0", decimal(period), size, node)}})
}
