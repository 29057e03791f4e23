package state

import (
	"cmp"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/page/storage"
	"tactus/app/internal/protocol"
	"tactus/app/internal/residualplot"
)

// Start opens a saved session if there is one, or else the first example.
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

// OpenExample opens an example, fitted. With stack, it joins the pulsars that are there.
func (pg *Page) OpenExample(id string, stack bool) {
	pg.do("Opening the example", func() { pg.open(protocol.Opening{Example: id, Stack: stack}) })
}

// OpenFiles opens the user's files, given by their paths.
func (pg *Page) OpenFiles(files map[string][]byte, stack bool) {
	pg.OpenObservations(files, nil, stack)
}

// OpenObservations is OpenFiles with archives or lists of photons besides, which the page has not read.
func (pg *Page) OpenObservations(files map[string][]byte, observations map[string]protocol.Handle, stack bool) {
	pg.do("Reading the files", func() {
		o := protocol.Opening{Files: document.Files{}, Observations: document.Files{}, Stack: stack}
		pg.arriving = document.Files{}
		for path, data := range files {
			o.Files[path] = pg.contents.Add(data)
			pg.arriving[path] = o.Files[path]
		}
		for path, handle := range observations {
			o.Observations[path] = pg.Hold(handle)
			pg.arriving[path] = o.Observations[path]
		}
		if marking := pg.Teaching.Marking; marking != nil && marking() {
			pg.markHandIns()
			return
		}
		pg.open(o)
	})
}

func (pg *Page) open(o protocol.Opening) {
	o.Work = pg.Work()
	if p := pg.Pulsar(); p != nil {
		o.Active = p.ID
	}
	client.Call(pg.client, protocol.Open, o, pg.accept)
}

// accept makes a step of what the worker has opened.
func (pg *Page) accept(opened protocol.Opened) {
	if opened.HandIns {
		pg.markHandIns()
		return
	}
	if opened.Fresh {
		pg.beginAfresh()
	}
	if opened.Tool != nil {
		pg.StartTool(*opened.Tool)
	}
	pg.arriving = nil
	pg.active = cmp.Or(opened.Active, pg.active)
	if opened.Action != "" || opened.Tool == nil { // a tool's files alone change no work
		pg.setHistory(pg.history.Then(document.Step{Action: opened.Action, Fresh: opened.Fresh, Work: opened.Work}))
	}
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
	pg.forgetRelease()
}

// Activate makes a pulsar of the stack the one that actions apply to.
func (pg *Page) Activate(id string) {
	if p := pg.Pulsar(); p != nil && p.ID != id {
		pg.active = id
		pg.selection = selection{}
		pg.redraw = true
		pg.client.Changed()
	}
}

// Close removes a pulsar from the stack.
func (pg *Page) Close(id string) {
	pg.do("", func() {
		if p := pg.Work().Find(id); p != nil {
			pg.setHistory(pg.history.Then(document.Step{Action: "close " + p.Name(), Work: pg.Work().Without(id)}))
		}
	})
}
