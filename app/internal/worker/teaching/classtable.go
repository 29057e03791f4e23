package teaching

import (
	"fmt"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/internal/base/format"
)

// register returns the table of hand-ins, and anything that the teacher must know to trust it.
func (d *desk) register() (register class.Register, caution string) {
	set, roster, err := d.exercise()
	switch {
	case !d.isSet:
		caution = "No class is set up in this browser, so the exercise that most hand-ins solve is taken for yours. " +
			"Give your seed, choices and list under Set up to check that, and to see who is missing."
		return class.NewRegister(d.marks.Commonest(), nil, d.marks), caution
	case err != nil:
		caution = "The form under Set up has a fault, so the list of students is left out. " + sentenceOf(err)
	case d.marks.Commonest() != nil && !set.SameClass(d.marks.Commonest()):
		caution = "Most of these are not of the exercise under Set up. Give it the seed and choices that you handed out."
	}
	return class.NewRegister(&set, roster, d.marks), caution
}

// handInsPage takes whatever is dropped, picked or pasted while it is shown.
func (d *desk) handInsPage() []protocol.Node {
	page := []protocol.Node{el("form.dropzone",
		el("p", el("strong", "Drop all the hand-ins here."),
			el("span.quiet", " Files, a folder or a zip. Each is judged afresh. The table is kept in this browser only.")),
		el("div.row",
			el("button.outlined", runs("pick-files"), "Choose files"),
			el("button.outlined", runs("pick-folder"), "Choose a folder"),
			el("textarea.field", attrs{"name", "links", "rows", "1", "aria-label", "Links", "placeholder", "Or paste links"}),
			el("button.outlined", does(protocol.Class, addLinks), "Add the links")))}
	if d.marksLost != nil {
		page = append(page, complaint("The table that this browser kept could not be opened: "+d.marksLost.Error()+"."))
	}
	if len(d.marks) == 0 {
		return page
	}
	register, caution := d.register()
	if caution != "" {
		page = append(page, el("p.caution", caution))
	}
	return append(page,
		el("div.row",
			el("p.tally", attrs{"role", "status"}, tally(register)),
			el("button.outlined", does(protocol.Class, clearHandIns), "Clear"),
			el("button.primary", does(protocol.Class, saveMarks), "Save as CSV")),
		d.registerSheet(register),
		el("small", "Under each value are the true one, and the difference in units of the uncertainty that the data allow."))
}

func tally(register class.Register) string {
	parts := []string{fmt.Sprint(register.Count(class.Passed), " passed")}
	for _, kind := range []struct {
		status class.Status
		label  string
	}{
		{class.Failed, "not passed"}, {class.Missing, "missing"},
		{class.Foreign, "of another exercise"}, {class.Unreadable, "unreadable"},
	} {
		if count := register.Count(kind.status); count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", kind.label))
		}
	}
	return strings.Join(parts, ", ")
}

func (d *desk) registerSheet(register class.Register) protocol.Node {
	parameters := register.Parameters()
	var heading, rows []protocol.Node
	for _, label := range []string{"Student", "Passed", "TOAs edited", "Notes", "TOAs used", "rms"} {
		heading = append(heading, el("th", label))
	}
	for _, p := range parameters {
		heading = append(heading, el("th", p.Name+" ("+p.Unit+")"))
	}
	heading = append(heading, el("th", "Handed in as"))
	for _, row := range register {
		edited := row.Edits != nil && *row.Edits != class.Edits{}
		cells := []protocol.Node{
			el("th", d.nameCell(row)),
			el("td", el("span.status", attrs{"data-status", string(row.Status)}, string(row.Status))),
			el("td", attrs{"data-edited", onIf(edited)}, row.Edited()),
			el("td.remarks", strings.Join(row.Notes, " ")),
		}
		cells = append(cells, fitCells(row.Mark)...)
		for _, p := range parameters {
			cells = append(cells, valueCell(row.Value(p.Name)))
		}
		rows = append(rows, el("tr", cells, el("td", strings.Join(row.Sources, "; "))))
	}
	return sheet("Hand-ins", el("tr", heading), rows)
}

func (d *desk) nameCell(row class.Row) protocol.Node {
	switch {
	case row.Status == class.Unreadable:
		return el("span.quiet", row.Sources[0])
	case row.Link == "":
		return plain(row.Student)
	}
	return el("a", attrs{"href", d.Site + "#" + row.Link, "target", "_blank", "title", "Open this work"}, row.Student)
}

func fitCells(m class.Mark) []protocol.Node {
	if m.Used == 0 {
		return []protocol.Node{el("td"), el("td")}
	}
	return []protocol.Node{
		el("td", fmt.Sprint(m.Used, " of ", m.Given)),
		el("td", format.Duration(m.RMS), el("small", format.Duration(m.TrueRMS))),
	}
}

func valueCell(v class.Value) protocol.Node {
	shown := func(value string) string {
		if value == "0" { // as a parameter is until it is fitted
			return value
		}
		return format.Typeset(format.ToSigma(value, v.Sigma))
	}
	switch {
	case v.Truth == "":
		return el("td")
	case v.Own == "":
		return el("td", "none", el("small", shown(v.Truth)))
	}
	far := attrs{"data-far", onIf(v.Miss > farOff || v.Miss < -farOff)}
	return el("td", shown(v.Own), el("small", shown(v.Truth)+" ", el("span", far, format.Sigmas(v.Miss))))
}

const farOff = 5 // σ

// sheet is a table that scrolls.
func sheet(label string, heading protocol.Node, rows []protocol.Node) protocol.Node {
	return el("div.answers", attrs{"tabindex", "0", "role", "group", "aria-label", label},
		el("table", el("thead", heading), el("tbody", rows)))
}
