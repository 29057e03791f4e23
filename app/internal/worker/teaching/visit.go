package teaching

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
	"tactus/engine"
)

// visit is one call about a lesson. Its Pulsar is the student's, as the call has changed it so far.
type visit struct {
	*teacher
	protocol.LessonCall
	ctx    context.Context
	lesson *lesson
	to     link.Link

	student    *subject
	startModel *engine.Model
	reply      protocol.LessonReply
	passed     bool    // in this call
	feedback   string  // on what the student has just done
	faults     []error // quantities that could not be had; the student may have removed a parameter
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
	if place.Step < 0 || place.Step >= len(v.lesson.Steps) {
		return nil, fmt.Errorf("“%s” no longer has a step %d", v.lesson.Title, place.Step+1)
	}
	return v, nil
}

func (t *teacher) begin(ctx context.Context, ask protocol.LessonCall, l *lesson, to link.Link) (protocol.LessonReply, error) {
	v := &visit{teacher: t, LessonCall: ask, ctx: ctx, lesson: l, to: to}
	v.Pulsar = &document.Pulsar{Lesson: &document.Lesson{Link: to.String(), Title: l.heading()}}
	if err := v.enter(max(to.Step-1, 0), false); err != nil {
		return protocol.LessonReply{}, err
	}
	v.reply.Open = &document.Work{Pulsars: []*document.Pulsar{v.Pulsar}, Tables: ask.Tables}
	v.reply.Guide, v.reply.Close = v.guide(), true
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
	return v.dataset(v.ctx, v.lesson.source(v.Pulsar.Lesson.Step), v.Tables)
}

// take makes p the student's pulsar.
func (v *visit) take(p *document.Pulsar) { v.Pulsar, v.student = p, nil }

// note changes the student's place, which leaves the fit as it is.
func (v *visit) note(change func(*document.Lesson)) {
	p, place := *v.Pulsar, *v.Pulsar.Lesson
	if change(&place); place != *p.Lesson {
		p.Lesson, v.Pulsar = &place, &p
	}
}

// enter starts a step. Unless the student's own work goes on, the earlier steps are solved for them.
func (v *visit) enter(index int, goOn bool) error {
	v.note(func(l *document.Lesson) {
		*l = document.Lesson{Link: l.Link, Title: l.Title, Back: l.Back, Passed: l.Passed, Step: index}
	})
	first := index
	if !goOn || v.step().Data != "" {
		first = v.lesson.origin(index)
		if err := v.startAfresh(); err != nil {
			return v.fault(first, err)
		}
	}
	for i := first; i <= index; i++ {
		actions := v.lesson.Steps[i].Setup
		if i < index {
			actions = slices.Concat(actions, v.lesson.Steps[i].Solution)
		}
		if err := v.applyAll(actions); err != nil {
			return v.fault(i, err)
		}
	}
	p, shown := *v.Pulsar, v.lesson.view(index)
	if p.Opened = p.Par; !v.step().marksDate() {
		place := *p.Lesson
		place.Date, p.Lesson = 0, &place
	}
	v.take(&p)
	v.startModel = nil
	v.Query = protocol.Query{Residual: protocol.PostFit, Axis: cmp.Or(shown.Axis, protocol.MJD), Colour: cmp.Or(shown.Colour, protocol.Frequency)}
	v.reply.View, v.reply.Action = settingsOf(shown), "start step "+strconv.Itoa(index+1)
	return nil
}

func (s *step) marksDate() bool {
	return s.Drawing == "orbit" || slices.ContainsFunc(s.Sliders, func(c slider) bool { return c.Parameter == markedDate })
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
	p := &document.Pulsar{ID: old.ID, Files: old.Files, ParName: name + ".par", TimName: name + ".tim", Par: d.par, Credit: d.credit, Lesson: old.Lesson}
	if contents := v.server.Contents(); string(contents[old.Files[p.TimName]]) != d.tim {
		p.ID, p.Files = document.NewID(), document.Files{p.TimName: contents.Add([]byte(d.tim))}
	}
	v.take(p)
	return nil
}

// respond does what the student asked, checks their work, and lays out the step.
func (v *visit) respond() (protocol.LessonReply, error) {
	asked := v.Pulsar
	if err := v.act(); err != nil {
		return protocol.LessonReply{}, err
	}
	if v.reply.View == nil {
		v.judge()
	}
	v.reply.Guide = v.guide()
	if v.Pulsar == asked {
		return v.reply, nil
	}
	var err error
	if v.reply.Pulsar = v.Pulsar; v.reply.View == nil {
		v.reply.Result, err = v.server.Evaluate(v.ctx, v.Job)
	}
	return v.reply, err
}

