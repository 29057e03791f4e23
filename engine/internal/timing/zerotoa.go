package timing

import (
	"context"
	"math"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// PhaseAtZeroTOA returns the phase of the TOA that TZRMJD, TZRFRQ and TZRSITE describe.
// With no TZRSITE, its site is that of the nearest TOA.
func (p *Pulsar) PhaseAtZeroTOA(ctx context.Context) (dd.Float, error) {
	toa, stated, err := p.zeroTOA()
	if !stated {
		return dd.Float{}, err
	}
	return p.phaseOf(ctx, toa)
}

// zeroTOA returns that TOA, and whether the model states one that can be used.
func (p *Pulsar) zeroTOA() (toa tim.TOA, stated bool, err error) {
	set := p.model.set
	mjd := set.Get(model.TZRMJD)
	freq := set.Get(model.TZRFRQ)
	site := set.Get(model.TZRSITE)
	if mjd == nil {
		if p.dataset.FromTZR {
			return toa, false, set.Get(model.REFPHS).Pos.Errorf("REFPHS TZR needs TZRMJD and TZRSITE")
		}
		return toa, false, nil
	}
	toa = tim.TOA{Pos: mjd.Pos, MJD: dd.MJD(mjd.Value), Err: 1}
	switch {
	case site != nil:
		toa.Site = site.Word
	case len(p.used) > 0 && !p.dataset.FromTZR: // under REFPHS TZR a guess would move every residual
		toa.Site = p.siteNearest(toa.MJD)
	default:
		return toa, false, mjd.Pos.Errorf("TZRMJD needs TZRSITE")
	}
	if freq != nil && !strings.EqualFold(freq.Word, "inf") {
		toa.Freq, err = text.Number(freq.Word)
		if err != nil {
			return toa, false, freq.Pos.Errorf("TZRFRQ: %v", err)
		}
	}
	return toa, true, nil
}

func (p *Pulsar) phaseOf(ctx context.Context, toa tim.TOA) (dd.Float, error) {
	zero, err := p.Beside(ctx, &tim.File{TOAs: []tim.TOA{toa}}, []int{0})
	if err != nil {
		return dd.Float{}, err
	}
	phases, err := zero.dataset.Phases(ctx, p.model.set.Values())
	return phases[0], err
}

// siteNearest returns the site of the TOA that is nearest to a date, whether it is in use or not,
// so that the TOAs of a fit and those that it leaves out share their phase zero.
func (p *Pulsar) siteNearest(date dd.MJD) (site string) {
	least := math.Inf(1)
	for i := range p.toas.TOAs {
		toa := &p.toas.TOAs[i]
		days := math.Abs(toa.MJD.DaysSince(date))
		if !toa.Deleted && days < least {
			least, site = days, toa.Site
		}
	}
	return site
}
