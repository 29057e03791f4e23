package param

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/par"
	"tactus/internal/base/text"
)

// Set is the parameters of one par file. It is never modified: a change gives a new Set.
// A parameter's place in Params is its slot.
type Set struct {
	Params   []Param
	Warnings diag.Warnings

	catalogue *Catalogue
	file      *par.File
	slots     map[key]int
	repeats   []repeat
}

type key struct {
	decl        *Decl
	index, part int
	selector    string
}

// repeat is a line that says again what an earlier one did.
type repeat struct{ slot, line int }

// File returns the lines that s was read from.
func (s *Set) File() *par.File { return s.file }

// LineOf returns the index of a parameter's line in the File.
func (s *Set) LineOf(slot int) int { return s.Params[slot].line }

// Pos returns the file as a whole.
func (s *Set) Pos() diag.Pos { return diag.Pos{File: s.file.Name} }

// Slot returns the slot of a family's member, or −1. The index of a lone parameter is 0.
func (s *Set) Slot(d *Decl, index int) int {
	if slot, ok := s.slots[key{decl: d, index: index}]; ok {
		return slot
	}
	return -1
}

// Get returns a lone parameter, or nil.
func (s *Set) Get(d *Decl) *Param {
	if slot := s.Slot(d, 0); slot >= 0 {
		return &s.Params[slot]
	}
	return nil
}

// Slots returns the slots of all of a family, in file order.
func (s *Set) Slots(d *Decl) []int {
	var slots []int
	for slot := range s.Params {
		if s.Params[slot].Decl == d {
			slots = append(slots, slot)
		}
	}
	return slots
}

// Named returns the slot of the parameter with the given name, under any of its spellings.
func (s *Set) Named(name string) (int, error) {
	d, index, _ := s.catalogue.Find(strings.ToUpper(name))
	names := make([]string, len(s.Params))
	for slot := range s.Params {
		p := &s.Params[slot]
		names[slot] = p.Name
		isAlias := p.Decl == d && p.Index == index && !d.Selects
		if isAlias || strings.EqualFold(p.Name, name) {
			return slot, nil
		}
	}
	if d != nil {
		names = nil
	}
	return -1, s.Pos().Errorf("the model has no %.40s%s", name, text.Suggest(name, names))
}

// IsFree reports whether the par file asks for a parameter to be fitted.
func (s *Set) IsFree(slot int) bool {
	p := &s.Params[slot]
	if p.Flag == NoFlag && p.Decl.FreedBy != nil {
		leader := s.Get(p.Decl.FreedBy)
		return leader != nil && leader.Flag == Free
	}
	if p.Flag != Free || !p.Decl.Fittable() || p.Word != "" {
		return false
	}
	// The flag of a leader, such as WAVE_OM, is meant for its followers while any lacks one of its own.
	follows := func(q Param) bool { return q.Decl.FreedBy == p.Decl && q.Flag == NoFlag }
	isLeader := p.Decl.Numbering == Single && slices.ContainsFunc(s.Params, follows)
	return !isLeader
}

// Values returns each slot's value.
func (s *Set) Values() []dd.Float {
	values := make([]dd.Float, len(s.Params))
	for slot := range s.Params {
		values[slot] = s.Params[slot].Value
	}
	return values
}

// Changed returns s with the parameters in some slots replaced. Only their lines are rewritten.
func (s *Set) Changed(changes map[int]Param) (*Set, error) { return s.reread(s.linesWith(changes)) }

func (s *Set) linesWith(changes map[int]Param) []par.Line {
	lines := slices.Clone(s.file.Lines)
	current := func(slot int) Param {
		if p, changed := changes[slot]; changed {
			return p
		}
		return s.Params[slot]
	}
	for slot, p := range changes {
		parts := []Param{p}
		if p.Decl.Form == Pair {
			parts = []Param{current(slot - p.Part), current(slot - p.Part + 1)}
			parts[0].Flag = p.Flag
		}
		lines[p.line] = rewrite(lines[p.line], formatFields(parts))
	}
	for _, again := range s.repeats {
		if _, changed := changes[again.slot]; changed {
			lines[again.line] = commentOut(lines[again.line])
		}
	}
	return lines
}

// WithText returns s with one value given as a par file would have it, or as an edit of its Text.
// The uncertainty was that of the old value, and goes with it.
func (s *Set) WithText(slot int, value string) (*Set, error) {
	p, err := s.Params[slot].withText(value)
	if err != nil {
		return nil, err
	}
	return s.Changed(map[int]Param{slot: p})
}

