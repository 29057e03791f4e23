package teaching

import (
	"context"
	"fmt"
	"unicode/utf8"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
)

// Every spelling gives a pulsar, so a name is either picked from the teacher's list or confirmed.

const enrolTitle = "Your mystery pulsar"

// askName offers the names that a class link holds, and a field for any other.
func askName(to link.Link, typed, fault string) []protocol.Node {
	var names []protocol.Node
	for _, name := range to.Exercise.Roster {
		names = append(names, startAs("button.outlined", to, name, name))
	}
	about, label := "Write yours as your teacher has it.", "Your name"
	if names != nil {
		about, label = "Pick yours.", "Or, if you are not on the list, type your name"
	}
	input := field("student", "value", typed, "autofocus", onIf(names == nil || typed != ""), "autocapitalize", "words")
	return dialog("enrol", enrolTitle, el("form.form",
		el("p", "Each student gets a pulsar of their own, made from their name. "+about),
		when(names != nil, el("div.names", names)),
		el("label", el("span", label), input),
		complaint(fault),
		el("div.row", el("button.primary", submits(actEnrol, to.String()), "Continue"))))
}

func withStudent(to link.Link, name string) link.Link {
	own := *to.Exercise
	own.Student, own.Roster = name, nil
	to.Exercise = &own
	return to
}

func startAs(selector string, to link.Link, name, label string, more ...string) protocol.Node {
	return el(selector, does(protocol.FollowLink, withStudent(to, name).String()), attrs(more), label)
}

// enrol answers a name that was typed. It opens the pulsar at once only if the name is known to be right.
func (t *teacher) enrol(ctx context.Context, ask protocol.LessonCall) (protocol.LessonReply, error) {
	to, err := link.Parse(ask.Value)
	if err != nil || to.Exercise == nil {
		return protocol.LessonReply{}, link.ErrDamaged
	}
	name := class.Tidy(ask.Fields["student"])
	if name == "" || utf8.RuneCountInString(name) > link.MaxName {
		fault := fmt.Sprintf("Give a name of 1 to %d characters.", link.MaxName)
		return protocol.LessonReply{Dialog: askName(to, name, fault)}, nil
	}
	known := class.Roster(to.Exercise.Roster)
	if atWork := studentAtWork(ask, to); atWork != "" && known.Find(atWork) == "" {
		known = append(known, atWork)
	}
	if known.Find(name) == "" {
		return protocol.LessonReply{Dialog: confirmName(to, name, known.Likeliest(name))}, nil
	}
	ask.Value = withStudent(to, known.Find(name)).String()
	return t.follow(ctx, ask)
}

// studentAtWork returns the name on the open pulsar if that is of a link's class, or "".
func studentAtWork(ask protocol.LessonCall, to link.Link) string {
	if ask.Pulsar == nil || !to.Exercise.SameClass(exerciseOf(ask.Pulsar)) {
		return ""
	}
	return exerciseOf(ask.Pulsar).Student
}

func confirmName(to link.Link, name, meant string) []protocol.Node {
	caution := "Check the spelling. Capitals do not matter, but any other change gives a different pulsar, " +
		"and your teacher may not find your work."
	main := "button.primary"
	if to.Exercise.Roster != nil {
		caution = "That name is not on your teacher’s list. It gives a pulsar that they do not expect."
	}
	if to.Exercise.Roster != nil || meant != "" {
		main = "button.outlined"
	}
	// The keyboard starts on no button, so that a second Enter cannot confirm a name unread.
	return dialog("confirm-name", enrolTitle,
		el("p.typed", attrs{"tabindex", "-1", "autofocus", "true"}, name),
		el("p.caution", caution),
		el("div.row",
			when(meant != "", startAs("button.primary", to, meant, "I am "+meant)),
			startAs(main, to, name, "Start with this name"),
			el("button.outlined", does(protocol.FollowLink, to.String()), "Back")))
}
