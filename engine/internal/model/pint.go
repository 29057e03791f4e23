package model

import (
	"slices"

	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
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
