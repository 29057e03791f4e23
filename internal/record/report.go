package record

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"tactus/internal/base/format"
	"tactus/internal/base/version"
)

// Lines words the verdict for people: the outcome, and then what differs and what changed.
func (v *Verdict) Lines() (lines []string) {
	switch {
	case v.Agrees:
		const verified = "The record is verified: the residuals of %s agree to %.2g ps, and %s to %.2g σ."
		toas := format.Count(v.Residuals, "TOA")
		parameters := format.Count(v.Parameters, "parameter")
		lines = append(lines, fmt.Sprintf(verified, toas, v.Residual*1e12, parameters, v.Parameter))
	case v.Explained:
		lines = append(lines,
			"The results differ from the record, but only because Tactus now reads its par file better.")
	default:
		lines = append(lines, "The results differ from the record.")
	}
	for _, difference := range v.Differences {
		lines = append(lines, "  "+strings.ReplaceAll(difference, "\n", "\n    "))
	}
	var causes, harmless []string
	for _, change := range v.Changes {
		if change.Harmless {
			harmless = append(harmless, "  "+change.String())
		} else {
			causes = append(causes, "  "+change.String())
		}
	}
	if len(v.Changes) > 0 {
		lines = slices.Concat(lines, []string{"Since the record was made:"}, causes, harmless)
	}
	if v.Explained {
		lines = append(lines, "With those lines read as they were then, the results agree. Fit again for a new record.")
	}
	if v.EarlierTables {
		lines = append(lines, "It was run with the built-in tables and the fitter of the release that made it, "+
			"so a new fit may differ.")
	}
	lines = append(lines, v.Remarks...)
	if v.Recorded != v.Verified {
		lines = append(lines, fmt.Sprintf("It was made by %v, and this is %v.", v.Recorded, v.Verified))
	}
	switch {
	case v.Agrees || causes != nil || v.Residuals == 0:
	case v.Recorded.Fused != v.Verified.Fused:
		lines = append(lines,
			"No input or table accounts for it, but one of these builds fuses multiplications and additions, "+
				"which rounds differently.",
			"Use a release on both machines, or build with "+version.NoFusion+".")
	default:
		lines = append(lines,
			"No input or table accounts for it, so either the program has changed or the record was edited.")
	}
	for i := range lines {
		lines[i] = strings.Map(withoutControl, lines[i])
	}
	return lines
}

// withoutControl keeps a record's own text from steering a terminal.
func withoutControl(r rune) rune {
	if unicode.IsControl(r) && r != '\n' {
		return unicode.ReplacementChar
	}
	return r
}
