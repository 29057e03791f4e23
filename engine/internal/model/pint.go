package model

import (
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/base/text"
)

// OnlyInPINT reports whether a parameter belongs to a term that PINT has and tempo2 has not.
func OnlyInPINT(d *param.Decl) bool {
	others := []*param.Decl{
		CMEPOCH, windRate, SWEPOCH, SWP,
		binary.LNEDOT, binary.WaveOmega, binary.WaveEpoch, binary.WaveCosine, binary.WaveSine,
	}
	return slices.Contains(slices.Concat(
		others, cmxKeys.decls(), windRanges().decls, delayWaves().decls, dmWaves().decls, cmWaves().decls,
		spinPieces().decls, smoothDips().decls, logGaussianEvents().decls,
	), d)
}

// noteOmittedByPINT says which settings have PINT's defaults. PINT writes a line for each effect that it
// models, so its file has no solar wind and no troposphere unless it says so. It always weights a fit.
func (b *builder) noteOmittedByPINT() {
	var absent []string
	for _, d := range []*param.Decl{NESW, CorrectTropo, TIMEEPH, MODE} {
		if b.Set.Get(d) == nil {
			absent = append(absent, d.Name)
		}
	}
	timedAtSites := b.sky.longitude.Given
	if absent == nil || !timedAtSites || !b.Set.WrittenByPINT() {
		return
	}
	const message = "PINT wrote this file, so PINT's default holds for %s, and not tempo2's"
	b.warnings.Add(b.Set.Pos().Warn(diag.PINTMeaning, message, text.List(absent)).As(diag.Note))
}
