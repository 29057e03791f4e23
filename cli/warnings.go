package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/internal/base/format"
)

// warn takes in the warnings that are new. They are printed together, just before the result.
// With --strict they are an error, except for the notes that only inform.
func (s *session) warn(lists ...diag.Warnings) error {
	s.endProgress()
	for _, w := range slices.Concat(lists...) {
		same := func(old diag.Warning) bool { return old.Message == w.Message && old.File == w.File }
		if !slices.ContainsFunc(s.warnings, same) {
			s.warnings = append(s.warnings, w)
		}
	}
	failing := len(slices.DeleteFunc(slices.Clone(s.warnings), onlyInforms))
	if s.strict && failing > 0 {
		return fmt.Errorf("--strict, and %s", format.Count(failing, "warning"))
	}
	return nil
}

// strictNotes fail --strict even as notes: some of the input was left out, or a table fell short.
// Scripts rely on that, and on passing otherwise, so a new code does not belong here.
var strictNotes = []diag.Code{
	diag.UnknownKey, diag.IdleKey, diag.StruckOut, diag.Unconstrained, diag.UnfitToPublish,
	diag.ClockOutdated, diag.ClockMissing, diag.ClockStandIn, diag.ClockDoubt, diag.TimeScaleOutdated,
	diag.EarthOutdated, diag.EarthMissing, diag.EphemerisStandIn, diag.SiteDoubt,
}

// onlyInforms reports whether --strict lets a warning pass.
func onlyInforms(w diag.Warning) bool {
	return w.Severity == diag.Note && !slices.Contains(strictNotes, w.Code)
}

// afterWarnings is standard output, which lets the warnings go first.
type afterWarnings struct {
	session *session
	out     io.Writer
}

func (a afterWarnings) Write(content []byte) (int, error) {
	a.session.printWarnings()
	return a.out.Write(content)
}

// doubt is what a serious warning means.
const doubt = "may be wrong by more than its uncertainty"

// printWarnings prints those that it has not yet: the serious ones under one heading, then the lesser.
func (s *session) printWarnings() {
	if s.printed == len(s.warnings) {
		return
	}
	s.endProgress()
	headed := len(s.warnings[:s.printed].Serious()) > 0
	pending := s.warnings[s.printed:].Ranked()
	s.printed = len(s.warnings)
	serious := pending.Serious()
	if len(serious) > 0 && !headed {
		heading := fmt.Sprintf("warning: THE RESULT %s, for %s:", doubt, format.Count(len(serious), "reason"))
		fmt.Fprintln(s.stderr, s.styled(heading, boldRed))
	}
	advised := adviser{}
	for i, w := range pending {
		if w.Severity == diag.Note {
			fmt.Fprintln(s.stderr, s.styled("note: "+w.String(), faint))
		} else {
			fmt.Fprintln(s.stderr, "warning:", w)
		}
		fmt.Fprint(s.stderr, advised.line(w))
		if i == len(serious)-1 {
			fmt.Fprintln(s.stderr)
		}
	}
}

// The terminal's codes for emphasis.
const boldRed, faint = "1;31", "2"

func (s *session) styled(line, style string) string {
	terminal := os.Getenv("TERM")
	hasColour := terminal != "" && terminal != "dumb" && os.Getenv("NO_COLOR") == ""
	if !s.onTerminal() || !hasColour {
		return line
	}
	return "\x1b[" + style + "m" + line + "\x1b[0m"
}

// doubtLine ends a report that may be read without the warnings, or long after they have left the screen.
// It is empty if none is serious.
func doubtLine(warnings diag.Warnings) string {
	var codes []string
	for _, w := range warnings.Serious() {
		if !slices.Contains(codes, string(w.Code)) {
			codes = append(codes, string(w.Code))
		}
	}
	if codes == nil {
		return ""
	}
	return fmt.Sprintf("\nNOT TO BE TRUSTED as it stands: see the warnings (%s).\n", strings.Join(codes, ", "))
}
