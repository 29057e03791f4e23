package teaching

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// solve does a step as its file says, after some wrong answers.
func (s *student) solve() {
	s.t.Helper()
	step := s.step()
	refused := func(what string) {
		s.t.Helper()
		if s.done() || s.feedback == "" {
			s.t.Fatalf("%s: done is %v after %s, and the feedback is %q", step.Title, s.done(), what, s.feedback)
		}
	}
	if step.Predict != nil {
		s.predict()
	}
	s.do(actCheck, "")
	refused("nothing")
	s.look("")
	for range step.Hints {
		s.do(actHint, "")
	}
	s.t.Log(textOf(s.reply.Guide.Nodes[1])) // with -v, a lesson can be read through
	if len(s.faults) > 0 {
		s.t.Errorf("%s: %v", step.Title, s.faults)
	}
	for i := range step.Sounds {
		s.do(actPlay, strconv.Itoa(i))
	}
	if s.lesson.Version > 1 {
		s.tryTheEnds()
		s.tryAnUnsteadyHand()
	}
	if s.work(step.Solution...); step.Solution == nil && step.Sliders != nil {
		s.sweep(step.Sliders[0])
	}
	if s.lesson.Version > 1 && step.Solution != nil && step.Choices == nil && !s.done() {
		s.t.Fatalf("%s: its solution is refused: %s", step.Title, textOf(s.prose(s.verdict())...))
	}
	if q := step.Question; q != nil {
		right := s.value(q.Quantity).value
		for _, wrong := range []string{decimal(right + 1.1*q.Within), decimal(right - 1.1*q.Within), "NaN", "many"} {
			s.do(actCheck, "", "answer", wrong)
			refused(wrong)
		}
		s.do(actCheck, "", "answer", decimal(right+0.9*q.Within))
	}
	for i, c := range step.Choices {
		if !c.Right {
			s.do(actChoose, strconv.Itoa(i))
			refused(c.Text)
		}
	}
	if right := slices.IndexFunc(step.Choices, func(c choice) bool { return c.Right }); right >= 0 {
		s.do(actChoose, strconv.Itoa(right))
	}
	if !s.done() {
		s.t.Fatalf("%s: its solution is refused: %s", step.Title, textOf(s.prose(s.verdict())...))
	}
	s.t.Log(textOf(s.outcome()...))
	s.look("-done")
	for _, text := range step.prose() {
		s.prose(text)
	}
	if len(s.faults) > 0 {
		s.t.Errorf("%s: %v", step.Title, s.faults)
	}
}

// predict makes a wrong prediction, after trying to do without one.
func (s *student) predict() {
	s.t.Helper()
	step, before := s.step(), s.Pulsar
	s.t.Log(textOf(s.prediction()))
	s.look("-ask")
	for _, c := range step.Sliders {
		if s.do(protocol.Slide, c.Parameter, c.Parameter, decimal(c.To)); s.Pulsar != before {
			s.t.Fatalf("%s: %s moved before the prediction", step.Title, c.Parameter)
		}
	}
	wrong := slices.IndexFunc(step.Predict.Choices, func(c choice) bool { return !c.Right })
	s.do(actGuess, strconv.Itoa(wrong))
	if s.do(actGuess, strconv.Itoa(1-min(wrong, 1))); s.Pulsar.Lesson.Predicted != wrong+1 {
		s.t.Fatalf("%s: the prediction could be changed", step.Title)
	}
}

// tryTheEnds drags each slider as far as it goes, which must not be enough, and undoes that.
func (s *student) tryTheEnds() {
	s.t.Helper()
	before := s.Pulsar
	for _, c := range s.step().Sliders {
		for _, end := range []float64{c.From, c.To} {
			if s.do(protocol.Slide, c.Parameter, c.Parameter, decimal(end)); s.done() {
				s.t.Errorf("%s: passed with %s at its end, %v", s.step().Title, c.Parameter, end)
			}
			s.checkScene()
			s.setPulsar(before)
		}
	}
}

