//go:build !js

package e2e

import (
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func TestSeriousWarningsStandBesideTheResult(t *testing.T) {
	onEachDevice(t, func(tb *tab, device, scheme string) {
		dir := tb.TempDir()
		par := fixture.Read(tb, "testdata", "tempo1-unstated", "a.par") + "WOBBLE 2\nS1400 1.1\n"
		toas := fixture.Read(tb, "testdata", "tempo1-unstated", "a.tim")
		tb.load()
		tb.prefer(scheme)
		if tb.visible("#doubt") {
			tb.Errorf("the first example is in doubt: %s", tb.text("#doubt"))
		}
		tb.drop(write(tb, dir, "a.par", []byte(par)), write(tb, dir, "a.tim", []byte(toas)))
		tb.press("x")
		tb.expect("#doubt", "may be wrong by more than its uncertainty")
		tb.expect("#doubt", "looks like tempo1's")
		tb.click("#tab-notes")
		lesser := tb.text("#notes .problems")
		if caution := strings.Index(lesser, "WOBBLE"); caution < 0 || caution > strings.Index(lesser, "S1400") || strings.Contains(lesser, "tempo1") {
			tb.Errorf("the notes are %q", lesser)
		}
		tb.inspect(device, scheme, "doubt", tb.snapshot)

		tb.click(`#doubt [data-command="read-as-tempo1"]`)
		tb.expectRMS(0.5e-6, 2e-6)
		if strings.Contains(tb.text("#doubt"), "tempo1") {
			tb.Error("the doubt outlasts its remedy")
		}
		tb.inspect(device, scheme, "mended", tb.snapshot)
	})
}
