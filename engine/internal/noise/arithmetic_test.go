package noise

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAPortablePowerIsThePower(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		x := math.Exp(10 * (2*random.Float64() - 1))
		y := 20 * (2*random.Float64() - 1)
		if got, want := Portable.pow(x, y), math.Pow(x, y); !(math.Abs(got/want-1) < 1e-14) {
			t.Fatalf("%v to the power %v is %v, not %v", x, y, want, got)
		}
	}
}
