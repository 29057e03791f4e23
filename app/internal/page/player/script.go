//go:build js

package main

import (
	"encoding/json"
	"math"
	"strconv"

	"tactus/app/internal/page/dom"
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/kinds"
)

// script is what the document says is to be played.
type script struct {
	step    string
	scene   scene.Scene // nil if there is none
	cue     scene.Cue   // with its sliders where the student has them
	focused string      // the grip that has the keyboard

	numbers string // from which the scene was read
}

func (s *script) read(form dom.Element) {
	if !form.Exists() {
		*s = script{}
		return
	}
	step, numbers := form.Attr("data-step"), form.Attr("data-numbers")
	if step != s.step || numbers != s.numbers {
		s.step, s.numbers = step, numbers
		s.scene = readScene(form.Attr("data-kind"), numbers)
	}
	s.cue, s.focused = scene.Cue{}, ""
	if json.Unmarshal([]byte(form.Attr("data-cue")), &s.cue) != nil {
		s.scene = nil
	}
	for i := range s.cue.Sliders {
		s.follow(&s.cue.Sliders[i])
	}
}

func readScene(name, numbers string) scene.Scene {
	kind, known := kinds.Find(name)
	if !known {
		return nil
	}
	read := kind.New()
	if json.Unmarshal([]byte(numbers), read) != nil {
		return nil
	}
	return read
}

// follow takes a slider's value from its control, which may be ahead of the worker.
// If the two agree as far as the control can show, the worker's value is the finer.
func (s *script) follow(slider *scene.Slider) {
	input := control(slider.Parameter)
	if !input.Exists() {
		return
	}
	if input.Is(":focus-visible") {
		s.focused = slider.Grip
	}
	value, err := strconv.ParseFloat(input.Value(), 64)
	shown := scene.Clamp(slider.Value, slider.From, slider.To)
	if err == nil && math.Abs(value-shown) > 0.51*slider.Step {
		slider.Value = value
	}
}

func control(parameter string) dom.Element {
	return dom.Root().Find(`:is(#scene, #lesson) [type="range"][name=` + strconv.Quote(parameter) + `]`)
}
