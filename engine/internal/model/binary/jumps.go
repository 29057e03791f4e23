package binary

import (
	"tactus/engine/dd"
	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// Orbital jumps are steps in the elements, as made for PSR B1259−63. After each BPJEP:
//
//	A1 += BPJA1,  ECC += BPJEC,  OM += BPJOM,  PB += BPJPB,  delay += BPJPH/F0
//
// Source: as tempo2 2025.02.1 defines them; Hobbs, Edwards & Manchester (2006) describe them in section
// 5.3.

// jumps are the first companion's steps.
type jumps struct {
	steps                 []step // in order of index
	angleUnit, periodUnit float64
}

type step struct {
	epoch                        dd.MJD
	phase, x, ecc, omega, period param.Ref
	past                         bool // at the last apply
}

func readJumps(view *param.View, model string) jumps {
	j := jumps{angleUnit: units.Degree, periodUnit: units.Day}
	if model == "BTJ" {
		j.angleUnit, j.periodUnit = 1, 1
	} else if model != "T2" {
		return j
	}
	for _, k := range view.Indices(BPJEP) {
		s := step{
			epoch:  view.Member(BPJEP, k).MJD(),
			phase:  view.Member(BPJPH, k),
			x:      view.Member(BPJA1, k),
			period: view.Member(BPJPB, k),
		}
		if view.Set.Slot(T0, 1) >= 0 {
			s.ecc, s.omega = view.Member(BPJEC, k), view.Member(BPJOM, k)
		}
		j.steps = append(j.steps, s)
	}
	return j
}

// apply adds the steps before a time to el. It returns the orbital frequency after
// them, and their step in pulse phase.
func (j *jumps) apply(arrival dd.MJD, frequency dd.Float, el *elements) (dd.Float, float64) {
	var phase, period float64
	for i := range j.steps {
		s := &j.steps[i]
		s.past = arrival.Cmp(s.epoch) > 0
		if s.past {
			el[elX] += s.x.Value
			el[elEcc] += s.ecc.Value
			el[elOmega] += s.omega.Value * j.angleUnit
			period += s.period.Value * j.periodUnit
			phase += s.phase.Value
		}
	}
	if period != 0 {
		frequency = frequency.Div(frequency.MulFloat(period).AddFloat(1))
		el[elFrequency] = frequency.Float64()
	}
	return frequency, phase
}

// partials adds the steps' derivatives to row, and refers in's to the frequency before any step.
func (j *jumps) partials(in *instant, frequency, spin float64, row param.Row, weight float64) {
	now := in.el[elFrequency]
	for i := range j.steps {
		if s := &j.steps[i]; s.past {
			row.Add(s.phase, weight/spin)
			row.Add(s.x, weight*in.by[elX])
			row.Add(s.ecc, weight*in.by[elEcc])
			row.Add(s.omega, weight*in.by[elOmega]*j.angleUnit)
			row.Add(s.period, -weight*in.by[elFrequency]*now*now*j.periodUnit)
		}
	}
	in.by[elFrequency] *= now * now / (frequency * frequency)
}
