package teaching

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/internal/dev/fixture"
)

// firstEdition returns a teacher that has the lessons' files as they were first released.
func firstEdition(t *testing.T) *teacher {
	files := fstest.MapFS{}
	for _, path := range fixture.Must(filepath.Glob("testdata/lessons-v1/*"))(t) {
		files["lessons/"+filepath.Base(path)] = &fstest.MapFile{Data: fixture.Must(os.ReadFile(path))(t)}
	}
	return newTeacher(files)
}

// A host may have kept these files, or written others like them.
func TestLessonsOfVersion1CanStillBeTaken(t *testing.T) {
	teacher := firstEdition(t)
	all := fixture.Must(listLessons(teacher.server.Site()))(t)
	if len(all) != 7 {
		t.Fatalf("found %d lessons", len(all))
	}
	for _, e := range all {
		s := open(t, teacher, link.Link{Lesson: e.name})
		if s.takeAll(); s.reply.Guide.Show != "" {
			t.Errorf("%s keeps only %q of the workbench", e.name, s.reply.Guide.Show)
		}
	}
}

func TestEveryLinkOfTheFirstEditionLeadsToAStep(t *testing.T) {
	old, now := firstEdition(t), newTeacher(nil)
	for _, e := range fixture.Must(listLessons(old.server.Site()))(t) {
		was, is := fixture.Must(old.named(e.name))(t), fixture.Must(now.named(e.name))(t)
		for number := 1; number <= len(was.Steps); number++ {
			index := fixture.Must(is.linked(link.Link{Step: number}))(t)
			t.Logf("%s/%d: %s → %s", e.name, number, was.Steps[number-1].Title, is.Steps[index].Title)
		}
		if _, err := is.linked(link.Link{Step: len(was.Steps) + 1}); err == nil {
			t.Errorf("%s has a number that its first edition lacked", e.name)
		}
	}
	if s := open(t, now, link.Link{Lesson: "residuals", Step: 3}); s.step().Name != "spin" {
		t.Errorf("the link to spoiling the spin leads to %q", s.step().Title)
	}
}

func readPlace(t *testing.T, file string) *document.Lesson {
	place := new(document.Lesson)
	if err := decode(file, fixture.Must(os.ReadFile("testdata/"+file))(t), place); err != nil {
		t.Fatal(err)
	}
	return place
}

// TestAPlaceOfVersion1 must pass for as long as students may have such saved work.
func TestAPlaceOfVersion1(t *testing.T) {
	s, place := open(t, firstEdition(t), link.Link{Lesson: "dispersion", Step: 2}), readPlace(t, "place-v1.json")
	s.setPlace(func(l *document.Lesson) { *l = *place })
	if s.do(protocol.Review, ""); !s.done() || s.Pulsar.Lesson.Passed != 3 {
		t.Errorf("in its own edition, the place is %+v", s.Pulsar.Lesson)
	}
}

func TestWorkInAFirstEditionIsKeptAndCarriedOver(t *testing.T) {
	s := open(t, firstEdition(t), link.Link{Lesson: "residuals", Step: 3})
	s.setPlace(func(l *document.Lesson) { l.Passed, l.Back = 0b11, "earlier" })
	saved, today := s.Job, newTeacher(nil)
	today.server.Answer(protocol.Message{Files: s.server.Contents(), Needed: document.Work{Pulsars: []*document.Pulsar{saved.Pulsar}}.FileIDs()}, func(protocol.Message) {})
	call := func(act string) protocol.LessonReply {
		return fixture.Must(today.answer(context.Background(), protocol.LessonCall{Job: saved, Act: act}))(t)
	}
	if reply := call(protocol.Review); reply.Pulsar != nil || !strings.Contains(textOf(reply.Guide.Nodes...), "rewritten") {
		t.Errorf("the work was changed, or the page says %q", textOf(reply.Guide.Nodes...))
	}
	reply := call(actGo)
	if got := reply.Pulsar.Lesson; got.Step != 3 || got.Passed != 0b101 || got.Back != "earlier" {
		t.Errorf("it goes on from %+v", got)
	}
	if reply.Action == "" {
		t.Error("undo cannot lead back to the old work")
	}

	saved.Pulsar.Lesson.Link = "v1/lesson/withdrawn"
	if got := textOf(call(protocol.Review).Guide.Nodes...); !strings.Contains(got, "no lesson called “withdrawn”") {
		t.Errorf("a lesson that has gone shows %q", got)
	}
}

func TestAPlaceWithAPredictionAndDials(t *testing.T) {
	s, place := open(t, newTeacher(nil), link.Link{Lesson: "residuals"}), readPlace(t, "place-v2.json")
	s.setPlace(func(l *document.Lesson) { *l = *place })
	if s.do(protocol.Review, ""); !s.done() || !strings.Contains(textOf(s.outcome()...), "Just as you predicted") {
		t.Errorf("the place is %+v", s.Pulsar.Lesson)
	}
}
