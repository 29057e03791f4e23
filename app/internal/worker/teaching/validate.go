package teaching

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/kinds"
	"tactus/engine"
	"tactus/internal/base/text"
)

// validate finds the faults that show without the engine's being run.
func (l *lesson) validate(terms glossary) error {
	switch {
	case l.Title == "" || l.Summary == "":
		return errors.New(`it needs a "title" and a "summary"`)
	case len(l.Steps) == 0 || len(l.Steps) > maxSteps || slices.Contains(l.Steps, nil):
		return fmt.Errorf(`it needs from 1 to %d "steps"`, maxSteps)
	case l.Steps[0].Data == "":
		return errors.New(`step 1 needs "data"`)
	}
	if err := l.prepareExhibit(); err != nil {
		return err
	}
	names := slices.Sorted(maps.Keys(l.Data))
	for _, name := range names {
		if err := l.Data[name].validate(); err != nil {
			return fmt.Errorf("data %q: %w", name, err)
		}
	}
	for i, s := range l.Steps {
		err := cmp.Or(oneOf("data", s.Data, names...), s.validate(), s.validateText(terms))
		if err == nil {
			err = cmp.Or(s.validateSliders(l.source(i)), s.validateScene())
		}
		if err != nil {
			return fmt.Errorf("step %d: %w", i+1, err)
		}
	}
	return l.validateNames()
}

// oneOf accepts an empty value too.
func oneOf(what, value string, allowed ...string) error {
	if value == "" || slices.Contains(allowed, value) {
		return nil
	}
	return noSuch(what, value, allowed)
}

func noSuch(what, value string, allowed []string) error {
	if len(allowed) == 0 {
		return fmt.Errorf("there is no %s %q, nor any other", what, value)
	}
	return fmt.Errorf("there is no %s %q; choose from %s", what, value, strings.Join(allowed, ", "))
}

func (s *source) validate() error {
	switch {
	case s == nil || (s.Example == "") == (s.Truth == nil) || (s.Truth == nil) != (s.Observe == nil):
		return errors.New(`give either an "example", or a "truth" and what to "observe"`)
	case s.About == "":
		return errors.New(`say what it is in "about"`)
	}
	toas := 0
	for _, c := range s.Observe {
		positive := min(c.Start, c.Every, c.Error) > 0 && c.Count > 0
		if !positive || c.Site == "" || len(c.Frequencies) == 0 {
			return errors.New(`each of "observe" needs a site, start, every, count, frequencies and error, all above zero`)
		}
		toas += min(c.Count, maxTOAs+1) * len(c.Frequencies)
		if toas > maxTOAs {
			return fmt.Errorf("a simulation may have %d TOAs at most", maxTOAs)
		}
	}
	return nil
}

var (
	axes = []string{
		protocol.MJD, protocol.Year, protocol.DayOfYear, protocol.OrbitalPhase, protocol.Serial,
		protocol.Frequency, protocol.Uncertainty,
		protocol.Elevation, protocol.HourAngle, protocol.ParallacticAngle, protocol.SolarElongation,
	}
	commands = []string{"fit", "undo", "reset", "add", "widen-earlier", "widen-later", "clear-range"}
)

func oneIsRight(choices []choice) bool {
	rights := 0
	for _, c := range choices {
		if c.Right {
			rights++
		}
	}
	return rights == 1
}

