package teaching

import (
	"fmt"
	"math"
	"testing"

	"tactus/internal/dev/fixture"
)

func TestTheTicksCountAsTheEngineDoes(t *testing.T) {
	s := atStep(t, "new-pulsar", "count")
	for _, rate := range []float64{0.88, 1, 1.11} {
		at := s.dragTo("F0", rate)
		pulses, residuals := s.columnNow("pulse"), s.columnNow("residual")
		fixture.WantClose(t, "the count, by the engine", s.value("scene.counted").value, pulses[3]-pulses[2], 0)
		fixture.WantClose(t, "by the closed form", pulses[3]-pulses[2], math.Round(8*rate)-math.Round(2*rate), 0)
		for i, pulse := range pulses {
			miss := (at[fmt.Sprint("pulse ", i)].X - at[fmt.Sprint("tick ", pulse)].X) / (at["tick 1"].X - at["tick 0"].X)
			fixture.WantClose(t, "a pulse's miss", miss, (residuals[i]-residuals[0])*rate, 0.003)
		}
	}
}

func TestAWrapMovesTheLaterDaysAndTheCount(t *testing.T) {
	const rate, rateError, days = 2, 7.6e-7, 34
	s := atStep(t, "new-pulsar", "wrap")
	for _, turns := range []float64{-1, 3, 2} {
		at := s.dragTo("wrap.57060", turns)
		drawn := (at["visit 15"].Y - at["zero"].Y) / (at["one turn"].Y - at["zero"].Y)
		residuals := s.columnNow("residual")
		fixture.WantClose(t, "the last day, by the engine", drawn, (residuals[15]-residuals[0])*rate, 1e-4)
		fixture.WantClose(t, "by the closed form", drawn, rateError*days*86400+turns-2, 0.04)
		fixture.WantClose(t, "the count", s.value("scene.turns").value, s.value("true.swing.pulse").value+2-turns, 0)
	}
	for _, try := range []struct {
		turns float64
		right bool
	}{{1, false}, {1, true}} { // the first fit takes its wrap up, so the second adds to it
		s.dragTo("wrap.57060", try.turns)
		if s.work(action{Fit: true}); s.done() != try.right {
			t.Errorf("after %+v, done is %v, with an rms of %v s", try, s.done(), s.value("rms").value)
		}
	}
}

// fitUpTo drags the reach, ticks some more parameters, and fits.
func (s *student) fitUpTo(mjd float64, ticks ...string) {
	s.t.Helper()
	s.work(action{Slide: map[string]float64{fitEnd: mjd}, Tick: ticks, Fit: true})
}

func TestEveryCautiousPathConnectsTheRealPulsar(t *testing.T) {
	type stage struct {
		mjd   float64
		ticks []string
	}
	for name, path := range map[string][]stage{
		"two days, then short steps": {
			{53682, nil}, {53692, nil}, {53712, nil}, {53750, []string{"F1"}}, {53810, []string{"RAJ"}},
			{53870, nil}, {53930, []string{"DECJ"}}, {54020, nil}, {54200, nil},
		},
		"the spin rate alone at first": {
			{53697, nil}, {53750, nil}, {53850, []string{"RAJ"}}, {53930, []string{"F1", "DECJ"}}, {54200, nil},
		},
		"everything ticked at once": {
			{53688, nil}, {53810, []string{"F1", "RAJ", "DECJ"}}, {53850, nil}, {53900, nil}, {53990, nil}, {54200, nil},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := atStep(t, "new-pulsar", "start-small")
			for i, next := range path {
				s.fitUpTo(next.mjd, next.ticks...)
				if s.value("scene.miscounts").value != 0 {
					t.Fatalf("the fit up to %v miscounts", next.mjd)
				}
				// The first two fits each pass a step, and the last passes the third.
				if passes := i < 2 || i == len(path)-1; s.done() != passes {
					t.Fatalf("after the fit up to %v, done is %v: %s", next.mjd, s.done(), s.verdict())
				}
				if i < 2 {
					s.do(actNext, "")
					s.do(actGuess, "0")
				}
			}
			fixture.WantClose(t, "F1 in 10⁻¹⁵", s.value("F1").value*1e15, -1.181, 0.01) // as in the example's par file
		})
	}
}

func TestAFitAcrossALeapIsRefused(t *testing.T) {
	for step, mjd := range map[string]float64{"start-small": 53712, "reach-out": 53930, "connect": 54200} {
		s := atStep(t, "new-pulsar", step)
		s.fitUpTo(mjd)
		if rms := s.value("rms").value; s.done() || rms < 500e-6 {
			t.Errorf("%s: done is %v after a fit up to %v that leaves %v s", step, s.done(), mjd, rms)
		}
	}
}

func TestTheLessonEndsWithEveryTurnOfTheRealPulsar(t *testing.T) {
	s := atStep(t, "new-pulsar", "every-turn")
	s.work(s.step().Solution...)
	if miss := s.value("swing.pulse").value - s.value("true.swing.pulse").value; miss != 0 || s.value("toas").value != 62 {
		t.Errorf("the count is out by %v, over %v TOAs", miss, s.value("toas").value)
	}
	fixture.WantClose(t, "F1 in 10⁻¹⁵", s.value("F1").value*1e15, -1.181, 0.003) // as in the example's par file
}
