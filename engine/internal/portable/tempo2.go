package portable

import (
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/internal/base/text"
)

func reviewTempo2(c *model.Checked, toas []model.TOA) Review {
	r := &reviewer{Checked: c, toas: toas, Review: Review{
		Program: "tempo2", Refuses: diag.Tempo2Refuses, Differs: diag.Tempo2Differs, OtherNoise: diag.Tempo2Noise,
	}}
	r.ignoreOthers(named(tempo2Keys))
	r.bentRays()
	r.settingsInTempo2()
	r.siteVelocityInTempo2()
	r.orbitInTempo2()
	r.jumpsInTempo2()
	if _, passedOver := model.DMOffsets(r.Set, r.toas); passedOver > 0 {
		r.differ(stating(setting{model.NDDM, "1"}), "adds every TOA's DM offset (-dmo) to DM")
	}
	r.senses(param.Tempo2)
	unflagged := func(p *param.Param) bool {
		return p.Decl.Selects && p.Selector.By != param.ByFlag && inGroup(p, param.GroupNoise)
	}
	if names := r.acting(unflagged); names != nil {
		r.Noise = append(r.Noise, "selects the TOAs of "+text.List(names)+" only by a flag")
	}
	return r.Review
}

func (r *reviewer) settingsInTempo2() {
	version := r.Get(model.EPHVER)
	if version != nil && version.Word == "" && !slices.Contains([]string{"2", "5"}, version.Text()) {
		r.refuse("knows only EPHVER 2 and 5")
	}
	if r.acting(oneOf(model.SWM)) != nil {
		r.refuse("has another SWM 1, which needs maps of the Sun")
	}
	if r.given(binary.WaveCosine) || r.given(binary.WaveSine) {
		r.refuse("mistakes ORBWAVECk and ORBWAVESk for WAVEk")
	}
	obliquity := "IERS2003"
	if version != nil && r.Settings.Tempo1 {
		obliquity = "IERS1992"
		r.emulationInTempo2()
	}
	if stated := r.Get(model.ECL); model.Ecliptic(r.Set) && stated != nil && stated.Word != obliquity {
		r.differ(stating(setting{model.ECL, obliquity}), "ignores ECL %s, and takes %s", stated.Word, obliquity)
	}
}

// siteVelocityInTempo2 reports that with tempo1's rotation it leaves the site's velocity in equatorial axes,
// when the pulsar's are ecliptic. That moves the frequency at the barycentre, and so the dispersion delay.
func (r *reviewer) siteVelocityInTempo2() {
	const (
		share      = 5e-7  // of the delay, about
		negligible = 10e-9 // seconds
	)
	dm := r.Get(model.DM)
	emulating := r.Settings.Tempo1 && r.given(model.EPHVER)
	tempo1Rotation := r.Settings.Rotation == earth.Tempo || emulating
	if dm == nil || !model.Ecliptic(r.Set) || !tempo1Rotation {
		return
	}
	dispersed := func(toa model.TOA) bool {
		freq := toa.Source.Freq
		if toa.Site.Clock == "" || freq == 0 {
			return false
		}
		return share*dm.Value.Float64()/(r.Settings.Dispersion*freq*freq) > negligible
	}
	if slices.ContainsFunc(r.toas, dispersed) {
		r.differ(nil, "misdirects the site's velocity with T2CMETHOD TEMPO and an ecliptic position")
	}
}

func (r *reviewer) emulationInTempo2() {
	const wind = "9.961"
	s := r.Settings
	density := r.Get(model.NESW)
	sameWind := density == nil || density.Text() == wind
	sameFrames := s.TDB && s.Rotation == earth.Tempo
	sameDelays := !s.DilateFreq && !s.Planets && sameWind
	if sameFrames && sameDelays {
		return
	}
	r.differ(stating(
		setting{model.UNITS, "TDB"}, setting{model.T2CMETHOD, "TEMPO"}, setting{model.DILATEFREQ, "N"},
		setting{model.PlanetShapiro, "N"}, setting{model.CorrectTropo, "N"}, setting{model.NESW, wind},
	), "takes tempo1's methods and NE_SW %s with EPHVER 2, whatever the other lines say", wind)
}

// jumpsInTempo2 reports its slip with JUMP TEL. But for a constant, that changes the jump's sign.
func (r *reviewer) jumpsInTempo2() {
	bySite := func(p *param.Param) bool { return p.Decl == model.JUMP && p.Selector.By == param.BySite }
	if r.acting(bySite) == nil {
		return
	}
	r.differ(func(f Files) (_ Files, err error) {
		changes := map[int]param.Param{}
		for slot, p := range f.Set.Params {
			if bySite(&p) {
				p.Value = p.Value.Neg()
				changes[slot] = p
			}
		}
		f.Set, err = f.Set.Changed(changes)
		return f, err
	}, "applies JUMP TEL to the TOAs of the other sites")
}
