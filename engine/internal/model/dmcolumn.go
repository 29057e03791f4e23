package model

import (
	"tactus/engine/diag"
	"tactus/engine/internal/param"
)

// The fixed tim formats have a column for an offset to the DM, which becomes the flag -dmo. tempo2 always adds
// it. tempo1 does so only with NDDM 1, and so PRESTO's get_TOAs.py can write the whole DM there:
//
//	NDDM 1:   DM + dmo
//	NDDM 0:   DM
//	neither:  DM + dmo, but DM alone where DM/2 < dmo < 2 DM
//
// Source: tempo's reference manual, for NDDM.

// NDDM says whether the TOAs' DM offsets apply.
var NDDM = &param.Decl{
	Name: "NDDM", Form: param.Switch,
	About: "Whether a TOA's DM offset (-dmo) is added to DM (default Y, unless it is within a factor of 2 of DM)",
}

// dmColumn decides which DM offsets apply. The par file's DM decides, so that this cannot change during a fit.
type dmColumn struct {
	stated, on bool
	dm         float64
}

func dmColumnOf(set *param.Set) (c dmColumn) {
	if line := set.Get(NDDM); line != nil {
		c.stated, c.on = true, line.On()
	}
	if line := set.Get(DM); line != nil {
		c.dm = line.Value.Float64()
	}
	return c
}

func (c dmColumn) applies(offset float64) bool {
	if c.stated {
		return c.on
	}
	isWholeDM := offset > c.dm/2 && offset < 2*c.dm
	return !isWholeDM
}

// DMOffsets counts the TOAs whose DM offset a model adds, and those whose offset it passes over.
func DMOffsets(set *param.Set, toas []TOA) (added, passedOver int) {
	column := dmColumnOf(set)
	for i := range toas {
		switch offset := toas[i].flags.dmOffset; {
		case offset == 0:
		case column.applies(offset):
			added++
		default:
			passedOver++
		}
	}
	return added, passedOver
}

// noteWholeDM reports the DM offsets that are passed over with no NDDM to say so.
func (d *Dataset) noteWholeDM(file string) {
	if d.Set.Get(NDDM) != nil || d.Set.Get(DMMODEL) != nil {
		return
	}
	_, passedOver := DMOffsets(d.Set, d.TOAs)
	if passedOver == 0 {
		return
	}
	warning := diag.Pos{File: file}.Warn(diag.WholeDM, "the DM offset (-dmo) holds the whole DM, as PRESTO writes it, "+
		"so it is not added; to add it as tempo2 does, put NDDM 1 in the par file")
	warning.TOAs = passedOver
	d.Warnings.Add(warning.As(diag.Note))
}