// sweep drags a slider from one end until the step's checks hold.
func (s *student) sweep(c slider) {
	for at := c.From; at <= c.To; at += max(c.Step, (c.To-c.From)/100) {
		s.do(protocol.Slide, c.Parameter, c.Parameter, decimal(at))
		if !slices.ContainsFunc(s.step().Check, func(c condition) bool { holds, _ := s.holds(c); return !holds }) {
			return
		}
	}
}

// TestEveryLesson reads each file that is shipped, and works through it.
func TestEveryLesson(t *testing.T) {
	all, err := listLessons(siteFS{})
	if err != nil || len(all) < 9 {
		t.Fatalf("found %d lessons: %v", len(all), err)
	}
	for _, e := range all {
		t.Run(e.name, func(t *testing.T) {
			open(t, newTeacher(nil), link.Link{Lesson: e.name}).takeAll()
		})
	}
}

func (s *student) takeAll() {
	s.t.Helper()
	for i := range s.lesson.Steps {
		if s.Pulsar.Lesson.Step != i {
			s.t.Fatalf("Next led to step %d, not %d", s.Pulsar.Lesson.Step+1, i+1)
		}
		s.solve()
		if i < len(s.lesson.Steps)-1 {
			s.do(actNext, "")
		}
	}
	if !s.complete() {
		s.t.Error("the lesson is not complete")
	}
}

func TestALinkReachesEveryStep(t *testing.T) {
	all, _ := listLessons(siteFS{})
	teacher := newTeacher(nil)
	for _, e := range all {
		l := fixture.Must(teacher.read(e))(t)
		for index := 1; index < len(l.Steps); index++ {
			if l.Steps[index].Data == "" { // TestEveryLesson starts the others in the same way
				open(t, teacher, l.linkTo(index)).solve()
			}
		}
	}
}

func TestAStepIsDoneOnlyWhileTheWorkIsRight(t *testing.T) {
	s := open(t, firstEdition(t), link.Link{Lesson: "neutron-star-mass", Step: 3})
	for _, mass := range []string{"0.3", "0.49", "0.8"} {
		if s.do(protocol.Slide, "M2", "M2", mass); s.done() != (mass == "0.49") {
			t.Errorf("with M2 at %s, done is %v", mass, s.done())
		}
	}
	if s.do(actNext, ""); s.Pulsar.Lesson.Step != 2 || s.Pulsar.Lesson.Passed != 0 {
		t.Errorf("Next led to %+v", s.Pulsar.Lesson)
	}
}

// The published values are from the abstracts of Fonseca et al. 2016 (ApJ 832, 167)
// and Weisberg, Nice & Taylor 2010 (ApJ 722, 1030).
func TestLessonsReachThePublishedValues(t *testing.T) {
	for _, c := range []struct {
		lesson, quantity string
		step             int
		want, within     float64
	}{
		{"neutron-star-mass", "pulsar_mass", 5, 1.928, 0.017},
		{"relativity", "pulsar_mass_gr", 6, 1.4398, 0.001},
		{"relativity", "companion_mass_gr", 6, 1.3886, 0.001},
	} {
		s := open(t, newTeacher(nil), link.Link{Lesson: c.lesson, Step: c.step})
		if got := s.value(c.quantity); math.Abs(got.value-c.want) > c.within {
			t.Errorf("%s: %s is %v, want %v ± %v", c.lesson, c.quantity, got, c.want, c.within)
		}
	}
}

// The pulsar lies at an ecliptic longitude of 100°, which the Earth passes on 1 January.
// Seen from the north the Earth goes anticlockwise, so in April it is to the left of that line.
func TestTheEarthIsDrawnWhereItIs(t *testing.T) {
	s := open(t, firstEdition(t), link.Link{Lesson: "barycentre"})
	for _, c := range []struct{ mjd, towards, across float64 }{{57023, 491, 0}, {57112, 0, 499}, {57205, -507, 0}} {
		s.work(action{Date: c.mjd})
		path, err := s.earthPath()
		row, _ := s.markedRow()
		if err != nil || math.Hypot(path[0][row]-c.towards, path[1][row]-c.across) > 25 {
			t.Errorf("MJD %v: the Earth is at %.0f, %.0f light-seconds, want %v, %v (%v)", c.mjd, path[0][row], path[1][row], c.towards, c.across, err)
		}
	}
}
