//go:build !js

package e2e

import (
	"bytes"
	"testing"

	"tactus/internal/dev/fixture"
)

func givePhotons(tb *tab) {
	tb.give("events", fixture.Path("testdata", "photons", "events.fits"))
	tb.give("orbit", fixture.Path("testdata", "photons", "orbit.fits"))
}

func TestFromPhotonsToAFit(t *testing.T) {
	tb := visit(t)
	sample := func(name string) string { return fixture.Path("testdata", "photons", name) }
	tb.drop(sample("model.par"))
	tb.drop(sample("events.fits"), sample("orbit.fits"))
	tb.expect("#tool-heading h2", "photons")
	tb.expect(".findings", "H = 1697.4")
	tb.setOption("toas", "6")
	tb.setOption("phased", "phased.fits")
	tb.runTool()
	tb.expect(".findings", "H = 1697.4")
	tb.snapshot("desktop-light-tool-photons-pulse")
	if _, copied := tb.fetch("output 0"); !bytes.Contains(copied, []byte("PULSE_PHASE")) {
		t.Error("the copy has no phases")
	}
	tb.click(`[data-value="step 0"]`)
	tb.command("fit")
	tb.expect("#fit-status", "fitted")
}
