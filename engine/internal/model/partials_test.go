package model_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

// Changes to the simulated cases that bring in every other parameter, and make weak terms strong.
var partialCases = [][2]string{
	{"isolated", "DM 900; DM_SERIES POLY; DM1 0.1; DM2 0.01; DM_S1YR 0.01; DM_C1YR 0.02; DMX_01 0.1; DMXR1_01 54000; DMXR2_01 55000; FD1 1e-3; FD2 1e-3; FDDC 4e5; FDDI 3; NE_SW 50"},
	{"isolated", "FDJUMP2 -be A 1e-4; FDJUMPDM -be B 1e-3; JUMP TEL hart 1e-4; JUMP_1 1e-4; DMJUMP -be A 1e-3; EXPEP_1 54500.1; EXPPH_1 1e-4; EXPTAU_1 200; EXPINDEX_1 -1.3"},
	{"isolated", "SIFUNC 2 1; IFUNC1 54000 1e-5 0; IFUNC2 55000 -1e-5 0; IFUNC3 56000 2e-5 0; PMRA 3000; PMDEC -5000; PX 300; PMRV 4000; DSHK 0.1"},
	{"isolated", "TNChromIdx 4; CM 1e-4; CM1 1e-5; CM2 1e-6; GAUSEP_1 55000; GAUSAMP_1 1e-4; GAUSSIG_1 200; GAUSINDEX_1 -1.3"},
	{"isolated", "CM 100; CM1 10; CMEPOCH 54000; DMMODEL DM; DMOFF 54000 1e-3 0; DMOFF 55500 -2e-3 0; _DM 55000 1e-3 0"},
	{"glitches", "GLF2_1 1e-22; GLF0D2_1 1e-7; GLTD2_1 50; GLF0D3_1 1e-7; GLTD3_1 400"},
	{"bt", "ECC 0.9; OMDOT 3; EDOT 1e-11; XPBDOT 1e-10; GAMMA 0.1; PB 1.3"},
	{"isolated", "TNChromIdx 4; CM 100"},
	{"isolated", "PMRA 3000; PMDEC -5000; PMRV 4000"}, // without DSHK, whose derivative would hide this one
	{"btx", "FB2 1e-30"},
	{"btx", "FB1 1e-16"},
	{"btx", "XDOT2 1e-18; XDOT3 1e-26; EDOT2 1e-19; OMDOT2 1e-18; PLAN 1; A1_2 70; PB_2 30; T0_2 55000; ECC_2 0.3; OM_2 40"},
	{"ell1", "A1DOT2 1e-18; BINARY2 DD; A1_2 70; PB_2 30; T0_2 55000; ECC_2 0.3; OM_2 40"},
	{"dd", "A1 300; PB 0.3"}, // at a fourteenth of the speed of light, for the terms of second order
	{"dd", "A0 1e-3; B0 2e-3; DR 1e-3; DTHETA 2e-3; M2 100; EDOT 1e-11"},
	{"dd", "ECC 0.999; PB 300; A1 200"},
	{"dd", "BINARY DDK; SINI; KIN 70; KOM 40; M2 100; PMRA 3000; PMDEC -5000; PX 300"},
	{"ddgr", "XOMDOT 0.01; XPBDOT 1e-12; AFAC 100; BP 0.3; BPP 2"},
	{"ddh", "BINARY T2; STIG; H3 1e-4; H4 7e-5"},
	{"mss", "ECC 0.8; X2DOT 30; OM2DOT 20; OMDOT 0.5; XDOT 1e-9"},
	{"ell1", "M2 100; SINI 0.9; EPS1 1e-3; EPS2 2e-3; EPS1DOT 1e-12; EPS2DOT 1e-12; XDOT 1e-10"},
	{"ell1h", "H3 1e-4; STIG 0.01"},
	{"ell1h", "H3 1e-4; STIG; H4 6e-5; NHARM 9"},
	{"ell1h", "H3 1e-4; STIG"},
	{"t2-ell1", "SINI KIN; M2 100; KIN 60; KOM 130; A0 1e-3; B0 1e-3; PMRA 3000; PMDEC -5000; PX 300"},
	{"t2-kopeikin", "ECC 0.5; A1 300; PB 100; M2 100; PMRA 3000; PMDEC -5000; PX 300"},
	{"t2-dd", "MTOT 2.828"},
	{"t2-orbit-jumps", "BPJPB_1 0.01; BPJA1_1 1"},
}

