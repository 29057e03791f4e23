package bench

import (
	"bytes"
	"slices"
	"strings"

	"tactus/app/internal/remedy"
	"tactus/app/internal/work"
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
	Errors Kinds = 1 << iota
	Doubts       // the serious warnings
	Cautions
	Notes
	Warnings = Doubts | Cautions | Notes
)

func kindOf(w diag.Warning) Kinds {
	switch w.Severity {
	case diag.Serious:
		return Doubts
	case diag.Note:
		return Notes
	}
	return Cautions
}

// Problems lists the active pulsar's problems, errors first and then the most severe.
func (b *Bench) Problems(wanted Kinds) (all []Problem) {
	if wanted&Errors != 0 {
		for _, e := range b.Result().Problems {
			all = append(all, Problem{Pos: e.Pos, Text: Sentence(e.Cause), Error: true})
		}
	}
	for _, w := range b.warnings() {
		problem := Problem{Pos: w.Pos, Severity: w.Severity, Remedy: remedy.For(w)}
		w.Pos = diag.Pos{} // which is shown as a link
		problem.Text = Sentence(w.String())
		if wanted&kindOf(w) != 0 && !slices.Contains(all, problem) {
			all = append(all, problem)
		}
	}
	return all
}

func (b *Bench) warnings() diag.Warnings {
	warnings := diag.Warnings(b.Result().Warnings)
	if p := b.Pulsar(); p != nil && p.Fit != nil {
		warnings = slices.Concat(warnings, p.Fit.Warnings)
	}
	return warnings.Ranked()
}

// Reread adds a line that states the time scale to the last par text that left it open.
// Values that were fitted in the wrong scale are of no use.
func (b *Bench) Reread(line string) {
	b.withPulsar("", func(p *work.Pulsar) {
		text := p.Par
		if p.Fit != nil && statesUnits(text) {
			text = p.Fit.Before
		}
		if statesUnits(text) {
			text = p.Opened
		}
		b.commit("add "+line, p.WithPar(strings.TrimRight(text, "\n")+"\n"+line+"\n"))
		b.FitHeight()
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
func (b *Bench) UseNamedWithC() {
	b.withPulsar("", func(p *work.Pulsar) {
		for _, w := range b.warnings() {
			if w.Code != diag.NamedWithC || p.Files[w.File] == "" {
				continue
			}
			var indented []byte
			for line := range bytes.Lines(b.text(p, w.File)) {
				if tim.NamedWithC(string(line)) {
					indented = append(indented, ' ')
				}
				indented = append(indented, line...)
			}
			p = p.WithText(w.File, b.contents.Add(indented), b.contents)
		}
		b.commit("use the TOAs whose names start with C", p)
	})
}
