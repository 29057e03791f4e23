package teaching

import (
	"context"
	"errors"
	"fmt"
	"html"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/format"
)

func address(site string, to link.Link) string { return site + "#" + to.String() }

// linkFields offers a link, the same in large type, and a frame for another page.
func linkFields(site string, to link.Link) []protocol.Node {
	plain := address(site, to)
	to.Embed = true
	source := html.EscapeString(address(site, to))
	frame := fmt.Sprintf(`<iframe src="%s" title="Tactus" width="100%%" height="720"></iframe>`, source)
	return []protocol.Node{
		copyable("plain", "Link", plain),
		copyable("large", "For a projector, in large type", address(site, to)),
		copyable("frame", "To embed in another page", frame),
	}
}

// share offers the open work as a link if it fits in one, and as a file.
func (t *teacher) share(ask protocol.LessonCall) (reply protocol.LessonReply, err error) {
	if ask.Value == wantHandIn || ask.Value == wantHandInFile {
		return t.handIn(ask)
	}
	if ask.Work == nil || len(ask.Work.Pulsars) == 0 {
		return reply, errors.New("no pulsar is open")
	}
	encoded, err := writeWork(*ask.Work, t.server.Contents(), ask.View)
	if err != nil {
		return reply, err
	}
	if ask.Value == wantFile {
		return protocol.LessonReply{FileName: ask.Work.Pulsars[0].FileStem() + ".tactus", File: encoded}, nil
	}
	to := link.Link{Work: encoded}
	if len(encoded) > link.MaxWork || len(address(ask.Site, to)) > link.Comfortable {
		save := el("button.primary.save-work", does(protocol.Share, wantFile), attrs{"autofocus", "true"}, "Save the file")
		reply.Dialog = dialog("too-large", "Too large for a link",
			el("p", "A link holds "+format.Thousands(link.Comfortable)+" characters, and this work needs more. "+
				"Pass it on as a file, which this page opens like any other."),
			el("div.row", save))
		return reply, nil
	}
	reply.Dialog = dialog("links", "Link to this work",
		el("p", "The link itself holds the model, the TOAs and your edits, so nothing is uploaded. "+
			"Whoever has it can read them."),
		linkFields(ask.Site, to),
		el("p", el("button.link.save-work", does(protocol.Share, wantFile), "Save it as a file instead")))
	return reply, nil
}

// openWork answers a link. Work that has no tables of its own takes the user's.
func (t *teacher) openWork(encoded []byte, tables document.Tables) (protocol.LessonReply, error) {
	w, view, err := readWork(encoded, t.server.Contents())
	if len(w.Tables.All()) == 0 {
		w.Tables = tables
	}
	return protocol.LessonReply{Open: &w, Action: "open a link", View: view, Close: true}, err
}

// openWorkFile is a compute.Opener.
func (t *teacher) openWorkFile(
	_ context.Context, o protocol.Opening, files map[string][]byte,
) (protocol.Opened, error) {
	for name, data := range files {
		if !isWork(name, data) {
			continue
		}
		if len(files) > 1 && holdsHandIn(files) {
			return protocol.Opened{HandIns: true}, nil
		}
		if len(files) > 1 {
			return protocol.Opened{}, errors.New("a .tactus file holds a whole piece of work; open it alone")
		}
		reply, err := t.openWork(data, o.Work.Tables)
		if err != nil {
			return protocol.Opened{}, fmt.Errorf("%s could not be opened: %w", name, err)
		}
		opened := protocol.Opened{
			Work: *reply.Open, Active: reply.Open.Pulsars[0].ID, Action: "open " + name, Fresh: !o.Stack,
		}
		if o.Stack {
			opened.Work = o.Work
			for _, p := range reply.Open.Pulsars {
				opened.Work = opened.Work.With(p)
			}
		}
		return opened, checkCount(opened.Work)
	}
	return protocol.Opened{}, compute.ErrNotMine
}

func checkCount(w document.Work) error {
	if len(w.Pulsars) > document.MaxPulsars {
		return fmt.Errorf("a stack holds %d pulsars at most", document.MaxPulsars)
	}
	return nil
}
