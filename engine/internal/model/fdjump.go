package model

import (
	"math"

	"tactus/engine/internal/param"
)

// Chromatic jumps give one observing system its own FD terms or DM, for a template that differs from the
// other systems'. For the TOAs that each selects:
//
//	offset = −Σ FDJUMPk ln(ν/1 GHz)^k − FDJUMPDM/(k_D ν²)
//
// With FDJUMP_SCALE LINEAR, the powers are of ν/1 GHz itself.
//
// Source: as tempo2 2025.02.1 defines it.

// The chromatic jumps.
var (
	FDJUMP = &param.Decl{
		Name: "FDJUMP", Numbering: param.Indexed, First: 1, Last: param.MaxOrder, Selects: true,
		Sparse: true, Unit: "s", Dimension: inSeconds,
		About: "FDk for the selected TOAs alone",
	}
	FDJUMPDM = &param.Decl{
		Name: "FDJUMPDM", Selects: true, Sparse: true, Unit: "pc/cm^3", Dimension: dispersive,
		About: "Offset in DM of the selected TOAs",
	}
	FDJumpScale = &param.Decl{
		Name: "FDJUMP_SCALE", Form: param.Word, Choices: []string{"LOG", "LINEAR"},
		About: "Whether FDJUMPk is in powers of ln(f/1 GHz) (the default) or of f/1 GHz",
	}
	FDJUMPLOG = &param.Decl{Name: "FDJUMPLOG", Form: param.Switch, About: "The same, as PINT says it"}
)

func chromaticJumps() definition {
	decls := []*param.Decl{FDJUMP, FDJUMPDM, FDJumpScale, FDJUMPLOG}
	return definition{group: param.GroupOffsets, decls: decls, build: buildChromaticJumps}
}

func buildChromaticJumps(b *builder) effect {
	logarithmic := b.Switch(FDJUMPLOG, b.Word(FDJumpScale, "LOG") == "LOG")
	e := &chromaticJumpEffect{b.Set, b.BySlot(FDJUMP, FDJUMPDM), logarithmic, b.Dispersion}
	if e.jumps == nil {
		return nil
	}
	return e
}

type chromaticJumpEffect struct {
	set         *param.Set
	jumps       maskParams
	logarithmic bool
	dispersion  float64
}

func (e *chromaticJumpEffect) terms(s *Signal, add func(param.Ref, float64)) {
	if s.FreqSSB == 0 {
		return
	}
	base := s.FreqSSB / 1000
	if e.logarithmic {
		base = math.Log(base)
	}
	for _, slot := range s.masks {
		switch p := &e.set.Params[slot]; p.Decl {
		case FDJUMP:
			add(e.jumps[slot], -math.Pow(base, float64(p.Index)))
		case FDJUMPDM:
			add(e.jumps[slot], -1/(e.dispersion*s.FreqSSB*s.FreqSSB))
		}
	}
}

func (e *chromaticJumpEffect) apply(s *Signal) { e.terms(s, s.addOffset) }

func (e *chromaticJumpEffect) partials(s *Signal, g *gradient) { e.terms(s, g.Add) }
