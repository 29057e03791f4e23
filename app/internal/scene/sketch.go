package scene

import "tactus/internal/figure"

// Sketch is one frame of a scene, as it is being drawn.
type Sketch struct {
	Cue
	Area    Rect // all of the picture
	painter figure.Painter
	clock   *Clock

	Grips  []Grip
	Marks  map[string]XY // places that tests can ask for
	Moving bool          // the frame depends on the time
	Beat   float64       // pulses a second that can be heard, or 0
}

// Clock is the time of a scene. It stands still while the scene is paused.
type Clock struct {
	Time    float64 // s
	Turns   float64 // of Sketch.Spin
	Elapsed float64 // s since the last frame
}

// Still is the time at which a scene is shown to someone who has asked for reduced motion.
const Still = 12.0

// Frame draws a scene on a surface of a size, and returns what came of that.
func Frame(scene Scene, cue Cue, painter figure.Painter, width, height float64, clock *Clock) *Sketch {
	s := &Sketch{Cue: cue, Area: Rect{Right: width, Bottom: height}, painter: painter, clock: clock}
	s.Path(s.Area.Outline(), Fill(Sky))
	scene.Draw(s)
	return s
}

// Magnification returns the CSS pixels to a unit of a scene, in a box of a size. Text and all grow with a large box.
func Magnification(width, height float64) float64 {
	const roomyWidth, roomyHeight, narrowest = 640, 320, 350
	return min(max(1, min(width/roomyWidth, height/roomyHeight)), width/narrowest)
}

// Time returns the seconds for which the scene has played. A scene that asks for it is drawn at every frame.
func (s *Sketch) Time() float64 {
	s.Moving = true
	return s.clock.Time
}

// Spin returns the turns made by something whose rate, in turns a second, may have changed on the way.
// Call it once in a frame.
func (s *Sketch) Spin(rate float64) float64 {
	s.Moving = true
	s.clock.Turns += rate * s.clock.Elapsed
	return s.clock.Turns
}

// Pulse is Spin for a pulsar that can be heard. It clicks at each whole turn.
func (s *Sketch) Pulse(rate float64) float64 {
	s.Beat = rate
	return s.Spin(rate)
}

// Mark notes where something is drawn, and returns that place.
func (s *Sketch) Mark(name string, at XY) XY {
	if s.Marks == nil {
		s.Marks = map[string]XY{}
	}
	s.Marks[name] = at
	return at
}