func (v *visit) act() error {
	s, place := v.step(), v.Pulsar.Lesson
	index, _ := strconv.Atoi(v.Value)
	within := func(count int) bool { return index >= 0 && index < count }
	switch {
	case v.Act == actGo && within(len(v.lesson.Steps)):
		return v.enter(index, false)
	// A second click on Next finds the next step not done, and does nothing.
	case v.Act == actNext && place.Done && place.Step+1 < len(v.lesson.Steps):
		return v.enter(place.Step+1, v.verdict() == "")
	case v.Act == actHint:
		v.note(func(l *document.Lesson) { l.Hints = min(l.Hints+1, len(s.Hints)) })
	case v.Act == actCheck && s.Question != nil:
		v.note(func(l *document.Lesson) { l.Answer = v.Fields["answer"] })
	case v.Act == actChoose && !place.Done:
		v.note(func(l *document.Lesson) { l.Answer = v.Value })
	case v.Act == actPlay && within(len(s.Sounds)):
		return v.play(s.Sounds[index])
	case v.Act == protocol.Slide:
		return v.slide()
	case v.Act == actSwitch && slices.Contains(corrections(), v.Value):
		_, on := v.Fields[v.Value]
		v.reply.Action = map[bool]string{true: "switch on ", false: "switch off "}[on] + v.Value
		v.take(v.Pulsar.Switched(v.Value, on))
	case v.Act == actTry:
		v.try()
	case v.Act == actLink:
		v.reply.Dialog = v.linkDialog()
	}
	return nil
}

func (v *visit) play(s sound) error {
	model, err := v.now().model()
	if err != nil {
		return err
	}
	if v.reply.Sound = model.F0() / max(s.Slower, 1); s.Slower <= 1 {
		v.note(func(l *document.Lesson) { l.Heard = true })
	}
	return nil
}

func (v *visit) slide() error {
	i := slices.IndexFunc(v.step().Sliders, func(c slider) bool { return c.Parameter == v.Value })
	value, err := number(v.Fields[v.Value])
	if i < 0 || err != nil {
		return nil // it was a slider of the step that has been left
	}
	c, setting := v.step().Sliders[i], decimal(value)
	if c.Parameter == markedDate {
		return v.apply(action{Date: value})
	}
	if c.Scale != 0 {
		start, err := v.opened()
		if err == nil {
			setting, err = shifted(start, c.Parameter, value*c.Scale)
		}
		if err != nil {
			return err
		}
	}
	v.reply.Action = "slide " + c.Parameter
	if c.Parameter == "FINISH" {
		return v.moveFinish(setting)
	}
	return v.apply(action{Set: map[string]string{c.Parameter: setting}})
}

// moveFinish ends the fit range at a date, even if the student has cleared the range.
func (v *visit) moveFinish(date string) error {
	finish, err := number(date)
	if err != nil {
		return err
	}
	start, _ := v.now().measure("START") // 0 if there is none
	return v.apply(action{Range: &[2]float64{start.value, finish}})
}

// try adds a glitch or an orbit. A refusal is feedback, and leaves the model as it was.
func (v *visit) try() {
	before := v.Pulsar
	value, err := number(v.Fields[v.Value])
	switch {
	case err != nil:
		err = errors.New("type a number, without its unit")
	case v.Value == "glitch":
		err, v.reply.Action = v.tryGlitch(value), "add a glitch"
	default:
		err, v.reply.Action = v.tryOrbit(value), "add an orbit"
	}
	if v.feedback = "It is in the model, with its parameters ticked. Now press *Fit*."; err != nil {
		v.take(before)
		v.feedback = "That was not added: " + strings.NewReplacer("*", "", "[", "(", "{", "(").Replace(err.Error()) + "."
	}
}

// judge passes the step for as long as the work is right, so that dragging a slider past the
// answer is not enough. A right choice stands. What is wrong is said only when the student asks.
func (v *visit) judge() {
	wasDone := v.Pulsar.Lesson.Done
	if wasDone && v.step().Choices != nil {
		return
	}
	if wrong := v.verdict(); wrong != "" {
		if wasDone {
			v.note(func(l *document.Lesson) { l.Done, l.Passed = false, l.Passed&^(1<<l.Step) })
		}
		if v.Act == actCheck || v.Act == actChoose {
			v.feedback = wrong
		}
		return
	}
	v.feedback, v.passed = "", !wasDone
	v.note(func(l *document.Lesson) { l.Done, l.Passed = true, l.Passed|1<<l.Step })
	if finished := strings.Fields(v.Finished); v.complete() && v.lesson.name != "" && !slices.Contains(finished, v.lesson.name) {
		v.reply.Finished = strings.Join(append(finished, v.lesson.name), " ")
	}
}

func (v *visit) complete() bool { return uint64(v.Pulsar.Lesson.Passed) == 1<<len(v.lesson.Steps)-1 }
