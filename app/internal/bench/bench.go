// Package bench is the state of the page, and everything that a user can do to
// it. It has no DOM: the views read a Bench and call its methods, and it tells
// them when to look again. Its methods must not be called concurrently.
package bench

import (
	"errors"
	"maps"
	"unicode"
	"unicode/utf8"

	"tactus/app/internal/remote"
	"tactus/app/internal/residualplot"
	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/engine/diag"
	"tactus/internal/figure"
)

// Bench is the workbench.
type Bench struct {
	Examples []wire.Example
	Notice   *Notice

	session  string
	history  work.History
	contents work.Contents
	arriving work.Files // being opened
	active   string
	settings residualplot.Settings

	client *remote.Client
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
	job    wire.Job
	result *wire.Result
}

// New returns an empty bench, which calls changed whenever it may look different.
func New(spawn remote.Spawn, changed func()) *Bench {
	b := &Bench{
		session:  work.NewID(),
		contents: work.Contents{},
		settings: residualplot.Default(),
		shown:    map[string]*evaluation{},
		Teaching: Teaching{Present: func(*wire.Reply) {}},
	}
	b.client = &remote.Client{Host: remote.Host{
		Spawn: spawn, Contents: b.contents, Needed: b.neededFiles, Idle: b.catchUp, Changed: changed,
	}}
	return b
}

// History returns the steps taken.
func (b *Bench) History() work.History { return b.history }

// Work returns what is on the bench.
func (b *Bench) Work() work.Work { return b.history.Now().Work }

// Pulsar returns the pulsar that actions apply to, or nil if the bench is empty.
func (b *Bench) Pulsar() *work.Pulsar {
	w := b.Work()
	if p := w.Find(b.active); p != nil || len(w.Pulsars) == 0 {
		return p
	}
	return w.Pulsars[0]
}

// Result returns the latest result for the active pulsar. It is empty until there is one.
func (b *Bench) Result() *wire.Result {
	if p := b.Pulsar(); p != nil && b.shown[p.ID] != nil {
		return b.shown[p.ID].result
	}
	return &wire.Result{}
}

// UpToDate reports whether Result is of the active pulsar as it stands.
func (b *Bench) UpToDate() bool {
	p := b.Pulsar()
	return p == nil || b.shown[p.ID] != nil && b.shown[p.ID].job.Pulsar == p
}

// Arriving reports whether the active pulsar has no result yet, so that the chart is still of others.
func (b *Bench) Arriving() bool { return b.Pulsar() != nil && b.shown[b.Pulsar().ID] == nil }

// HasResiduals reports whether the active pulsar could be computed.
func (b *Bench) HasResiduals() bool { return len(b.Result().TOAs.Y) > 0 }

// Busy reports whether work is under way. The label is empty if it is too slight to mention.
func (b *Bench) Busy() (label string, progress wire.Report, busy bool) {
	label, busy = b.client.Busy()
	return label, b.client.Progress, busy
}

// Cancel stops the work that is under way, and leaves the bench as it was before.
func (b *Bench) Cancel() { b.client.Cancel() }

// Say shows a notice.
func (b *Bench) Say(text string) {
	b.Notice = &Notice{Text: text}
	b.client.Changed()
}

// Complain shows an error.
func (b *Bench) Complain(err error) {
	b.Notice = &Notice{Text: Sentence(err.Error()), Error: !errors.Is(err, remote.ErrCancelled)}
	b.client.Changed()
}

// Dismiss removes the notice.
func (b *Bench) Dismiss() {
	b.Notice = nil
	b.client.Changed()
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
func (b *Bench) do(label string, start func()) {
	b.client.Do(remote.Task{Label: label, Start: start, Fail: b.Complain})
}

// withPulsar is do, for the pulsar that is active now.
func (b *Bench) withPulsar(label string, start func(*work.Pulsar)) {
	asked := b.Pulsar()
	b.do(label, func() {
		if asked == nil {
			return
		}
		if p := b.Work().Find(asked.ID); p != nil {
			start(p)
		}
	})
}

// commit makes a step that can be undone.
func (b *Bench) commit(action string, p *work.Pulsar) {
	b.travel(b.history.Then(work.Step{Action: action, Work: b.Work().With(p)}))
}

// travel makes another history the present one.
func (b *Bench) travel(h work.History) {
	before := b.Work()
	b.history, b.Notice, b.redraw = h, nil, true
	now := b.Work()
	b.contents.Keep(h.FileIDs())
	maps.DeleteFunc(b.shown, func(id string, _ *evaluation) bool { return now.Find(id) == nil })
	if p := b.Pulsar(); p == nil || p.ID != b.selection.pulsar || !maps.Equal(p.Files, b.selection.files) {
		b.selection = selection{}
	}
	if len(before.Pulsars) != len(now.Pulsars) || len(b.shown) < len(now.Pulsars) {
		b.zoom = figure.Zoom{}
	}
}

// Undo goes back a step.
func (b *Bench) Undo() {
	b.do("", func() {
		if action := b.history.Now().Action; b.history.CanUndo() {
			b.travel(b.history.Undone())
			b.Say("Undone: " + action)
		}
	})
}

// Redo takes a step again.
func (b *Bench) Redo() {
	b.do("", func() {
		if b.history.CanRedo() {
			b.travel(b.history.Redone())
			b.Say("Redone: " + b.history.Now().Action)
		}
	})
}

func (b *Bench) neededFiles() []work.FileID {
	ids := b.Work().FileIDs()
	for _, id := range b.arriving {
		ids = append(ids, id)
	}
	return ids
}

func (b *Bench) job(p *work.Pulsar) wire.Job {
	return wire.Job{Pulsar: p, Tables: b.Work().Tables, Query: b.settings.Query}
}

func (e *evaluation) answers(job wire.Job) bool {
	return e != nil && e.job.Pulsar == job.Pulsar && e.job.Query == job.Query && e.job.Tables.Equal(job.Tables)
}

// catchUp evaluates a pulsar whose result is out of date. It runs when nothing else is waiting.
func (b *Bench) catchUp() {
	for _, p := range b.Work().Pulsars {
		job := b.job(p)
		if b.shown[p.ID].answers(job) {
			continue
		}
		b.client.Do(remote.Task{
			Label: "Computing residuals",
			Start: func() { remote.Call(b.client, wire.Evaluate, job, func(r wire.Result) { b.show(job, &r) }) },
			Fail: func(err error) {
				b.show(job, &wire.Result{Problems: []diag.Error{{Cause: err.Error()}}})
			},
		})
		return
	}
	if !b.review() {
		b.describeCursor()
	}
}

func (b *Bench) show(job wire.Job, r *wire.Result) {
	b.shown[job.Pulsar.ID] = &evaluation{job, r}
	b.redraw = true
}

// Retry computes everything again, after a failure that may have passed.
func (b *Bench) Retry() { b.do("", func() { clear(b.shown); b.Teaching.reviewed = wire.Job{} }) }
