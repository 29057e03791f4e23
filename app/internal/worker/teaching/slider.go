package teaching

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/scene/turns"
	"tactus/engine"
)

// This file has what a slider moves: a parameter of the student's model or of the truth, a date, or a dial.

const (
	truePrefix = "true."
	fitEnd     = turns.Reach
)

// slider returns the step's slider for a parameter or, if it has none, one that sets the parameter to its value.
func (s *step) slider(parameter string) (c slider, has bool) {
	if i := slices.IndexFunc(s.Sliders, func(c slider) bool { return c.Parameter == parameter }); i >= 0 {
		return s.Sliders[i], true
	}
	return slider{Parameter: parameter}, false
}

// isDial reports whether only the scene and the checks read the slider.
func (c slider) isDial() bool {
	_, isDerived := derived[c.Parameter]
	_, wraps := turns.WrapDate(c.Parameter)
	ofModel := isDerived || wraps || c.ofTruth() || c.Parameter != strings.ToLower(c.Parameter)
	return !ofModel && c.Parameter != markedDate
}

func (c slider) ofTruth() bool { return strings.HasPrefix(c.Parameter, truePrefix) }

func (s *step) validateSliders(data *source) error {
	for _, c := range s.Sliders {
		_, isDerived := derived[strings.TrimPrefix(c.Parameter, truePrefix)]
		switch {
		case c.Parameter == "" || c.Label == "" || c.Step <= 0 || c.To <= c.From:
			return errors.New(`a slider needs a parameter, a label, a step above zero, and "from" below "to"`)
		case c.ofTruth() && data.Truth == nil:
			return fmt.Errorf("the slider of %s needs simulated data", c.Parameter)
		case c.Scale != 0 && (isDerived || c.isDial()):
			return fmt.Errorf(`the slider of %s cannot have a "scale"`, c.Parameter)
		}
	}
	for _, a := range s.Setup {
		for name := range a.Slide {
			if c, _ := s.slider(name); c.Scale != 0 && !c.ofTruth() {
				return fmt.Errorf(`the slider of %s counts from where "setup" leaves it, so use "shift" there`, name)
			}
		}
	}
	return nil
}

func (v *visit) dials() url.Values {
	dials, _ := url.ParseQuery(v.Pulsar.Lesson.Dials) // one that is damaged goes back to its start
	return dials
}

func (v *visit) setDial(name, value string) {
	dials := v.dials()
	dials.Set(name, value)
	v.setPlace(func(l *document.Lesson) { l.Dials = dials.Encode() })
}

// truthChanges returns the values that sliders have given to parameters of the truth.
func (v *visit) truthChanges() map[string]string {
	changes, dials := map[string]string{}, v.dials()
	for name := range dials {
		if parameter, ofTruth := strings.CutPrefix(name, truePrefix); ofTruth {
			changes[parameter] = dials.Get(name)
		}
	}
	return changes
}

// zero returns the model from which a slider with a scale counts.
func (v *visit) zero(c slider) (*engine.Model, error) {
	if c.ofTruth() {
		return v.lesson.source(v.Pulsar.Lesson.Step).truthModel()
	}
	return v.start().model()
}

// move puts a slider at a value.
func (v *visit) move(c slider, value float64) error {
	switch date, wraps := turns.WrapDate(c.Parameter); {
	case wraps:
		return v.moveWrap(date, value)
	case c.Parameter == markedDate:
		return v.apply(action{Date: value})
	case c.Parameter == lastArrival:
		return v.moveLastTOA(value)
	case c.isDial():
		v.setDial(c.Parameter, decimal(value))
		return nil
	}
	name, setting, err := v.setting(c, value)
	switch {
	case err != nil:
		return err
	case c.ofTruth():
		return v.changeTruth(name, setting)
	case name == fitEnd:
		return v.moveFinish(setting)
	}
	return v.apply(action{Set: map[string]string{name: setting}})
}

// setting returns the parameter that a slider sets, and its value as a par file writes that.
func (v *visit) setting(c slider, value float64) (name, setting string, err error) {
	name = strings.TrimPrefix(c.Parameter, truePrefix)
	if d, isDerived := derived[name]; isDerived {
		return d.parameter, decimal(d.toParameter(value)), nil
	}
	if c.Scale == 0 {
		return name, decimal(value), nil
	}
	zero, err := v.zero(c)
	if err == nil {
		setting, err = shifted(zero, name, value*c.Scale)
	}
	return name, setting, err
}

// changeTruth makes the TOAs again, for a sky in which a parameter has another value.
func (v *visit) changeTruth(name, setting string) error {
	v.setDial(truePrefix+name, setting)
	d, err := v.data()
	if err != nil {
		return err
	}
	file := v.server.Contents().Add([]byte(d.tim))
	v.setPulsar(v.Pulsar.Changed(func(p *document.Pulsar) { p.Files = document.Files{p.TimName: file} }))
	return nil
}

// moveFinish ends the fit range at a date, even if the student has cleared the range.
func (v *visit) moveFinish(date string) error {
	finish, err := number(date)
	if err != nil {
		return err
	}
	start, _ := v.now().measure("START") // 0 if there is none
	return v.apply(action{Range: &[2]float64{start.value, finish}})
}

// position reads a slider's place from what it moves, so that it follows undo, fits and edits.
func (v *visit) position(c slider) (float64, error) {
	if date, wraps := turns.WrapDate(c.Parameter); wraps {
		added, _, err := v.wrapAt(date)
		return added, err
	}
	switch dial := v.dials().Get(c.Parameter); {
	case c.Parameter == markedDate:
		return v.Pulsar.Lesson.Date, nil
	case c.isDial() && dial != "":
		return number(dial)
	case c.isDial() && c.Label == "":
		return 0, fmt.Errorf("there is no slider for %s", c.Parameter)
	case c.isDial():
		return c.From, nil
	case c.ofTruth():
		return v.positionIn(v.truth(), c)
	}
	return v.positionIn(v.now(), c)
}

func (v *visit) positionIn(moved *subject, c slider) (float64, error) {
	model, err := moved.model()
	if err != nil {
		return 0, err
	}
	name := strings.TrimPrefix(c.Parameter, truePrefix)
	if d, isDerived := derived[name]; isDerived {
		p, err := parameter(model, d.parameter)
		return d.toSlider(p.Number.Float64()), err
	}
	now, err := parameter(model, name)
	if err != nil && name == fitEnd {
		return c.To, nil
	}
	if err != nil || c.Scale == 0 {
		return now.Number.Float64(), err
	}
	zero, err := v.zero(c)
	if err != nil {
		return 0, err
	}
	was, err := parameter(zero, name)
	return now.Number.Sub(was.Number).Float64() / c.Scale, err
}
