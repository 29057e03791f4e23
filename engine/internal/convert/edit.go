package convert

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/internal/param"
	"tactus/engine/par"
)

// edit is changes to a model's lines, made all at once because the steps between need not be models.
type edit struct {
	*Model
	changes  map[int]param.Param
	replaced map[int]string // by slot
	added    []string
}

func (m *Model) edit() *edit {
	return &edit{Model: m, changes: map[int]param.Param{}, replaced: map[int]string{}}
}

// put gives parameters their new values.
func (e *edit) put(results ...result) {
	for _, r := range results {
		if slot := e.Slot(r.decl, r.index); slot >= 0 {
			if p := e.Params[slot]; !same(p, r) {
				p.Value, p.Sigma = r.value, r.sigma
				e.changes[slot] = p
			}
			continue
		}
		p, place := param.Param{Decl: r.decl, Value: r.value, Sigma: r.sigma}, -1
		for _, d := range slices.Backward(r.from) {
			if slot := e.Slot(d, r.index); slot >= 0 {
				p.Flag = max(p.Flag, e.Params[slot].Flag)
				if e.replaced[slot] == "" {
					place = slot
				}
			}
		}
		if line := p.Line(r.decl.Key(r.index)); place >= 0 {
			e.replace(place, line)
		} else if r.from != nil || r.value.Float64() != 0 {
			e.added = append(e.added, line)
		}
	}
}

// same reports whether a result differs from a parameter only by rounding.
func same(p param.Param, r result) bool {
	tolerance := 4e-16
	if p.Decl.NeedsPrecision(p.Value) {
		tolerance = 1e-24
	}
	return math.Abs(r.value.Sub(p.Value).Float64()) <= tolerance*math.Abs(p.Value.Float64())
}

// replace puts another line in a parameter's place, and keeps its comment.
func (e *edit) replace(slot int, line string) {
	e.changes[slot] = e.Params[slot] // which also silences any repeat of it
	e.replaced[slot] = strings.TrimSpace(line + "  " + e.lineOf(slot).Comment)
}

func (e *edit) lineOf(slot int) par.Line { return e.File().Lines[e.LineOf(slot)] }

// drop turns a parameter's line into a comment.
func (e *edit) drop(slot int) {
	if slot >= 0 && e.replaced[slot] == "" {
		e.changes[slot] = e.Params[slot]
		e.replaced[slot] = "# " + e.lineOf(slot).Text
	}
}

// state gives a setting or an epoch a value, written as in a par file.
func (e *edit) state(d *param.Decl, value string) {
	if slot := e.Slot(d, 0); slot < 0 {
		e.added = append(e.added, param.Line(d.Name, value))
	} else if e.Params[slot].Text() != value {
		e.replace(slot, param.Line(d.Name, value))
	}
}

// supply is state for a parameter that the model lacks.
func (e *edit) supply(d *param.Decl, value string) {
	if !e.has(d) {
		e.state(d, value)
	}
}

func (e *edit) apply() error {
	set, err := e.Changed(e.changes)
	if err == nil {
		lines := slices.Clone(set.File().Lines)
		for slot, line := range e.replaced {
			lines[e.LineOf(slot)].Text = line
		}
		for _, line := range e.added {
			lines = append(lines, par.Line{Text: line})
		}
		err = e.read((&par.File{Lines: lines}).Bytes())
	}
	if err != nil {
		return fmt.Errorf("the converted values make no model: %w", err)
	}
	return nil
}
