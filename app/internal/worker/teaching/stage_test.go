package teaching

import (
	"encoding/json"
	"flag"
	"fmt"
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
