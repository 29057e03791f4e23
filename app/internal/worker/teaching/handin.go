package teaching

import (
	"errors"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
)

// The values of protocol.Share.
const (
	wantFile       = "file"
	wantHandIn     = "hand-in"
	wantHandInFile = "hand-in-file"
)

// handInButton is there from the start, since unfinished work deserves marks too.
func handInButton(solved bool) protocol.Node {
	if solved {
		return el("button.primary.hand-in", does(protocol.Share, wantHandIn), "Hand in")
	}
	return el("button.link.hand-in", does(protocol.Share, wantHandIn), "Hand in")
}

// handIn offers the work on a mystery pulsar, without whatever else is open.
func (t *teacher) handIn(ask protocol.LessonCall) (reply protocol.LessonReply, err error) {
	if ask.Pulsar == nil || exerciseOf(ask.Pulsar) == nil {
		return reply, errors.New("no mystery pulsar is open")
	}
	student := exerciseOf(ask.Pulsar).Student
	encoded, err := writeWork(document.Work{Pulsars: []*document.Pulsar{ask.Pulsar}}, t.server.Contents(), ask.View)
	if err != nil {
		return reply, err
	}
	if ask.Value == wantHandInFile {
		name := document.SafeName(ask.Pulsar.Name() + " " + student)
		return protocol.LessonReply{FileName: name + ".tactus", File: encoded}, nil
	}
	standing := el("p", "Your model passes the check.")
	if !ask.Pulsar.Lesson.Done {
		standing = el("p.caution", "Your model does not pass the check yet. "+
			"You can hand in what you have, go on, and hand in again.")
	}
	to := address(ask.Site, link.Link{Work: encoded})
	reply.Dialog = dialog("hand-in", "Hand in",
		el("p.typed", student),
		standing,
		el("p", "Send your teacher the file or the link. Each holds your name, your model and your TOAs, "+
			"and this page sends nothing itself."),
		el("div.row",
			el("button.primary.save-work", does(protocol.Share, wantHandInFile), attrs{"autofocus", "true"}, "Save the file")),
		when(len(to) <= link.Comfortable, copyable("plain", "Link", to)))
	return reply, nil
}

// holdsHandIn reports whether there is work on a mystery pulsar among some files.
func holdsHandIn(files map[string][]byte) bool {
	for _, piece := range class.Collect(files, isWork) {
		work, _, _ := readWork(piece.Work, document.Contents{}) // which is empty if it cannot be read
		for _, p := range work.Pulsars {
			if exerciseOf(p) != nil {
				return true
			}
		}
	}
	return false
}
