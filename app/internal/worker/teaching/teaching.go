// Package teaching is the worker's part of the lessons, exercises and links. It reads
// the lessons' files, makes their data, checks the student's work, and lays out all
// that the page shows of them. The student's place comes with each call.
package teaching

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/compute"
	"tactus/app/internal/worker/teaching/link"
)

// Extend has a server answer this package's calls.
func Extend(s *compute.Server) {
	t := &teacher{server: s, lessons: map[string]*lesson{}}
	compute.Handle(s, protocol.Teach, t.answer)
	s.Extras.Openers = append(s.Extras.Openers, t.openWorkFile)
}

// teacher keeps only what saves time.
type teacher struct {
	server   *compute.Server
	terms    glossary
	lessons  map[string]*lesson // by name, or by the link to an exercise
	made     *dataset
	madeFrom *source
	madeWith map[string]string // the changes to its truth
}

// The acts of the controls that this package lays out, beside those that protocol names.
const (
	actGo     = "go"
	actNext   = "next"
	actHint   = "hint"
	actCheck  = "check"
	actChoose = "choose"
	actPlay   = "play"
	actSwitch = "switch"
	actTry    = "try"
	actTick   = "tick"
	actGuess  = "predict"
	actLetGo  = "let-go" // of something in a scene
	actLink   = "link-to-step"
	actEnrol  = "enrol"
)

func (t *teacher) answer(ctx context.Context, ask protocol.LessonCall) (protocol.LessonReply, error) {
	switch ask.Act {
	case protocol.Learn:
		return t.catalogue(ask)
	case protocol.FollowLink:
		return t.follow(ctx, ask)
	case protocol.Share:
		return t.share(ask)
	case actEnrol:
		return t.enrol(ctx, ask)
	case protocol.Class:
		return t.serveClass(ctx, ask)
	}
	if ask.Pulsar == nil || ask.Pulsar.Lesson == nil {
		return protocol.LessonReply{}, nil // the lesson was left while this was waiting
	}
	v, err := t.resume(ctx, ask)
	if err != nil {
		return lostLesson(err), nil
	}
	if v.outdated() {
		return v.carryOver()
	}
	return v.respond()
}

// lesson finds what a link leads to.
func (t *teacher) lesson(to link.Link) (l *lesson, err error) {
	key := link.Link{Lesson: to.Lesson, Exhibit: to.Exhibit, Exercise: to.Exercise}.String()
	l = t.lessons[key]
	if l != nil {
		return l, nil
	}
	switch {
	case to.Exercise != nil:
		l, err = mysteryLesson(*to.Exercise)
	case to.Exhibit != "":
		l, err = t.exhibit(to.Exhibit)
	default:
		l, err = t.named(to.Lesson)
	}
	if err == nil {
		t.lessons[key] = l
	}
	return l, err
}

func (t *teacher) named(name string) (*lesson, error) {
	all, err := listLessons(t.server.Site())
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(all, func(e entry) bool { return e.name == name })
	if i < 0 {
		return nil, fmt.Errorf("this site has no lesson called “%s”", name)
	}
	return t.read(all[i])
}

func (t *teacher) read(e entry) (_ *lesson, err error) {
	if t.terms == nil {
		if t.terms, err = readTerms(t.server.Site()); err != nil {
			t.terms = nil
			return nil, err
		}
	}
	return readLesson(t.server.Site(), e, t.terms)
}

// follow opens what a link leads to.
func (t *teacher) follow(ctx context.Context, ask protocol.LessonCall) (protocol.LessonReply, error) {
	to, err := link.Parse(ask.Value)
	switch {
	case err != nil:
		return protocol.LessonReply{}, err
	case to.Work != nil:
		return t.openWork(to.Work, ask.Tables)
	case to.Lesson == "" && to.Exhibit == "" && to.Exercise == nil:
		return protocol.LessonReply{}, nil
	}
	if p := ask.Pulsar; p != nil && p.Lesson != nil && goesOn(to, p.Lesson.Link) {
		return protocol.LessonReply{Close: true}, nil
	}
	if to.Exercise != nil && to.Exercise.Student == "" {
		return protocol.LessonReply{Dialog: askName(to, studentAtWork(ask, to), "")}, checkExercise(*to.Exercise)
	}
	l, err := t.lesson(to)
	if err != nil {
		return protocol.LessonReply{}, err
	}
	return t.begin(ctx, ask, l, to)
}

// goesOn reports whether a link is to the work in hand, which it must not start again:
// an exercise, or a frame that has been loaded anew.
func goesOn(to link.Link, opened string) bool {
	was, err := link.Parse(opened)
	if to.Exercise != nil {
		return err == nil && sameExercise(to.Exercise, was.Exercise)
	}
	return to.Embed && to.String() == opened
}

func sameExercise(a, b *link.Exercise) bool {
	return a.SameClass(b) && link.Folded(a.Student) == link.Folded(b.Student)
}

func settingsOf(v view) json.RawMessage {
	settings, _ := json.Marshal(v.plotSettings) // it was read from JSON
	return settings
}
