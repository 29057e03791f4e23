// Package state is the state of the page, and everything that a user can do to
// it. It has no DOM: the views read a Page and call its methods, and it tells
// them when to look again. Its methods must not be called concurrently.
package state

import (
	"errors"
	"maps"
	"unicode"
	"unicode/utf8"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/engine/diag"
	"tactus/internal/figure"
)

// Page is the workbench.
type Page struct {
	Examples []protocol.Example
	Notice   *Notice

	session  string
	history  document.History
	contents document.Contents
	arriving document.Files // being opened
	active   string
	settings residualplot.Settings

	client *client.Client
	shown  map[string]*evaluation // by pulsar

	selection selection
	cursor    cursor
	zoom      figure.Zoom
	width     float64
	height    float64
	chart     *residualplot.Chart
	redraw    bool // the chart is out of date
	frame     *figure.Frame

	Teaching Teaching
	Tools    Tools
}

// Notice is something that the user should be told.
type Notice struct {
	Text  string
	Error bool
}

// evaluation is a result, and the job that it answers.
type evaluation struct {
	job    protocol.Job
	result *protocol.Result
}

// New returns an empty bench, which calls changed whenever it may look different.
func New(spawn client.Spawn, changed func()) *Page {
	pg := &Page{
		session:  document.NewID(),
		contents: document.Contents{},
		settings: residualplot.Default(),
		shown:    map[string]*evaluation{},
		Teaching: Teaching{Present: func(*protocol.Reply) {}},
	}
	pg.client = &client.Client{Host: client.Host{
		Spawn: spawn, Contents: pg.contents, Needed: pg.neededFiles, Idle: pg.catchUp, Changed: changed,
	}}
	return pg
}

// History returns the steps taken.
func (pg *Page) History() document.History { return pg.history }

// Work returns what is on the bench.
func (pg *Page) Work() document.Work { return pg.history.Now().Work }

// Pulsar returns the pulsar that actions apply to, or nil if the bench is empty.
func (pg *Page) Pulsar() *document.Pulsar {
	w := pg.Work()
	if p := w.Find(pg.active); p != nil || len(w.Pulsars) == 0 {
		return p
	}
	return w.Pulsars[0]
}

// Result returns the latest result for the active pulsar. It is empty until there is one.
func (pg *Page) Result() *protocol.Result {
	if p := pg.Pulsar(); p != nil && pg.shown[p.ID] != nil {
		return pg.shown[p.ID].result
	}
	return &protocol.Result{}
}

// UpToDate reports whether Result is of the active pulsar as it stands.
func (pg *Page) UpToDate() bool {
	p := pg.Pulsar()
	return p == nil || pg.shown[p.ID] != nil && pg.shown[p.ID].job.Pulsar == p
}

// Arriving reports whether the active pulsar has no result yet, so that the chart is still of others.
func (pg *Page) Arriving() bool { return pg.Pulsar() != nil && pg.shown[pg.Pulsar().ID] == nil }

// HasResiduals reports whether the active pulsar could be computed.
func (pg *Page) HasResiduals() bool { return len(pg.Result().TOAs.Y) > 0 }

// Busy reports whether work is under way. The label is empty if it is too slight to mention.
func (pg *Page) Busy() (label string, progress protocol.Report, busy bool) {
	label, busy = pg.client.Busy()
	return label, pg.client.Progress, busy
}

// Cancel stops the work that is under way, and leaves the bench as it was before.
func (pg *Page) Cancel() { pg.client.Cancel() }

// Say shows a notice.
func (pg *Page) Say(text string) {
	pg.Notice = &Notice{Text: text}
	pg.client.Changed()
}

// Complain shows an error.
func (pg *Page) Complain(err error) {
	pg.Notice = &Notice{Text: Sentence(err.Error()), Error: !errors.Is(err, client.ErrCancelled)}
	pg.client.Changed()
}

// Dismiss removes the notice.
func (pg *Page) Dismiss() {
	pg.Notice = nil
	pg.client.Changed()
}

