package model

import (
	"cmp"
	"slices"

	"tactus/engine/internal/grid"
	"tactus/engine/internal/noise"
	"tactus/engine/internal/param"
)

// DMMODEL gives the DM's offset at a grid of dates, joined by straight lines and level beyond the
// ends. A fit of the offsets finds a common mode with them, on the same grid or on one of its own
// (Keith et al. 2013, MNRAS 429, 2161).

// The parameters of DMMODEL.
var (
	DMMODEL = &param.Decl{Name: "DMMODEL", Fixed: true, Choices: []string{"DM"}, Unit: "pc/cm^3", Dimension: dispersive,
		About: "The word DM, or a value in place of it, to which the DMOFF samples add. Its fit flag frees them, with a common mode"}
	DMOFF = &param.Decl{Name: "DMOFF", Form: param.Sample, Repeats: true, FreedBy: DMMODEL, Unit: "pc/cm^3", Dimension: dispersive,
		About: "An MJD at the site, and the offset in DM there; the common mode has a sample there too"}
	dmSample = &param.Decl{Name: "_DM", Form: param.Sample, Repeats: true, FreedBy: DMMODEL, Unit: "pc/cm^3", Dimension: dispersive,
		About: "The same, with no sample of the common mode"}
	commonSample = &param.Decl{Name: "_CM", Form: param.Sample, Repeats: true, Fixed: true, Unit: "s", Dimension: inSeconds,
		About: "An MJD at which the common mode has a sample. Its value is only a record: each fit finds it anew"}
)

// IsDMOffset reports whether a parameter is one of DMMODEL's offsets in DM.
func IsDMOffset(d *param.Decl) bool { return d == DMOFF || d == dmSample }

// DMModelSlots returns the slots of all the lines that go with DMMODEL.
func DMModelSlots(set *param.Set) []int {
	return slices.Concat(set.Slots(DMMODEL), set.Slots(DMOFF), set.Slots(dmSample), set.Slots(commonSample))
}

// samplesOf returns the slots of some families of samples in order of date, and those dates.
func samplesOf(set *param.Set, decls ...*param.Decl) (slots []int, dates grid.Dates) {
	for _, d := range decls {
		slots = append(slots, set.Slots(d)...)
	}
	slices.SortStableFunc(slots, func(a, b int) int { return cmp.Or(set.Params[a].At.Cmp(set.Params[b].At), a-b) })
	for _, slot := range slots {
		dates = append(dates, set.Params[slot].At.Float64())
	}
	return slots, dates
}

// dmOffsets is the function that DMMODEL adds to the DM.
type dmOffsets struct {
	dates   grid.Dates
	offsets []param.Ref
}

// readDMModel takes DMMODEL's lines. It returns the DM to which the offsets add.
func readDMModel(view *param.View) (constant param.Ref, o dmOffsets) {
	view.BySlot(commonSample)
	constant = view.Take(DMMODEL)
	if view.Set.Get(DMMODEL).Word == "DM" {
		constant = view.Take(DM)
	}
	var slots []int
	slots, o.dates = samplesOf(view.Set, DMOFF, dmSample)
	for _, slot := range slots {
		o.offsets = append(o.offsets, view.At(slot))
	}
	return constant, o
}

func (o dmOffsets) terms(s *Signal, add func(param.Ref, float64)) {
	if o.dates == nil {
		return
	}
	before, after, share := o.dates.Around(s.Time.Float64())
	add(o.offsets[before], 1-share)
	add(o.offsets[after], share)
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
