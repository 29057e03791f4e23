package bench

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"

	"tactus/app/internal/keep"
	"tactus/app/internal/remote"
	"tactus/app/internal/residualplot"
	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/internal/figure"
)

// Start fills the bench: with a saved session if there is one, or else with the first example.
func (b *Bench) Start(saved *keep.Session) {
	if saved != nil {
		b.Resume(saved)
	}
	b.do("Starting", func() {
		remote.Call(b.client, wire.ListExamples, struct{}{}, func(examples []wire.Example) {
			b.Examples = examples
			if len(b.history.Steps) == 0 && len(examples) > 0 {
				b.OpenExample(examples[0].ID, false)
			}
		})
	})
}

// OpenExample puts an example on the bench, fitted. With stack, it joins the pulsars that are there.
func (b *Bench) OpenExample(id string, stack bool) {
	b.do("Opening the example", func() { b.open(wire.Opening{Example: id, Stack: stack}) })
}

// OpenFiles puts the user's files on the bench, given by their paths.
func (b *Bench) OpenFiles(files map[string][]byte, stack bool) {
	b.do("Reading the files", func() {
		b.arriving = work.Files{}
		for path, data := range files {
			b.arriving[path] = b.contents.Add(data)
		}
		b.open(wire.Opening{Files: b.arriving, Stack: stack})
	})
}

func (b *Bench) open(o wire.Opening) {
	o.Work = b.Work()
	if p := b.Pulsar(); p != nil {
		o.Active = p.ID
	}
	remote.Call(b.client, wire.Open, o, b.accept)
}

// accept makes a step of what the worker has put on the bench.
func (b *Bench) accept(opened wire.Opened) {
	if opened.Fresh {
		b.beginAfresh()
	}
	b.arriving, b.active = nil, cmp.Or(opened.Active, b.active)
	b.travel(b.history.Then(work.Step{Action: opened.Action, Fresh: opened.Fresh, Work: opened.Work}))
	if len(opened.Remarks) > 0 {
		b.Notice = &Notice{Text: strings.Join(opened.Remarks, "\n"), Error: opened.Alarm}
	}
}

// beginAfresh leaves any work that has been done in a stored session of its own.
func (b *Bench) beginAfresh() {
	if !b.history.Now().Fresh {
		b.session = work.NewID()
	}
	b.settings = residualplot.Default()
}

// Activate makes a pulsar of the stack the one that actions apply to.
func (b *Bench) Activate(id string) {
	if p := b.Pulsar(); p != nil && p.ID != id {
		b.active, b.selection, b.redraw = id, selection{}, true
		b.client.Changed()
	}
}

// Close takes a pulsar off the bench.
func (b *Bench) Close(id string) {
	b.do("", func() {
		if p := b.Work().Find(id); p != nil {
			b.travel(b.history.Then(work.Step{Action: "close " + p.Name(), Work: b.Work().Without(id)}))
		}
	})
}

// savedView is the stored form of what is not undone.
type savedView struct {
	Active   string                `json:"active"`
	Settings residualplot.Settings `json:"settings"`
	Zoom     figure.Zoom           `json:"zoom"`
}

// SavedView returns the view as it is stored.
func (b *Bench) SavedView() []byte {
	// The zoom is finite, so this cannot fail.
	view, _ := json.Marshal(savedView{b.active, b.settings, b.zoom})
	return view
}

// Session returns what must be stored to carry on later.
func (b *Bench) Session() keep.Session {
	return keep.Session{ID: b.session, History: b.history, Contents: maps.Clone(b.contents), View: b.SavedView()}
}

// Resume carries on with a stored session.
func (b *Bench) Resume(s *keep.Session) {
	b.do("", func() {
		view := savedView{Settings: residualplot.Default()}
		if json.Unmarshal(s.View, &view) != nil {
			view = savedView{Settings: residualplot.Default()}
		}
		maps.Copy(b.contents, s.Contents)
		b.session, b.active, b.settings = s.ID, view.Active, view.Settings
		b.travel(s.History)
		b.zoom, b.chart = view.Zoom, nil
	})
}

// Export makes a file in a format of wire.ExportJob, and hands it to save with a name for it.
func (b *Bench) Export(format string, save func(name string, data []byte)) {
	b.withPulsar("Writing the file", func(p *work.Pulsar) {
		remote.Call(b.client, wire.Export, wire.ExportJob{Job: b.job(p), Format: format}, func(f wire.File) {
			save(b.FileName(format), f.Data)
			if len(p.Off) > 0 && format == "par" {
				f.Notes = append(f.Notes,
					"A par file cannot say that a correction is switched off, so it will give other residuals elsewhere.")
			}
			if f.Notes != nil {
				b.Say(strings.Join(f.Notes, " "))
			}
		})
	})
}

// FileName returns a name for a file about the active pulsar that is safe on any system.
func (b *Bench) FileName(extension string) string {
	name := strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, b.Pulsar().Name())
	return name + "." + extension
}
