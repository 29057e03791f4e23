package state

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/page/client"
	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
)

// Fit fits the ticked parameters of the active pulsar.
func (pg *Page) Fit() {
	pg.withPulsar("Fitting", func(p *document.Pulsar) {
		if !pg.settings.Components && pg.settings.Residual == protocol.PreFit {
			pg.settings.Residual = protocol.PostFit
		}
		client.Call(pg.client, protocol.Fit, pg.job(p), func(f protocol.Fitted) {
			if _, known := pg.rms[pg.history.Now().ID]; !known {
				pg.rms[pg.history.Now().ID] = f.Pulsar.Fit.RMSBefore
			}
			pg.commit("fit "+format.Count(len(f.Pulsar.Fit.Shifts), "parameter"), f.Pulsar)
			pg.show(pg.job(f.Pulsar), &f.Result)
			pg.FitHeight()
			inScene := pg.Guide() != nil && pg.Guide().Scene != nil // whose lesson says this in its own words
			if len(f.Pulsar.Fit.AbsorbedWraps) > 0 && !inScene {
				pg.Notify("The model has absorbed the phase wraps, so they have been removed.")
			}
			if !f.Pulsar.Fit.Converged {
				const advice = "The fit did not converge. Fit again, or undo and fit fewer parameters."
				pg.Notice = &Notice{Text: advice, Error: true}
			}
		})
	})
}

// editModel has the worker change the par text, and hands the new text to then.
func (pg *Page) editModel(p *document.Pulsar, edit protocol.ModelEdit, then func(par string)) {
	edit.Job = pg.job(p)
	client.Call(pg.client, protocol.EditModel, edit, then)
}

// changeValues makes an edit after which the last fit no longer describes the model.
func (pg *Page) changeValues(action string, edit protocol.ModelEdit) {
	pg.withPulsar("Changing the model", func(p *document.Pulsar) {
		pg.editModel(p, edit, func(par string) { pg.commit(action, p.WithPar(par)) })
	})
}

// changeFitting makes an edit that only bears on the next fit.
func (pg *Page) changeFitting(action string, edit protocol.ModelEdit) {
	pg.withPulsar("Changing the model", func(p *document.Pulsar) {
		pg.editModel(p, edit, func(par string) {
			pg.commit(action, p.Changed(func(q *document.Pulsar) { q.Par = par }))
		})
	})
}

// SetFree ticks or unticks parameters.
func (pg *Page) SetFree(free bool, names ...string) {
	edit := protocol.ModelEdit{Free: map[string]bool{}}
	for _, name := range names {
		edit.Free[name] = free
	}
	action, what := "untick ", format.Count(len(names), "parameter")
	if free {
		action = "tick "
	}
	if len(names) == 1 {
		what = pg.labelOf(names[0])
	}
	pg.changeFitting(action+what, edit)
}

// ToggleWeights makes the next fit weighted if the last was not, and the reverse.
func (pg *Page) ToggleWeights() {
	action, mode := "fit with weights", "1"
	if pg.Result().Stats.Weighted {
		action, mode = "fit without weights", "0"
	}
	pg.changeFitting(action, protocol.ModelEdit{Set: map[string]string{"MODE": mode}})
}

// SetValue changes a parameter.
func (pg *Page) SetValue(name, value string) {
	pg.changeValues("change "+pg.labelOf(name), protocol.ModelEdit{Set: map[string]string{name: strings.TrimSpace(value)}})
}

// RemoveParameter takes a parameter out of the model, with the ends of its range if it has one.
func (pg *Page) RemoveParameter(name string) {
	row := pg.parameter(name)
	if strings.HasPrefix(name, "JUMP#") {
		pg.removeJumps([]*protocol.Offset{{Label: row.Label, Jump: name}})
		return
	}
	names := slices.DeleteFunc([]string{name, row.Ends[0], row.Ends[1]}, func(name string) bool { return name == "" })
	pg.changeValues("remove "+pg.labelOf(name), protocol.ModelEdit{Remove: names})
}

// labelOf names a parameter as the table does.
func (pg *Page) labelOf(name string) string {
	return cmp.Or(pg.parameter(name).Label, name)
}

// AddParameter adds a par line to the model, and tells done whether it was accepted.
func (pg *Page) AddParameter(line string, done func(error)) {
	pg.client.Do(client.Task{Label: "Changing the model", Fail: done, Start: func() {
		p := pg.Pulsar()
		if p == nil {
			done(errors.New("no pulsar is open"))
			return
		}
		name, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		pg.editModel(p, protocol.ModelEdit{Add: []string{line}}, func(par string) {
			pg.commit("add "+name, p.WithPar(par))
			done(nil)
		})
	}})
}

// Switch turns a correction on or off.
func (pg *Page) Switch(c protocol.Correction, on bool) {
	action := "switch off "
	if on {
		action = "switch on "
	}
	pg.withPulsar("", func(p *document.Pulsar) {
		pg.commit(action+c.Label, p.Switched(c.Name, on))
		pg.FitHeight()
	})
}

// Reset returns the pulsar to its model as it was opened, with no marks on its TOAs.
func (pg *Page) Reset() {
	pg.withPulsar("", func(p *document.Pulsar) {
		pg.commit("reset", p.Changed(func(q *document.Pulsar) {
			q.Par = p.Opened
			q.Fit, q.Marks, q.Off = nil, nil, nil
		}))
		pg.Notify("Back to the model as it was opened.")
	})
}

// Addable hands then the parameters that the active pulsar's model lacks.
func (pg *Page) Addable(then func([]protocol.Declaration)) {
	pg.withPulsar("", func(p *document.Pulsar) { client.Call(pg.client, protocol.Catalogue, pg.job(p), then) })
}
