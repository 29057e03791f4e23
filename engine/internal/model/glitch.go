package model

import (
	"math"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// A glitch is a sudden step in the spin, part of which may decay again. At a time t after GLEP:
//
//	phase = GLPH + GLF0 t + GLF1 t²/2 + GLF2 t³/6 + GLF0D GLTD (1 − exp(−t/GLTD))
//
// A glitch may have three decays of that form.
//
// Source: Hobbs, Edwards & Manchester (2006), equation 11. GLF2 and the further decays are as tempo2
// 2025.02.1 defines them.

// The parameters of a glitch.
var (
	GLEP   = onset("GLEP_", "Epoch of a glitch")
	GLPH   = numbered("GLPH_", "turns", "Step in phase", 0)
	GLF0   = numbered("GLF0_", "Hz", "Lasting step in F0", -1)
	GLF1   = numbered("GLF1_", "Hz/s", "Lasting step in F1", -2)
	GLF2   = numbered("GLF2_", "Hz/s^2", "Lasting step in F2", -3)
	GLF0D  = numbered("GLF0D_", "Hz", "Decaying step in F0", -1)
	GLTD   = decayTime("GLTD_", "Time constant of the decay")
	GLF0D2 = numbered("GLF0D2_", "Hz", "Second decaying step in F0", -1)
	GLTD2  = decayTime("GLTD2_", "Time constant of the second decay")
	GLF0D3 = numbered("GLF0D3_", "Hz", "Third decaying step in F0", -1)
	GLTD3  = decayTime("GLTD3_", "Time constant of the third decay")
)

func glitches() definition {
	decls := []*param.Decl{GLEP, GLPH, GLF0, GLF1, GLF2, GLF0D, GLTD, GLF0D2, GLTD2, GLF0D3, GLTD3}
	return definition{group: param.GroupGlitches, decls: decls, build: buildGlitches}
}

type glitchEffect struct {
	glitches []glitch
	spin     float64
}

type glitch struct {
	epoch  param.Ref
	steps  spinSteps
	decays []decay
}

// spinSteps are steps in phase and in its first three derivatives.
type spinSteps [4]param.Ref

// phase returns the turns gained in t seconds.
func (steps *spinSteps) phase(t float64) float64 {
	return steps[0].Value + t*(steps[1].Value+t*(steps[2].Value/2+t*steps[3].Value/6))
}

func (steps *spinSteps) rate(t float64) float64 {
	return steps[1].Value + t*(steps[2].Value+t*steps[3].Value/2)
}

// partials passes on a derivative with respect to the phase.
func (steps *spinSteps) partials(row param.Row, t, byPhase float64) {
	for k, step := range steps {
		row.Add(step, byPhase)
		byPhase = byPhase * t / float64(k+1)
	}
}

type decay struct{ step, time param.Ref }

func buildGlitches(b *builder) effect {
	e := &glitchEffect{spin: b.spin.Value}
	for _, k := range b.Indices(GLEP) {
		g := glitch{epoch: b.Member(GLEP, k)}
		g.steps = spinSteps{b.Member(GLPH, k), b.Member(GLF0, k), b.Member(GLF1, k), b.Member(GLF2, k)}
		for _, pair := range [][2]*param.Decl{{GLF0D, GLTD}, {GLF0D2, GLTD2}, {GLF0D3, GLTD3}} {
			// A step with no time constant has no effect, and is reported unless it is zero.
			time, step := b.Member(pair[1], k), b.Set.Slot(pair[0], k)
			if time.Value > 0 {
				g.decays = append(g.decays, decay{b.At(step), time})
			} else if step >= 0 && b.Set.Params[step].Value.Float64() == 0 {
				b.At(step)
			}
		}
		e.glitches = append(e.glitches, g)
	}
	if len(e.glitches) == 0 {
		return nil
	}
	return e
}

func (e *glitchEffect) apply(s *Signal) {
	for i := range e.glitches {
		g := &e.glitches[i]
		t := s.daysSince(g.epoch.MJD(), s.lead) * units.Day
		if t <= 0 {
			continue
		}
		phase := g.steps.phase(t)
		for _, d := range g.decays {
			time := d.time.Value * units.Day
			phase -= d.step.Value * time * math.Expm1(-t/time)
		}
		s.Phase = s.Phase.AddFloat(phase)
	}
}

func (e *glitchEffect) partials(s *Signal, grad *gradient) {
	for i := range e.glitches {
		g := &e.glitches[i]
		t := s.daysSince(g.epoch.MJD(), s.lead) * units.Day
		if t <= 0 {
			continue
		}
		g.steps.partials(grad.Row, t, 1/e.spin)
		rate := g.steps.rate(t)
		for _, d := range g.decays {
			time := d.time.Value * units.Day
			gone := -math.Expm1(-t / time)
			grad.Add(d.step, time*gone/e.spin)
			grad.Add(d.time, d.step.Value*(gone-(1-gone)*t/time)*units.Day/e.spin)
			rate += d.step.Value * (1 - gone)
		}
		grad.Add(g.epoch, -rate*units.Day/e.spin)
		grad.time += rate / e.spin
	}
}
