package teaching

import (
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

func leaveButton() protocol.Node {
	return el("button.icon.leave", runs("leave-lesson"), labelled("Leave, and go back to your own work"), icon("close"))
}

// guide lays out the present step.
func (v *visit) guide() *protocol.Guide {
	s, place := v.step(), v.Pulsar.Lesson
	id := fmt.Sprintf("step-%d-%x", place.Step+1, crc32.ChecksumIEEE([]byte(place.Link)))
	if v.lesson.exhibit {
		return &protocol.Guide{Step: id, Show: v.shown(), Scene: v.stage(id), Nodes: v.exhibitStep(id)}
	}
	wanted := v.present(slices.Clone(s.Point)...)
	guide := &protocol.Guide{Step: id, Show: v.shown(), Panel: s.Panel, Parameters: wanted, Scene: v.stage(id)}
	guide.Nodes = []protocol.Node{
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
				v.prediction(),
				when(!v.waiting(), el("div.task", attrs{"data-news", onIf(v.Act == actGuess)},
					el("p", v.prose(s.Task)), v.controls())),
				el("div.outcome", attrs{"aria-live", "polite"}, v.outcome()),
				v.provenance()),
			v.footer()),
	}
	return guide
}

// shown returns the words for the style sheet. Without "only", the whole workbench is kept.
func (v *visit) shown() string {
	var words []string
	s := v.step()
	if v.lesson.Version > 1 {
		words = append([]string{"only"}, v.lesson.view(v.Pulsar.Lesson.Step).Show...)
	}
	if s.Scene != nil {
		words = append(words, "scene")
	}
	if s.Scene != nil && s.Scene.Alone {
		words = append(words, "no-plot")
	}
	if v.waiting() && s.Predict.Blind {
		words = append(words, "blind")
	}
	return strings.Join(words, " ")
}

// lostLesson stands in for a lesson that saved work refers to, but that cannot be read.
func lostLesson(err error) protocol.LessonReply {
	return aside("lost", "This lesson cannot go on",
		"The cause: "+err.Error()+". The pulsar and your work on it are still here.",
		el("button.outlined", runs("retry"), "Try again"))
}

// aside takes the place of a step.
func aside(id, title, text string, button protocol.Node) protocol.LessonReply {
	return protocol.LessonReply{Guide: &protocol.Guide{Step: id, Panel: "parameters", Nodes: []protocol.Node{
		el("header", el("p", "Lesson"), leaveButton()),
		el("article", attrs{"id", id}, el("div.reading", el("h2", attrs{"tabindex", "-1"}, title), el("p", text), button)),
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
		news := attrs{"data-news", onIf(v.passed && v.Act != protocol.Slide || v.Act == actLetGo)}
		return []protocol.Node{el("div.result", news, el("strong", "Well done"), v.hindsight(), v.paragraphs(s.Result))}
	}
	shown := min(max(place.Hints, 0), len(s.Hints))
	for i, hint := range s.Hints[:shown] {
		news := attrs{"data-news", onIf(v.Act == actHint && i == shown-1)}
		nodes = append(nodes, el("p.hint", news, el("strong", "Hint. "), v.prose(hint)))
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
	main := when(s.Choices == nil && !v.waiting(), el("button.outlined.check", does(actCheck, ""), "Check"))
	switch {
	case place.Done && place.Step+1 < len(v.lesson.Steps):
		main = el("button.primary.next", does(actNext, ""), "Next", icon("next"))
	case place.Done && v.lesson.name == "":
		main = handInButton(true)
	case place.Done:
		main = el("button.primary.more", runs("learn"), "More lessons")
	}
	offersHint := !place.Done && !v.waiting() && place.Hints < len(s.Hints)
	return el("footer",
		when(offersHint, el("button.link.ask-hint", does(actHint, ""), hint)),
		when(!place.Done && v.to.Exercise != nil, handInButton(false)),
		when(place.Done && v.complete() && v.lesson.name != "", el("span.complete", "Lesson complete")),
		// On a phone, the table puts the usual Fit button far away.
		when(!place.Done && s.Panel == "parameters", el("button.primary.fit", runs("fit"), "Fit")),
		main)
}

func (v *visit) linkDialog() []protocol.Node {
	to := v.lesson.linkTo(v.Pulsar.Lesson.Step)
	about := "It opens this step from its beginning."
	if v.to.Exercise != nil {
		to, about = link.Link{Exercise: v.to.Exercise}, "It opens this mystery pulsar, unsolved."
	}
	return dialog("links", "Link to this step",
		el("p", about+" To pass on what you have done too, choose ", el("strong", "Link to this work"), " under Save."),
		linkFields(v.Site, to))
}
