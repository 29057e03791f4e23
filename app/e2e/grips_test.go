//go:build !js

package e2e

import (
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/chromedp/cdproto/emulation"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/kinds"
	"tactus/app/internal/scene/scenetest"
)

// How a student finds the things in a scene, and drags them.

// playing waits until the step's scene, if it has one, has been drawn.
func (tb *tab) playing() {
	tb.Helper()
	tb.until(`scene.hidden || scene.dataset.playing === scene.querySelector(".script")?.dataset.step`)
	eval[bool](tb, `new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(() => drawn(true))))`)
}

func (tb *tab) reduceMotion(reduce bool) {
	feature := &emulation.MediaFeature{Name: "prefers-reduced-motion", Value: "no-preference"}
	if reduce {
		feature.Value = "reduce"
	}
	call(tb, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{feature}})
}

// grips lays the scene out as its player does, and returns them with the way to a place in the window.
func (tb *tab) grips() (grips []scene.Grip, inWindow func(scene.XY) place) {
	tb.Helper()
	if !tb.visible("#scene canvas") {
		return nil, nil
	}
	tb.playing()
	tb.centre("#scene canvas")
	shown := eval[struct {
		Kind, Numbers, Cue  string
		X, Y, Width, Height float64
	}](tb, `({ ...scene.querySelector(".script").dataset, ...scene.querySelector("canvas").getBoundingClientRect().toJSON() })`)
	kind, _ := kinds.Find(shown.Kind)
	played, cue := kind.New(), scene.Cue{}
	check(tb, json.Unmarshal([]byte(shown.Numbers), played))
	check(tb, json.Unmarshal([]byte(shown.Cue), &cue))
	by := scene.Magnification(shown.Width, shown.Height)
	frame, _ := scenetest.Lay(played, cue, scenetest.Size{Width: shown.Width / by, Height: shown.Height / by}, 0)
	return frame.Grips, func(at scene.XY) place {
		return place{math.Round(shown.X + by*at.X), math.Round(shown.Y + by*at.Y)} // a hand is no finer
	}
}

// track returns the way along which a parameter's grip is dragged to some values, or nil if it has no grip.
func (tb *tab) track(parameter string, values map[string]float64) (way []place) {
	tb.Helper()
	const fine, stride = 200, 40 // places, of which one is kept for every so many pixels
	grips, inWindow := tb.grips()
	for _, grip := range grips {
		if !slices.ContainsFunc(grip.Sliders, func(s scene.Slider) bool { return s.Parameter == parameter }) {
			continue
		}
		for i := 0.0; i <= fine; i++ {
			now := grip.Values()
			for n, slider := range grip.Sliders {
				if to, moves := values[slider.Parameter]; moves {
					now[n] += (to - now[n]) * i / fine
				}
			}
			at := inWindow(grip.Place(now...))
			if i == 0 || i == fine || math.Hypot(at.X-way[len(way)-1].X, at.Y-way[len(way)-1].Y) > stride {
				way = append(way, at)
			}
		}
		break
	}
	return way
}

// move brings sliders to some values: by dragging the thing itself with the mouse or a finger, if there is one.
func (tb *tab) move(values map[string]float64) {
	tb.Helper()
	for _, parameter := range slices.Sorted(maps.Keys(values)) {
		way := tb.track(parameter, values)
		switch {
		case way == nil:
			tb.slide(parameter, values[parameter])
		case eval[bool](tb, `matchMedia("(pointer: coarse)").matches || navigator.maxTouchPoints > 0`):
			var steps [][]place
			for _, at := range way {
				steps = append(steps, []place{at})
			}
			tb.touch(steps...)
		default:
			tb.dragAlong(way)
		}
	}
}

func (tb *tab) dragAlong(way []place) {
	tb.Helper()
	tb.mouse("mouseMoved", way[0], "none")
	tb.mouse("mousePressed", way[0], "left")
	for _, at := range way[1:] {
		tb.mouse("mouseMoved", at, "left")
	}
	tb.mouse("mouseReleased", way[len(way)-1], "left")
	tb.settle()
}
