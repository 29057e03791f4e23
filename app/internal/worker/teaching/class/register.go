package class

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

// Status is the answer to whether a student passed.
type Status string

// The statuses, as the table shows them.
const (
	Passed     Status = "yes"
	Failed     Status = "no"
	Foreign    Status = "other exercise"
	Missing    Status = "missing"
	Unreadable Status = "unreadable"
)

var bestFirst = []Status{Passed, Failed, Foreign, Missing, Unreadable}

// Row is a hand-in, a student who has made none, or a file that is none.
type Row struct {
	Mark
	Student string
	Status  Status
	Notes   []string
}

// Register is the table of a class: the roster in its order, then other names, then what could not be read.
type Register []Row

// NewRegister sets marks against the exercise that was set, and against the roster, which may be empty.
func NewRegister(set *link.Exercise, roster Roster, marks Marks) (register Register) {
	byStudent := map[string][]Row{}
	var unlisted Roster
	var unreadable []Row
	for _, m := range marks {
		if m.Exercise == nil {
			unreadable = append(unreadable, Row{Mark: m, Status: Unreadable, Notes: []string{m.Fault}})
			continue
		}
		name := cmp.Or(roster.Find(m.Exercise.Student), unlisted.Find(m.Exercise.Student))
		if name == "" {
			name = m.Exercise.Student
			unlisted = append(unlisted, name)
		}
		byStudent[name] = append(byStudent[name], rowOf(m, name, set))
	}
	slices.SortFunc(unlisted, func(a, b string) int { return cmp.Compare(link.Folded(a), link.Folded(b)) })
	for _, name := range roster {
		if byStudent[name] == nil {
			byStudent[name] = []Row{{Student: name, Status: Missing}}
		}
	}
	for _, name := range unlisted {
		noteUnlisted(name, roster, byStudent)
	}
	for _, name := range slices.Concat(roster, unlisted) {
		register = append(register, ranked(byStudent[name])...)
	}
	return append(register, unreadable...)
}

func rowOf(m Mark, name string, set *link.Exercise) Row {
	row := Row{Mark: m, Student: name, Status: Failed}
	switch {
	case !set.SameClass(m.Exercise):
		row.Status = Foreign
		row.note(difference(set, m))
	case m.Passed:
		row.Status = Passed
	default:
		row.note(m.Fault)
	}
	if len(m.Sources) > 1 {
		row.note(fmt.Sprintf("The same work came %d times.", len(m.Sources)))
	}
	return row
}

func (r *Row) note(sentence string) { r.Notes = append(r.Notes, sentence) }

func difference(set *link.Exercise, m Mark) string {
	var parts []string
	if m.Exercise.Key != set.Key {
		parts = append(parts, "another seed")
	}
	if m.Exercise.Level != set.Level {
		parts = append(parts, "the difficulty “"+m.Exercise.Level+"”")
	}
	if !slices.Equal(m.Exercise.Effects, set.Effects) {
		parts = append(parts, "other hidden effects ("+cmp.Or(strings.Join(m.Exercise.Effects, ", "), "none")+")")
	}
	outcome := "It does not solve that one."
	if m.Passed {
		outcome = "It solves that one."
	}
	return "Its pulsar was made with " + text.List(parts) + ". " + outcome
}

// noteUnlisted points from a name that is not on the roster to the likeliest that is, and back.
func noteUnlisted(name string, roster Roster, byStudent map[string][]Row) {
	if len(roster) == 0 {
		return
	}
	sentence := "This name is not on the list."
	if meant := roster.Likeliest(name); meant != "" {
		sentence += " Is it " + meant + "?"
		byStudent[meant][0].note("See also “" + name + "”, below.")
	}
	for i := range byStudent[name] {
		byStudent[name][i].note(sentence)
	}
}

// ranked puts the best of a student's hand-ins first.
func ranked(rows []Row) []Row {
	slices.SortStableFunc(rows, func(a, b Row) int {
		return slices.Index(bestFirst, a.Status) - slices.Index(bestFirst, b.Status)
	})
	for i := range rows {
		if len(rows) > 1 {
			rows[i].note(fmt.Sprintf("Hand-in %d of %d under this name.", i+1, len(rows)))
		}
	}
	return rows
}

// Count returns how many students have a status at best, or how many files and links are Unreadable.
func (r Register) Count(status Status) (count int) {
	for i, row := range r {
		further := i > 0 && row.Student != "" && row.Student == r[i-1].Student
		if row.Status == status && !further {
			count++
		}
	}
	return count
}

// Parameters lists those that any row has a value of.
func (r Register) Parameters() (all []Value) {
	for _, row := range r {
		for _, v := range row.Values {
			if !slices.ContainsFunc(all, func(listed Value) bool { return listed.Name == v.Name }) {
				all = append(all, Value{Name: v.Name, Unit: v.Unit})
			}
		}
	}
	return all
}

// Value returns a parameter's, which is empty if the row has none.
func (r Row) Value(name string) Value {
	for _, v := range r.Values {
		if v.Name == name {
			return v
		}
	}
	return Value{}
}

// Table returns the register for a spreadsheet, with its heading first.
func (r Register) Table() [][]string {
	parameters := r.Parameters()
	heading := []string{"Student", "Passed", "TOAs edited", "Notes", "TOAs used", "rms (us)", "True rms (us)"}
	for _, p := range parameters {
		heading = append(heading, p.Name+" ("+p.Unit+")", "True "+p.Name, p.Name+" minus true (sigma)")
	}
	table := [][]string{append(heading, "Handed in as")}
	for _, row := range r {
		cells := []string{row.Student, string(row.Status), row.Edited(), strings.Join(row.Notes, " ")}
		cells = append(cells, row.fitCells()...)
		for _, p := range parameters {
			cells = append(cells, row.Value(p.Name).cells()...)
		}
		table = append(table, append(cells, strings.Join(row.Sources, "; ")))
	}
	return table
}

// Edited says whether the TOAs were, or nothing if that is not known.
func (m Mark) Edited() string {
	if m.Edits == nil {
		return ""
	}
	return m.Edits.String()
}

func (m Mark) fitCells() []string {
	if m.Used == 0 {
		return make([]string, 3)
	}
	return []string{fmt.Sprint(m.Used), format.Micro(m.RMS), format.Micro(m.TrueRMS)}
}

func (v Value) cells() []string {
	if v.Own == "" {
		return []string{"", v.Truth, ""}
	}
	return []string{v.Own, v.Truth, format.Fixed(v.Miss, 1)}
}
