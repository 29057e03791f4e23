// Package convert says the same timing model another way: in another time scale, frame,
// orbit model or epoch. Lines that a conversion does not concern stay as they are written.
package convert

import (
	"fmt"
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/par"
)

// Model is a timing model on its way through conversions.
type Model struct {
	*model.Checked
	Notes []string // what the conversions could not do, or had to estimate
	// Mixed is set once an uncertainty has been combined from several, which were taken as independent.
	Mixed bool
}

// Of starts a conversion. The given model stays as it is.
func Of(checked *model.Checked) *Model { return &Model{Checked: checked} }

func (m *Model) read(text []byte) error {
	file, err := par.Parse("", text)
	if err != nil {
		return err
	}
	checked, err := model.Check(model.Catalogue().Read(file))
	if err != nil {
		return err
	}
	m.Checked = checked
	return nil
}

func (m *Model) notef(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

func (m *Model) view() *param.View { return m.View(m.Values(), nil) }

func (m *Model) has(d *param.Decl) bool { return len(m.Slots(d)) > 0 }

// Orbits summarises each companion's orbit at a view's values.
func Orbits(v *param.View) []binary.Summary {
	frame := frameOf(v.Set)
	pulsar := binary.Pulsar{Spin: v.Member(model.F, 0), MotionEast: v.Take(frame.east), MotionNorth: v.Take(frame.north)}
	orbits, _, _ := binary.Orbits(v, pulsar) // none, if the values make no orbit
	summaries := make([]binary.Summary, len(orbits))
	for i, orbit := range orbits {
		summaries[i] = orbit.Summary()
	}
	return summaries
}

// result is a parameter's new value.
type result struct {
	decl  *param.Decl
	index int
	value dd.Float
	sigma float64
	// A parameter that the model lacks takes the line of the first of these that the model
	// has, or else goes at the end. It is free if any of them is.
	from []*param.Decl
}

func valueOf(d *param.Decl, index int, value float64, from ...*param.Decl) result {
	return result{decl: d, index: index, value: dd.New(value), from: from}
}

// propagate returns what f makes of the model. Each uncertainty is the sum in quadrature
// of what those of f's inputs give.
func (m *Model) propagate(f func(*param.View) []result) []result {
	const share = 1.0 / 32 // of an uncertainty: small enough to be linear, and far above rounding
	values := m.Values()
	nominal := m.View(values, nil)
	results := f(nominal)
	for slot, p := range m.Params {
		if !nominal.Taken(slot) || p.Sigma == 0 {
			continue
		}
		values[slot] = p.Value.AddFloat(share * p.Sigma)
		for i, moved := range f(m.View(values, nil)) {
			change := moved.value.Sub(results[i].value).Float64() / share
			bothCount := min(math.Abs(change), results[i].sigma) > max(math.Abs(change), results[i].sigma)/10
			m.Mixed = m.Mixed || bothCount
			results[i].sigma = math.Hypot(results[i].sigma, change)
		}
		values[slot] = p.Value
	}
	return results
}

// near returns the angle that is a whole number of turns from the given one, and nearest to another.
func near(angle, other, turn float64) float64 { return other + math.Remainder(angle-other, turn) }

// wrapped returns an angle between 0 and a turn.
func wrapped(angle, turn float64) float64 { return angle - turn*math.Floor(angle/turn) }
