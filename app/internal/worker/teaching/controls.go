package teaching

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/internal/base/calendar"
)

func (v *visit) controls() (nodes []protocol.Node) {
	s, place := v.step(), v.Pulsar.Lesson
	for _, c := range s.Sliders {
		if c.Grip == "" {
			nodes = append(nodes, v.slider(c))
		}
	}
	for _, t := range s.Switches {
		box := el("input", attrs{"type", "checkbox", "role", "switch", "name", t.Correction, "value", "on"},
			submits(actSwitch, t.Correction), attrs{"checked", onIf(!slices.Contains(v.Pulsar.Off, t.Correction))})
		nodes = append(nodes, el("label.switch", box, el("span", v.prose(t.Label))))
	}
	var buttons []protocol.Node
	for _, t := range s.Ticks {
		box := el("input", attrs{"type", "checkbox", "name", tickField(t.Parameter), "value", "on"},
			submits(actTick, t.Parameter), attrs{"checked", onIf(v.ticked(t.Parameter))})
		nodes = append(nodes, el("label.switch", box, el("span", v.prose(t.Label))))
	}
	if s.Ticks != nil {
		buttons = append(buttons, el("button.primary", runs("fit"), "Fit"))
	}
	for i, sound := range s.Sounds {
		label := el("span", v.prose(sound.Label))
		buttons = append(buttons, el("button.outlined.sound", does(actPlay, strconv.Itoa(i)), icon("play"), label))
	}
	for _, b := range s.Buttons {
		buttons = append(buttons, el("button.outlined", runs(b.Command), b.Label))
	}
	for _, kind := range s.Trials {
		label := map[string]string{"glitch": "A glitch at MJD", "orbit": "An orbit, of period in days"}[kind]
		nodes = append(nodes, el("form.entry-row.trial."+kind,
			el("label", el("span", label), field(kind, "inputmode", "decimal")),
			el("button.outlined", submits(actTry, kind), attrs{"aria-label", "Add the " + kind}, "Add")))
	}
	nodes = append(nodes, when(buttons != nil, el("div.row", buttons)), when(s.Readouts != nil, v.readouts()))
	if q := s.Question; q != nil {
		answer := field("answer", "value", place.Answer, "readonly", onIf(place.Done), "enterkeyhint", "done")
		nodes = append(nodes, el("form.entry-row",
			el("label", el("span", q.Label), answer, el("span", q.Unit)),
			el("button", submits(actCheck, ""), attrs{"hidden", "true"})))
	}
	for i, c := range s.Choices {
		chosen := place.Answer == strconv.Itoa(i)
		nodes = append(nodes, el("button.option", does(actChoose, strconv.Itoa(i)),
			attrs{"aria-pressed", strconv.FormatBool(chosen), "data-right", onIf(chosen && place.Done)},
			el("span", v.prose(c.Text))))
	}
	return nodes
}

// tickField names a parameter's box, apart from any slider that it has.
func tickField(parameter string) string { return "fit " + parameter }

func (v *visit) readouts() protocol.Node {
	var rows []protocol.Node
	for _, r := range v.step().Readouts {
		rows = append(rows, el("div", el("dt", v.prose(r[0])), el("dd", v.prose(r[1]))))
	}
	return el("dl.facts", rows)
}

func (v *visit) slider(c slider) protocol.Node {
	at, err := v.position(c)
	if err != nil {
		v.faults = append(v.faults, err)
	}
	_, fraction, _ := strings.Cut(decimal(c.Step), ".")
	if math.Abs(at) < c.Step/2 {
		at = 0
	}
	value := strconv.FormatFloat(at, 'f', len(fraction), 64)
	reading := strings.Replace(value, "-", "−", 1)
	if c.Scale != 0 && at > 0 {
		reading = "+" + reading
	}
	reading += " " + c.Unit
	switch {
	case c.Parameter == markedDate || c.Unit == "date":
		reading = calendar.Date(at).Format("2 January 2006")
	case c.Unit == "MJD":
		reading = "MJD " + value
	}
	input := el("input",
		attrs{"type", "range", "name", c.Parameter, "min", decimal(c.From), "max", decimal(c.To)},
		attrs{"step", decimal(c.Step), "value", value, "disabled", onIf(err != nil)},
		attrs{"aria-label", c.Label, "data-grip", c.Grip, "aria-valuetext", reading},
		submits(protocol.Slide, c.Parameter))
	return el("label.slider", el("span", c.Label), el("span.number", reading), input)
}
