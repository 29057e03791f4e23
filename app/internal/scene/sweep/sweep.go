// Package sweep is the scene of a pulse that sweeps down through frequency, and that straightens as its DM is found.
package sweep

import (
	"fmt"
	"math"

	"tactus/app/internal/scene"
	"tactus/internal/base/format"
)

// The parts, and the parameters of the grips.
const (
	journey = "journey" // the pulse on its way through the gas
	next    = "next"    // the pulses before and after it
	sum     = "sum"     // of all the frequencies
	noise   = "noise"   // more of it than there is pulse
	found   = "found"   // a band where the pulse lines up

	trueDM  = "true.DM" // the pulsar, deeper into the gas
	modelDM = "DM"      // the tail of the pulse
	tuning  = "tuning"  // a dial in MHz, at which the delay is measured
)

// Kind describes the scene.
var Kind = scene.Kind{
	Name:  "sweep",
	Parts: []string{journey, next, sum, noise, found},
	Grips: []string{trueDM, modelDM, tuning},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is a pulse at each frequency of the TOAs, after the student's model has taken its delay out.
type Scene struct {
	Period      float64 // s
	True, Model scene.Setting
	Delay       scene.Table // by MHz, in s for a DM of 1
	Rows        []Row       // from the highest frequency down
}

// Row is the pulse at one frequency.
type Row struct {
	MHz float32
	Lag float32 // its mean residual less the first row's, in s
}

// behind returns how much more a DM of 1 delays a frequency than it does the highest.
func (w *Scene) behind(mhz float64) float64 { return w.Delay.At(mhz) - w.Delay.At(w.Delay.To) }

// lag returns a row's, as the sliders have it.
func (w *Scene) lag(cue scene.Cue, row Row) float64 {
	added := w.True.Under(cue, trueDM) - w.True.Value
	removed := w.Model.Under(cue, modelDM) - w.Model.Value
	return float64(row.Lag) + (added-removed)*w.behind(float64(row.MHz))
}

// tail returns the lag of the lowest frequency.
func (w *Scene) tail(cue scene.Cue) float64 { return w.lag(cue, w.Rows[len(w.Rows)-1]) }

// blocks returns the delay at the tuned frequency, in units of that at the highest.
func (w *Scene) blocks(cue scene.Cue) float64 {
	return w.Delay.At(cue.Value(tuning, w.Delay.To)) / w.Delay.At(w.Delay.To)
}

// Draw implements scene.Scene.
func (w *Scene) Draw(s *scene.Sketch) {
	const journeyHeight = 104
	rest := s.Area
	fall := w.layOut(s.Cue)
	now := fall.clock(s)
	if s.Shows(journey) {
		var sky scene.Rect
		sky, rest = scene.Above(s.Area, min(0.36, journeyHeight/s.Area.Height()))
		w.drawJourney(s, sky, now, fall.cycle)
	}
	w.drawWaterfall(s, rest, fall, now)
}

// Measure gives the lowest frequency's lag in seconds and in turns, and the tuned frequency's delay in blocks.
func (w *Scene) Measure(cue scene.Cue) scene.Quantities {
	return scene.Quantities{"lag": w.tail(cue), "turns": w.tail(cue) / w.Period, "blocks": w.blocks(cue)}
}

// Words implements scene.Scene.
func (w *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	tail, side := w.tail(cue), "after"
	if tail < 0 {
		side = "before"
	}
	description = fmt.Sprintf("One pulse at %d radio frequencies. "+
		"At %.0f MHz it comes %s, or %.2f turn, %s it does at %.0f.",
		len(w.Rows), w.Delay.From, format.TypesetDuration(math.Abs(tail), 2), math.Abs(tail)/w.Period, side, w.Delay.To)
	if slider, has := cue.Slider(tuning); has {
		description += fmt.Sprintf(" At %.0f MHz the delay is %.1f blocks.", slider.Value, w.blocks(cue))
	}
	exaggeration = "The pulses’ times are to scale. Their shape and colours are drawn in."
	switch {
	case cue.Shows(journey):
		exaggeration = "The real trip takes thousands of years, and the speeds barely differ. Colours stand for frequencies."
	case cue.Shows(noise):
		exaggeration = "The pulses’ times are to scale. Their shape, colours and noise are drawn in."
	}
	return description, exaggeration
}

// colour is that of a frequency: red for the lowest and blue for the highest, as in a rainbow.
func (w *Scene) colour(mhz float64) scene.Colour {
	stops := [...]scene.Colour{0xff5d6c, scene.Orange, 0x9fd356, scene.Green, scene.Blue, 0x8f9bff}
	place := scene.Clamp((mhz-w.Delay.From)/(w.Delay.To-w.Delay.From), 0, 1) * float64(len(stops)-1)
	i := min(int(place), len(stops)-2)
	var mixed scene.Colour
	for shift := 0; shift < 24; shift += 8 {
		low, high := float64(stops[i]>>shift&0xff), float64(stops[i+1]>>shift&0xff)
		mixed |= scene.Colour(math.Round(low+(high-low)*(place-float64(i)))) << shift
	}
	return mixed
}
