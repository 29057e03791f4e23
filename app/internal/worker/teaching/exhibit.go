package teaching

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

// An exhibit is a lesson for a passer-by at a touch screen. Its first and last steps are cards, with
// nothing to solve. The player of scenes keeps the screen, and presses "Start again" when it is left idle.

const (
	exhibitFolder = "exhibits" // within that of the lessons
	defaultIdle   = 60         // s
	shortestIdle  = 20         // s, of which the last 10 have a warning
)

func (t *teacher) exhibit(name string) (*lesson, error) {
	all, err := listFolder(t.server.Site(), exhibitFolder)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(all, func(e entry) bool { return e.name == name || name == link.FirstExhibit })
	if i < 0 {
		return nil, fmt.Errorf("this site has no exhibit called “%s”", name)
	}
	l, err := t.read(all[i])
	if err != nil {
		return nil, err
	}
	l.name = "" // it is not among the lessons that can be finished
	return l, nil
}

// prepareExhibit marks the cards, and refuses what needs a keyboard or the workbench.
func (l *lesson) prepareExhibit() error {
	if !l.exhibit {
		return nil
	}
	if len(l.Steps) < 3 {
		return errors.New(`an exhibit needs three "steps" or more: a welcome, something to do, and an ending`)
	}
	l.Idle = cmp.Or(l.Idle, defaultIdle)
	if l.Idle < shortestIdle {
		return fmt.Errorf(`"idle" must be %d seconds or more`, shortestIdle)
	}
	for i, s := range l.Steps {
		s.card = i == 0 || i == len(l.Steps)-1
		needsKeys := s.Question != nil || s.Trials != nil
		needsWorkbench := s.Panel != "" || s.Buttons != nil
		setsATask := s.Check != nil || s.Choices != nil || s.Predict != nil
		switch {
		case s.Scene == nil || !s.Scene.Alone:
			return fmt.Errorf(`step %d: an exhibit's step needs a "scene" that is "alone"`, i+1)
		case needsKeys || needsWorkbench:
			return fmt.Errorf(`step %d: an exhibit cannot have a "question", "trials", a "panel" or "buttons"`, i+1)
		case s.card && setsATask:
			return fmt.Errorf(`step %d: an exhibit's first and last steps have no "check", "choices" or "predict"`, i+1)
		}
	}
	return nil
}

// exhibitStep takes the place of a lesson's panel.
func (v *visit) exhibitStep(id string) []protocol.Node {
	s, place := v.step(), v.Pulsar.Lesson
	idle := strconv.Itoa(v.lesson.Idle)
	if place.Step == 0 {
		idle = ""
	}
	return []protocol.Node{el("article", attrs{"id", id, "data-idle", idle},
		el("div.telling",
			el("h2", attrs{"tabindex", "-1"}, s.Title),
			v.paragraphs(s.Text),
			when(s.card, v.provenance())),
		el("div.doing", attrs{"aria-live", "polite"}, v.exhibitTask()),
		when(!s.card, v.exhibitFooter()),
		el("p.drowsy", attrs{"role", "status"}, "Still there? Touch the screen, or this will start again."))}
}

// exhibitTask shows one thing at a time, so that nothing needs scrolling.
func (v *visit) exhibitTask() []protocol.Node {
	s, place := v.step(), v.Pulsar.Lesson
	switch {
	case place.Step == 0:
		return []protocol.Node{el("button.primary.begin", does(actGo, "1"), el("span", v.prose(s.Task)))}
	case s.card:
		return []protocol.Node{v.restartButton("button.primary.restart", v.prose(s.Task))}
	case v.waiting():
		return []protocol.Node{v.prediction()}
	}
	task := el("p", v.prose(s.Task))
	if place.Done {
		task = el("div.result", v.hindsight(), v.paragraphs(s.Result))
	}
	return []protocol.Node{el("div.task", attrs{"data-passed", onIf(place.Done)}, task, v.controls(), v.nudge())}
}

// nudge stands in for the buttons Check and Hint: a visitor who lets go too soon is told what is not right yet.
func (v *visit) nudge() protocol.Node {
	wrong := v.feedback
	if v.Act == actLetGo && !v.Pulsar.Lesson.Done {
		wrong = v.verdict()
	}
	return when(wrong != "", el("p.feedback", v.prose(wrong)))
}

func (v *visit) restartButton(selector string, label []protocol.Node) protocol.Node {
	return el(selector, does(protocol.FollowLink, v.to.String()), el("span", label))
}

func (v *visit) exhibitFooter() protocol.Node {
	place := v.Pulsar.Lesson
	tasks := len(v.lesson.Steps) - 2
	return el("footer",
		v.restartButton("button.outlined.restart", []protocol.Node{plain("Start again")}),
		el("span.quiet", fmt.Sprint(place.Step, " of ", tasks)),
		el("button.primary.next", does(actNext, ""), attrs{"disabled", onIf(!place.Done)}, "Next", icon("next")))
}
