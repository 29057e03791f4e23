package model_test

import (
	"testing"

	"tactus/internal/dev/fixture"
)

func TestPulseNumbersHoldWhenTheLastTOAIsLeftOut(t *testing.T) {
	const toas = "FORMAT 1\na 0 55000 1 @ -pn 0\nb 0 55001 1 @ -pn 8639997 -pnadd 1\nc 0 55009 1 @ -pn 5\n"
	residuals := fixture.Residuals(t, fixture.Load(t, bareTCB+"TRACK -2\nFINISH 55005 1\n", toas))
	fixture.WantClose(t, "two turns at 100 Hz", residuals[1]-residuals[0], 0.02, 1e-12)
}
