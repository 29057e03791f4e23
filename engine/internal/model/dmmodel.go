package model

import (
	"slices"

	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// DMMODEL gives the DM's offset at a grid of dates, joined by straight lines and level beyond the ends. At
// a fraction w of the way from one date to the next:
//
//	ΔDM = (1 − w) DMOFF_k + w DMOFF_k+1
//
// A fit of the offsets finds a common mode with them, on the same grid or on one of its own. Without it,
// the offsets would take up red noise that is the same at every frequency.
//
// Source: as tempo2 2025.02.1 defines it. The method is that of Keith et al. (2013, arXiv:1211.5887).

// The parameters of DMMODEL.
var (
	DMMODEL = &param.Decl{
		Name: "DMMODEL", Fixed: true, Choices: []string{"DM"}, Unit: "pc/cm^3",
		Dimension: dispersive,
		About: "The word DM, or a value in place of it, to which the DMOFF samples add. Its fit flag frees them, " +
			"with a common mode",
	}
	DMOFF = &param.Decl{
		Name: "DMOFF", Form: param.Sample, Repeats: true, FreedBy: DMMODEL, Unit: "pc/cm^3",
		Dimension: dispersive,
		About:     "An MJD at the site, and the offset in DM there; the common mode has a sample there too",
	}
	dmSample = &param.Decl{
		Name: "_DM", Form: param.Sample, Repeats: true, FreedBy: DMMODEL, Unit: "pc/cm^3",
		Dimension: dispersive,
		About:     "The same, with no sample of the common mode",
	}
	commonSample = &param.Decl{
		Name: "_CM", Form: param.Sample, Repeats: true, Fixed: true, Unit: "s", Dimension: inSeconds,
		About: "An MJD at which the common mode has a sample. Its value is only a record: each fit finds it anew",
	}
)

// IsDMOffset reports whether a parameter is one of DMMODEL's offsets in DM.
func IsDMOffset(d *param.Decl) bool { return d == DMOFF || d == dmSample }

// DMModelSlots returns the slots of all the lines that go with DMMODEL.
func DMModelSlots(set *param.Set) []int {
	return slices.Concat(set.Slots(DMMODEL), set.Slots(DMOFF), set.Slots(dmSample), set.Slots(commonSample))
}

// readDMModel takes DMMODEL's lines. It returns the DM to which the offsets add.
func readDMModel(view *param.View) (constant param.Ref, offsets samples) {
	view.BySlot(commonSample)
	constant = view.Take(DMMODEL)
	if view.Set.Get(DMMODEL).Word == "DM" {
		constant = view.Take(DM)
	}
	return constant, readSamples(view, DMOFF, dmSample)
}

// commonMode returns the process that is fitted beside the offsets, or nil.
func (d *Dataset) commonMode() *noise.Process {
	if line := d.Set.Get(DMMODEL); line == nil || line.Flag != param.Free {
		return nil
	}
	_, dates := samplesOf(d.Set, DMOFF, commonSample)
	if dates == nil {
		return nil
	}
	return noise.NewCommonMode(dates, d.Constraints(OfCommonMode, dates))
}
