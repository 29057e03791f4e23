package tim

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
)

// Edit is a change to one TOA.
type Edit struct {
	Delete bool
	Turns  int    // phase wraps to add to its residual
	Flags  []Flag // flags to add
}

// Edited returns a copy of f with edits applied. Their keys index f.TOAs, and every TOA keeps its index.
func (f *File) Edited(edits map[int]Edit) *File {
	edited := *f
	edited.TOAs = slices.Clone(f.TOAs)
	for i, edit := range edits {
		if i < 0 || i >= len(f.TOAs) {
			continue
		}
		toa := &edited.TOAs[i]
		toa.Deleted = toa.Deleted || edit.Delete
		toa.Turns += float64(edit.Turns)
		for _, flag := range edit.Flags {
			toa.Flags = toa.Flags.With(flag)
		}
		if err := toa.readShift(); err != nil {
			edited.Warnings = append(slices.Clip(edited.Warnings), toa.Pos.Warn(diag.IgnoredLine, "%v", err))
		}
	}
	return &edited
}

// Bytes returns f as a single free-format file that reads back to the same TOAs.
// Included files are written in place, and deleted TOAs as comments.
func (f *File) Bytes() []byte {
	var out bytes.Buffer
	out.WriteString("FORMAT 1\n")
	if f.Weighted != nil && *f.Weighted && len(f.Sources) == 0 {
		out.WriteString("MODE 1\n") // a file that was read has the line among its notes
	}
	notes, marks := f.notes, &marks{}
	for i := range f.TOAs {
		for ; len(notes) > 0 && notes[0].before <= i; notes = notes[1:] {
			fmt.Fprintln(&out, notes[0].text)
		}
		toa := &f.TOAs[i]
		marks.moveTo(&out, toa.Jump, toa.Turns)
		if toa.Deleted {
			fmt.Fprintln(&out, "C", toa.text())
		} else {
			fmt.Fprintln(&out, unmistakable(toa.text()))
		}
	}
	marks.moveTo(&out, 0, marks.turns)
	for _, note := range notes {
		fmt.Fprintln(&out, note.text)
	}
	return out.Bytes()
}

// unmistakable indents a TOA's line if PINT would take it for one of tempo1's, whatever FORMAT says.
// Princeton's starts with one character and a blank, and Parkes's with a blank, having a point in column 42.
func unmistakable(line string) string {
	const point = 41
	if len(line) > 1 && line[0] != ' ' && line[1] == ' ' {
		line = " " + line
	}
	for len(line) > point && line[0] == ' ' && line[point] == '.' {
		line = " " + line
	}
	return line
}

// marks writes the JUMP and PHASE lines between TOAs.
type marks struct {
	jumps int // pairs opened so far
	open  bool
	turns float64
}

func (m *marks) moveTo(out *bytes.Buffer, jump int, turns float64) {
	if m.open && jump != m.jumps {
		out.WriteString("JUMP\n")
		m.open = false
	}
	for ; m.jumps < jump; m.jumps++ {
		out.WriteString("JUMP\n")
		if m.jumps+1 < jump {
			out.WriteString("JUMP\n") // an empty pair keeps the numbering
		}
		m.open = true
	}
	if turns != m.turns {
		fmt.Fprintln(out, "PHASE", formatNumber(turns-m.turns))
		m.turns = turns
	}
}

// text returns the TOA's line: as it was written, unless it has changed.
func (t *TOA) text() string {
	old, err := parseFree(t.line)
	sameArrival := old.MJD == t.MJD && old.Err == t.Err && old.Freq == t.Freq
	if err == nil && sameArrival && old.Name == t.Name && old.Site == t.Site {
		if added, ok := strings.CutPrefix(string(t.Flags), string(old.Flags)); ok && added == "" {
			return t.line
		} else if ok && (old.Flags == "" || added[0] == ' ') {
			return strings.TrimRight(t.line, " \t") + " " + strings.TrimSpace(added)
		}
	}
	name := cmp.Or(strings.TrimLeft(strings.Join(strings.Fields(t.Name), "_"), "#"), "toa")
	line := fmt.Sprintf(" %s %s %s %s %s %s",
		name, formatNumber(t.Freq), dd.Float(t.MJD), formatNumber(t.Err), t.Site, t.Flags)
	return strings.TrimRight(line, " ")
}
