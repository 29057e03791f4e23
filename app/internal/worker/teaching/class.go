package teaching

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
	"tactus/internal/base/format"
)

const maxStudents = 500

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
		options = append(options, el("option", attrs{"value", l.name, "selected", onIf(l.name == fields["level"])}, capital(l.name)+": "+l.about))
	}
	for _, e := range effects {
		boxes = append(boxes, el("label", el("input", attrs{"type", "checkbox", "name", e.name, "checked", onIf(fields[e.name] != "")}), capital(e.label)))
	}
	return el("form.form",
		el("label", el("span", "Seed"), field("seed", "value", fields["seed"], "autofocus", onIf(opening)),
			el("small", "Note it down with your choices, and keep it from the class. They give the same pulsars, and their answers, at any time.")),
		el("label", el("span", "Difficulty"), el("select.field", attrs{"name", "level"}, options)),
		el("fieldset", el("legend", "Hidden effects"), boxes),
		el("label", el("span", "Students, one to a line"), el("textarea.field", attrs{"name", "students", "rows", "3"}, fields["students"]),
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

// answers returns a heading, and a row of true values for each student. The last column is their link.
func answers(site string, class link.Exercise, list string) (table [][]string, err error) {
	seen := map[string]bool{}
	for line := range strings.Lines(list) {
		if class.Student = strings.Join(strings.Fields(line), " "); class.Student == "" {
			continue
		}
		if seen[folded(line)] {
			return nil, fmt.Errorf("“%s” is listed twice, and both would get the same pulsar", class.Student)
		}
		if seen[folded(line)] = true; len(seen) > maxStudents {
			return nil, fmt.Errorf("a list may have %d students at most", maxStudents)
		}
		m, err := newMystery(class)
		if err = cmp.Or(err, checkName(class.Student)); err != nil {
			return nil, err
		}
		heading, row, err := m.answer()
		if err != nil {
			return nil, err
		}
		if table == nil {
			table = append(table, slices.Concat([]string{"Student"}, heading, []string{"Link"}))
		}
		table = append(table, slices.Concat([]string{class.Student}, row, []string{address(site, link.Link{Exercise: &class})}))
	}
	if table == nil {
		return nil, errors.New("list the students whose answers you want")
	}
	return table, nil
}

func (m *mystery) answer() (heading, row []string, err error) {
	truth, err := engine.ReadModel("truth", []byte(joined(m.Truth)))
	if err != nil {
		return nil, nil, err
	}
	heading, row = []string{"Pulsar"}, []string{m.name}
	for _, name := range m.measured() {
		p, _ := truth.Parameter(name)
		heading, row = append(heading, name+" ("+parameterUnits[name]+")"), append(row, p.Value)
	}
	if m.outliers != nil {
		var numbers []string
		for _, i := range slices.Sorted(maps.Keys(m.outliers)) {
			numbers = append(numbers, format.Thousands(i+1))
		}
		heading, row = append(heading, "Bad TOAs (numbers)"), append(row, strings.Join(numbers, " "))
	}
	return heading, row, nil
}

func answerSheet(table [][]string) []protocol.Node {
	var rows []protocol.Node
	for i, row := range table {
		var cells []protocol.Node
		for k, cell := range row {
			switch {
			case i == 0 || k == 0:
				cells = append(cells, el("th", cell))
			case k == len(row)-1:
				cells = append(cells, el("td", el("a", attrs{"href", cell, "target", "_blank"}, "Open")))
			default:
				cells = append(cells, el("td", cell))
			}
		}
		rows = append(rows, el("tr", cells))
	}
	return []protocol.Node{
		el("div.answers", attrs{"tabindex", "0", "role", "group", "aria-label", "Answers"}, el("table", el("thead", rows[0]), el("tbody", rows[1:]))),
		el("div.row", el("button.outlined", does(actSet, wantFile), attrs{"autofocus", "true"}, "Save the answers and links as CSV")),
	}
}

func asCSV(table [][]string) []byte {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	for _, row := range table {
		_ = w.Write(append([]string{format.Inert(row[0])}, row[1:]...)) // to memory, which cannot fail
	}
	w.Flush()
	return text.Bytes()
}
