package binary_test

import (
	"testing"

	"tactus/engine/internal/model/binary"
	"tactus/internal/dev/fixture"
)

func TestAnOrbitOfNegativeSizeIsTurnedByHalfATurn(t *testing.T) {
	for _, lines := range rotations("BINARY DD; PB 2; A1 -3 1; T0 55000; OM 30 1; ECC 0.1") {
		set := setOf(t, lines)
		mirrored := binary.Mirrored(set, set.IsFree, set.Values())
		if mirrored == nil {
			t.Fatalf("%s has no mirror image", lines)
		}
		fixture.WantClose(t, "A1", mirrored[set.Slot(binary.A1, 1)].Float64(), 3, 0)
		fixture.WantClose(t, "OM", mirrored[set.Slot(binary.OM, 1)].Float64(), 210, 0)
	}
}