func TestEveryPartialMatchesAFiniteDifference(t *testing.T) {
	cases := slices.Clone(partialCases)
	for _, name := range fixture.SimulatedNames(t) {
		cases = append(cases, [2]string{name, ""})
	}
	checked := map[*param.Decl]bool{model.P0: true, model.P1: true} // these two become F0 and F1
	check := func(name string, load func(*testing.T) *engine.Pulsar) {
		t.Run(name, func(t *testing.T) {
			p := fixture.Altered(t, load(t), func(i int, toa *tim.TOA) {
				if toa.Flags += " -pp_dm 16 -pp_dme 1"; i < 9 {
					toa.Jump = 1
				}
			})
			for slot, parameter := range p.Model().Parameters() {
				if parameter.Fittable && checkPartial(t, p, slot) {
					checked[datasetOf(t, p).Set.Params[slot].Decl] = true
				}
			}
		})
	}
	for i, c := range cases {
		check(fmt.Sprint(i, " ", c[0]), func(t *testing.T) *engine.Pulsar { return fixture.Variant(t, c[0], c[1]) })
	}
	for _, name := range fixture.TermNames(t) {
		check("term "+name, func(t *testing.T) *engine.Pulsar { return fixture.LoadTerm(t, name) })
	}
	for _, group := range model.Catalogue().Groups {
		for _, d := range group.Decls {
			if d.Fittable() && !checked[d] {
				t.Errorf("no case checks the derivative of %s", d.Name)
			}
		}
	}
}

// checkPartial reports whether the difference was exact enough to mean something.
func checkPartial(t *testing.T, p *engine.Pulsar, slot int) (telling bool) {
	const tolerance, rounding = 2e-6, 3e-13
	data, parameter := datasetOf(t, p), &datasetOf(t, p).Set.Params[slot]
	_, partials := evaluate(t, data, slot, 0)
	largest := max(slices.Max(partials), -slices.Min(partials))
	step := 1e-5 / cmp.Or(largest, 1) // with no derivative, the difference must be nothing as well
	if reach := parameter.Decl.StepLimit; reach != nil {
		step = min(step, reach(parameter.Value.Float64())/300)
	}
	if name := parameter.Decl.Name; name == "H3" || name == "H4" {
		step = min(step, math.Abs(parameter.Value.Float64())/300)
	}
	difference := make([]float64, len(partials))
	for k, weight := range map[float64]float64{-2: 1.0 / 12, -1: -8.0 / 12, 1: 8.0 / 12, 2: -1.0 / 12} {
		changes, _ := evaluate(t, data, slot, k*step)
		for i := range changes {
			difference[i] += weight * changes[i] / step
		}
	}
	noise := rounding * max(1, p.Model().F0()/1000) / step
	if gap := fixture.LargestGap(partials, difference, false); !(gap < tolerance*largest+noise) {
		t.Errorf("%s: the derivative is off by %.2g of its largest value", parameter.Name, gap/largest)
	}
	return noise < 1e-4*largest
}

// evaluate returns how each time and DM residual changes with a step in one parameter, and its derivative.
func evaluate(t *testing.T, data *model.Dataset, slot int, step float64) (changes, partials []float64) {
	values, columns := data.Set.Values(), make([]int, len(data.Set.Params))
	base := fixture.Must(data.Evaluator(values, nil))(t)
	values = slices.Clone(values)
	values[slot], columns[slot] = values[slot].Add(dd.New(step)), 1
	moved := fixture.Must(data.Evaluator(values, columns))(t)
	for i := range data.TOAs {
		timeRow, dmRow := make(param.Row, 2), make(param.Row, 2)
		turns := moved.Evaluate(&data.TOAs[i]).Phase.Sub(base.Evaluate(&data.TOAs[i]).Phase).Float64()
		moved.Partials(timeRow)
		// A DM counts as its delay at 1 GHz.
		const perDM = 4.15e-3
		changes = append(changes, turns/base.Spin, perDM*(moved.DMResidual(dmRow)-base.DMResidual(nil)))
		partials = append(partials, timeRow[1], perDM*dmRow[1])
	}
	return changes, partials
}

// With H3 at 0 there is no Shapiro delay, but a fit must be able to start from there.
func TestH3HasADerivativeAtZero(t *testing.T) {
	const step = 1e-4
	data := datasetOf(t, fixture.Variant(t, "ddh", "H3 0"))
	slot := data.Set.Slot(binary.H3, 1)
	_, partials := evaluate(t, data, slot, 0)
	changes, _ := evaluate(t, data, slot, step)
	floats.Scale(step, partials)
	fixture.WantClose(t, "the gap to the finite difference", fixture.LargestGap(partials, changes, false), 0, 1e-11)
}
