package portable

import (
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
)

func reviewPINT(c *model.Checked, toas []model.TOA) Review {
	r := &reviewer{Checked: c, toas: toas, Review: Review{
		Program: "PINT", Refuses: diag.PINTRefuses, Differs: diag.PINTDiffers, OtherNoise: diag.PINTNoise,
	}}
	own := named(pintKeys)
	r.ignoreOthers(func(p *param.Param) bool { return own(p) || model.OnlyInPINT(p.Decl) })
	r.bentRays()
	r.settingsInPINT()
	r.orbitInPINT()
	r.namesInPINT()
	r.flagsInPINT()
	r.barycentreInPINT()
	r.senses(param.PINT)
	if r.acting(named("TNEF")) != nil && r.acting(named("T2EFAC")) != nil {
		r.refuse("takes TNEF or T2EFAC, but not both")
	}
	if r.acting(named("TNEF")) != nil && r.acting(named("TNEQ")) != nil {
		r.Noise = append(r.Noise, "multiplies TNEQ by TNEF")
	}
	return r.Review
}

func (r *reviewer) settingsInPINT() {
	if !r.Settings.TDB {
		r.refuse("needs UNITS TDB, which the tool transform converts to")
	}
	if r.Settings.DilateFreq {
		r.differ(stating(setting{model.DILATEFREQ, "N"}), "ignores DILATEFREQ Y")
	}
	if r.Settings.Rotation == earth.Tempo {
		r.differ(stating(setting{model.T2CMETHOD, "IAU2000B"}), "ignores T2CMETHOD TEMPO")
	}
	if r.Settings.TrackDays > 0 {
		r.differ(nil, "ignores a TRACK above 0")
	}
	severalPulses := func(p *param.Param) bool { return p.Name == "IPERHARM" && p.Value.Float64() > 1 }
	if r.acting(severalPulses) != nil { // which moves no phase, but only the pulse that it is counted from
		r.differ(nil, "ignores IPERHARM")
	}
	equatorial := slices.ContainsFunc([]*param.Decl{model.RAJ, model.DECJ, model.PMRA, model.PMDEC}, r.given)
	ecliptic := slices.ContainsFunc([]*param.Decl{model.ELONG, model.ELAT, model.PMELONG, model.PMELAT}, r.given)
	if equatorial && ecliptic {
		r.refuse("takes equatorial or ecliptic lines, but not both")
	}
	if waves := r.Slots(model.WAVE); waves != nil && r.Slot(model.WAVE, len(waves)/2) < 0 {
		r.refuse("needs every WAVEk up to the last")
	}
}
