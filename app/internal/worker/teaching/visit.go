package teaching

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

// visit is one call about a lesson. Its Pulsar is the student's, as the call has changed it so far.
type visit struct {
	*teacher
	protocol.LessonCall
	ctx    context.Context
	lesson *lesson
	to     link.Link

	student  *subject
	staged   staged
	reply    protocol.LessonReply
	passed   bool    // in this call
	feedback string  // on what the student has just done
	faults   []error // quantities that could not be had; the student may have removed a parameter
}

func (t *teacher) resume(ctx context.Context, ask protocol.LessonCall) (v *visit, err error) {
	v = &visit{teacher: t, LessonCall: ask, ctx: ctx}
	place := ask.Pulsar.Lesson
	if v.to, err = link.Parse(place.Link); err != nil {
		return nil, err
	}
	if v.lesson, err = t.lesson(v.to); err != nil {
		return nil, err
	}
	if !v.outdated() && (place.Step < 0 || place.Step >= len(v.lesson.Steps)) {
		return nil, fmt.Errorf("“%s” no longer has a step %d", v.lesson.Title, place.Step+1)
	}
	return v, nil
}

func (t *teacher) begin(
	ctx context.Context, ask protocol.LessonCall, l *lesson, to link.Link,
) (protocol.LessonReply, error) {
	v := &visit{teacher: t, LessonCall: ask, ctx: ctx, lesson: l, to: to}
	v.Pulsar = &document.Pulsar{Lesson: &document.Lesson{Link: to.String(), Title: l.heading()}}
	index, err := l.linked(to)
	if err != nil {
		return protocol.LessonReply{}, err
	}
	if err := v.enter(index, false); err != nil {
		return protocol.LessonReply{}, err
	}
	v.reply.Open = &document.Work{Pulsars: []*document.Pulsar{v.Pulsar}, Tables: ask.Tables}
	v.reply.Guide = v.guide()
	v.reply.Close = true
	return v.reply, v.textFault()
}

func (l *lesson) heading() string {
	if l.name == "" {
		return l.Title
	}
	return fmt.Sprintf("Lesson %d: %s", l.number, l.Title)
}

func (v *visit) step() *step { return v.lesson.Steps[v.Pulsar.Lesson.Step] }

func (v *visit) data() (*dataset, error) {
	return v.dataset(v.ctx, v.lesson.source(v.Pulsar.Lesson.Step), v.truthChanges(), v.Tables)
}

// setPulsar makes p the student's pulsar.
func (v *visit) setPulsar(p *document.Pulsar) { v.Pulsar, v.student, v.staged = p, nil, staged{} }

// setPlace changes the student's place, which leaves the fit as it is.
func (v *visit) setPlace(change func(*document.Lesson)) {
	p, place := *v.Pulsar, *v.Pulsar.Lesson
	change(&place)
	if place != *p.Lesson {
		p.Lesson, v.Pulsar = &place, &p
		v.staged = staged{}
	}
}

// enter starts a step. Unless the student's own work goes on, the earlier steps are solved for them.
func (v *visit) enter(index int, goOn bool) error {
	first := index
	if !goOn || v.lesson.Steps[index].Data != "" {
		first = v.lesson.origin(index)
		v.setPlace(func(l *document.Lesson) { l.Step, l.Dials = first, "" })
		if err := v.startAfresh(); err != nil {
			return v.fault(first, err)
		}
	}
	v.setPlace(func(l *document.Lesson) { l.Date = 0 })
	for i := first; i <= index; i++ {
		err := v.setUp(i)
		if err == nil && i < index {
			err = v.applyAll(v.step().Solution)
		}
		if err != nil {
			return v.fault(i, err)
		}
	}
	if !v.step().marksDate() {
		v.setPlace(func(l *document.Lesson) { l.Date = 0 })
	}
	shown := v.lesson.view(index)
	v.Query = protocol.Query{
		Residual: protocol.PostFit,
		Axis:     cmp.Or(shown.Axis, protocol.MJD),
		Colour:   cmp.Or(shown.Colour, protocol.Frequency),
	}
	v.reply.View = settingsOf(shown)
	v.reply.Action = "start step " + strconv.Itoa(index+1)
	return nil
}

// setUp puts the student at the start of a step, with the pulsar as the step before it left that.
func (v *visit) setUp(index int) error {
	v.setPlace(func(l *document.Lesson) {
		l.Step, l.Edition = index, v.lesson.edition()
		l.Done, l.Heard, l.Hints, l.Answer, l.Predicted = false, false, 0, "", 0
	})
	if err := v.applyAll(v.step().Setup); err != nil {
		return err
	}
	p := *v.Pulsar
	p.Opened = p.Par
	v.setPulsar(&p)
	return nil
}

func (s *step) marksDate() bool {
	_, movesDate := s.slider(markedDate)
	return s.Drawing == "orbit" || movesDate
}

func (v *visit) fault(index int, err error) error {
	return fmt.Errorf("step %d of “%s” could not be set up: %w", index+1, v.lesson.Title, err)
}

// textFault reports a quantity that a step lacks at its very start, when that cannot be the student's doing.
func (v *visit) textFault() error {
	if len(v.faults) == 0 {
		return nil
	}
	return v.fault(v.Pulsar.Lesson.Step, v.faults[0])
}

// startAfresh keeps the pulsar's file if that is still right, so that the plot need not start again.
func (v *visit) startAfresh() error {
	d, err := v.data()
	if err != nil {
		return err
	}
	old, name := v.Pulsar, cmp.Or(document.NameInPar(d.par), "lesson")
	p := &document.Pulsar{
		ID:      old.ID,
		Files:   old.Files,
		ParName: name + ".par",
		TimName: name + ".tim",
		Par:     d.par,
		Credit:  d.credit,
		Lesson:  old.Lesson,
	}
	if contents := v.server.Contents(); string(contents[old.Files[p.TimName]]) != d.tim {
		p.ID, p.Files = document.NewID(), document.Files{p.TimName: contents.Add([]byte(d.tim))}
	}
	v.setPulsar(p)
	return nil
}
