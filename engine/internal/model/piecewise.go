package model

import (
	"fmt"

	"tactus/engine/internal/param"
	"tactus/engine/internal/units"
)

// A piece of spin-down adds to the phase between two dates:
//
//	phase = PWPH + PWF0 t + PWF1 t²/2 + PWF2 t³/6
//
// t is the time from PWEP to the emission. The arrival at the site decides whether a TOA is within
// the piece, which includes its start but not its stop.
//
// Source: as PINT 1.1.8 defines it (PiecewiseSpindown).

// The parameters of a piece.
var (
	PWEP    = fixedEpoch("PWEP_", "Epoch of a piece of spin-down")
	PWSTART = fixedEpoch("PWSTART_", "Its start")
	PWSTOP  = fixedEpoch("PWSTOP_", "Its end")
	PWPH    = numbered("PWPH_", "turns", "Its offset in phase", 0)
	PWF0    = numbered("PWF0_", "Hz", "Its offset in F0", -1)
	PWF1    = numbered("PWF1_", "Hz/s", "Its offset in F1", -2)
	PWF2    = numbered("PWF2_", "Hz/s^2", "Its offset in F2", -3)
)

func fixedEpoch(name, about string) *param.Decl {
	return &param.Decl{
		Name: name, Numbering: param.Indexed, Form: param.Epoch, Fixed: true, Unit: "MJD",
		About: about,
	}
}

func spinPieces() definition {
	decls := []*param.Decl{PWEP, PWSTART, PWSTOP, PWPH, PWF0, PWF1, PWF2}
	return definition{group: param.GroupGlitches, decls: decls, build: buildPieces}
}

type pieceEffect struct {
	pieces []piece
	spin   float64
}

type piece struct {
	epoch, start, stop param.Ref
	steps              spinSteps
}

func buildPieces(b *builder) effect {
	e := &pieceEffect{spin: b.spin.Value}
	for _, k := range b.Indices(PWEP) {
		p := piece{epoch: b.Member(PWEP, k), start: b.Member(PWSTART, k), stop: b.Member(PWSTOP, k)}
		p.steps = spinSteps{b.Member(PWPH, k), b.Member(PWF0, k), b.Member(PWF1, k), b.Member(PWF2, k)}
		if !p.start.Given || !(p.stop.Value > p.start.Value) {
			b.failNeeds(PWEP, k, fmt.Sprintf("needs PWSTART_%d, and a later PWSTOP_%[1]d", k), PWSTART, PWSTOP)
		}
		e.pieces = append(e.pieces, p)
	}
	if e.pieces == nil {
		return nil
	}
	return e
}

// elapsed returns the seconds since the piece's epoch, and whether the piece applies.
func (p *piece) elapsed(s *Signal) (t float64, within bool) {
	within = s.daysAtSite(p.start.MJD()) >= 0 && s.daysAtSite(p.stop.MJD()) < 0
	return s.daysSince(p.epoch.MJD(), s.lead) * units.Day, within
}

func (e *pieceEffect) apply(s *Signal) {
	for i := range e.pieces {
		p := &e.pieces[i]
		if t, within := p.elapsed(s); within {
			s.Phase = s.Phase.AddFloat(p.steps.phase(t))
		}
	}
}

func (e *pieceEffect) partials(s *Signal, g *gradient) {
	for i := range e.pieces {
		p := &e.pieces[i]
		if t, within := p.elapsed(s); within {
			p.steps.partials(g.Row, t, 1/e.spin)
			g.time += p.steps.rate(t) / e.spin
		}
	}
}
