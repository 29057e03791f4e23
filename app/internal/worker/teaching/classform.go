package teaching

import (
	"slices"
	"strconv"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/text"
)

func classOfForm(fields map[string]string) class.Class {
	c := class.Class{Seed: fields["seed"], Level: fields["level"], Students: fields["students"]}
	c.NamesInLink = fields["names"] != ""
	for _, e := range effects {
		if fields[e.name] != "" {
			c.Effects = append(c.Effects, e.name)
		}
	}
	return c
}

func checkbox(name, label string, ticked bool) protocol.Node {
	return el("label", el("input", attrs{"type", "checkbox", "name", name, "checked", onIf(ticked)}), label)
}

// setUpPage is the teacher's form, which is stored at every key.
func (d *desk) setUpPage(fault error) (page []protocol.Node) {
	var options, boxes []protocol.Node
	for _, l := range levels {
		chosen := attrs{"value", l.name, "selected", onIf(l.name == d.class.Level)}
		options = append(options, el("option", chosen, text.Capitalised(l.name)+": "+l.about))
	}
	for _, e := range effects {
		boxes = append(boxes, checkbox(e.name, text.Capitalised(e.label), slices.Contains(d.class.Effects, e.name)))
	}
	if d.lost != nil {
		page = append(page, complaint("The class that this browser kept could not be opened: "+d.lost.Error()+"."))
	}
	if fault != nil {
		page = append(page, complaint(sentenceOf(fault)))
	}
	return append(page, el("form.form", submits(protocol.Class, keepForm),
		el("label", el("span", "Seed"), field("seed", "value", d.class.Seed),
			el("small", "Keep it from the class. With your choices it gives the same pulsars, and their answers, "+
				"on any computer.")),
		el("label", el("span", "Difficulty"), el("select.field", attrs{"name", "level"}, options)),
		el("fieldset", el("legend", "Hidden effects"), boxes),
		el("label",
			el("span", "Students, one to a line"),
			el("textarea.field", attrs{"name", "students", "rows", "6"}, d.class.Students)),
		el("fieldset", checkbox("names", "Put the names in the link, for students to pick from", d.class.NamesInLink)),
		el("small", "This browser keeps the form and the hand-ins, and sends them nowhere. "+
			"On a shared computer, forget them afterwards."),
		el("div.row",
			el("button.primary", submits(protocol.Class, pageLink), "Make the class link"),
			el("button.outlined", does(protocol.Class, pageForget), "Forget this class"))))
}

func (d *desk) forgetPage() []protocol.Node {
	return []protocol.Node{
		el("p.caution", "This removes the seed, the list and the table from this browser. To get the answers later, "+
			"you will need your choices and the seed, which is “"+d.class.Seed+"”."),
		el("div.row",
			el("button.primary", does(protocol.Class, pageSetUp), attrs{"autofocus", "true"}, "Keep it"),
			el("button.outlined", does(protocol.Class, forgetClass), "Forget it")),
	}
}

func (d *desk) classLink() (link.Link, error) {
	set, roster, err := d.exercise()
	if d.class.NamesInLink {
		set.Roster = roster
	}
	return link.Link{Exercise: &set}, err
}

// classQR leaves out the names if they would make the modules too fine to read across a room.
func (d *desk) classQR() (code class.QR, shortened bool, err error) {
	const longest = 1273 // characters, which fill a code of 117 by 117 modules
	to, err := d.classLink()
	if err != nil {
		return code, false, err
	}
	shortened = len(address(d.Site, to)) > longest && to.Exercise.Roster != nil
	if shortened {
		to.Exercise.Roster = nil
	}
	code, err = class.NewQR(address(d.Site, to))
	return code, shortened, err
}

// linkPage is for the projector, so it shows neither the seed nor an answer.
func (d *desk) linkPage() ([]protocol.Node, error) {
	code, shortened, err := d.classQR()
	if err != nil {
		return nil, err
	}
	to, _ := d.classLink() // which has just been made
	about := "Each student types their name, and gets a pulsar of their own. "
	if to.Exercise.Roster != nil {
		about = "Each student picks their name, and gets a pulsar of their own. Whoever has the link can read the names. "
	}
	if shortened {
		about += "The list is too long for a QR code, so those who scan it will type their names. "
	}
	width := strconv.Itoa(code.Width)
	return []protocol.Node{
		el("svg.qr", attrs{"viewBox", "0 0 " + width + " " + width, "role", "img", "aria-label", "QR code of the link"},
			el("path", attrs{"d", code.Path})),
		el("div.made",
			el("p", about, el("a", attrs{"href", address(d.Site, to), "target", "_blank"}, "Try it in a new tab")),
			linkFields(d.Site, to),
			el("div.row", el("button.outlined", does(protocol.Class, saveQR), "Save the QR code as SVG"))),
	}, nil
}
