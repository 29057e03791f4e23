package teaching

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

func sampleWork(t testing.TB) string {
	data, err := os.ReadFile("testdata/work-v1.tactus")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// TestWorkOfVersion1 must pass for as long as users may have such files and links.
func TestWorkOfVersion1(t *testing.T) {
	teacher := newTeacher(nil)
	teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
	opened, err := teacher.openWorkFile(context.Background(), protocol.Opening{}, map[string][]byte{"renamed.txt": []byte(sampleWork(t))})
	if err != nil {
		t.Fatal(err)
	}
	r, err := teacher.server.Evaluate(context.Background(), protocol.Job{Pulsar: opened.Work.Pulsars[0], Query: protocol.Query{Axis: protocol.MJD}})
	if err != nil || r.Stats.Used != 61 || r.Stats.Deleted != 1 || opened.Work.Pulsars[0].Fit == nil {
		t.Errorf("the work has %+v, and the problems %v: %v", r.Stats, r.Problems, err)
	}
}

func TestDamagedWorkIsRefused(t *testing.T) {
	for _, c := range []struct {
		old, new string
		want     error
	}{
		{`"version":1`, `"version":2,"work":7`, link.ErrLater},
		{`"version":1`, `"version":0`, errDamagedWork},
		{`"pulsars":[`, `"pulsars":[null,`, errDamagedWork},
		{`"texts":{"`, `"texts":{"x`, errDamagedWork},
		{`"timName":"`, `"timName":"x`, errDamagedWork},
		{`"last":`, `"last":99999999`, errDamagedWork},
		{`"first":`, `"first":-`, errDamagedWork},
		{`}}`, ``, errDamagedWork},
	} {
		data := strings.Replace(sampleWork(t), c.old, c.new, 1)
		if _, _, err := readWork([]byte(data), document.Contents{}); !errors.Is(err, c.want) {
			t.Errorf("%s gives %v, want %v", c.new, err, c.want)
		}
	}
}

func TestWorkThatIsHandedInIsCheckedAgain(t *testing.T) {
	teacher := newTeacher(nil)
	s := open(t, teacher, link.Link{Exercise: &link.Exercise{Key: "k", Level: "easy", Student: "Ada"}})
	s.setPlace(func(l *document.Lesson) { l.Done, l.Passed = true, 1 })
	data, _ := writeWork(document.Work{}.With(s.Pulsar), teacher.server.Contents(), nil)
	reply, err := teacher.openWork(data, document.Tables{})
	if err != nil {
		t.Fatal(err)
	}
	s.setPulsar(reply.Open.Pulsars[0])
	if s.do(protocol.Review, ""); s.done() {
		t.Error("an unsolved exercise counts as done because its file says so")
	}
}

func FuzzWork(f *testing.F) {
	f.Add(sampleWork(f))
	f.Fuzz(func(t *testing.T, data string) {
		contents := document.Contents{}
		w, _, err := readWork([]byte(data), contents)
		if err != nil {
			return
		}
		for _, id := range w.FileIDs() {
			if _, has := contents[id]; !has {
				t.Errorf("the file %s is missing", id)
			}
		}
		for _, p := range w.Pulsars {
			p.Marks.ChangedEverywhere(func(m *document.Mark) { m.Turns++ })
		}
	})
}

func TestSharedWorkInALessonOpensAtItsStep(t *testing.T) {
	s := atStep(t, "dispersion", "race")
	s.work(s.step().Solution...)
	encoded := fixture.Must(writeWork(document.Work{Pulsars: []*document.Pulsar{s.Pulsar}}, s.server.Contents(), nil))(t)
	opened := fixture.Must(s.openWork(encoded, document.Tables{}))(t)
	s.Job.Pulsar = opened.Open.Pulsars[0]
	reply := fixture.Must(s.answer(s.ctx, protocol.LessonCall{Job: s.Job, Act: protocol.Review}))(t)
	if got := textOf(reply.Guide.Nodes...); !strings.Contains(got, "A race through space") || !strings.Contains(got, "Well done") {
		t.Errorf("the work opens as:\n%s", got)
	}
}
