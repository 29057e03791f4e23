package fit

import (
	"context"
	"math"
	"slices"

	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
)

// Problem is the fit of one pulsar, or of several that share some parameters.
type Problem struct {
	Systems []*System
	Columns []Column
	places  [][]int     // by system, where each of its columns is in Columns
	rough   bool        // only the states are wanted, and to a few hundredths of a sigma
	steady  [][]float64 // combinations of columns that a step must leave as they are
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
	isShared := func(s *System, slot int) bool { return shared != nil && slot >= 0 && shared(&s.Data.Set.Params[slot]) }
	for i, s := range systems {
		p.places = append(p.places, make([]int, s.size()))
		for j, slot := range append(slices.Clone(s.Slots), -1) {
			if !isShared(s, slot) {
				p.places[i][j], p.Columns = len(p.Columns), append(p.Columns, Column{System: i, Slot: slot})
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
				common[id], p.Columns = len(p.Columns), append(p.Columns, Column{System: i, Slot: slot, Shared: true})
			}
			p.places[i][j] = common[id]
		}
	}
	p.findConstraints()
	return p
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
	if s := p.Systems[c.System]; c.Slot >= 0 {
		return s.scales[s.places[c.Slot]-1]
	}
	return 1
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
	return q != nil && q.Decl.Reach != nil
}

// point is a state of every system, with the problem linearised there.
type point struct {
	states []State
	*triangle
	cost float64 // χ²
}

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
			whole = newTriangle(len(p.Columns))
		}
		p.rescale(t, i)
		whole.merge(t, p.places[i], nil)
	}
	p.constrain(whole)
	cost := whole.chi2(nil)
	if norms := whole.norms(); math.IsNaN(dot(norms, norms) * 0) {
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

// limits returns how far each column may step: most of the way to the end of its valid
// range, and, where the residuals are far from linear in it, trust times its reach.
func (p *Problem) limits(states []State, trust float64) (low, high []float64) {
	const approach = 0.9
	low, high = make([]float64, len(p.Columns)), make([]float64, len(p.Columns))
	for j, c := range p.Columns {
		low[j], high[j] = math.Inf(-1), math.Inf(1)
		if c.Slot < 0 {
			continue
		}
		d, value := p.Param(j).Decl, states[c.System].Values[c.Slot].Float64()
		if d.Valid != nil {
			low[j], high[j] = approach*(d.Valid.Min-value), approach*(d.Valid.Max-value)
		}
		if _, _, ok := binary.Coupled(p.Systems[c.System].Data.Set, p.ownedBy(c.System), c.Slot); ok {
			low[j] = math.Inf(-1)
		}
		if d.Reach != nil {
			low[j], high[j] = max(low[j], -trust*d.Reach(value)), min(high[j], trust*d.Reach(value))
		}
		low[j], high[j] = min(low[j], 0)/p.scale(j), max(high[j], 0)/p.scale(j)
	}
	return low, high
}

// preferences says which of a tangle's columns to hold: one in which the residuals are
// not linear if there is one, and never an offset.
func (p *Problem) preferences() []float64 {
	preference := make([]float64, len(p.Columns))
	for j := range preference {
		switch q := p.Param(j); {
		case q == nil:
			preference[j] = 1e-6
		case q.Decl.Reach != nil || q.Decl == binary.OM:
			preference[j] = 100
		default:
			preference[j] = 1 + 1e-3*float64(j)/float64(len(preference)) // the later of equals
		}
	}
	return preference
}
