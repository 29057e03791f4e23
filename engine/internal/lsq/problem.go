package lsq

import (
	"context"
	"math"
	"slices"

	"tactus/engine/internal/kernel"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/base/numeric"
)

// Problem is the fit of one pulsar, or of several that share some parameters.
type Problem struct {
	Systems     []*System
	Columns     []Column
	places      [][]int     // by system, where each of its columns is in Columns
	rough       bool        // only the states are wanted, and to a few hundredths of a sigma
	constraints [][]float64 // combinations of columns that a step must leave as they are
}

// Column is one unknown: a parameter of a system (the first, if it is shared), or its offset.
type Column struct {
	System int
	Slot   int // −1 for the offset
	Shared bool
}

// NewProblem joins systems. shared reports whether a parameter is one unknown for all
// the systems in which it is free; there it must start from the same value. It may be nil.
func NewProblem(systems []*System, shared func(*param.Param) bool) *Problem {
	type identity struct {
		decl  *param.Decl
		index int
	}
	p := &Problem{Systems: systems}
	isShared := func(s *System, slot int) bool {
		return shared != nil && slot >= 0 && shared(&s.Data.Set.Params[slot])
	}
	for i, s := range systems {
		p.places = append(p.places, make([]int, s.size()))
		for j, slot := range append(slices.Clone(s.Slots), -1) {
			if !isShared(s, slot) {
				p.places[i][j] = p.addColumn(Column{System: i, Slot: slot})
			}
		}
	}
	// Shared columns go last, so that one pulsar's rows fill in no column of another's.
	common := map[identity]int{}
	for i, s := range systems {
		for j, slot := range s.Slots {
			if !isShared(s, slot) {
				continue
			}
			id := identity{s.Data.Set.Params[slot].Decl, s.Data.Set.Params[slot].Index}
			if _, met := common[id]; !met {
				common[id] = p.addColumn(Column{System: i, Slot: slot, Shared: true})
			}
			p.places[i][j] = common[id]
		}
	}
	p.findConstraints()
	return p
}

func (p *Problem) addColumn(c Column) (index int) {
	p.Columns = append(p.Columns, c)
	return len(p.Columns) - 1
}

// Param returns a column's parameter, or nil for an offset.
func (p *Problem) Param(column int) *param.Param {
	if c := p.Columns[column]; c.Slot >= 0 {
		return &p.Systems[c.System].Data.Set.Params[c.Slot]
	}
	return nil
}

// ColumnOf returns the column of a system's j-th free parameter. Its offset follows the last.
func (p *Problem) ColumnOf(system, j int) int { return p.places[system][j] }

// scale returns the step in a column's parameter for a step of 1 in the column.
func (p *Problem) scale(column int) float64 {
	c := p.Columns[column]
	if c.Slot < 0 {
		return 1
	}
	s := p.Systems[c.System]
	return s.scales[s.places[c.Slot]-1]
}

func (p *Problem) plain() bool { return p.Systems[0].Plain }

// value returns a column's parameter in some states. The column must not be an offset.
func (p *Problem) value(states []State, column int) float64 {
	c := p.Columns[column]
	return states[c.System].Values[c.Slot].Float64()
}

// isCurved reports whether the residuals are far from linear in a column.
func (p *Problem) isCurved(column int) bool {
	q := p.Param(column)
	return q != nil && q.Decl.StepLimit != nil
}

// point is a state of every system, with the problem linearised there.
type point struct {
	states []State
	*triangle
	cost float64 // χ²
}

func (pt *point) finite() bool { return numeric.Finite(pt.cost) }

// evaluate linearises every system, and joins them.
func (p *Problem) evaluate(ctx context.Context, states []State) (*point, error) {
	var whole *triangle
	for i, s := range p.Systems {
		t, err := s.linearise(ctx, &states[i])
		if err != nil {
			return nil, err
		}
		if len(p.Systems) == 1 && slices.IsSorted(p.places[0]) {
			whole = t
			break
		}
		if whole == nil {
			whole = t.blank(len(p.Columns))
		}
		p.rescale(t, i)
		whole.merge(t, p.places[i], nil)
	}
	p.constrain(whole)
	cost := whole.chi2(nil)
	norms := whole.norms()
	if size := kernel.PlainDot(norms, norms); !numeric.Finite(size) {
		cost = math.NaN() // a derivative is not finite
	}
	return &point{states, whole, cost}, nil
}

// rescale brings a system's shared columns to the scale that the problem gives them.
func (p *Problem) rescale(t *triangle, system int) {
	for j, scale := range p.Systems[system].scales {
		if ratio := p.scale(p.places[system][j]) / scale; ratio != 1 {
			for i := range j + 1 {
				t.row(i)[j] *= ratio
			}
		}
	}
}

// moved returns the states after a step.
func (p *Problem) moved(states []State, step []float64) []State {
	moved := slices.Clone(states)
	for i, s := range p.Systems {
		state := &moved[i]
		state.observed = nil
		state.Values = slices.Clone(state.Values)
		for j, slot := range s.Slots {
			column := p.places[i][j]
			state.Values[slot] = state.Values[slot].AddFloat(step[column] * p.scale(column))
		}
		state.Offset += step[p.places[i][len(s.Slots)]]
		binary.Straighten(s.Data.Set, p.ownedBy(i), states[i].Values, state.Values)
	}
	return moved
}

// ownedBy reports which slots of a system are free and not shared.
func (p *Problem) ownedBy(system int) func(slot int) bool {
	s := p.Systems[system]
	return func(slot int) bool { return s.Free(slot) && !p.Columns[p.places[system][s.places[slot]-1]].Shared }
}
