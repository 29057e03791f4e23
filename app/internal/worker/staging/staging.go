// Package staging fills the lessons' scenes with numbers from the engine. Each kind of scene has a file here.
package staging

import (
	"context"
	"fmt"

	"tactus/app/internal/scene"
	"tactus/engine"
)

// Input is a lesson's step, as it stands. Each of its functions does its work once, when that is first asked for.
type Input struct {
	Context  context.Context
	Progress engine.Progress // of a slow tool; it may be nil
	Cue      scene.Cue

	// Student is of the student's model, on the TOAs in use. Start is of the model that the step began with, and
	// Truth of the one that was simulated or, for real data, fitted. Those two are on all the TOAs.
	Student, Start, Truth func() (*engine.Residuals, error)

	// Quantity gives any that a lesson's text can name, such as "true.F0".
	Quantity func(name string) (float64, error)

	// Kept lasts for as long as the data and their truth do.
	Kept map[string]any
}

// builders has one for each kind of scene, by its name.
var builders = map[string]func(Input) (scene.Scene, error){
	"lighthouse": buildLighthouse,
	"ticks":      buildTicks,
	"earth":      buildEarth,
	"ladder":     buildLadder,
	"tilt":       buildTilt,
	"stack":      buildStack,
	"balance":    buildBalance,
	"ellipse":    buildEllipse,
	"masses":     buildMasses,
	"decay":      buildDecay,
	"sweep":      buildSweep,
	"count":      buildCount,
	"turns":      buildTurns,
	"glitch":     buildGlitch,
	"planet":     buildPlanet,
	"fold":       buildFold,
	"match":      buildMatch,
	"wave":       buildWave,
	"pairs":      buildPairs,
}

// Build returns a scene of some kind, for a step.
func Build(kind string, in Input) (scene.Scene, error) {
	build := builders[kind]
	if build == nil {
		return nil, fmt.Errorf("there is no scene %q", kind)
	}
	return build(in)
}

// kept returns what compute gave for a key, and calls it only the first time.
func kept[T any](in Input, key string, compute func() (T, error)) (T, error) {
	if value, known := in.Kept[key].(T); known {
		return value, nil
	}
	value, err := compute()
	if err == nil {
		in.Kept[key] = value
	}
	return value, err
}