// Sentence gives a message a capital letter, unless it starts with the name of a file.
func Sentence(text string) string {
	for _, r := range text {
		if r == ' ' {
			break
		}
		if !unicode.IsLetter(r) {
			return text
		}
	}
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// do runs start after everything that was asked for earlier, so it sees their outcome.
func (pg *Page) do(label string, start func()) {
	pg.client.Do(client.Task{Label: label, Start: start, Fail: pg.Complain})
}

// withPulsar is do, for the pulsar that is active now.
func (pg *Page) withPulsar(label string, start func(*document.Pulsar)) {
	asked := pg.Pulsar()
	pg.do(label, func() {
		if asked == nil {
			return
		}
		if p := pg.Work().Find(asked.ID); p != nil {
			start(p)
		}
	})
}

// commit makes a step that can be undone.
func (pg *Page) commit(action string, p *document.Pulsar) {
	pg.travel(pg.history.Then(document.Step{Action: action, Work: pg.Work().With(p)}))
}

// travel makes another history the present one.
func (pg *Page) travel(h document.History) {
	before := pg.Work()
	pg.history, pg.Notice, pg.redraw = h, nil, true
	now := pg.Work()
	pg.contents.Keep(h.FileIDs())
	maps.DeleteFunc(pg.shown, func(id string, _ *evaluation) bool { return now.Find(id) == nil })
	if p := pg.Pulsar(); p == nil || p.ID != pg.selection.pulsar || !maps.Equal(p.Files, pg.selection.files) {
		pg.selection = selection{}
	}
	if len(before.Pulsars) != len(now.Pulsars) || len(pg.shown) < len(now.Pulsars) {
		pg.zoom = figure.Zoom{}
	}
}

// Undo goes back a step.
func (pg *Page) Undo() {
	pg.do("", func() {
		if action := pg.history.Now().Action; pg.history.CanUndo() {
			pg.travel(pg.history.Undone())
			pg.Say("Undone: " + action)
		}
	})
}

// Redo takes a step again.
func (pg *Page) Redo() {
	pg.do("", func() {
		if pg.history.CanRedo() {
			pg.travel(pg.history.Redone())
			pg.Say("Redone: " + pg.history.Now().Action)
		}
	})
}

func (pg *Page) neededFiles() []document.FileID {
	ids := pg.Work().FileIDs()
	for _, id := range pg.arriving {
		ids = append(ids, id)
	}
	return ids
}

func (pg *Page) job(p *document.Pulsar) protocol.Job {
	return protocol.Job{Pulsar: p, Tables: pg.Work().Tables, Query: pg.settings.Query}
}

func (e *evaluation) answers(job protocol.Job) bool {
	return e != nil && e.job.Pulsar == job.Pulsar && e.job.Query == job.Query && e.job.Tables.Equal(job.Tables)
}

// catchUp evaluates a pulsar whose result is out of date. It runs when nothing else is waiting.
func (pg *Page) catchUp() {
	for _, p := range pg.Work().Pulsars {
		job := pg.job(p)
		if pg.shown[p.ID].answers(job) {
			continue
		}
		pg.client.Do(client.Task{
			Label: "Computing residuals",
			Start: func() { client.Call(pg.client, protocol.Evaluate, job, func(r protocol.Result) { pg.show(job, &r) }) },
			Fail: func(err error) {
				pg.show(job, &protocol.Result{Problems: []diag.Error{{Cause: err.Error()}}})
			},
		})
		return
	}
	if !pg.review() {
		pg.describeCursor()
	}
}

func (pg *Page) show(job protocol.Job, r *protocol.Result) {
	pg.shown[job.Pulsar.ID] = &evaluation{job, r}
	pg.redraw = true
}

// Retry computes everything again, after a failure that may have passed.
func (pg *Page) Retry() { pg.do("", func() { clear(pg.shown); pg.Teaching.reviewed = protocol.Job{} }) }
