package scene

import "math"

// Grip is a thing that can be dragged. It moves one slider, or two.
type Grip struct {
	Sliders []Slider
	Place   func(values ...float64) XY // where the thing is, for values of the sliders
}

// Grip lets the student drag a thing, if the step has a slider with a grip for the parameter.
// The track gives the thing's place for each of that slider's values, and must not depend on the time.
func (s *Sketch) Grip(parameter string, track func(value float64) XY) {
	s.offer(func(v ...float64) XY { return track(v[0]) }, parameter)
}

// Pad is Grip for a thing that moves two sliders.
func (s *Sketch) Pad(first, second string, place func(first, second float64) XY) {
	s.offer(func(v ...float64) XY { return place(v[0], v[1]) }, first, second)
}

func (s *Sketch) offer(place func(...float64) XY, parameters ...string) {
	grip := Grip{Place: place}
	for _, parameter := range parameters {
		slider, _ := s.Slider(parameter)
		if slider.Grip == "" || s.Waiting {
			return
		}
		grip.Sliders = append(grip.Sliders, slider)
	}
	s.Grips = append(s.Grips, grip)
}

// Name is that of the thing.
func (g Grip) Name() string { return g.Sliders[0].Grip }

// Values returns those of the grip's sliders.
func (g Grip) Values() []float64 {
	values := make([]float64, len(g.Sliders))
	for i, slider := range g.Sliders {
		values[i] = slider.Value
	}
	return values
}

// At returns where the thing is.
func (g Grip) At() XY { return g.Place(g.Values()...) }

// Towards returns the values, among the sliders' steps, that bring the thing nearest to a place.
func (g Grip) Towards(target XY) []float64 {
	const roundsForTwo = 6 // each slider in turn, which is enough unless their tracks nearly coincide
	values, rounds := g.Values(), 1
	if len(values) > 1 {
		rounds = roundsForTwo
	}
	for range rounds {
		for i, slider := range g.Sliders {
			values[i] = slider.nearest(values[i], func(value float64) float64 {
				values[i] = value
				return Distance(g.Place(values...), target)
			})
		}
	}
	return values
}

// nearest returns the step with the least miss. A track may pass the same place again, as an orbit does each year.
// So it follows the track from where the slider is, and leaps only to a part that is clearly nearer.
func (s Slider) nearest(start float64, miss func(value float64) float64) float64 {
	const samples, clearly = 96, 12
	stride := (s.To - s.From) / samples
	far, least := start, math.Inf(1)
	for i := range samples + 1 {
		value := s.From + float64(i)*stride
		if m := miss(value); m < least {
			far, least = value, m
		}
	}
	followed, leapt := s.descend(start, stride, miss), s.descend(far, stride, miss)
	if miss(leapt) < miss(followed)-clearly {
		return s.Rounded(leapt)
	}
	return s.Rounded(followed)
}

// descend walks from a value for as long as the miss falls, with ever shorter strides.
func (s Slider) descend(value, stride float64, miss func(float64) float64) float64 {
	least := miss(value)
	for stride > min(s.Step, s.To-s.From)/200 {
		before := value
		for _, next := range []float64{max(before-stride, s.From), min(before+stride, s.To)} {
			if m := miss(next); m < least {
				value, least = next, m
			}
		}
		if value == before {
			stride /= 2
		}
	}
	return value
}

// Rounded returns the slider's step that is nearest to a value.
func (s Slider) Rounded(value float64) float64 {
	steps := math.Round((Clamp(value, s.From, s.To) - s.From) / s.Step)
	return min(s.From+steps*s.Step, s.To)
}

// GripNear returns the grip that a pointer at a place would take, and the way from the pointer to it.
// A pointer that is only on a grip's track has no such offset: the thing comes to it, which needs no drag.
func (s *Sketch) GripNear(at XY) (grip Grip, offset XY, near bool) {
	const fingertip, onTrack = 30, 12
	least := float64(fingertip)
	for _, g := range s.Grips {
		if place := g.At(); Distance(place, at) < least {
			least = Distance(place, at)
			grip, offset, near = g, Moved(place, -at.X, -at.Y), true
		}
	}
	if near {
		return grip, offset, true
	}
	least = onTrack
	for _, g := range s.Grips {
		if miss := Distance(g.Place(g.Towards(at)...), at); miss < least {
			least = miss
			grip, near = g, true
		}
	}
	return grip, XY{}, near
}
