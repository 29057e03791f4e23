package teaching

import (
	"context"
	"errors"
	"slices"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/text"
)

// The values of protocol.Class: the pages of the teacher's dialog, and then what else its controls ask for.
const (
	pageSetUp   = ""
	pageLink    = "link"
	pageHandIns = protocol.HandIns
	pageAnswers = "answers"
	pageForget  = "ask-to-forget"

	keepForm     = "keep"
	forgetClass  = "forget"
	addLinks     = "add-links"
	clearHandIns = "clear"
	saveQR       = "save-qr"
	saveMarks    = "save-marks"
	saveAnswers  = "save-answers"
)

var classPages = []struct{ value, label string }{
	{pageSetUp, "Set up"}, {pageLink, "Class link"}, {pageHandIns, "Hand-ins"}, {pageAnswers, "Answers"},
}

// desk is one call from the teacher's dialog.
type desk struct {
	*teacher
	protocol.LessonCall
	class     class.Class
	isSet     bool  // the class is the teacher's own, and not a suggestion
	lost      error // why the stored class could not be read
	marks     class.Marks
	marksLost error // why the stored ones could not be read
	marked    bool  // they have changed in this call
	reply     protocol.LessonReply
}

// serveClass answers the teacher's dialog.
func (t *teacher) serveClass(ctx context.Context, ask protocol.LessonCall) (protocol.LessonReply, error) {
	d := &desk{teacher: t, LessonCall: ask}
	d.recall()
	var err error
	switch d.Value {
	case keepForm:
	case saveQR, saveMarks, saveAnswers:
		err = d.save()
	default:
		d.reply.Dialog = d.layOut(d.act(ctx))
	}
	if err != nil {
		return protocol.LessonReply{}, err
	}
	if d.marked {
		d.reply.Marks, err = d.marks.Stored()
	}
	switch {
	case d.Value == forgetClass:
		d.reply.Class = class.Forgotten
	case d.isSet && d.class.String() != ask.Class: // another tab may have stored a later one
		d.reply.Class = d.class.String()
	}
	return d.reply, err
}

func suggestedClass() class.Class {
	seed := classKey(document.NewID())[:8]
	return class.Class{Seed: seed, Level: levels[0].name, Effects: []string{"planet"}, NamesInLink: true}
}

// recall takes the class from the form if that is shown, and otherwise from the browser.
func (d *desk) recall() {
	if d.Class != "" && d.Class != class.Forgotten {
		d.class, d.lost = class.Read(d.Class)
		d.isSet = d.lost == nil
	}
	if !d.isSet {
		d.class = suggestedClass()
	}
	if _, shown := d.Fields["seed"]; shown {
		d.class = classOfForm(d.Fields)
	}
	// A suggestion becomes the teacher's class once they change it or use it.
	d.isSet = d.isSet || slices.Contains([]string{keepForm, pageLink, pageAnswers}, d.Value)
	d.marks, d.marksLost = class.ReadMarks(d.Marks)
}

// act does what was asked, and returns the page to show.
func (d *desk) act(ctx context.Context) (page string) {
	switch d.Value {
	case forgetClass:
		d.class, d.isSet, d.lost = suggestedClass(), false, nil
		d.setMarks(nil)
		return pageSetUp
	case clearHandIns:
		d.setMarks(nil)
		return pageHandIns
	case addLinks, pageHandIns:
		d.markAll(ctx, d.handedIn())
		return pageHandIns
	}
	return d.Value
}

func (d *desk) setMarks(marks class.Marks) { d.marks, d.marked, d.marksLost = marks, true, nil }

func (d *desk) save() error {
	switch d.Value {
	case saveQR:
		code, _, err := d.classQR()
		d.reply.FileName, d.reply.File = "class-link.svg", code.SVG()
		return err
	case saveMarks:
		register, _ := d.register()
		d.reply.FileName, d.reply.File = "mystery-hand-ins.csv", class.CSV(register.Table())
		return nil
	}
	table, err := d.answers()
	d.reply.FileName, d.reply.File = "mystery-answers.csv", class.CSV(table)
	return err
}

// exercise returns what the teacher has set, and for whom.
func (d *desk) exercise() (link.Exercise, class.Roster, error) {
	set := link.Exercise{Key: classKey(d.class.Seed), Level: d.class.Level, Effects: d.class.Effects}
	if link.Folded(d.class.Seed) == "" {
		return set, nil, errors.New("give a seed: any word or phrase that your students will not guess")
	}
	roster, err := d.class.Roster()
	return set, roster, errors.Join(err, checkExercise(set))
}

func (d *desk) layOut(page string) []protocol.Node {
	var content []protocol.Node
	var err error
	switch page {
	case pageLink:
		content, err = d.linkPage()
	case pageAnswers:
		content, err = d.answersPage()
	case pageHandIns:
		content = d.handInsPage()
	case pageForget:
		content = d.forgetPage()
	}
	if content == nil { // whatever stops another page is mended in the form
		page, content = pageSetUp, d.setUpPage(err)
	}
	var tabs []protocol.Node
	for _, p := range classPages {
		pressed := attrs{"aria-pressed", onIf(p.value == page), "autofocus", onIf(p.value == page)}
		tabs = append(tabs, el("button", does(protocol.Class, p.value), pressed, p.label))
	}
	// A new id gives new controls, which would otherwise keep what was typed in them.
	return dialog("class", "Mystery pulsars for a class",
		el("nav.segments", attrs{"aria-label", "Pages"}, tabs),
		el("div.made", attrs{"id", "class-" + document.NewID(), "data-page", page}, content))
}

func complaint(sentence string) protocol.Node {
	return el("p.complaint", attrs{"role", "alert"}, sentence)
}

func sentenceOf(err error) string { return text.Capitalised(err.Error()) + "." }
