// Package pairs is the scene of an array of pulsars: how alike each pair's residuals are, against the angle between
// them. Likeness is the correlation Γ, as the engine's optimal statistic measures it over the simulated A².
package pairs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/app/internal/scene"
)

// The sliders. The first three choose the data, and the rest are the student's reading of them.
const (
	Pulsars = "pulsars"
	Years   = "years"
	Partner = "partner" // degrees from the first pulsar, near which its partner lies
	Marker  = "marker"  // degrees
	Waves   = "waves"   // how much of the Hellings–Downs curve is in the student's
	Clock   = "clock"   // how much of a clock's error
)

// Kind describes the scene. The part "fault" puts a clock's error in the place of the waves.
var Kind = scene.Kind{
	Name:  "pairs",
	Parts: []string{"curve", "fault"},
	Grips: []string{Pulsars, Years, Partner, Marker, Waves, Clock},
	New:   func() scene.Scene { return &Scene{} },
}

// Scene is an array, and what the engine finds in it.
type Scene struct {
	Years   float64
	Pulsars []Pulsar
	Curve   scene.Table // Hellings and Downs's, against degrees
	Lowest  float64     // the degrees at which it is least

	Count int     // of pairs
	Pairs []Point // the first few hundred
	Bins  []Point
	SNR   float64 // of the Hellings–Downs correlation
	Waves float64 // that correlation and a monopole, fitted together
	Clock float64
}

// Pulsar is one of the array.
type Pulsar struct {
	Direction [3]float32
	Residuals scene.Table // yearly means, in units of their rms in the array
	WithFirst Point       `json:",omitzero"`
}

// Point is the likeness of a pair, or the mean of several.
type Point struct {
	Angle, Likeness float32
	Sigma           float32 `json:",omitempty"`
}

// partner returns the pulsar that is nearest to some degrees from the first.
func (p *Scene) partner(angle float64) Pulsar {
	miss := func(pulsar Pulsar) float64 { return math.Abs(float64(pulsar.WithFirst.Angle) - angle) }
	return slices.MinFunc(p.Pulsars[1:], func(a, b Pulsar) int { return cmp.Compare(miss(a), miss(b)) })
}

// Measure implements scene.Measurer.
func (p *Scene) Measure(cue scene.Cue) scene.Quantities {
	pair := p.partner(cue.Value(Partner, 0)).WithFirst
	return scene.Quantities{
		"pairs":      float64(p.Count),
		"snr":        p.SNR,
		"lowest":     p.Lowest,
		"angle":      float64(pair.Angle),
		"likeness":   float64(pair.Likeness),
		"waves_miss": cue.Value(Waves, 0) - p.Waves,
		"clock_miss": cue.Value(Clock, 0) - p.Clock,
	}
}

// Words implements scene.Scene.
func (p *Scene) Words(cue scene.Cue) (description, exaggeration string) {
	exaggeration = "Simulated ideal pulsars, sped up. Their residuals are drawn as yearly means."
	if slider, has := cue.Offers(Partner); has {
		pair := p.partner(slider.Value).WithFirst
		return fmt.Sprintf("The residuals of pulsars A and B wander over %.0f years. They are %.0f° apart. "+
			"Their likeness is %.1f, where above 0 is alike and below is opposite.",
			p.Years, pair.Angle, pair.Likeness), exaggeration
	}
	var bins []string
	for _, bin := range p.Bins {
		bins = append(bins, fmt.Sprintf("%.2f ± %.2f at %.0f°", bin.Likeness, bin.Sigma, bin.Angle))
	}
	return fmt.Sprintf("%d pulsars about the Earth are timed for %.0f years. The mean likeness of their pairs is %s.",
		len(p.Pulsars), p.Years, strings.Join(bins, ", ")), exaggeration
}

// withheld reports whether the data would give away the answer to a prediction.
func withheld(s *scene.Sketch) bool { return s.Waiting && s.Shows("fault") }

// Draw implements scene.Scene.
func (p *Scene) Draw(s *scene.Sketch) {
	if _, has := s.Offers(Partner); has {
		p.drawPartners(s)
		return
	}
	page := s.Area
	for _, parameter := range []string{Pulsars, Years} {
		if slider, has := s.Offers(parameter); has {
			s.Rail(page, slider, "", scene.PlainKnob())
			page.Bottom -= scene.RailHeight
		}
	}
	sky, plot := scene.Above(page, 0.36)
	if page.Width() > 2*page.Height() {
		sky, plot = scene.Beside(page, 0.36)
	}
	p.drawSky(s, sky)
	p.drawPlot(s, plot)
}
