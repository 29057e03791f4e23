package class

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/app/internal/document"
	"tactus/engine/tim"
)

const (
	sameTime = 1e-8  // s; releases agree on a mystery's TOAs to 1 ns, and their noise is 5 µs or more
	sameDay  = 43200 // s; its observations are a day or more apart
)

// Edits counts how a student's tim file differs from the one that they were given.
type Edits struct {
	Changed int `json:"changed,omitempty"`
	Added   int `json:"added,omitempty"`
	Removed int `json:"removed,omitempty"`
}

// String answers the question whether the TOAs were edited.
func (e Edits) String() string {
	var parts []string
	for _, part := range []struct {
		count int
		how   string
	}{{e.Changed, "changed"}, {e.Added, "added"}, {e.Removed, "removed"}} {
		if part.count > 0 {
			parts = append(parts, fmt.Sprint(part.count, " ", part.how))
		}
	}
	if parts == nil {
		return "no"
	}
	return "yes: " + strings.Join(parts, ", ")
}

// Compare counts a student's edits. It also carries over to the given TOAs what a student may do:
// leave some out, add turns, and put some under a JUMP.
func Compare(given, own *tim.File, marks document.Marks) (edits Edits, carried document.Marks) {
	matches := make([]*tim.TOA, len(given.TOAs))
	for i := range own.TOAs {
		toa := &own.TOAs[i]
		k := slices.IndexFunc(given.TOAs, func(g tim.TOA) bool { return sameObservation(&g, toa) })
		if k < 0 || matches[k] != nil {
			edits.Added++
			continue
		}
		matches[k] = toa
	}
	for i, toa := range matches {
		original, mark := &given.TOAs[i], document.Mark{Deleted: true}
		if toa == nil {
			edits.Removed++
		} else {
			mark = marks.At(toa.Pos.File, toa.Pos.Line)
			mark.Deleted = mark.Deleted || !toa.Used()
			mark.Turns += int(math.Round(toa.Turns))
		}
		if toa != nil && !sameMeasurement(original, toa) {
			edits.Changed++
		}
		line := document.Lines{original.Pos.File: {original.Pos.Line}}
		carried = carried.Changed(line, func(m *document.Mark) { *m = mark })
	}
	return edits, carried
}

func apart(a, b *tim.TOA) float64 { return math.Abs(a.Time().Since(b.Time()).Float64()) }

func sameObservation(a, b *tim.TOA) bool { return a.Freq == b.Freq && apart(a, b) < sameDay }

// sameMeasurement compares the times and uncertainties after any commands, and the flags that move a residual.
func sameMeasurement(a, b *tim.TOA) bool {
	for _, name := range []string{"pn", "pnadd", "padd", "radd", "dmo"} {
		ofA, _ := a.Flags.Get(name)
		ofB, _ := b.Flags.Get(name)
		if ofA != ofB {
			return false
		}
	}
	return apart(a, b) < sameTime && a.ScaledErr() == b.ScaledErr() && a.Site == b.Site
}