func (p Param) withText(value string) (Param, error) {
	fields := strings.Fields(value)
	if len(fields) == 0 || len(fields) > 1 && p.Decl.Form != Words {
		return p, p.Pos.Errorf("%s: %.40q is not one value", p.Name, value)
	}
	if number, err := dd.Parse(value); err == nil && p.isEdit(number) {
		fields[0] = p.Decl.Written(number)
	}
	old := p.Text()
	p.Word = ""
	parse := p.parseNumber
	if !p.Decl.Numeric() {
		parse = p.parseWord
	}
	if err := parse(fields); err != nil {
		return p, p.Pos.Errorf("%s: %v", p.Name, err)
	}
	if p.Text() != old {
		p.Sigma = 0
	}
	return p, nil
}

// Without returns s less the lines of the given slots. If they showed its dialect, a comment now does.
func (s *Set) Without(slots ...int) (*Set, error) {
	gone := map[int]bool{}
	for _, slot := range slots {
		gone[s.Params[slot].line] = true
	}
	for _, again := range s.repeats {
		gone[again.line] = gone[again.line] || slices.Contains(slots, again.slot)
	}
	var lines []par.Line
	for i, line := range s.file.Lines {
		if !gone[i] {
			lines = append(lines, line)
		}
	}
	less, err := s.reread(lines)
	if err != nil || less.Dialect() == s.Dialect() {
		return less, err
	}
	return less.WithLines(s.Dialect().Mark())
}

// WithLines returns s with more lines at its end.
func (s *Set) WithLines(written ...string) (*Set, error) {
	lines := slices.Clone(s.file.Lines)
	for _, line := range written {
		lines = append(lines, par.ParseLine(line))
	}
	return s.reread(lines)
}

// Stating returns s with a lone parameter set to a value, whether or not it was there.
func (s *Set) Stating(d *Decl, value string) (*Set, error) {
	return s.StatingAll(Statement{d, value})
}

// Statement is a value for a lone parameter.
type Statement struct {
	Decl  *Decl
	Value string
}

// StatingAll is Stating for several parameters, with one reading of the file.
func (s *Set) StatingAll(statements ...Statement) (_ *Set, err error) {
	changes := map[int]Param{}
	var added []par.Line
	for _, statement := range statements {
		slot := s.Slot(statement.Decl, 0)
		if slot < 0 {
			added = append(added, par.ParseLine(Line(statement.Decl.Name, statement.Value)))
		} else if s.Params[slot].Text() != statement.Value {
			changes[slot], err = s.Params[slot].withText(statement.Value)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(changes)+len(added) == 0 {
		return s, nil
	}
	return s.reread(append(s.linesWith(changes), added...))
}

func (s *Set) reread(lines []par.Line) (*Set, error) {
	return s.catalogue.Read(&par.File{Name: s.file.Name, Lines: lines})
}

// Line lays out a key and its fields in columns.
func Line(key string, fields ...string) string {
	line := fmt.Sprintf("%-14s", key)
	for i, field := range fields {
		if i == 0 {
			field = fmt.Sprintf("%-27s", field)
		}
		line += " " + field
	}
	return strings.TrimSpace(line)
}

// rewrite keeps a line's key as it was spelt, and its comment.
func rewrite(old par.Line, fields []string) par.Line {
	key, _ := text.Field(old.Text)
	line := par.ParseLine(strings.TrimSpace(Line(key, fields...) + "  " + old.Comment))
	line.Number = old.Number
	return line
}

func commentOut(line par.Line) par.Line {
	return par.Line{Number: line.Number, Text: "# " + line.Text}
}

func formatFields(parts []Param) []string {
	p := parts[0]
	var fields []string
	if p.Decl.Selects {
		fields = append(fields, p.Selector.Text)
	}
	if p.Decl.Form == Sample {
		fields = append(fields, p.At.String())
	}
	factor := 1.0
	for _, part := range parts {
		value := part.Word
		if value == "" && part.Decl.Numeric() {
			value, factor = part.Decl.written(part.Value, part.Sigma)
		}
		fields = append(fields, value)
	}
	if p.Flag != NoFlag {
		fields = append(fields, strconv.Itoa(int(p.Flag-Held)))
	}
	if sigma := cmp.Or(p.Sigma, parts[len(parts)-1].Sigma); sigma > 0 || p.Decl.Form == Sample {
		for _, part := range parts {
			fields = append(fields, strconv.FormatFloat(part.Sigma/factor, 'e', 5, 64))
		}
	}
	return fields
}

// Line returns p as a line of a par file, under the given key.
func (p Param) Line(key string) string { return Line(key, formatFields([]Param{p})...) }
