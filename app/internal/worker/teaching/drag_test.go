package teaching

import (
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/internal/dev/fixture"
)

// dragTo moves a slider, and returns the marks that are then drawn.
// They must be where they were under the finger, before the engine had answered.
func (s *student) dragTo(parameter string, value float64) map[string]scene.XY {
	s.t.Helper()
	underFinger := s.marks(s.cue().With(parameter, value), scene.Still)
	s.do(protocol.Slide, parameter, parameter, decimal(value))
	answered := s.marks(s.cue(), scene.Still)
	for name, at := range underFinger {
		then, stillShown := answered[name]
		if moved := scene.Distance(at, then); stillShown && moved > 0.5 {
			s.t.Errorf("with %s at %v, the engine's answer moves %q by %.2f px", parameter, value, name, moved)
		}
	}
	return answered
}

func (s *student) columnNow(name string) []float64 { return fixture.Must(s.now().column(name))(s.t) }

func TestASceneSaysWhatItsPulsarLacks(t *testing.T) {
	for name, lack := range map[string]string{
		"planet": "orbit that is circular", "glitch": "true glitch", "sweep": "radio frequencies", "count": "20 turns",
	} {
		s := atStep(t, "new-pulsar", "wrap")
		s.step().Scene.Name, s.staged = name, staged{}
		_, err := s.scene()
		fixture.WantError(t, err, lack)
	}
}
