package model_test

import (
	"testing"

	"tactus/engine/internal/model"
	"tactus/internal/dev/fixture"
)

func TestAGlitchStartsAfterItsEpoch(t *testing.T) {
	const toas = "FORMAT 1\na 0 55001 1 @\nb 0 55002 1 @\nc 0 55003 1 @\n"
	p := fixture.Load(t, bareTCB+"GLEP_1 55002\nGLPH_1 0.25\n", toas)
	residuals := fixture.Residuals(t, p)
	fixture.WantClose(t, "the step at the epoch", residuals[1]-residuals[0], 0, 1e-12)
	fixture.WantClose(t, "the step a day later", residuals[2]-residuals[0], 0.25/100, 1e-12)

	data := datasetOf(t, p)
	changes, partials := evaluate(t, data, data.Set.Slot(model.GLPH, 1), 1)
	fixture.WantClose(t, "the gap to the finite difference", fixture.LargestGap(partials, changes, false), 0, 1e-12)
}
