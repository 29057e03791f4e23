// Package turns is the scene of phase connection: each observation's residual in turns, with the copies a whole turn
// away that look just like it.
package turns

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

const (
	Earlier = "earlier" // the part that shows the observations before the fit range
	Reach   = "FINISH"  // the parameter of the grip that ends the fit range

	// wrap and an MJD are the parameter of a grip that adds whole turns to every later TOA.
	wrap = "wrap."
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "turns",
	Parts: []string{Earlier},
	Grips: []string{Reach, wrap + "[0-9]*"},
	New:   func() scene.Scene { return &Scene{} },
}

// WrapDate returns the MJD after which a slider adds turns, if it is one that does.
func WrapDate(parameter string) (mjd float64, wraps bool) {
	written, wraps := strings.CutPrefix(parameter, wrap)
	mjd, err := strconv.ParseFloat(written, 64)
	return mjd, wraps && err == nil
}

// Scene is every observation, fitted or not.
type Scene struct {
	Visits        []Visit
	Start, Finish float64            // of the fit range, as MJDs
	Wraps         map[string]float64 // where their sliders stood
	First, Last   float64            // the MJDs that are shown
	Dates         []scene.Tick

	Miscounts int // of the gaps in the fit range, those in which the model's count is not the true one
}

// Visit is an observation, by its first TOA.
type Visit struct {
	MJD    float64
	Offset float32 // its residual in turns, less that of the first that is fitted
	Count  float64 // the model's pulse number
}

// visit returns one as the sliders have it.
func (t *Scene) visit(cue scene.Cue, i int) Visit {
	v := t.Visits[i]
	for _, slider := range cue.Sliders {
		if after, wraps := WrapDate(slider.Parameter); wraps && v.MJD > after {
			added := slider.Value - t.Wraps[slider.Parameter]
			v.Offset += float32(added)
			v.Count -= added
		}
	}
	return v
}

func (t *Scene) fits(cue scene.Cue, v Visit) bool {
	return v.MJD >= t.Start && v.MJD <= cue.Value(Reach, t.Finish)
}

// fitted returns the first and the last visit in the fit range, and how many lie after it.
func (t *Scene) fitted(cue scene.Cue) (first, last Visit, left int) {
	found := false
	for i := range t.Visits {
		switch v := t.visit(cue, i); {
		case t.fits(cue, v) && !found:
			first, last, found = v, v, true
		case t.fits(cue, v):
			last = v
		case v.MJD >= t.Start:
			left++
		}
	}
	return first, last, left
}

// Measure gives the miscounts, the days and the turns that the fit range spans, and the observations left after it.
func (t *Scene) Measure(cue scene.Cue) scene.Quantities {
	first, last, left := t.fitted(cue)
	return scene.Quantities{
		"miscounts": float64(t.Miscounts),
		"days":      math.Round(last.MJD - first.MJD),
		"turns":     last.Count - first.Count,
		"left":      float64(left),
	}
}

// Words implements scene.Scene.
func (t *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	first, last, _ := t.fitted(cue)
	var offsets []string
	for i := range t.Visits {
		if v := t.visit(cue, i); v.MJD >= t.First && v.MJD <= t.Last {
			offsets = append(offsets, fmt.Sprintf("day %.0f: %s", v.MJD-first.MJD, format.Fixed(float64(v.Offset), 1)))
		}
	}
	description = fmt.Sprintf("The fit covers %.0f days, in which the model counts %s turns. "+
		"How late the pulses are, in turns: %s.",
		last.MJD-first.MJD, thousands(last.Count-first.Count), strings.Join(offsets, "; "))
	return description, "Nothing is exaggerated. Each point is one day’s observation."
}

func thousands(count float64) string { return format.Thousands(int(count)) }
