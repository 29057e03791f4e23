package teaching

import (
	"fmt"

	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/text"
)

// mysteryLesson sets a mystery as a lesson of one step.
func mysteryLesson(e link.Exercise) (*lesson, error) {
	m, err := newMystery(e)
	if err != nil {
		return nil, err
	}
	return m.lesson(e.Student), nil
}

func (m *mystery) lesson(student string) *lesson {
	s := &step{
		Title: "Solve " + m.name, Data: "mystery", View: &view{plotSettings: plotSettings{Turns: true}}, Panel: "parameters",
		Text: []string{
			"You have three years of [TOAs|TOA] of a new pulsar, and a rough [model|timing model]. " + m.briefing(),
			"In the table, [ELONG] and [ELAT] are its direction, and [DM] is the gas on the way to it. " +
				"Dates are counted in days, as [MJD|mjd].",
		},
		Task:    "Find a model that leaves only noise in the [residuals|residual]. Tick its parameters, and press *Fit*.",
		Buttons: []button{{"reset", "Start again"}},
		Trials:  []string{"glitch", "orbit"},
		Hints:   m.hints(),
		Check:   m.checks(),
		Result:  []string{"You have solved it, to an [rms] of {rms}. Your measurements:"},
	}
	if !m.level.numbered {
		s.Sliders = []slider{
			{
				Parameter: "FINISH",
				Label:     "Fit up to",
				Unit:      "MJD",
				From:      mysteryStart + 5,
				To:        mysteryStart + mysteryDays,
				Step:      1,
			},
		}
		s.Buttons = append([]button{{"widen-later", "Next observation"}}, s.Buttons...)
	}
	for _, name := range m.measured() {
		s.Result = append(s.Result, fmt.Sprintf("= %s = {%[1]s} %s", name, parameterUnits[name]))
	}
	return &lesson{
		Title: "Mystery pulsar: " + student,
		Data:  map[string]*source{"mystery": &m.source},
		Steps: []*step{s},
	}
}

var parameterUnits = map[string]string{
	"F0": "Hz", "F1": "Hz/s", "ELONG": "deg", "ELAT": "deg", "DM": "pc/cm³", "GLEP_1": "MJD", "GLF0_1": "Hz",
	"PB": "days", "A1": "light-seconds", "PMELONG": "mas/yr", "PMELAT": "mas/yr",
}

func (m *mystery) briefing() string {
	count := "The turns have been counted for you. "
	if !m.level.numbered {
		count = "The model soon loses count of the turns, so you must [connect the phase|phase connection]. "
	}
	var labels []string
	for _, e := range m.effects {
		labels = append(labels, e.label)
	}
	switch {
	case !m.level.told:
		return count + "The data may also hide a glitch, a planet, proper motion or bad TOAs."
	case labels == nil:
		return count + "Nothing else is hidden."
	}
	return count + "The data also hide " + text.List(labels) + "."
}

func (m *mystery) hints() []string {
	hints := []string{"Start with F0, F1, ELONG, ELAT and DM. Then look at the shape of what is left."}
	if !m.level.numbered {
		hints = []string{
			"Fit F0 and DM to the first days. " +
				"Move *Fit up to* only as far as the faint points follow one smooth line, and fit again.",
			"Tick F1 once you have a month or so, ELONG after four months, and ELAT after six. " +
				"If the points scatter, undo, and take a smaller step.",
		}
	}
	for _, e := range effects {
		if !m.level.told || m.hides(e.name) {
			hints = append(hints, e.hint)
		}
	}
	return hints
}

// criterion is a condition for passing, with what the teacher is told of work that does not meet it.
type criterion struct {
	condition
	fault string
}

func (m *mystery) criteria() []criterion {
	return []criterion{
		{condition{
			That:  "toas/true.toas",
			Above: new(0.97),
			Else:  "Your fit leaves out too many TOAs. Take in all the dates, and delete only those that are plainly bad.",
		}, "It leaves out too many TOAs."},
		{condition{
			Fitted: []string{"F0"},
			Else:   "Tick the parameters that you want to measure, and press *Fit*.",
		}, "It does not fit F0, or its fit does not converge."},
		{condition{
			That:  "rms/true.rms",
			Below: new(1.15),
			Else:  "The rms is {rms}, and the right model leaves about {true.rms:2}. What shape do the residuals have?",
		}, "Its residuals are larger than the noise."},
		{condition{
			Fitted: m.measured(),
			Near:   m.measured(),
			Else: "The residuals are small, but this is not the model that made them. " +
				"Remove what it does not need, and fit every parameter that it does.",
		}, "A parameter is not fitted, or is over 5σ from the best fit."},
	}
}

func (m *mystery) checks() (all []condition) {
	for _, c := range m.criteria() {
		all = append(all, c.condition)
	}
	return all
}
