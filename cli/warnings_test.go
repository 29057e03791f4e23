package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// doubtedFiles has a note, a caution and a serious warning, in that order.
func doubtedFiles(t *testing.T) (par, toas string) {
	text, _ := fixture.Simulated(t, "barycentre")
	_, toas = simulatedPaths("barycentre")
	return fixture.Write(t, "a.par", text+"S1400 1.1\nWOBBLE 2\nBRAKE 3\n"), toas
}

func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		_, after, found := strings.Cut(rest, part)
		if !found || strings.Count(text, part) != 1 {
			t.Fatalf("%q is not once and in its place in\n%s", part, text)
		}
		rest = after
	}
}

func TestTheDoubtComesFirstAndOnce(t *testing.T) {
	par, toas := doubtedFiles(t)
	for _, command := range []string{"fit", "residuals", "stats", "check"} {
		var both strings.Builder
		Run(t.Context(), []string{command, par, toas}, &both, &both)
		if !strings.HasPrefix(both.String(), "warning: THE RESULT "+doubt) {
			t.Errorf("%s starts with %.80q", command, both.String())
		}
		wantInOrder(t, both.String(), doubt, "BRAKE", "WOBBLE", "\nnote: ", "S1400")
	}
	for _, command := range []string{"fit", "stats"} {
		wantParts(t, runCommand(t, 0, command, par, toas).stdout, "NOT TO BE TRUSTED as it stands", "unknown-key")
	}
	sound, _ := simulatedPaths("barycentre")
	if o := runCommand(t, 0, "fit", sound, toas); o.stderr != "" || strings.Contains(o.stdout, "TRUSTED") {
		t.Errorf("a sound fit gives %+v", o)
	}
}

func TestTheDoubtInJSON(t *testing.T) {
	par, toas := doubtedFiles(t)
	type warning struct{ Code, Severity, Grade, Message string }
	var report struct {
		Doubtful bool
		Warnings []warning
	}
	for _, command := range []string{"fit", "stats"} {
		err := json.Unmarshal([]byte(runCommand(t, 0, command, par, toas, "--format", "json").stdout), &report)
		if err != nil || !report.Doubtful || len(report.Warnings) != 3 {
			t.Fatalf("%s gives %+v, %v", command, report, err)
		}
		first, last := report.Warnings[0], report.Warnings[2]
		if first.Code != "unknown-key" || first.Severity != "serious" || !strings.HasPrefix(first.Message, "BRAKE ") || last.Severity != "note" {
			t.Errorf("%s gives %+v", command, report)
		}
	}
	var checked struct {
		Doubtful bool
		Warnings int
		Problems []warning
	}
	err := json.Unmarshal([]byte(runCommand(t, 0, "check", par, toas, "--format", "json").stdout), &checked)
	if err != nil || !checked.Doubtful || checked.Warnings != 3 || checked.Problems[0].Severity != "warning" || checked.Problems[0].Grade != "serious" {
		t.Errorf("check gives %+v, %v", checked, err)
	}
}

func TestAFileOfTempo1sIsToldItsFlag(t *testing.T) {
	par, toas := fixture.Path("testdata", "tempo1-unstated", "a.par"), fixture.Path("testdata", "tempo1-unstated", "a.tim")
	wantInOrder(t, runCommand(t, 0, "fit", par, toas).stderr, doubt, "looks like tempo1's", "--tempo1")
	// The TOAs have 1 µs of white noise.
	if answer := fitAnswerOf(t, par, toas, "--tempo1"); answer.Chi2 > 2*float64(answer.Dof) {
		t.Errorf("with --tempo1, χ² is %g for %d degrees of freedom", answer.Chi2, answer.Dof)
	}
}

func TestStrictPassesOnlyTheNotesThatInform(t *testing.T) {
	text, _ := fixture.Simulated(t, "barycentre")
	_, toas := simulatedPaths("barycentre")
	const ofPINT = "# PINT_version: 1.1\nTNDMAMP -15\nTNDMGAM 3\nTNDMC 5\n"
	for lines, status := range map[string]int{"S1400 1.1\n": 1, "JUMP -no such 0 1\n": 1, ofPINT: 0} {
		par := fixture.Write(t, "a.par", text+lines)
		for _, command := range []string{"fit", "check"} {
			o := runCommand(t, status, command, par, toas, "--strict")
			if printed := o.stdout + o.stderr; !strings.Contains(printed, "note: ") || strings.Contains(printed, "warning: ") {
				t.Errorf("%s with %q gives more or less than a note: %s", command, lines, printed)
			}
		}
	}
}
