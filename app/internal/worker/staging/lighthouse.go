package staging

import (
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/lighthouse"
)

func buildLighthouse(in Input) (scene.Scene, error) {
	rate, err := in.Quantity("true.F0")
	return &lighthouse.Scene{Rate: rate}, err
}
