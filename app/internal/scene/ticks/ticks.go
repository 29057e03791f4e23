// Package ticks is a stack of pulses, one for each visit to the telescope, beside the ticks that a model predicts.
// The student bends the line of ticks by hand, and each gap from a tick to its pulse is a residual.
package ticks

import (
	"math"
	"strings"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

const (
	graphPart = "graph" // the gaps drop, one by one, into a plot within the scene
	lateDial  = "late"  // µs by which the newest pulse follows its tick, in place of its residual
)

// anyParameter matches the name of one of the model's, as against a dial's.
const anyParameter = "[A-Z]*"

// IsLever reports whether the slider of a parameter moves the ticks.
func IsLever(parameter string) bool { return parameter != lateDial && Kind.HasGrip(parameter) }

// Kind has a grip for every parameter of the model.
var Kind = scene.Kind{
	Name:  "ticks",
	Parts: []string{graphPart},
	Grips: []string{lateDial, anyParameter},
	New:   func() scene.Scene { return new(Scene) },
}

// Scene has a value for each TOA in each of its lists. Times are in seconds.
type Scene struct {
	Years  []float32
	Pulses []float32 // the residuals of the step's first model, whose ticks are a straight line
	Gaps   []float32 // those of the student's model
	Levers []Lever
}

// Lever is how the residuals follow a slider. It moves the ticks until the engine has caught up.
type Lever struct {
	Parameter string
	At        float64   // the slider's value for which Gaps hold
	Start     float64   // its value when the step began
	Slopes    []float32 // for a unit of the slider
}

// tick returns when a TOA is predicted, from where the step's first model has it.
func (t *Scene) tick(toa int, cue scene.Cue) float64 {
	gap := float64(t.Gaps[toa])
	for _, lever := range t.Levers {
		gap += float64(lever.Slopes[toa]) * (cue.Value(lever.Parameter, lever.At) - lever.At)
	}
	return float64(t.Pulses[toa]) - gap
}

// pulse returns when a TOA came, on the same clock.
func (t *Scene) pulse(toa int, cue scene.Cue) float64 {
	if late, has := cue.Slider(lateDial); has && toa == t.newest() {
		return t.tick(toa, cue) + late.Value*1e-6
	}
	return float64(t.Pulses[toa])
}

func (t *Scene) gap(toa int, cue scene.Cue) float64 { return t.pulse(toa, cue) - t.tick(toa, cue) }

func (t *Scene) newest() int { return len(t.Years) - 1 }

// visits returns the TOAs whose pulses are drawn: some number of them, evenly spread from the first to the last.
func (t *Scene) visits(count int) []int {
	count = min(count, len(t.Years))
	toas := make([]int, count)
	for i := range toas {
		toas[i] = int(math.Round(float64(i*t.newest()) / float64(count-1)))
	}
	return toas
}

// reach is the time from the middle of the stack to its edge. It holds every pulse, and the whole track of a grip.
func (t *Scene) reach(cue scene.Cue) float64 {
	reach := 1e-9
	for _, pulse := range t.Pulses {
		reach = max(reach, 1.2*math.Abs(float64(pulse)))
	}
	if late, has := cue.Slider(lateDial); has {
		reach = max(reach, 1.1e-6*max(-late.From, late.To))
	}
	for _, lever := range t.Levers {
		slider, _ := cue.Slider(lever.Parameter)
		travel := max(lever.Start-slider.From, slider.To-lever.Start)
		for _, slope := range lever.Slopes {
			reach = max(reach, math.Abs(float64(slope))*travel)
		}
	}
	return reach
}

// Measure gives "miss": the µs by which the newest pulse has been put later than it came.
func (t *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"miss": 1e6 * (t.gap(t.newest(), cue) - float64(t.Gaps[t.newest()]))}
}

// Words implements scene.Scene.
func (t *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	exaggeration = "Pulses are drawn far narrower than they are, and only some visits are shown."
	description = "A pulse from each visit to the telescope is stacked beside the tick that was predicted for it."
	if cue.Waiting {
		return description, exaggeration
	}
	var gaps []string
	for _, toa := range t.visits(9) {
		gap, side := t.gap(toa, cue), "late"
		if gap < 0 {
			side = "early"
		}
		gaps = append(gaps, format.TypesetDuration(math.Abs(gap), 2)+" "+side)
	}
	return description + " From the oldest to the newest, pulses are " + strings.Join(gaps, ", ") + ".", exaggeration
}
