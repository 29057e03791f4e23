package teaching

import (
	"fmt"
	"hash/crc32"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/internal/base/calendar"
)

func leaveButton() protocol.Node {
	return el("button.icon.leave", runs("leave-lesson"), labelled("Leave, and go back to your own work"), icon("close"))
}

// guide lays out the present step.
func (v *visit) guide() *protocol.Guide {
	s, place := v.step(), v.Pulsar.Lesson
	id := fmt.Sprintf("step-%d-%x", place.Step+1, crc32.ChecksumIEEE([]byte(place.Link)))
	return &protocol.Guide{Step: id, Panel: s.Panel, Parameters: v.present(slices.Clone(s.Point)...), Nodes: []protocol.Node{
		el("header",
			el("p", v.lesson.heading()),
			el("button.icon", does(actLink, ""), labelled("Link to this step"), icon("link")),
			leaveButton(),
			when(len(v.lesson.Steps) > 1, v.progress())),
		el("article", attrs{"id", id},
			el("div.reading",
				el("h2", attrs{"tabindex", "-1"}, s.Title),
				v.paragraphs(s.Text),
				v.drawing(),
				el("div.task", el("p", v.prose(s.Task)), v.controls()),
				el("div.outcome", attrs{"aria-live", "polite"}, v.outcome()),
				v.provenance()),
			v.footer()),
	}}
}

// lostLesson stands in for a lesson that saved work refers to, but that cannot be read.
func lostLesson(err error) protocol.LessonReply {
	return protocol.LessonReply{Guide: &protocol.Guide{Step: "lost", Panel: "parameters", Nodes: []protocol.Node{
		el("header", el("p", "Lesson"), leaveButton()),
		el("article", attrs{"id", "lost"}, el("div.reading",
			el("h2", attrs{"tabindex", "-1"}, "This lesson cannot go on"),
			el("p", "The cause: "+err.Error()+". The pulsar and your work on it are still here."),
			el("button.outlined", runs("retry"), "Try again"))),
	}}}
}

func (v *visit) progress() protocol.Node {
	var steps []protocol.Node
	for i, s := range v.lesson.Steps {
		place, label := v.Pulsar.Lesson, fmt.Sprintf("Step %d: %s", i+1, s.Title)
		passed, current := place.Passed&(1<<i) != 0, ""
		if passed {
			label += " (done)"
		}
		if i == place.Step {
			current = "step"
		}
		steps = append(steps, el("button", does(actGo, strconv.Itoa(i)), labelled(label),
			attrs{"aria-current", current, "data-passed", onIf(passed)}, strconv.Itoa(i+1)))
	}
	return el("nav", attrs{"aria-label", "Steps"}, steps)
}

func (v *visit) provenance() protocol.Node {
	s := v.lesson.source(v.Pulsar.Lesson.Step)
	if s.Example == "" {
		return el("p.source", el("strong", "Simulated data. "), s.About)
	}
	return el("p.source", el("strong", "Real data. "), s.About+" Credit: "+v.Pulsar.Credit+".")
}

// outcome is the result once the step is done, and until then the hints and any feedback.
func (v *visit) outcome() (nodes []protocol.Node) {
	s, place := v.step(), v.Pulsar.Lesson
	if place.Done {
		// The page scrolls to news, which must not happen under a slider that is being dragged.
		return []protocol.Node{el("div.result", attrs{"data-news", onIf(v.passed && v.Act != protocol.Slide)}, el("strong", "Well done"), v.paragraphs(s.Result))}
	}
	shown := min(max(place.Hints, 0), len(s.Hints))
	for i, hint := range s.Hints[:shown] {
		nodes = append(nodes, el("p.hint", attrs{"data-news", onIf(v.Act == actHint && i == shown-1)}, el("strong", "Hint. "), v.prose(hint)))
	}
	if v.feedback != "" {
		nodes = append(nodes, el("p.feedback", attrs{"data-news", "true"}, v.prose(v.feedback)))
	}
	return nodes
}

// footer has its main button in one place, so that the keyboard stays on it as it changes.
func (v *visit) footer() protocol.Node {
	s, place := v.step(), v.Pulsar.Lesson
	hint := "Hint"
	if place.Hints > 0 {
		hint = "Another hint"
	}
	main := when(s.Choices == nil, el("button.outlined.check", does(actCheck, ""), "Check"))
	switch {
	case place.Done && place.Step+1 < len(v.lesson.Steps):
		main = el("button.primary.next", does(actNext, ""), "Next", icon("next"))
	case place.Done && v.lesson.name == "":
		main = el("button.primary.hand-in", runs("share"), "Hand in")
	case place.Done:
		main = el("button.primary.more", runs("learn"), "More lessons")
	}
	return el("footer",
		when(!place.Done && place.Hints < len(s.Hints), el("button.link.ask-hint", does(actHint, ""), hint)),
		when(place.Done && v.complete() && v.lesson.name != "", el("span.complete", "Lesson complete")),
		when(!place.Done && s.Panel == "parameters", el("button.primary.fit", runs("fit"), "Fit")), // for a phone, where the table is long
		main)
}

