package teaching

import (
	"fmt"
	"math"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/scene"
	"tactus/app/internal/scene/scenetest"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// The tests of the first lesson's scenes. Its pulsar turns 186.494 times a second.
const firstRate = 186.49408127

func atStep(t *testing.T, lesson, step string) *student {
	s := open(t, newTeacher(nil), link.Link{Lesson: lesson, StepName: step})
	s.do(actGuess, "0")
	return s
}

func (s *student) marks(cue scene.Cue, time float64) map[string]scene.XY {
	played, _ := s.played()
	frame, _ := scenetest.Lay(played, cue, scenetest.Laptop, time)
	return frame.Marks
}

func TestTheBeamIsOnTheEarthAsEachPulseIsRecordedAndHeard(t *testing.T) {
	s := atStep(t, "residuals", "clock")
	const period = 200 / firstRate // s, as it is slowed
	played, _ := s.played()
	for turn := range 4 {
		frame, _ := scenetest.Lay(played, s.cue(), scenetest.Laptop, float64(turn)*period)
		marks := frame.Marks
		pulse := marks[fmt.Sprint("pulse ", turn)]
		if scene.Distance(marks["beam"], marks["earth"]) > 0.01 || math.Abs(marks["pen"].X-pulse.X) > 0.01 {
			t.Errorf("after %d turns, the marks are %v", turn, marks)
		}
		if math.Abs(frame.Beat*period-1) > 1e-9 {
			t.Errorf("it clicks %v times a second", frame.Beat)
		}
	}
	// A clock of 168 ticks a second is late by n × (1/168 − 1/F0) at its nth.
	marks := s.marks(s.cue(), 0)
	oneTurn := marks["pulse 1"].X - marks["pulse 0"].X
	if got, want := (marks["tick 4"].X-marks["pulse 4"].X)/oneTurn, 4*(firstRate/168-1); math.Abs(got-want) > 1e-6 {
		t.Errorf("the fifth tick is %v turns late, want %v", got, want)
	}
}

func TestEachGapIsItsResidual(t *testing.T) {
	const newest = 104
	for _, c := range []struct {
		step, parameter string
		to, shift       float64 // the slider, and the closed form for how far it moves the newest residual, in µs
	}{
		{"spin", "F0", 40, 1e6 * 40e-12 * 728 * 86400 / firstRate},
		// The mean of a parabola, a third of its end, is taken out. So few TOAs add 2% to it.
		{"slowing", "F1", -200, 1e6 * -200e-20 * math.Pow(728*86400, 2) / 2 / firstRate * (1 - 1.019/3)},
	} {
		s := atStep(t, "residuals", c.step)
		gaps := func(cue scene.Cue) (first, last float64) {
			marks := s.marks(cue, 0)
			return marks["pulse 0"].X - marks["tick 0"].X, marks["pulse 104"].X - marks["tick 104"].X
		}
		residuals := fixture.Must(s.now().column("residual"))(t)
		first, last := gaps(s.cue())
		perMicrosecond := last / (1e6 * residuals[newest])
		if perMicrosecond <= 0 || math.Abs(first/perMicrosecond-1e6*residuals[0]) > 1e-3 {
			t.Errorf("%s: the gaps are %v and %v, for residuals of %v and %v", c.step, first, last, residuals[0], residuals[newest])
		}
		_, underFinger := gaps(s.cue().With(c.parameter, c.to))
		s.do(protocol.Slide, c.parameter, c.parameter, decimal(c.to))
		_, fromEngine := gaps(s.cue())
		if math.Abs(underFinger-fromEngine) > 0.05 {
			t.Errorf("%s: the gap is %v under the finger, and then %v from the engine", c.step, underFinger, fromEngine)
		}
		if got := (fromEngine - last) / perMicrosecond; math.Abs(got/c.shift-1) > 0.002 {
			t.Errorf("%s: the gap moved by %v µs, want %v", c.step, got, c.shift)
		}
	}
}

func TestAGapDropsToAPointOfItsOwnSize(t *testing.T) {
	s := atStep(t, "residuals", "gaps")
	marks, residuals := s.marks(s.cue(), scene.Still), fixture.Must(s.now().column("residual"))(t)
	height := func(toa int) float64 { return marks["point 52"].Y - marks[fmt.Sprint("point ", toa)].Y }
	got, want := height(91)/height(0), (residuals[91]-residuals[52])/(residuals[0]-residuals[52])
	if math.Abs(got/want-1) > 1e-5 || height(91) <= 0 {
		t.Errorf("the heights are as %v, and the residuals as %v; late must be up", got, want)
	}
}
