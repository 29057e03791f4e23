package model_test

import (
	"testing"

	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/internal/dev/fixture"
)

func TestACompanionHeavierThanTheSystemIsReported(t *testing.T) {
	set := datasetOf(t, fixture.Variant(t, "ddgr", "MTOT 2.8; M2 3")).Set
	warnings := model.Unphysical(set, func(int) bool { return true })
	fixture.WantWarning(t, fixture.WithCode(warnings, diag.Unphysical), "a mass of -0.2")
}