func (v *visit) controls() (nodes []protocol.Node) {
	s, place := v.step(), v.Pulsar.Lesson
	for _, c := range s.Sliders {
		nodes = append(nodes, v.slider(c))
	}
	for _, t := range s.Switches {
		box := el("input", attrs{"type", "checkbox", "role", "switch", "name", t.Correction, "value", "on"}, submits(actSwitch, t.Correction),
			attrs{"checked", onIf(!slices.Contains(v.Pulsar.Off, t.Correction))})
		nodes = append(nodes, el("label.switch", box, el("span", v.prose(t.Label))))
	}
	var buttons []protocol.Node
	for i, sound := range s.Sounds {
		buttons = append(buttons, el("button.outlined.sound", does(actPlay, strconv.Itoa(i)), icon("play"), el("span", v.prose(sound.Label))))
	}
	for _, b := range s.Buttons {
		buttons = append(buttons, el("button.outlined", runs(b.Command), b.Label))
	}
	for _, kind := range s.Trials {
		label := map[string]string{"glitch": "A glitch at MJD", "orbit": "An orbit, of period in days"}[kind]
		nodes = append(nodes, el("form.entry-row."+kind, el("label", el("span", label), field(kind, "inputmode", "decimal")),
			el("button.outlined", submits(actTry, kind), attrs{"aria-label", "Add the " + kind}, "Add")))
	}
	nodes = append(nodes, when(buttons != nil, el("div.row", buttons)), when(s.Readouts != nil, v.readouts()))
	if q := s.Question; q != nil {
		nodes = append(nodes, el("form.entry-row",
			el("label", el("span", q.Label), field("answer", "value", place.Answer, "readonly", onIf(place.Done), "enterkeyhint", "done"), el("span", q.Unit)),
			el("button", submits(actCheck, ""), attrs{"hidden", "true"})))
	}
	for i, c := range s.Choices {
		chosen := place.Answer == strconv.Itoa(i)
		nodes = append(nodes, el("button.option", does(actChoose, strconv.Itoa(i)),
			attrs{"aria-pressed", strconv.FormatBool(chosen), "data-right", onIf(chosen && place.Done)}, el("span", v.prose(c.Text))))
	}
	return nodes
}

func (v *visit) readouts() protocol.Node {
	var rows []protocol.Node
	for _, r := range v.step().Readouts {
		rows = append(rows, el("div", el("dt", v.prose(r[0])), el("dd", v.prose(r[1]))))
	}
	return el("dl.facts", rows)
}

// opened returns the model that the step began with.
func (v *visit) opened() (_ *engine.Model, err error) {
	if v.startModel == nil {
		v.startModel, err = engine.ReadModel(v.Pulsar.ParName, []byte(v.Pulsar.Opened))
	}
	return v.startModel, err
}

// position reads a slider's place from the model, so that it follows undo, fits and edits.
func (v *visit) position(c slider) (float64, error) {
	if c.Parameter == markedDate {
		return v.Pulsar.Lesson.Date, nil
	}
	model, err := v.now().model()
	if err != nil {
		return 0, err
	}
	now, err := parameter(model, c.Parameter)
	if err != nil && c.Parameter == "FINISH" {
		return c.To, nil
	}
	if err != nil || c.Scale == 0 {
		return now.Number.Float64(), err
	}
	start, err := v.opened()
	if err != nil {
		return 0, err
	}
	was, err := parameter(start, c.Parameter)
	return now.Number.Sub(was.Number).Float64() / c.Scale, err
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
	switch reading += " " + c.Unit; {
	case c.Parameter == markedDate:
		reading = calendar.Date(at).Format("2 January 2006")
	case c.Unit == "MJD":
		reading = "MJD " + value
	}
	return el("label.slider", el("span", c.Label), el("span.number", reading),
		el("input", attrs{"type", "range", "name", c.Parameter, "min", decimal(c.From), "max", decimal(c.To), "step", decimal(c.Step)},
			attrs{"value", value, "aria-label", c.Label, "aria-valuetext", reading, "disabled", onIf(err != nil)}, submits(protocol.Slide, c.Parameter)))
}

func (v *visit) linkDialog() []protocol.Node {
	to, about := link.Link{Lesson: v.to.Lesson, Step: v.Pulsar.Lesson.Step + 1}, "It opens this step from its beginning."
	if v.to.Exercise != nil {
		to, about = link.Link{Exercise: v.to.Exercise}, "It opens this mystery pulsar, unsolved."
	}
	return dialog("links", "Link to this step",
		el("p", about+" To pass on what you have done too, choose ", el("strong", "Link to this work"), " under Save."), linkFields(v.Site, to))
}
