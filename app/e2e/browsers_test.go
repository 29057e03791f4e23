//go:build !js

package e2e

import "testing"

// TestTheMainThingsOffline is short enough to run in every browser, as TestSession does.
func TestTheMainThingsOffline(t *testing.T) {
	tb := visit(t)
	tb.expect("#toas", "275")
	tb.highestPoint()
	tb.snapshot("browser-" + *otherBrowser + "-first")
	tb.storedOffline()
	tb.host.stop()
	tb.reload()

	par, toas := example(t, "NGC6440E")
	dir := t.TempDir()
	tb.pick(write(t, dir, "ngc.par", par), write(t, dir, "ngc.tim", toas))
	tb.press("x")
	sameToAPicosecond(t, csvColumn(t, tb.save("csv"), "residual"), nativeFit(t, par, toas).Post)

	tb.openTool("spectral")
	tb.hasResult()
	tb.snapshot("browser-" + *otherBrowser + "-tool")

	reloadInALesson(tb)
	tb.snapshot("browser-" + *otherBrowser + "-lesson")
}
