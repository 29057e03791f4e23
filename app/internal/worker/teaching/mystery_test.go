package teaching

import (
	"flag"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"tactus/app/internal/worker/teaching/class"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine/tim"
)

var students = flag.Int("students", 4, "how many mystery pulsars of each level to solve")

var allEffects = []string{"glitch", "planet", "motion", "outliers"}

// solveMystery does what the hints say, with only what a student could read from the plot:
// the planet's period to 2%, the glitch's date to 20 days, and which TOAs stand out.
func (s *student) solveMystery(m *mystery) {
	s.t.Helper()
	if !m.level.numbered {
		for days := 12.0; days < mysteryDays; days += max(14, days/8) {
			tick := []string{"F0", "DM"}
			for name, after := range map[string]float64{"F1": 30, "ELONG": 120, "ELAT": 180} {
				if days > after {
					tick = append(tick, name)
				}
			}
			s.work(action{Range: &[2]float64{0, mysteryStart + days}, Tick: tick, Fit: true})
		}
	}
	s.work(action{Range: &[2]float64{}, Tick: []string{"F0", "F1", "ELONG", "ELAT", "DM"}, Fit: true})
	for _, e := range m.effects {
		if s.do(actCheck, ""); s.done() {
			s.t.Fatalf("it was accepted with %s still hidden", e.label)
		}
		switch e.name {
		case "glitch":
			s.do(actTry, "glitch", "glitch", decimal(math.Round(s.value("true.GLEP_1").value+20)))
		case "planet":
			s.do(actTry, "orbit", "orbit", decimal(math.Round(s.value("true.PB").value*1.02)))
		case "motion":
			s.work(action{Tick: e.measured})
		case "outliers":
			s.deleteWorst(mysteryOutliers)
		}
		s.work(action{Fit: true})
	}
}

func TestMysteriesCanBeSolved(t *testing.T) {
	teacher := newTeacher(nil)
	for _, level := range levels {
		for i := range *students {
			e := link.Exercise{Key: classKey("test"), Level: level.name, Student: fmt.Sprint("student ", i)}
			for bit, name := range allEffects {
				if (15+6*i+i/8)>>bit&1 == 1 {
					e.Effects = append(e.Effects, name)
				}
			}
			t.Run(fmt.Sprint(level.name, i, e.Effects), func(t *testing.T) {
				s := open(t, teacher, link.Link{Exercise: &e})
				m, _ := newMystery(e)
				s.solveMystery(m)
				if !s.done() {
					t.Fatal(textOf(s.prose(s.verdict())...))
				}
				mark := teacher.markPiece(s.ctx, class.Piece{Work: s.handedIn()})[0]
				if !mark.Passed || mark.Edited() != "no" {
					t.Errorf("the student's page passes it, and the teacher's has %+v", mark)
				}
				for _, name := range m.measured() {
					if got, want := s.value(name), s.value("true."+name); math.Abs(got.value-want.value) > 5*got.sigma {
						t.Errorf("%s is %v, and the truth %v", name, got, want.value)
					}
				}
			})
		}
	}
}

func TestTheCountIsLostUnlessThePhaseIsConnected(t *testing.T) {
	for _, level := range []string{"medium", "hard"} {
		s := open(t, newTeacher(nil), link.Link{Exercise: &link.Exercise{Key: "k", Level: level, Student: "Ada"}})
		s.work(action{Tick: []string{"F0", "F1", "ELONG", "ELAT", "DM"}, Fit: true})
		if s.do(actCheck, ""); !strings.Contains(s.feedback, "too many TOAs") {
			t.Errorf("%s: a fit to the first days is answered with %q", level, s.feedback)
		}
		if s.work(action{Range: &[2]float64{}, Fit: true}); s.done() {
			t.Errorf("%s: one fit solved it", level)
		}
	}
}

// TestMysteriesOfVersion1 must pass for as long as teachers may have handed out such links.
// Never write its samples anew.
func TestMysteriesOfVersion1(t *testing.T) {
	for _, level := range []string{"easy", "medium", "hard"} {
		e := link.Exercise{Key: classKey("Astro 301"), Level: level, Effects: allEffects, Student: "Jocelyn Bell"}
		s := open(t, newTeacher(nil), link.Link{Exercise: &e})
		d, _ := s.data()
		name := "testdata/mystery-v1-" + level
		models := joined(s.lesson.source(0).Truth) + "\n" + d.par
		if want, _ := os.ReadFile(name + ".txt"); string(want) != models {
			t.Errorf("the %s models have changed:\n%s", level, models)
		}
		want, err := tim.Read(os.DirFS("."), name+".tim")
		got := d.truth.TOAs().TOAs
		if err != nil || len(want.TOAs) != len(got) {
			t.Fatalf("%s has %d TOAs: %v", level, len(got), err)
		}
		for i, toa := range want.TOAs {
			if miss := toa.MJD.Since(got[i].MJD).Float64(); math.Abs(miss) > 1e-9 || toa.Freq != got[i].Freq || toa.Err != got[i].Err || toa.Flags != got[i].Flags {
				t.Fatalf("%s: TOA %d has changed, by %g s", level, i+1, miss)
			}
		}
	}
}
