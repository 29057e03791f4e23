package model

import (
	"slices"

	"tactus/engine/internal/param"
)

// CMX is to the chromatic measure what DMX is to the DM:
//
//	ΔCM = Σ CMX_k, over the ranges from CMXR1_k to CMXR2_k that hold the TOA
//
// CMX is PINT's and CHROMX is tempo2's. Each is in its own program's unit of CM.
//
// Source: as PINT 1.1.8 defines CMX (ChromaticCMX), and tempo2 2025.02.1 defines CHROMX.

var (
	cmxKeys    = declareRanges("CMX", cmOffset("CMX_", "in PINT's sense"), true)
	chromxKeys = declareRanges("CHROMX", cmOffset("CHROMX_", "in tempo2's sense"), false)
)

func cmOffset(name, sense string) *param.Decl {
	return &param.Decl{
		Name: name, Numbering: param.Indexed, Sparse: true, Dimension: chromatic,
		About: "Offset in CM within a range, " + sense,
	}
}

func cmRanges() definition {
	decls := slices.Concat(cmxKeys.decls(), chromxKeys.decls())
	return definition{group: param.GroupDispersion, decls: decls, atSite: true, build: buildCMRanges}
}

func buildCMRanges(b *builder) effect {
	offset := cmxKeys.value
	if b.Set.Dialect() == param.Tempo2 {
		offset = chromxKeys.value
	}
	if !b.varyCM(offset) {
		return nil
	}
	return &cmRangeEffect{b.BySlot(offset)}
}

type cmRangeEffect struct{ offsets maskParams }

func (e *cmRangeEffect) apply(s *Signal) {
	for offset := range e.offsets.of(s) {
		s.CM += offset.Value
	}
}

func (e *cmRangeEffect) partials(s *Signal, g *gradient) {
	for offset := range e.offsets.of(s) {
		g.Add(offset, g.cm)
	}
}
