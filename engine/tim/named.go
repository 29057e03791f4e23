package tim

import (
	"slices"
	"strings"

	"tactus/engine/diag"
)

// doubtfulComment is a line such as "CHIME_1 600 59000.5 2 chime". tempo2 takes it for a comment,
// and people do strike out a TOA with a bare C; but PINT takes it for a TOA.
type doubtfulComment struct {
	pos        diag.Pos
	name, site string
}

// NamedWithC reports whether a line is a comment that reads as a TOA whose name starts with C.
// Indented, it is that TOA.
func NamedWithC(line string) bool {
	_, named := parseNamedWithC(line)
	return named
}

func parseNamedWithC(line string) (toa TOA, named bool) {
	if len(line) < 2 || line[0] != 'C' || line[1] <= ' ' {
		return toa, false
	}
	toa, err := parseFree(line)
	return toa, err == nil
}

// warnOfComments judges each doubtful comment by the TOAs that were read. If its name without the C starts
// as others in its file do, or as a path or a mark does, it was struck out. If no TOA is from its site,
// a telescope may have been lost.
func (r *reader) warnOfComments() {
	if r.comments == nil {
		return
	}
	type start struct{ file, letter string }
	starts, sites := map[start]bool{}, map[string]bool{}
	for i := range r.file.TOAs {
		toa := &r.file.TOAs[i]
		starts[start{toa.Pos.File, toa.Name[:min(len(toa.Name), 1)]}] = true
		sites[strings.ToLower(toa.Site)] = true
	}
	const message = "a line that starts with C is a comment, as in tempo2, though this one reads as a TOA"
	var warnings diag.Warnings
	for _, c := range r.comments {
		warning := c.pos.Warn(diag.NamedWithC, message)
		switch {
		case starts[start{c.pos.File, c.name[1:2]}], strings.ContainsAny(c.name[1:2], "./~+*?!"):
			warning = c.pos.Warn(diag.StruckOut, "a TOA with a C before its name is left out, as a comment").As(diag.Note)
		case !sites[strings.ToLower(c.site)]:
			warning = c.pos.Warn(diag.NamedWithC, "%s, and no other TOA is from %.40s", message, c.site).As(diag.Serious)
		}
		warning.TOAs = 1
		if len(warnings) < maxErrors {
			warnings.Add(warning)
		}
	}
	r.file.Warnings = slices.Concat(r.file.Warnings, warnings)
}
