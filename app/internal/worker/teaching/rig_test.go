package teaching

import (
	"context"
	"io/fs"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// siteFS has the files where the built site lists them, with any lessons in place of those that are shipped.
type siteFS struct{ lessons fstest.MapFS }

func (s siteFS) Open(name string) (fs.File, error) {
	if s.lessons != nil && strings.HasPrefix(name, lessonFolder) && !strings.HasSuffix(name, termsFile) {
		return s.lessons.Open(name)
	}
	return fixture.Site{}.Open(name)
}

func newTeacher(lessons fstest.MapFS) *teacher {
	return &teacher{server: compute.NewServer(siteFS{lessons}), lessons: map[string]*lesson{}}
}

// student keeps what the page would, and makes the calls that it would.
type student struct {
	*visit
	t *testing.T
}

func open(t *testing.T, teacher *teacher, to link.Link) *student {
	t.Helper()
	// The server takes its reporter of progress from the first message.
	teacher.server.Answer(protocol.Message{}, func(protocol.Message) {})
	reply, err := teacher.answer(context.Background(), protocol.LessonCall{Act: protocol.FollowLink, Value: to.String()})
	if err != nil {
		t.Fatal(err)
	}
	s := &student{&visit{teacher: teacher}, t}
	s.Pulsar, s.Query = reply.Open.Pulsars[0], protocol.Query{Residual: protocol.PostFit, Axis: protocol.MJD}
	s.do(protocol.Review, "")
	return s
}

// do makes a call, with fields as names and values in turn.
func (s *student) do(act, value string, fields ...string) {
	s.t.Helper()
	ask := protocol.LessonCall{Job: s.Job, Act: act, Value: value, Fields: map[string]string{}}
	for i := 0; i < len(fields); i += 2 {
		ask.Fields[fields[i]] = fields[i+1]
	}
	v, err := s.resume(context.Background(), ask)
	if err == nil {
		_, err = v.respond()
	}
	if err != nil {
		s.t.Fatal(err)
	}
	s.visit = v
}

// work does to the pulsar what some actions say.
func (s *student) work(actions ...action) {
	s.t.Helper()
	if err := s.applyAll(actions); err != nil {
		s.t.Fatal(err)
	}
	s.do(protocol.Review, "")
}

func (s *student) done() bool { return s.Pulsar.Lesson.Done }

func (s *student) value(quantity string) measure {
	s.t.Helper()
	m, _, err := s.inUnit(quantity)
	if err != nil {
		s.t.Fatal(err)
	}
	return m
}

func textOf(nodes ...protocol.Node) (text string) {
	for _, n := range nodes {
		if text += n.Text + textOf(n.Children...); n.Tag == "p" || n.Tag == "div" || n.Tag == "dt" {
			text += "\n"
		}
	}
	return text
}

// deleteWorst deletes the TOAs with the largest residuals, as a student would.
func (s *student) deleteWorst(count int) {
	r, err := s.server.Evaluate(s.ctx, s.Job)
	if err != nil {
		s.t.Fatal(err)
	}
	var lines []int
	for range count {
		worst := 0
		for i, y := range r.TOAs.Y {
			if math.Abs(y) > math.Abs(r.TOAs.Y[worst]) {
				worst = i
			}
		}
		lines, r.TOAs.Y[worst] = append(lines, int(r.TOAs.Line[worst])), 0
	}
	s.setPulsar(s.Pulsar.Changed(func(p *document.Pulsar) {
		p.Marks = p.Marks.Changed(document.Lines{p.TimName: lines}, func(m *document.Mark) { m.Deleted = true })
	}))
}
