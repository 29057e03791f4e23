package state

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
)

// linesOf finds TOAs of the active pulsar in its files.
func (pg *Page) linesOf(toas []int) document.Lines {
	r := pg.Result()
	lines := document.Lines{}
	for _, i := range toas {
		file := r.Files[r.TOAs.File[i]]
		lines[file] = append(lines[file], int(r.TOAs.Line[i]))
	}
	return lines
}

func (pg *Page) mark(verb string, toas []int, change func(*document.Mark)) {
	if len(toas) == 0 {
		pg.Notify("Select some TOAs first, or point at one.")
		return
	}
	lines := pg.linesOf(toas)
	files := pg.shown[pg.Pulsar().ID].job.Pulsar.Files
	pg.withPulsar("", func(p *document.Pulsar) {
		if maps.Equal(p.Files, files) {
			pg.commitMarks(verb+" "+format.Count(len(toas), "TOA"), p, p.Marks.Changed(lines, change))
		}
	})
}

func (pg *Page) commitMarks(action string, p *document.Pulsar, marks document.Marks) {
	if !marks.Equal(p.Marks) {
		pg.commit(action, p.Changed(func(q *document.Pulsar) { q.Marks = marks }))
	}
}

// Delete leaves the selected TOAs, or the one pointed at, out of the fit.
func (pg *Page) Delete() {
	pg.mark("delete", pg.targets(), func(m *document.Mark) { m.Deleted = true })
	pg.SelectNone()
}

// Restore brings back the selected TOAs, or the one pointed at.
func (pg *Page) Restore() {
	pg.mark("restore", pg.targets(), func(m *document.Mark) { m.Deleted = false })
	pg.SelectNone()
}

// RestoreAll brings back every deleted TOA.
func (pg *Page) RestoreAll() {
	pg.withPulsar("", func(p *document.Pulsar) {
		pg.commitMarks("restore all TOAs", p, p.Marks.ChangedEverywhere(func(m *document.Mark) { m.Deleted = false }))
	})
}

// Wrap adds turns to the selected TOAs, or else to all that are later than the pointer.
func (pg *Page) Wrap(turns int) {
	toas := pg.Selected()
	if date, ok := pg.cursorDate(); ok && len(toas) == 0 {
		for i, mjd := range pg.Result().TOAs.MJD {
			if mjd >= date-rangeMargin {
				toas = append(toas, i)
			}
		}
	}
	pg.mark("wrap", toas, func(m *document.Mark) { m.Turns += turns })
	pg.FitHeight()
}

// Unwrap removes every phase wrap.
func (pg *Page) Unwrap() {
	pg.withPulsar("", func(p *document.Pulsar) {
		pg.commitMarks("remove all wraps", p, p.Marks.ChangedEverywhere(func(m *document.Mark) { m.Turns = 0 }))
	})
}

// Jump gives the selected TOAs a flag of their own, and the model a free JUMP on that flag.
func (pg *Page) Jump() {
	lines := pg.linesOf(pg.Selected())
	flags := pg.Result().Colours
	if len(lines) == 0 {
		pg.Notify("Select the TOAs to put under a JUMP first.")
		return
	}
	pg.withPulsar("Adding a JUMP", func(p *document.Pulsar) {
		flag := unusedFlag(p, flags)
		pg.editModel(p, protocol.ModelEdit{Add: []string{"JUMP -" + flag + " 1 0 1"}}, func(par string) {
			marks := p.Marks.Changed(lines, func(m *document.Mark) { m.Jumps = strings.TrimSpace(m.Jumps + " " + flag) })
			pg.commit("add a JUMP", p.Changed(func(q *document.Pulsar) { q.Par, q.Marks = par, marks }))
			pg.Notify("Added JUMP -" + flag + " 1. Fit to measure it.")
		})
	})
	pg.SelectNone()
}

func unusedFlag(p *document.Pulsar, flags []protocol.Choice) string {
	for n := 1; ; n++ {
		flag := "jump" + strconv.Itoa(n)
		inTim := slices.ContainsFunc(flags, func(c protocol.Choice) bool { return c.Key == "-"+flag })
		if !inTim && !slices.Contains(strings.Fields(p.Par), "-"+flag) {
			return flag
		}
	}
}
