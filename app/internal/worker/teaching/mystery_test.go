package teaching

import (
	"context"
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"tactus/app/internal/protocol"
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

func TestTheTeacherSeesWhatEachStudentGets(t *testing.T) {
	fields := map[string]string{"seed": " astro  301", "level": "medium", "planet": "on", "students": "Ada\n\n=Grace  Hopper \n"}
	reply := newTeacher(nil).setExercise(protocol.LessonCall{Value: wantFile, Fields: fields, Site: "https://example.org/"})
	rows, err := csv.NewReader(strings.NewReader(string(reply.File))).ReadAll()
	if err != nil || len(rows) != 3 || rows[2][0] != "'=Grace Hopper" {
		t.Fatalf("the answers are %q: %v", rows, err)
	}
	period := slices.Index(rows[0], "PB (days)")
	if rows[1][period] == rows[2][period] {
		t.Error("two students have one pulsar")
	}
	// Ada follows the class link, and writes her name in her own way.
	teacher, class := newTeacher(nil), link.Link{Exercise: &link.Exercise{Key: classKey("Astro 301"), Level: "medium", Effects: []string{"planet"}}}
	teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
	enrolled, err := teacher.answer(context.Background(), protocol.LessonCall{Act: actEnrol, Value: class.String(), Fields: map[string]string{"student": " ADA "}})
	if err != nil {
		t.Fatal(err)
	}
	for _, fragment := range []string{enrolled.Open.Pulsars[0].Lesson.Link, strings.TrimPrefix(rows[1][len(rows[1])-1], "https://example.org/#")} {
		to, _ := link.Parse(fragment)
		if got := fmt.Sprintf("%.3f", open(t, teacher, to).value("true.PB").value); got != rows[1][period] {
			t.Errorf("Ada's period is %s, and the teacher has %s", got, rows[1][period])
		}
	}
}

func TestTheTeachersFormRefusesWhatWouldGoWrong(t *testing.T) {
	for want, fields := range map[string]map[string]string{
		"give a seed":       {"seed": " ", "level": "easy", "students": "Ada"},
		"listed twice":      {"seed": "s", "level": "easy", "students": "Ada\nada"},
		"list the students": {"seed": "s", "level": "easy"},
		"80 characters":     {"seed": "s", "level": "easy", "students": strings.Repeat("é", 81)},
	} {
		reply := newTeacher(nil).setExercise(protocol.LessonCall{Value: wantFile, Fields: fields})
		if got := textOf(reply.Dialog...); !strings.Contains(got, want) || reply.File != nil {
			t.Errorf("the form says %q, want %q", got, want)
		}
	}
}
