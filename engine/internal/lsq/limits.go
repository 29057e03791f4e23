package lsq

import (
	"math"
	"slices"

	"tactus/engine/internal/model/binary"
)

// approach is the share of the way to the end of its range that a parameter may go in one step.
// The formulae are often singular at the end itself.
const approach = 0.9

// limits returns how far each column may step down and up: most of the way to the end of its
// valid range and, if it is curved, no more than trust times its step limit.
func (p *Problem) limits(states []State, trust float64) (low, high []float64) {
	low = make([]float64, len(p.Columns))
	high = make([]float64, len(p.Columns))
	for j := range p.Columns {
		down, up := p.parameterLimits(states, j, trust)
		low[j] = min(down, 0) / p.scale(j)
		high[j] = max(up, 0) / p.scale(j)
	}
	return low, high
}

// parameterLimits is limits for one column, in its parameter's unit.
func (p *Problem) parameterLimits(states []State, column int, trust float64) (down, up float64) {
	down, up = math.Inf(-1), math.Inf(1)
	c := p.Columns[column]
	if c.Slot < 0 {
		return down, up
	}
	decl := p.Param(column).Decl
	value := p.value(states, column)
	if decl.Valid != nil {
		down = approach * (decl.Valid.Min - value)
		up = approach * (decl.Valid.Max - value)
	}
	// An eccentricity that steps together with OM and T0 may pass through zero.
	if _, _, coupled := binary.Coupled(p.Systems[c.System].Data.Set, p.ownedBy(c.System), c.Slot); coupled {
		down = math.Inf(-1)
	}
	if p.isCurved(column) {
		limit := trust * decl.StepLimit(value)
		down = max(down, -limit)
		up = min(up, limit)
	}
	return down, up
}

// limitUsed returns the largest share of its step limit that a step takes in any curved column.
func (s *search) limitUsed(step []float64) (used float64) {
	for j := range s.Columns {
		if s.isCurved(j) && step[j] != 0 {
			limit := s.Param(j).Decl.StepLimit(s.value(s.here.states, j))
			used = max(used, math.Abs(step[j])*s.scale(j)/limit)
		}
	}
	return used
}

// solveWithin returns a step that lowers χ² and keeps each column within its limits. It goes
// towards the best step as far as the first limit, pins that column, and solves again for the rest.
func (t *triangle) solveWithin(held []bool, low, high []float64) (step []float64, pinned []int) {
	held = slices.Clone(held)
	step = make([]float64, t.n)
	for {
		free, kept := t.restricted(held, step)
		wanted := free.solve()
		stopped := -1
		share := 1.0
		for i, j := range kept {
			allowed := min(max(wanted[i], low[j]), high[j])
			if allowed == wanted[i] {
				continue
			}
			toLimit := (allowed - step[j]) / (wanted[i] - step[j])
			if toLimit <= share {
				stopped, share = j, toLimit
			}
		}
		for i, j := range kept {
			step[j] += share * (wanted[i] - step[j])
		}
		if stopped < 0 {
			return step, pinned
		}
		held[stopped] = true
		pinned = append(pinned, stopped)
	}
}
