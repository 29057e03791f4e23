package teaching

import (
	"errors"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

// The values of actSet: what the teacher has asked of the form.
const (
	wantLink    = "link"
	wantAnswers = "answers"
	wantFile    = "file"
)

// setExercise answers the teacher's form. Nothing is stored, since the seed gives everything again.
func (t *teacher) setExercise(ask protocol.LessonCall) (reply protocol.LessonReply) {
	if ask.Value != "" {
		t.form = ask.Fields
	} else if t.form == nil {
		t.form = map[string]string{"seed": classKey(document.NewID())[:8], "level": levels[0].name, "planet": "on"}
	}
	fields := t.form
	class := link.Exercise{Key: classKey(fields["seed"]), Level: fields["level"]}
	for _, e := range effects {
		if fields[e.name] != "" {
			class.Effects = append(class.Effects, e.name)
		}
	}
	var outcome []protocol.Node
	var table [][]string
	var err error
	switch {
	case ask.Value == "":
	case folded(fields["seed"]) == "":
		err = errors.New("give a seed: any word or phrase that your students will not guess")
	case ask.Value == wantLink:
		outcome = classLink(ask.Site, class)
	default:
		if table, err = answers(ask.Site, class, fields["students"]); err == nil {
			outcome = answerSheet(table)
		}
	}
	if err != nil {
		outcome = []protocol.Node{el("p.complaint", attrs{"role", "alert"}, "That did not work: "+err.Error()+".")}
	} else if ask.Value == wantFile {
		reply.FileName, reply.File = "mystery-answers.csv", asCSV(table)
	}
	reply.Dialog = dialog("exercise", "Set a mystery pulsar", classForm(fields, ask.Value == ""), el("div.made", outcome))
	return reply
}

func classForm(fields map[string]string, opening bool) protocol.Node {
	var options, boxes []protocol.Node
	for _, l := range levels {
		chosen := attrs{"value", l.name, "selected", onIf(l.name == fields["level"])}
		options = append(options, el("option", chosen, capital(l.name)+": "+l.about))
	}
	for _, e := range effects {
		box := el("input", attrs{"type", "checkbox", "name", e.name, "checked", onIf(fields[e.name] != "")})
		boxes = append(boxes, el("label", box, capital(e.label)))
	}
	return el("form.form",
		el("label", el("span", "Seed"), field("seed", "value", fields["seed"], "autofocus", onIf(opening)),
			el("small", "Note it down with your choices, and keep it from the class. They give the same pulsars, "+
				"and their answers, at any time.")),
		el("label", el("span", "Difficulty"), el("select.field", attrs{"name", "level"}, options)),
		el("fieldset", el("legend", "Hidden effects"), boxes),
		el("label",
			el("span", "Students, one to a line"),
			el("textarea.field", attrs{"name", "students", "rows", "3"}, fields["students"]),
			el("small", "Needed only for the answers, and for a link to each student’s pulsar.")),
		el("div.row",
			el("button.primary", submits(actSet, wantLink), "Make the class link"),
			el("button.outlined", does(actSet, wantAnswers), "Show the answers")))
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func classLink(site string, class link.Exercise) []protocol.Node {
	to := link.Link{Exercise: &class}
	return []protocol.Node{
		el("p", "One link serves the whole class: it asks for a name, and makes a pulsar from that. ",
			el("a", attrs{"href", address(site, to), "target", "_blank", "autofocus", "true"}, "Try it in a new tab")),
		el("div", linkFields(site, to)),
	}
}
