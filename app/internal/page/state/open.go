package state

import (
	"cmp"
	"encoding/json"
	"maps"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/page/storage"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
	"tactus/internal/figure"
)

// Start fills the bench: with a saved session if there is one, or else with the first example.
func (pg *Page) Start(saved *storage.Session) {
	if saved != nil {
		pg.Resume(saved)
	}
	pg.do("Starting", func() {
		client.Call(pg.client, protocol.ListExamples, struct{}{}, func(examples []protocol.Example) {
			pg.Examples = examples
			if len(pg.history.Steps) == 0 && len(examples) > 0 {
				pg.OpenExample(examples[0].ID, false)
			}
		})
	})
}

// OpenExample puts an example on the bench, fitted. With stack, it joins the pulsars that are there.
func (pg *Page) OpenExample(id string, stack bool) {
	pg.do("Opening the example", func() { pg.open(protocol.Opening{Example: id, Stack: stack}) })
}

// OpenFiles puts the user's files on the bench, given by their paths.
func (pg *Page) OpenFiles(files map[string][]byte, stack bool) {
	pg.do("Reading the files", func() {
		pg.arriving = document.Files{}
		for path, data := range files {
			pg.arriving[path] = pg.contents.Add(data)
		}
		pg.open(protocol.Opening{Files: pg.arriving, Stack: stack})
	})
}

func (pg *Page) open(o protocol.Opening) {
	o.Work = pg.Work()
	if p := pg.Pulsar(); p != nil {
		o.Active = p.ID
	}
	client.Call(pg.client, protocol.Open, o, pg.accept)
}

// accept makes a step of what the worker has put on the bench.
func (pg *Page) accept(opened protocol.Opened) {
	if opened.Fresh {
		pg.beginAfresh()
	}
	pg.arriving, pg.active = nil, cmp.Or(opened.Active, pg.active)
	pg.travel(pg.history.Then(document.Step{Action: opened.Action, Fresh: opened.Fresh, Work: opened.Work}))
	if len(opened.Remarks) > 0 {
		pg.Notice = &Notice{Text: strings.Join(opened.Remarks, "\n"), Error: opened.Alarm}
	}
}

// beginAfresh leaves any work that has been done in a stored session of its own.
func (pg *Page) beginAfresh() {
	if !pg.history.Now().Fresh {
		pg.session = document.NewID()
	}
	pg.settings = residualplot.Default()
}

// Activate makes a pulsar of the stack the one that actions apply to.
func (pg *Page) Activate(id string) {
	if p := pg.Pulsar(); p != nil && p.ID != id {
		pg.active, pg.selection, pg.redraw = id, selection{}, true
		pg.client.Changed()
	}
}

// Close takes a pulsar off the bench.
func (pg *Page) Close(id string) {
	pg.do("", func() {
		if p := pg.Work().Find(id); p != nil {
			pg.travel(pg.history.Then(document.Step{Action: "close " + p.Name(), Work: pg.Work().Without(id)}))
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
func (pg *Page) SavedView() []byte {
	// The zoom is finite, so this cannot fail.
	view, _ := json.Marshal(savedView{pg.active, pg.settings, pg.zoom})
	return view
}

// Session returns what must be stored to carry on later.
func (pg *Page) Session() storage.Session {
	return storage.Session{ID: pg.session, History: pg.history, Contents: maps.Clone(pg.contents), View: pg.SavedView()}
}

// Resume carries on with a stored session.
func (pg *Page) Resume(s *storage.Session) {
	pg.do("", func() {
		view := savedView{Settings: residualplot.Default()}
		if json.Unmarshal(s.View, &view) != nil {
			view = savedView{Settings: residualplot.Default()}
		}
		maps.Copy(pg.contents, s.Contents)
		pg.session, pg.active, pg.settings = s.ID, view.Active, view.Settings
		pg.travel(s.History)
		pg.zoom, pg.chart = view.Zoom, nil
	})
}

// Export makes a file in a format of wire.ExportJob, and hands it to save with a name for it.
func (pg *Page) Export(format string, save func(name string, data []byte)) {
	pg.withPulsar("Writing the file", func(p *document.Pulsar) {
		client.Call(pg.client, protocol.Export, protocol.ExportJob{Job: pg.job(p), Format: format}, func(f protocol.File) {
			save(pg.FileName(format), f.Data)
			if len(p.Off) > 0 && format == "par" {
				f.Notes = append(f.Notes,
					"A par file cannot say that a correction is switched off, so it will give other residuals elsewhere.")
			}
			if f.Notes != nil {
				pg.Say(strings.Join(f.Notes, " "))
			}
		})
	})
}

// FileName returns a name for a file about the active pulsar that is safe on any system.
func (pg *Page) FileName(extension string) string {
	name := strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) {
			return '_'
		}
		return r
	}, pg.Pulsar().Name())
	return name + "." + extension
}
