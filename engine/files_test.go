package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"tactus/engine"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

func TestLimits(t *testing.T) {
	_, err := engine.ReadModel("model.par", []byte(strings.Repeat("\n", par.MaxLines+1)))
	wantError(t, err, "100000 lines at most")
	_, err = engine.ReadModel("model.par", make([]byte, par.MaxBytes+1))
	wantError(t, err, "16 MiB at most")
	_, err = engine.ReadModel("model.par", nil)
	wantError(t, err, "model.par: there are no parameters")

	var jumps strings.Builder
	for k := range 10_001 {
		fmt.Fprintf(&jumps, "JUMP_%d 0 1\n", k+1)
	}
	_, err = fixture.Load(t, bare+jumps.String(), "a 0 55000 1 @").Fit(t.Context(), engine.FitOptions{})
	wantError(t, err, "10000 at most")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	par, toas := fixture.Simulated(t, "dd")
	want := residualsOf(t, fixture.Load(t, par, toas))
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String("# Nançay\n" + text))(t) }
	}
	for name, save := range map[string]func(string) string{
		"CRLF":             strings.NewReplacer("\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"tabs and indents": strings.NewReplacer(" ", "\t", "\n", "\n\n  ").Replace,
		"typeset":          strings.NewReplacer(" ", "\u00a0", "-", "\u2212").Replace,
		"no final newline": strings.TrimSpace,
		"long lines":       strings.NewReplacer("\n", strings.Repeat(" ", 5000)+"\n").Replace,
		"byte-order mark":  func(text string) string { return "\ufeff" + text },
		"UTF-16LE":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, bare":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Latin-1":          encoded(charmap.ISO8859_1),
	} {
		if got := residualsOf(t, fixture.Load(t, save(par), save(toas))); !slices.Equal(got, want) {
			t.Errorf("%s changes the residuals", name)
		}
	}
	lines := strings.Split(strings.TrimSpace(toas), "\n")
	slices.Reverse(lines[1:])
	backwards := residualsOf(t, fixture.Load(t, par, strings.Join(lines, "\n")))
	if slices.Reverse(backwards); largestGap(backwards, want, false) > 1e-15 {
		t.Error("the order of the TOAs changes the residuals")
	}
}
