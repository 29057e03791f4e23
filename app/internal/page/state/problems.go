package state

import (
	"bytes"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/remedy"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/engine/tim"
)

// Problem is an error or a warning about the active pulsar.
type Problem struct {
	diag.Pos
	Text     string
	Error    bool
	Severity diag.Severity
	Remedy   remedy.Remedy
}

// Kinds is a set of kinds of problem.
type Kinds int

// The kinds of problem.
const (
	Errors  Kinds = 1 << iota
	Serious       // the serious warnings
	Cautions
	Notes
	Warnings = Serious | Cautions | Notes
)

func kindOf(w diag.Warning) Kinds {
	switch w.Severity {
	case diag.Serious:
		return Serious
	case diag.Note:
		return Notes
	}
	return Cautions
}

// Problems lists the active pulsar's problems, errors first and then the most severe.
func (pg *Page) Problems(wanted Kinds) (all []Problem) {
	if wanted&Errors != 0 {
		for _, e := range pg.Result().Problems {
			all = append(all, Problem{Pos: e.Pos, Text: Sentence(e.Cause), Error: true})
		}
	}
	for _, w := range pg.warnings() {
		problem := Problem{Pos: w.Pos, Severity: w.Severity, Remedy: remedy.For(w)}
		w.Pos = diag.Pos{} // which is shown as a link
		problem.Text = Sentence(w.String())
		if wanted&kindOf(w) != 0 && !slices.Contains(all, problem) {
			all = append(all, problem)
		}
	}
	return all
}

func (pg *Page) warnings() diag.Warnings {
	warnings := diag.Warnings(pg.Result().Warnings)
	if p := pg.Pulsar(); p != nil && p.Fit != nil {
		warnings = slices.Concat(warnings, p.Fit.Warnings)
	}
	return warnings.Ranked()
}

// Reread adds a line that states the time scale to the last par text that left it open.
// Values that were fitted in the wrong scale are of no use.
func (pg *Page) Reread(line string) {
	pg.withPulsar("", func(p *document.Pulsar) {
		text := p.Par
		if p.Fit != nil && statesUnits(text) {
			text = p.Fit.Before
		}
		if statesUnits(text) {
			text = p.Opened
		}
		pg.commit("add "+line, p.WithPar(strings.TrimRight(text, "\n")+"\n"+line+"\n"))
		pg.FitHeight()
	})
}

func statesUnits(text string) bool {
	for line := range strings.Lines(text) {
		if par.ParseLine(line).Key == "UNITS" {
			return true
		}
	}
	return false
}

// UseNamedWithC indents the comments that read as TOAs, in the files that a warning names.
func (pg *Page) UseNamedWithC() {
	pg.withPulsar("", func(p *document.Pulsar) {
		for _, w := range pg.warnings() {
			if w.Code != diag.NamedWithC || p.Files[w.File] == "" {
				continue
			}
			var indented []byte
			for line := range bytes.Lines(pg.text(p, w.File)) {
				if tim.NamedWithC(string(line)) {
					indented = append(indented, ' ')
				}
				indented = append(indented, line...)
			}
			p = p.WithText(w.File, pg.contents.Add(indented), pg.contents)
		}
		pg.commit("use the TOAs whose names start with C", p)
	})
}
