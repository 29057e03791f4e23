package teaching

import (
	"strconv"

	"tactus/app/internal/protocol"
)

// predicted returns the student's prediction, if they have made one.
func (v *visit) predicted() (c choice, made bool) {
	p, i := v.step().Predict, v.Pulsar.Lesson.Predicted-1
	if p == nil || i < 0 || i >= len(p.Choices) {
		return choice{}, false
	}
	return p.Choices[i], true
}

// waiting reports whether the step's task is held back for a prediction.
func (v *visit) waiting() bool {
	_, made := v.predicted()
	return v.step().Predict != nil && !made
}

// prediction asks for one, and afterwards recalls it.
func (v *visit) prediction() protocol.Node {
	p := v.step().Predict
	if p == nil {
		return protocol.Node{}
	}
	if c, made := v.predicted(); made {
		// The button that had the keyboard has gone, so this takes it.
		return el("p.predicted", attrs{"tabindex", "-1", "data-focus", onIf(v.Act == actGuess)},
			el("strong", "You predict: "), v.prose(c.Text))
	}
	var options []protocol.Node
	for i, c := range p.Choices {
		options = append(options, el("button.option", does(actGuess, strconv.Itoa(i)), el("span", v.prose(c.Text))))
	}
	return el("div.task.predict", el("p", el("strong", "Predict. "), v.prose(p.Ask)), options)
}

// hindsight sets the prediction against what was found.
func (v *visit) hindsight() protocol.Node {
	c, made := v.predicted()
	verdict := "That is not what you predicted. "
	if c.Right {
		verdict = "Just as you predicted. "
	}
	return when(made, el("p.hindsight", verdict, v.prose(c.Reply)))
}
