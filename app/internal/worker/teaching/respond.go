package teaching

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
)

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
	v.reply.Pulsar = v.Pulsar
	if v.reply.View == nil {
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
	case v.Act == actLink:
		v.reply.Dialog = v.linkDialog()
	case v.waiting():
		if v.Act == actGuess && within(len(s.Predict.Choices)) {
			v.setPlace(func(l *document.Lesson) { l.Predicted = index + 1 })
		}
	case v.Act == actHint:
		v.setPlace(func(l *document.Lesson) { l.Hints = min(l.Hints+1, len(s.Hints)) })
	case v.Act == actCheck && s.Question != nil:
		v.setPlace(func(l *document.Lesson) { l.Answer = v.Fields["answer"] })
	case v.Act == actChoose && !place.Done:
		v.setPlace(func(l *document.Lesson) { l.Answer = v.Value })
	case v.Act == actPlay && within(len(s.Sounds)):
		return v.play(s.Sounds[index])
	case v.Act == protocol.Slide:
		return v.slide()
	case v.Act == actSwitch && slices.Contains(corrections(), v.Value):
		_, on := v.Fields[v.Value]
		v.reply.Action = "switch off " + v.Value
		if on {
			v.reply.Action = "switch on " + v.Value
		}
		v.setPulsar(v.Pulsar.Switched(v.Value, on))
	case v.Act == actTry:
		v.try()
	case v.Act == actTick && slices.ContainsFunc(s.Ticks, func(t tickBox) bool { return t.Parameter == v.Value }):
		return v.tick(v.Value)
	}
	return nil
}

func (v *visit) play(s sound) error {
	model, err := v.now().model()
	if err != nil {
		return err
	}
	v.reply.Sound = model.F0() / max(s.Slower, 1)
	if s.Slower <= 1 {
		v.setPlace(func(l *document.Lesson) { l.Heard = true })
	}
	return nil
}

func (v *visit) slide() error {
	c, has := v.step().slider(v.Value)
	value, err := number(v.Fields[v.Value])
	if !has || err != nil {
		return nil // it was a slider of the step that has been left
	}
	if !c.isDial() && c.Parameter != markedDate {
		v.reply.Action = "slide " + c.Parameter
	}
	return v.move(c, value)
}

func (v *visit) tick(parameter string) error {
	if _, ticked := v.Fields[tickField(parameter)]; ticked {
		v.reply.Action = "tick " + parameter
		return v.apply(action{Tick: []string{parameter}})
	}
	v.reply.Action = "untick " + parameter
	return v.apply(action{Untick: []string{parameter}})
}

// try adds a glitch or an orbit. A refusal is feedback, and leaves the model as it was.
func (v *visit) try() {
	before := v.Pulsar
	value, err := number(v.Fields[v.Value])
	switch {
	case err != nil:
		err = errors.New("type a number, without its unit")
	case v.Value == "glitch":
		err = v.tryGlitch(value)
		v.reply.Action = "add a glitch"
	default:
		err = v.tryOrbit(value)
		v.reply.Action = "add an orbit"
	}
	v.feedback = "It is in the model, with its parameters ticked. Now press *Fit*."
	if err != nil {
		v.setPulsar(before)
		withoutMarkup := strings.NewReplacer("*", "", "[", "(", "{", "(")
		v.feedback = "That was not added: " + withoutMarkup.Replace(err.Error()) + "."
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
			v.setPlace(func(l *document.Lesson) {
				l.Done = false
				l.Passed &^= 1 << l.Step
			})
		}
		if v.Act == actCheck || v.Act == actChoose {
			v.feedback = wrong
		}
		return
	}
	v.feedback, v.passed = "", !wasDone
	v.setPlace(func(l *document.Lesson) {
		l.Done = true
		l.Passed |= 1 << l.Step
	})
	finished := strings.Fields(v.Finished)
	if v.complete() && v.lesson.name != "" && !slices.Contains(finished, v.lesson.name) {
		v.reply.Finished = strings.Join(append(finished, v.lesson.name), " ")
	}
}

func (v *visit) complete() bool { return uint64(v.Pulsar.Lesson.Passed) == 1<<len(v.lesson.Steps)-1 }
