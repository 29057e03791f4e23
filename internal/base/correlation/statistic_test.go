package correlation

import "testing"

func TestTwoPairsCannotSeparateThreeCorrelations(t *testing.T) {
	if joint := Joint([]Pair{{0, 1, 0.3, 1, 1}, {0, 2, -0.5, 1, 1}}, Laws()); joint != nil {
		t.Error(joint)
	}
}
