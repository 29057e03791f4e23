// Package scene is what the lessons' animated scenes have in common: how one is described, drawn and moved by hand.
//
// A scene is numbers from the engine, and a way to draw them. The toolbox's package staging fills it in, and a
// program of its own plays it on the main thread, so that a drag never waits for the worker.
// Each kind has a package below this one, and none of them imports the engine.
package scene

import (
	"path"
	"slices"
)

// Scene is a struct that can be written as JSON.
type Scene interface {
	// Draw paints one frame. It keeps nothing from one to the next.
	Draw(*Sketch)
	// Words says what the picture shows, for someone who cannot see it, and what is not to scale in it.
	Words(Cue) (description, exaggeration string)
}

// Measurer is a Scene that gives a lesson's texts and checks its {scene.NAME} quantities.
type Measurer interface {
	Measure(Cue) Quantities
}

// Quantities has each value by its name.
type Quantities map[string]float64

// Kind is a scene as a lesson's file names it.
type Kind struct {
	Name  string
	Parts []string // that a lesson may show
	Grips []string // the parameters of the sliders that can be dragged in it, as patterns of path.Match
	New   func() Scene
}

// HasGrip reports whether the slider of a parameter can be dragged in the scene.
func (k Kind) HasGrip(parameter string) bool {
	return slices.ContainsFunc(k.Grips, func(pattern string) bool {
		matches, _ := path.Match(pattern, parameter) // a faulty pattern matches nothing
		return matches
	})
}
