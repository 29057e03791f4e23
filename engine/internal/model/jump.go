package model

import (
	"math"

	"tactus/engine/internal/param"
)

// A jump is a constant offset between groups of TOAs, such as those from two receivers. The flags -padd
// (turns) and -radd (seconds) give single TOAs a fixed one. With the jumps that select a TOA:
//
//	phase = F0 (Σ JUMP + radd) + padd
//
// Source: as tempo2 2025.02.1 defines it.

// The jumps.
var (
	JUMP = &param.Decl{
		Name: "JUMP", Selects: true, Sparse: true, Unit: "s", Dimension: inSeconds,
		About: "Offset of the selected TOAs",
	}
	JumpPair = &param.Decl{
		Name: "JUMP_", Numbering: param.Indexed, First: 1, Sparse: true, Unit: "s",
		Dimension: inSeconds,
		About:     "Offset of the TOAs within the tim file's k-th pair of JUMP lines",
	}
)

func jumps() definition {
	decls := []*param.Decl{JUMP, JumpPair}
	return definition{group: param.GroupOffsets, decls: decls, build: buildJumps}
}

func buildJumps(b *builder) effect {
	return jumpEffect{b.BySlot(JUMP, JumpPair), b.spin}
}

type jumpEffect struct {
	jumps maskParams
	spin  param.Ref
}

// longJump is the size in seconds above which a float64 is too coarse for a jump. Where jumps are
// degenerate, tempo2 may leave them at years, cancelling to a microsecond.
const longJump = 1000

func (e jumpEffect) apply(s *Signal) {
	s.offset += s.flags.seconds
	for jump := range e.jumps.of(s) {
		if math.Abs(jump.Value) > longJump {
			s.Phase = s.Phase.Add(jump.Exact().Mul(e.spin.Exact()))
		} else {
			s.offset += jump.Value
		}
	}
	if s.flags.turns != 0 {
		s.Phase = s.Phase.AddFloat(s.flags.turns)
	}
}

func (e jumpEffect) partials(s *Signal, g *gradient) {
	for jump := range e.jumps.of(s) {
		g.Add(jump, 1)
		if math.Abs(jump.Value) > longJump {
			g.Add(e.spin, jump.Value/e.spin.Value)
		}
	}
}