func (s *step) validate() error {
	switch q := s.Question; {
	case s.Title == "" || s.Task == "":
		return errors.New(`it needs a "title" and a "task"`)
	case s.Check == nil && q == nil && s.Choices == nil && !s.card:
		return errors.New(`it needs a "check", a "question" or "choices"`)
	case s.Choices != nil && (!oneIsRight(s.Choices) || q != nil):
		return errors.New(`just one of the "choices" must be right, and they cannot go with a "question"`)
	case s.Predict != nil && (s.Predict.Ask == "" || !oneIsRight(s.Predict.Choices)):
		return errors.New(`"predict" needs something to "ask", and "choices" of which just one is right`)
	case q != nil && (q.Label == "" || q.Quantity == "" || q.Within <= 0):
		return errors.New(`a "question" needs a label, a quantity, and how near the answer must be ("within")`)
	}
	faults := []error{
		oneOf("panel", s.Panel, "parameters", "corrections", "notes"),
		oneOf("drawing", s.Drawing, "orbit", "pulses"),
	}
	if v := s.View; v != nil {
		faults = append(faults, oneOf("axis", v.Axis, axes...))
		for _, control := range v.Show {
			faults = append(faults, oneOf("control", control, "axis", "legend", "selection", "card", "toolbar"))
		}
		if !strings.HasPrefix(v.Colour, "-") {
			faults = append(faults, oneOf("colour", v.Colour, protocol.Frequency, protocol.Site, protocol.Plain))
		}
	}
	for _, b := range s.Buttons {
		faults = append(faults, oneOf("command", cmp.Or(b.Command, " "), commands...))
	}
	for _, kind := range s.Trials {
		faults = append(faults, oneOf("trial", cmp.Or(kind, " "), "glitch", "orbit"))
	}
	for _, t := range s.Ticks {
		if t.Parameter == "" || t.Label == "" {
			faults = append(faults, errors.New(`each of "ticks" needs a parameter and a label`))
		}
	}
	var switched []string
	for _, t := range s.Switches {
		switched = append(switched, t.Correction)
	}
	for _, a := range slices.Concat(s.Setup, s.Solution) {
		switched = slices.Concat(switched, a.On, a.Off)
		faults = append(faults, oneOf("axis", a.Axis, axes...))
	}
	for _, c := range s.Check {
		switched = append(switched, c.On...)
		faults = append(faults, c.validate())
	}
	for _, name := range switched {
		faults = append(faults, oneOf("correction", cmp.Or(name, " "), corrections()...))
	}
	return cmp.Or(faults...)
}

func (c condition) validate() error {
	namesNothing := c.Fitted == nil && c.Held == nil && c.Near == nil && c.On == nil
	switch {
	case (c.That == "") != (c.Above == nil && c.Below == nil):
		return errors.New(`in a check, "that" goes with "above" or "below"`)
	case namesNothing && c.That == "" && c.Axis == "" && !c.Heard:
		return errors.New("a check tests nothing")
	case c.Else == "":
		return errors.New(`a check needs "else", to say what is not right yet`)
	}
	return oneOf("axis", c.Axis, axes...)
}

func corrections() (names []string) {
	for _, c := range engine.Columns() {
		if c.Delay {
			names = append(names, c.Name)
		}
	}
	return names
}

// prose lists every text of a step that may have markup.
func (s *step) prose() []string {
	all := slices.Concat(s.Text, s.Hints, s.Result, []string{s.Task})
	for _, c := range s.Check {
		all = append(all, c.Else)
	}
	for _, c := range s.Choices {
		all = append(all, c.Text, c.Reply)
	}
	if s.Predict != nil {
		all = append(all, s.Predict.Ask)
		for _, c := range s.Predict.Choices {
			all = append(all, c.Text, c.Reply)
		}
	}
	for _, t := range s.Ticks {
		all = append(all, t.Label)
	}
	for _, r := range s.Readouts {
		all = append(all, r[:]...)
	}
	for _, t := range s.Switches {
		all = append(all, t.Label)
	}
	for _, sound := range s.Sounds {
		all = append(all, sound.Label)
	}
	return all
}

func (s *step) validateText(terms glossary) error {
	for _, prose := range s.prose() {
		spans, err := parseMarkup(prose)
		if err != nil {
			return err
		}
		for _, span := range spans {
			if _, known := terms[span.key]; span.kind == termSpan && !known {
				suggestion := text.Suggest(span.key, slices.Sorted(maps.Keys(terms)))
				return fmt.Errorf("%s has no term %q%s", termsFile, span.key, suggestion)
			}
		}
	}
	return nil
}

func (s *step) validateScene() error {
	var kind scene.Kind
	if s.Scene != nil {
		kind, _ = kinds.Find(s.Scene.Name)
		if kind.New == nil {
			return noSuch("scene", s.Scene.Name, kinds.Names())
		}
		for _, part := range slices.Concat(s.Scene.Show, s.Scene.Reveal) {
			if !slices.Contains(kind.Parts, part) {
				return noSuch("part", part, kind.Parts)
			}
		}
	}
	for _, c := range s.Sliders {
		if c.Grip != "" && !kind.HasGrip(c.Parameter) {
			return fmt.Errorf("the step has no scene with a grip for %s", c.Parameter)
		}
	}
	return nil
}
