package teaching

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/app/internal/worker/teaching/link"
)

// A lesson that has been rewritten says, in each step's "was", where the steps of its first edition went.
// Numbers in links and in saved work of that edition then still lead to the same idea.

// edition is 2 for a lesson that has been rewritten, and otherwise 0.
func (l *lesson) edition() int {
	if slices.ContainsFunc(l.Steps, func(s *step) bool { return s.Was != nil }) {
		return 2
	}
	return 0
}

func (l *lesson) validateNames() error {
	var names []string
	var numbers []int
	for i, s := range l.Steps {
		switch {
		case s.Name == "" && l.edition() > 0:
			return fmt.Errorf(`step %d needs a "name", since the numbers in links are those of "was"`, i+1)
		case s.Name != "" && (!link.IsStepName(s.Name) || slices.Contains(names, s.Name)):
			return fmt.Errorf(`step %d: give it a "name" of its own, in small letters and dashes`, i+1)
		}
		names = append(names, s.Name)
		numbers = append(numbers, s.Was...)
	}
	slices.Sort(numbers)
	for i, number := range numbers {
		if number != i+1 {
			return errors.New(`the steps' "was" must have each number once, from 1 up`)
		}
	}
	return nil
}

// numbered returns the index of the step that a number of the first edition stands for, or −1.
func (l *lesson) numbered(number int) int {
	if l.edition() == 0 && number <= len(l.Steps) {
		return number - 1
	}
	return slices.IndexFunc(l.Steps, func(s *step) bool { return slices.Contains(s.Was, number) })
}

// linked returns the index of the step that a link leads to.
func (l *lesson) linked(to link.Link) (int, error) {
	index, name := 0, to.StepName
	if name != "" {
		index = slices.IndexFunc(l.Steps, func(s *step) bool { return s.Name == name })
	} else if to.Step > 0 {
		index, name = l.numbered(to.Step), strconv.Itoa(to.Step)
	}
	if index < 0 {
		return 0, fmt.Errorf("“%s” has no step %s", l.Title, name)
	}
	return index, nil
}

func (l *lesson) linkTo(index int) link.Link {
	if name := l.Steps[index].Name; name != "" {
		return link.Link{Lesson: l.name, StepName: name}
	}
	return link.Link{Lesson: l.name, Step: index + 1}
}

// outdated reports whether the student's place is in the lesson's first edition, and the lesson no longer is.
func (v *visit) outdated() bool { return v.Pulsar.Lesson.Edition < v.lesson.edition() }

// carryOver leaves such work as it is, and offers the step that has its idea. Undo leads back to the work.
func (v *visit) carryOver() (protocol.LessonReply, error) {
	old := v.Pulsar.Lesson
	index := max(v.lesson.numbered(old.Step+1), 0)
	if v.Act != actGo {
		return aside("revised", "This lesson has been rewritten",
			"Your pulsar and your work on it are still here. The steps that you passed will stay passed.",
			el("button.primary", does(actGo, ""), "Go on with “"+v.lesson.Steps[index].Title+"”")), nil
	}
	v.setPlace(func(l *document.Lesson) { l.Title, l.Passed = v.lesson.heading(), v.lesson.stillPassed(old.Passed) })
	if err := v.enter(index, false); err != nil {
		return protocol.LessonReply{}, err
	}
	v.reply.Pulsar, v.reply.Guide = v.Pulsar, v.guide()
	return v.reply, nil
}

// stillPassed returns the steps that have the idea of one that was passed in the first edition.
func (l *lesson) stillPassed(old uint32) (passed uint32) {
	for bit := range maxSteps {
		if index := l.numbered(bit + 1); old&(1<<bit) != 0 && index >= 0 {
			passed |= 1 << index
		}
	}
	return passed
}
