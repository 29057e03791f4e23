package teaching

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/kinds"
	"tactus/app/internal/scene/scenetest"
	"tactus/internal/dev/fixture"
)

var pictures = flag.String("pictures", "", "a folder in which to draw the scene of each step")

// played returns the step's scene as the page's player gets it, and the sizes that it has there.
func (s *student) played() (scene.Scene, []scenetest.Size) {
	s.t.Helper()
	numbers := fixture.Must(json.Marshal(fixture.Must(s.scene())(s.t)))(s.t)
	if len(numbers) > 40_000 {
		s.t.Errorf("%s: the scene has %d bytes, which go to the page at each move", s.step().Title, len(numbers))
	}
	kind, _ := kinds.Find(s.step().Scene.Name)
	played := kind.New()
	if err := json.Unmarshal(numbers, played); err != nil {
		s.t.Fatal(err)
	}
	if s.step().Scene.Alone {
		return played, []scenetest.Size{scenetest.PhoneAlone, scenetest.LaptopAlone}
	}
	return played, []scenetest.Size{scenetest.Phone, scenetest.Laptop}
}

// look checks the scene as it stands, and draws it if the test was asked to.
func (s *student) look(stage string) {
	s.t.Helper()
	if s.checkScene(); *pictures == "" || s.step().Scene == nil {
		return
	}
	played, sizes := s.played()
	for _, size := range sizes {
		name := fmt.Sprintf("%s-%s-%d%s.png", size.Name, s.lesson.name, s.Pulsar.Lesson.Step+1, stage)
		scenetest.Picture(s.t, filepath.Join(*pictures, name), played, s.cue(), size, scene.Still)
	}
}

// checkScene holds a scene to a frame's work, and sees that it has words, and that its grips are within reach.
func (s *student) checkScene() {
	s.t.Helper()
	const mostCalls, mostPoints = 160, 4000
	step := s.step()
	if step.Scene == nil {
		return
	}
	played, sizes := s.played()
	cue := s.cue()
	if description, exaggeration := played.Words(cue); description == "" || exaggeration == "" {
		s.t.Errorf("%s: the scene must describe itself, and say what it exaggerates", step.Title)
	}
	for _, size := range sizes {
		for _, time := range []float64{0, 1.7, scene.Still} {
			frame, tally := scenetest.Lay(played, cue, size, time)
			if tally.Calls > mostCalls || tally.Points > mostPoints || tally.NotFinite > 0 {
				s.t.Errorf("%s, %s: a frame has %d calls and %d points, %d of them not finite",
					step.Title, size.Name, tally.Calls, tally.Points, tally.NotFinite)
			}
			for _, c := range step.Sliders {
				inReach := func(g scene.Grip) bool { return g.Name() == c.Grip && frame.Area.Contains(g.At().X, g.At().Y) }
				if c.Grip != "" && !cue.Waiting && !slices.ContainsFunc(frame.Grips, inReach) {
					s.t.Errorf("%s, %s: %q is not in the picture, with %+v", step.Title, size.Name, c.Grip, cue.Sliders)
				}
			}
		}
	}
}

// tryAnUnsteadyHand misses the last place of the solution by a little each way, on a phone. That must still pass.
func (s *student) tryAnUnsteadyHand() {
	s.t.Helper()
	const miss = 3 // pixels
	step, before := s.step(), s.Pulsar
	if step.Scene == nil {
		return
	}
	last := len(step.Solution) - 1
	for parameter := range step.Solution[last].Slide {
		for _, way := range []scene.XY{{X: miss}, {X: -miss}, {Y: miss}, {Y: -miss}} {
			s.work(step.Solution[:last]...)
			final := step.Solution[last]
			var moved bool
			if final.Slide, moved = s.missed(final.Slide, parameter, way); moved {
				if s.work(final); !s.done() {
					s.t.Errorf("%s: refused at %v, which is %d pixels from its solution", step.Title, final.Slide, miss)
				}
			}
			s.setPulsar(before)
		}
	}
}

// missed returns sliders' values with one grip displaced, and whether that changed any.
func (s *student) missed(values map[string]float64, parameter string, by scene.XY) (map[string]float64, bool) {
	played, sizes := s.played()
	cue, missed := s.cue(), maps.Clone(values)
	for name, value := range values {
		cue = cue.With(name, value)
	}
	frame, _ := scenetest.Lay(played, cue, sizes[0], 0)
	for _, grip := range frame.Grips {
		if grip.Sliders[0].Parameter == parameter {
			for i, value := range grip.Towards(scene.Moved(grip.At(), by.X, by.Y)) {
				missed[grip.Sliders[i].Parameter] = value
			}
		}
	}
	return missed, !maps.Equal(missed, values)
}
