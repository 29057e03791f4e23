package teaching

import (
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// TestEveryExhibit works through each that is shipped. Every step must refuse its start, and take its solution.
func TestEveryExhibit(t *testing.T) {
	for _, e := range fixture.Must(listFolder(siteFS{}, exhibitFolder))(t) {
		s := open(t, newTeacher(nil), link.Link{Exhibit: e.name})
		for i, step := range s.lesson.Steps {
			if s.Pulsar.Lesson.Step != i {
				t.Fatalf("%s: Next led to step %d, not %d", e.name, s.Pulsar.Lesson.Step+1, i+1)
			}
			if step.Predict != nil {
				s.predict()
			}
			s.do(actLetGo, "")
			s.checkScene()
			if nudge := textOf(s.nudge()); s.done() != step.card || (nudge == "") != step.card {
				t.Errorf("%s: at its start, done is %v and the visitor is told %q", step.Title, s.done(), nudge)
			}
			s.work(step.Solution...)
			t.Log(textOf(s.reply.Guide.Nodes...))
			if !s.done() || len(s.faults) > 0 || s.reply.Finished != "" {
				t.Fatalf("%s: done is %v, and finished %q: %v", step.Title, s.done(), s.reply.Finished, s.faults)
			}
			s.do(actNext, "")
		}
	}
}

func TestAnExhibitRefusesWhatATouchCannotDo(t *testing.T) {
	shipped := string(fixture.Must(os.ReadFile("../../../../assets/lessons/exhibits/1-planet.json"))(t))
	for _, c := range [][3]string{
		{`"idle": 60`, `"idle": 5`, "20 seconds or more"},
		{`"alone": true`, `"alone": false`, `step 1: an exhibit's step needs a "scene"`},
		{`"sliders"`, `"trials": ["orbit"], "sliders"`, "step 2: an exhibit cannot have"},
		{`"sliders"`, `"panel": "parameters", "sliders"`, "step 2: an exhibit cannot have"},
		{`"task": "Start again"`, `"task": "Again", "check": []`, "first and last steps"},
	} {
		file := &fstest.MapFile{Data: []byte(strings.Replace(shipped, c[0], c[1], 1))}
		_, err := newTeacher(fstest.MapFS{"lessons/exhibits/1-mine.json": file}).exhibit(link.FirstExhibit)
		if err == nil || !strings.Contains(err.Error(), "exhibits/1-mine.json") || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s gives %v, want %q", c[1], err, c[2])
		}
	}
	if _, err := newTeacher(nil).exhibit("moon"); err == nil || !strings.Contains(err.Error(), "no exhibit called “moon”") {
		t.Errorf("an unknown name gives %v", err)
	}
}
