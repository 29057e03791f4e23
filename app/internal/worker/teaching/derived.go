package teaching

import "math"

// derivation is a slider that sets a parameter through a formula, for one that is awkward to move directly.
type derivation struct {
	parameter             string
	toParameter, toSlider func(float64) float64
}

const degree = math.Pi / 180

var derived = map[string]derivation{
	"inclination": {
		parameter:   "SINI",
		toParameter: func(degrees float64) float64 { return math.Sin(degrees * degree) },
		toSlider:    func(sine float64) float64 { return math.Asin(min(sine, 1)) / degree },
	},
}
