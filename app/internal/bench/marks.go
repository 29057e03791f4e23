package bench

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/wire"
	"tactus/app/internal/work"
	"tactus/internal/base/format"
)

// linesOf finds TOAs of the active pulsar in its files.
func (b *Bench) linesOf(toas []int) work.Lines {
	r := b.Result()
	lines := work.Lines{}
	for _, i := range toas {
		file := r.Files[r.TOAs.File[i]]
		lines[file] = append(lines[file], int(r.TOAs.Line[i]))
	}
	return lines
}

func (b *Bench) mark(verb string, toas []int, change func(*work.Mark)) {
	if len(toas) == 0 {
		b.Say("Select some TOAs first, or point at one.")
		return
	}
	lines, files := b.linesOf(toas), b.shown[b.Pulsar().ID].job.Pulsar.Files
	b.withPulsar("", func(p *work.Pulsar) {
		if maps.Equal(p.Files, files) {
			b.commitMarks(verb+" "+format.Count(len(toas), "TOA"), p, p.Marks.Changed(lines, change))
		}
	})
}

func (b *Bench) commitMarks(action string, p *work.Pulsar, marks work.Marks) {
	if !marks.Equal(p.Marks) {
		b.commit(action, p.Changed(func(q *work.Pulsar) { q.Marks = marks }))
	}
}

// Delete leaves the selected TOAs, or the one pointed at, out of the fit.
func (b *Bench) Delete() {
	b.mark("delete", b.targets(), func(m *work.Mark) { m.Deleted = true })
	b.SelectNone()
}

// Restore brings back the selected TOAs, or the one pointed at.
func (b *Bench) Restore() {
	b.mark("restore", b.targets(), func(m *work.Mark) { m.Deleted = false })
	b.SelectNone()
}

// RestoreAll brings back every deleted TOA.
func (b *Bench) RestoreAll() {
	b.withPulsar("", func(p *work.Pulsar) {
		b.commitMarks("restore all TOAs", p, p.Marks.ChangedEverywhere(func(m *work.Mark) { m.Deleted = false }))
	})
}

// Wrap adds turns to the selected TOAs, or else to all that are later than the pointer.
func (b *Bench) Wrap(turns int) {
	toas := b.Selected()
	if date, ok := b.cursorDate(); ok && len(toas) == 0 {
		for i, mjd := range b.Result().TOAs.MJD {
			if mjd >= date-rangeMargin {
				toas = append(toas, i)
			}
		}
	}
	b.mark("wrap", toas, func(m *work.Mark) { m.Turns += turns })
	b.FitHeight()
}

// Unwrap removes every phase wrap.
func (b *Bench) Unwrap() {
	b.withPulsar("", func(p *work.Pulsar) {
		b.commitMarks("remove all wraps", p, p.Marks.ChangedEverywhere(func(m *work.Mark) { m.Turns = 0 }))
	})
}

// Jump gives the selected TOAs a flag of their own, and the model a free JUMP on that flag.
func (b *Bench) Jump() {
	lines, flags := b.linesOf(b.Selected()), b.Result().Colours
	if len(lines) == 0 {
		b.Say("Select the TOAs to put under a JUMP first.")
		return
	}
	b.withPulsar("Adding a JUMP", func(p *work.Pulsar) {
		flag := unusedFlag(p, flags)
		b.editModel(p, wire.ModelEdit{Add: []string{"JUMP -" + flag + " 1 0 1"}}, func(par string) {
			marks := p.Marks.Changed(lines, func(m *work.Mark) { m.Jumps = strings.TrimSpace(m.Jumps + " " + flag) })
			b.commit("add a JUMP", p.Changed(func(q *work.Pulsar) { q.Par, q.Marks = par, marks }))
			b.Say("Added JUMP -" + flag + " 1. Fit to measure it.")
		})
	})
	b.SelectNone()
}

func unusedFlag(p *work.Pulsar, flags []wire.Choice) string {
	for n := 1; ; n++ {
		flag := "jump" + strconv.Itoa(n)
		inTim := slices.ContainsFunc(flags, func(c wire.Choice) bool { return c.Key == "-"+flag })
		if !inTim && !slices.Contains(strings.Fields(p.Par), "-"+flag) {
			return flag
		}
	}
}

// rangeMargin, in days, keeps the TOAs at the end of a range within it, with those of their other bands.
const rangeMargin = 0.001

func (b *Bench) setRange(span wire.Span) {
	action := "set the fit range"
	if span == (wire.Span{}) {
		action = "clear the fit range"
	}
	if span != b.Result().Range {
		b.changeFitting(action, wire.ModelEdit{Range: &span})
	}
}

// FitSelection keeps the fit to the dates of the selected TOAs.
func (b *Bench) FitSelection() {
	toas := b.Selected()
	if len(toas) == 0 {
		b.Say("Select the TOAs to fit first.")
		return
	}
	first, last := math.Inf(1), math.Inf(-1)
	for _, i := range toas {
		mjd := b.Result().TOAs.MJD[i]
		first, last = min(first, mjd), max(last, mjd)
	}
	b.setRange(wire.Span{Start: first - rangeMargin, Finish: last + rangeMargin})
	b.SelectNone()
}

// MoveRangeEnd puts the start or the finish of the fit range at the pointer.
func (b *Bench) MoveRangeEnd(finish bool) {
	date, ok := b.cursorDate()
	span := b.Result().Range
	switch {
	case !ok:
		b.Say("Point at a date on the plot first.")
	case finish && date > span.Start:
		b.setRange(wire.Span{Start: span.Start, Finish: date + rangeMargin})
	case !finish && (span.Finish == 0 || date < span.Finish):
		b.setRange(wire.Span{Start: date - rangeMargin, Finish: span.Finish})
	default:
		b.Say("The fit range must start before it finishes.")
	}
}

// WidenRange takes the next observation after the fit range into it, or the one before.
func (b *Bench) WidenRange(later bool) {
	t, span := &b.Result().TOAs, b.Result().Range
	before, after := math.Inf(-1), math.Inf(1)
	for i, mjd := range t.MJD {
		switch {
		case t.Status[i] != wire.Outside:
		case mjd < span.Start:
			before = max(before, mjd)
		case span.Finish != 0 && mjd > span.Finish:
			after = min(after, mjd)
		}
	}
	if later && !math.IsInf(after, 0) {
		span.Finish = after + rangeMargin
	}
	if !later && !math.IsInf(before, 0) {
		span.Start = before - rangeMargin
	}
	b.setRange(span)
}

// ClearRange fits all dates again.
func (b *Bench) ClearRange() { b.setRange(wire.Span{}) }
