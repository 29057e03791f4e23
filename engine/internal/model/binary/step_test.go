package binary_test

import (
	"testing"

	"tactus/engine/dd"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/dev/fixture"
)

// A step in e from 1e-6 to −2e-6 leads to the orbit with e = 2e-6, whose periastron is half a turn on.
func TestAStepPassesThroughZeroEccentricity(t *testing.T) {
	for _, lines := range rotations("BINARY DD; PB 2; A1 3; T0 55000 1; OM 30 1; ECC 1e-6 1") {
		set := setOf(t, lines)
		after := set.Values()
		after[set.Slot(binary.ECC, 1)] = dd.New(-2e-6)
		binary.Straighten(set, set.IsFree, set.Values(), after)
		for d, want := range map[*param.Decl]float64{binary.ECC: 2e-6, binary.OM: 210, binary.T0: 55001} {
			fixture.WantClose(t, lines+": "+d.Name, after[set.Slot(d, 1)].Float64(), want, 1e-12*want)
		}
	}
}
