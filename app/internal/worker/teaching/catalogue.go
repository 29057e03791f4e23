package teaching

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

// catalogue lists the lessons. One that cannot be read is listed with its fault, and the rest still work.
func (t *teacher) catalogue(ask protocol.LessonCall) (protocol.LessonReply, error) {
	all, err := listLessons(t.server.Site())
	if err != nil {
		return protocol.LessonReply{}, err
	}
	var rows, faults []protocol.Node
	names, suggested := map[string]string{}, false
	for _, e := range all {
		l, err := t.read(e)
		if other := names[e.name]; err == nil && other != "" {
			err = fmt.Errorf("%s: %s has the same name", e.file, other)
		}
		names[e.name] = e.file
		if err != nil {
			faults = append(faults, el("li", attrs{"data-error", "true"}, err.Error()))
			continue
		}
		finished := slices.Contains(strings.Fields(ask.Finished), l.name)
		rows = append(rows, lessonRow(l, finished, !finished && !suggested))
		suggested = suggested || !finished
	}
	about := el("span", el("strong", "Set a mystery pulsar"),
		"A different one for each student, and one table of their hand-ins. No server and no accounts.")
	forTeachers := el("button.entry.for-teachers", does(protocol.Class, pageSetUp), el("b", "?"), about)
	return protocol.LessonReply{Dialog: dialog("catalogue", "Learn pulsar timing",
		el("p.quiet", "Your own work is set aside during a lesson, and comes back when you leave."),
		el("ul.entries.lessons", rows),
		when(faults != nil, el("ul.problems", faults)),
		el("h3", "For teachers"),
		el("ul.entries.lessons", el("li", forTeachers), el("li", exhibitEntry())),
		t.glossary())}, nil
}

// exhibitEntry is a true link, so that the browser's Back button leads out of the exhibit.
func exhibitEntry() protocol.Node {
	about := el("span", el("strong", "Run an exhibit"),
		"For a touch screen at an open day. To leave it, go back in the browser.")
	return el("a.entry.exhibit", attrs{"href", "#" + link.Link{Exhibit: link.FirstExhibit}.String()}, el("b", "!"), about)
}

func lessonRow(l *lesson, finished, next bool) protocol.Node {
	note := when(l.Minutes > 0, el("small", strconv.Itoa(l.Minutes)+" min"))
	if finished {
		note = el("small", "Done")
	}
	return el("li", el("button.entry", does(protocol.FollowLink, link.Link{Lesson: l.name}.String()),
		attrs{"data-passed", onIf(finished), "autofocus", onIf(next)},
		el("b", strconv.Itoa(l.number)), el("span", el("strong", l.Title), l.Summary), note))
}

func (t *teacher) glossary() protocol.Node {
	entries := slices.SortedFunc(maps.Values(t.terms), func(a, b [2]string) int {
		return cmp.Compare(strings.ToLower(a[0]), strings.ToLower(b[0]))
	})
	var rows []protocol.Node
	for _, e := range entries {
		rows = append(rows, el("dt", e[0]), el("dd", e[1]))
	}
	return el("details.glossary", el("summary", "All the terms"), el("dl", rows))
}
