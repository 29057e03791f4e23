package sweep

import (
	"math"

	"tactus/app/internal/scene"
)

const gas scene.Colour = 0xa98bff

// drawJourney paints the pulsar, the gas, and a few of the pulse's frequencies racing through it to the Earth.
// Each reaches the Earth at the time at which its row lights up.
func (w *Scene) drawJourney(s *scene.Sketch, sky scene.Rect, now, cycle float64) {
	const racers, laneHeight = 5, 7
	middle := scene.Within(sky, 0, 0.5).Y + 2
	earth := s.Mark("Earth", scene.At(sky.Right-20, middle))
	near, far := scene.Moved(earth, -46, 0), scene.At(sky.Left+26, middle)
	_, deepest := w.True.Limits(s.Cue, trueDM)
	depth := func(dm float64) scene.XY { return scene.Along(near, far, dm/max(deepest, 1e-9)) }
	dm := w.True.Under(s.Cue, trueDM)
	star := s.Mark("star", depth(dm))

	s.Stars(sky)
	drawGas(s, scene.Rect{Left: sky.Left + 4, Right: near.X, Top: middle - 24, Bottom: middle + 24})
	s.Label("thin gas", scene.Moved(scene.Along(near, far, 0.5), 0, 36), scene.Middle, gas)

	crossing := 1.4 * cycle * (earth.X - star.X) / (earth.X - far.X) // the highest frequency's
	for i := range racers {
		row := w.Rows[i*(len(w.Rows)-1)/(racers-1)]
		lag := dm * w.behind(float64(row.MHz))
		lane := middle + laneHeight*(float64(i)-(racers-1)/2.0)
		var waves scene.Shape
		for age := cycle * scene.Fraction((now+crossing)/cycle); age < crossing+lag; age += cycle {
			at := scene.Along(star, scene.Moved(earth, -10, 0), age/(crossing+lag))
			waves.Line(packet(scene.At(at.X, lane), 4*w.Delay.To/float64(row.MHz))...)
		}
		s.Paint(waves, scene.Stroke(w.colour(float64(row.MHz)), 1.6))
	}
	s.Star(star, 6, scene.Blue)
	s.Earth(earth, 10)
	s.Label("us", scene.Moved(earth, 0, 24), scene.Middle, scene.Green)
	if slider, _ := s.Slider(trueDM); slider.Grip == "" || s.Waiting {
		s.Label("pulsar", scene.Moved(star, 0, -25), scene.Middle, scene.Blue)
	}
	s.GripSetting(trueDM, w.True, depth)
}

// packet is a short burst of waves.
func packet(at scene.XY, wavelength float64) []scene.XY {
	const half, height = 11, 3.4
	return scene.Curve(-half, half, 28, func(x float64) scene.XY {
		envelope := math.Cos(x / half * scene.Turn / 4)
		return scene.Moved(at, x, height*envelope*math.Sin(scene.Turn*x/wavelength))
	})
}

func drawGas(s *scene.Sketch, area scene.Rect) {
	const puffs, electrons = 9, 130
	for i := range puffs {
		at := scene.Within(area, (float64(i)+0.4)/puffs, 0.5+0.12*random(i, 0))
		s.Glow(at, max(42, area.Width()/puffs*0.8), scene.Faded(scene.Fill(gas), 0.24))
	}
	var dots scene.Shape
	for i := range electrons {
		dots.Dot(scene.Within(area, (float64(i)+0.5)/electrons, 0.5+0.22*random(i, 1)))
	}
	s.Paint(dots, scene.Faded(scene.Stroke(gas, 1.6), 0.6))
}

// random returns a number that is always the same for a pair of integers. They scatter nearly as a unit Gaussian does.
func random(a, b int) float64 {
	const quarter = 1 << 16
	h := uint64(a+1)*0x9e3779b97f4a7c15 + uint64(b+1)*0xd1b54a32d192ed03
	h = (h ^ h>>30) * 0xbf58476d1ce4e5b9 // the mixer of SplitMix64
	h = (h ^ h>>27) * 0x94d049bb133111eb
	h ^= h >> 31
	total := h%quarter + h>>16%quarter + h>>32%quarter + h>>48
	return (float64(total)/quarter - 2) * math.Sqrt(3)
}
