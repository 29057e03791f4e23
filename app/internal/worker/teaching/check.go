package teaching

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/internal/base/text"
)

// verdict returns what is not right yet, or "" if the step is done.
func (v *visit) verdict() string {
	s := v.step()
	if v.waiting() {
		return "Make your prediction first."
	}
	if _, err := v.now().column("residual"); err != nil {
		return "The residuals cannot be computed. Undo the last change."
	}
	for _, c := range s.Check {
		holds, err := v.holds(c)
		if err != nil {
			v.faults = append(v.faults, err)
		}
		if !holds {
			return c.Else
		}
	}
	switch answer := v.Pulsar.Lesson.Answer; {
	case s.Question != nil:
		return v.mark(s.Question, answer)
	case s.Choices != nil:
		i, err := strconv.Atoi(answer)
		if err != nil || i < 0 || i >= len(s.Choices) {
			return "Choose an answer."
		}
		if !s.Choices[i].Right {
			return strings.TrimSpace("Not that one. " + s.Choices[i].Reply)
		}
	}
	return ""
}

func (v *visit) holds(c condition) (bool, error) {
	p := v.Pulsar
	unheard := c.Heard && !p.Lesson.Heard
	wrongAxis := c.Axis != "" && c.Axis != v.Query.Axis
	if unheard || wrongAxis {
		return false, nil
	}
	if slices.ContainsFunc(c.On, func(name string) bool { return slices.Contains(p.Off, name) }) {
		return false, nil
	}
	if c.Fitted != nil && (p.Fit == nil || p.Fit.Stale || !p.Fit.Converged) {
		return false, nil
	}
	for _, name := range c.Fitted {
		if _, moved := p.Fit.Shifts[name]; !moved {
			return false, nil
		}
	}
	if slices.ContainsFunc(c.Held, v.ticked) {
		return false, nil
	}
	for _, name := range c.Near {
		if near, err := v.near(name); !near {
			return false, err
		}
	}
	if c.That == "" {
		return true, nil
	}
	m, _, err := v.inUnit(c.That)
	if err != nil {
		return false, fmt.Errorf("%s: %w", c.That, err)
	}
	return (c.Above == nil || m.value > *c.Above) && (c.Below == nil || m.value < *c.Below), nil
}

func (v *visit) ticked(name string) bool {
	model, err := v.now().model()
	if err != nil {
		return false
	}
	p, _ := model.Parameter(name)
	return p.Free
}

// near reports whether the student's value is within 5σ of the best fit's. Fitting more
// parameters than the truth has makes σ larger, and that is allowed for, up to a point.
func (v *visit) near(name string) (bool, error) {
	const sigmas, loosest = 5, 10
	d, err := v.data()
	if err != nil {
		return false, err
	}
	fit, err := d.fitted(v.ctx)
	if err != nil {
		return false, err
	}
	best, err := parameter(fit.Pulsar.Model(), name)
	if err != nil || !best.Free {
		return false, fmt.Errorf(`%s must have a fit flag in the truth, to be "near" it`, name)
	}
	model, err := v.now().model()
	if err != nil {
		return false, err
	}
	own, has := model.Parameter(name)
	sigma := max(best.Sigma, min(own.Sigma, loosest*best.Sigma))
	return has && math.Abs(own.Number.Sub(best.Number).Float64()) <= sigmas*sigma, nil
}

// number reads what a student types, which may have a true minus sign or a decimal comma.
func number(typed string) (float64, error) {
	return text.Number(strings.NewReplacer("−", "-", ",", ".", " ", "").Replace(typed))
}

func (v *visit) mark(q *question, answer string) string {
	given, err := number(answer)
	if err != nil {
		return "Type a number, without its unit."
	}
	right, _, err := v.inUnit(q.Quantity)
	switch miss := given - right.value; {
	case err != nil:
		v.faults = append(v.faults, fmt.Errorf("%s: %w", q.Quantity, err))
		return "Your model does not give that quantity now. Undo, or press the number of this step to start it again."
	case math.Abs(miss) <= q.Within:
		return ""
	case math.Abs(miss) <= 3*q.Within:
		return "That is close, but not close enough."
	case miss > 0:
		return "That is too high."
	}
	return "That is too low."
}
