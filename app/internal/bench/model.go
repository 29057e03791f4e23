package bench

import (
	"errors"
	"slices"
	"sort"
	"strings"

	"tactus/app/internal/remote"
	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/internal/base/format"
)

// Fit fits the ticked parameters of the active pulsar.
func (b *Bench) Fit() {
	b.withPulsar("Fitting", func(p *work.Pulsar) {
		if !b.settings.Components && b.settings.Residual == wire.PreFit {
			b.settings.Residual = wire.PostFit
		}
		remote.Call(b.client, wire.Fit, b.job(p), func(f wire.Fitted) {
			b.commit("fit", f.Pulsar)
			b.show(b.job(f.Pulsar), &f.Result)
			b.FitHeight()
			if len(f.Pulsar.Fit.Spent) > 0 {
				b.Say("The model has absorbed the phase wraps, so they have been removed.")
			}
			if !f.Pulsar.Fit.Converged {
				b.Notice = &Notice{Text: "The fit did not converge. Fit again, or undo and fit fewer parameters.", Error: true}
			}
		})
	})
}

// editModel has the worker change the par text, and hands the new text to then.
func (b *Bench) editModel(p *work.Pulsar, edit wire.ModelEdit, then func(par string)) {
	edit.Job = b.job(p)
	remote.Call(b.client, wire.EditModel, edit, then)
}

// changeValues makes an edit after which the last fit no longer describes the model.
func (b *Bench) changeValues(action string, edit wire.ModelEdit) {
	b.withPulsar("Changing the model", func(p *work.Pulsar) {
		b.editModel(p, edit, func(par string) { b.commit(action, p.WithPar(par)) })
	})
}

// changeFitting makes an edit that only bears on the next fit.
func (b *Bench) changeFitting(action string, edit wire.ModelEdit) {
	b.withPulsar("Changing the model", func(p *work.Pulsar) {
		b.editModel(p, edit, func(par string) {
			b.commit(action, p.Changed(func(q *work.Pulsar) { q.Par = par }))
		})
	})
}

// SetFree ticks or unticks parameters.
func (b *Bench) SetFree(free bool, names ...string) {
	edit := wire.ModelEdit{Free: map[string]bool{}}
	for _, name := range names {
		edit.Free[name] = free
	}
	action, what := "untick ", format.Count(len(names), "parameter")
	if free {
		action = "tick "
	}
	if len(names) == 1 {
		what = names[0]
	}
	b.changeFitting(action+what, edit)
}

// ToggleWeights makes the next fit weighted if the last was not, and the reverse.
func (b *Bench) ToggleWeights() {
	action, mode := "fit with weights", "1"
	if b.Result().Stats.Weighted {
		action, mode = "fit without weights", "0"
	}
	b.changeFitting(action, wire.ModelEdit{Set: map[string]string{"MODE": mode}})
}

// SetValue changes a parameter.
func (b *Bench) SetValue(name, value string) {
	b.changeValues("change "+name, wire.ModelEdit{Set: map[string]string{name: strings.TrimSpace(value)}})
}

// RemoveParameter takes a parameter out of the model.
func (b *Bench) RemoveParameter(name string) {
	b.changeValues("remove "+name, wire.ModelEdit{Remove: []string{name}})
}

// AddParameter adds a par line to the model, and tells done whether it was accepted.
func (b *Bench) AddParameter(line string, done func(error)) {
	b.client.Do(remote.Task{Label: "Changing the model", Fail: done, Start: func() {
		p := b.Pulsar()
		if p == nil {
			done(errors.New("no pulsar is open"))
			return
		}
		name, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		b.editModel(p, wire.ModelEdit{Add: []string{line}}, func(par string) {
			b.commit("add "+name, p.WithPar(par))
			done(nil)
		})
	}})
}

// Switch turns a correction on or off.
func (b *Bench) Switch(c wire.Correction, on bool) {
	action := "switch off "
	if on {
		action = "switch on "
	}
	b.withPulsar("", func(p *work.Pulsar) {
		b.commit(action+c.Label, p.Switched(c.Name, on))
		b.FitHeight()
	})
}

// Reset returns the pulsar to its model as it was opened, with no marks on its TOAs.
func (b *Bench) Reset() {
	b.withPulsar("", func(p *work.Pulsar) {
		b.commit("reset", p.Changed(func(q *work.Pulsar) { q.Par, q.Fit, q.Marks, q.Off = p.Opened, nil, nil, nil }))
		b.Say("Back to the model as it was opened.")
	})
}

// Addable hands then the parameters that the active pulsar's model lacks.
func (b *Bench) Addable(then func([]wire.Declaration)) {
	b.withPulsar("", func(p *work.Pulsar) { remote.Call(b.client, wire.Catalogue, b.job(p), then) })
}

// Search returns the declarations that match every word of a query, those named by it first.
func Search(catalogue []wire.Declaration, query string) []wire.Declaration {
	words := strings.Fields(strings.ToUpper(query))
	var found []wire.Declaration
	for _, d := range catalogue {
		text := strings.ToUpper(strings.Join(append([]string{d.Name, d.Description, d.Group}, d.Aliases...), " "))
		if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
			found = append(found, d)
		}
	}
	rank := func(d wire.Declaration) int {
		switch name := strings.ToUpper(d.Name); {
		case len(words) == 0 || name == words[0] || slices.Contains(d.Aliases, words[0]):
			return 0
		case strings.HasPrefix(name, words[0]):
			return 1
		}
		return 2
	}
	sort.SliceStable(found, func(i, j int) bool { return rank(found[i]) < rank(found[j]) })
	return found
}
