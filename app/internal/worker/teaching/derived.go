package teaching

import (
	"math"

	"tactus/app/internal/scene"
)

// derivation is a slider that sets a parameter through a formula, for one that is awkward to move directly.
type derivation struct {
	parameter             string
	toParameter, toSlider func(float64) float64
}

var derived = map[string]derivation{
	"inclination": {
		parameter:   "SINI",
		toParameter: func(degrees float64) float64 { return math.Sin(degrees * scene.Degree) },
		toSlider:    func(sine float64) float64 { return math.Asin(min(sine, 1)) / scene.Degree },
	},
}
