package engine

import (
	"context"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/model"
	"tactus/engine/tim"
	"tactus/internal/text"
)

// phaseAtZeroTOA returns the phase of the TOA that TZRMJD, TZRFRQ and TZRSITE describe.
func (p *Pulsar) phaseAtZeroTOA(ctx context.Context) (dd.Float, error) {
	set := p.model.set
	mjd, freq, site := set.Get(model.TZRMJD), set.Get(model.TZRFRQ), set.Get(model.TZRSITE)
	if mjd == nil {
		if p.dataset.FromTZR {
			return dd.Float{}, set.Get(model.REFPHS).Pos.Errorf("REFPHS TZR needs TZRMJD and TZRSITE")
		}
		return dd.Float{}, nil
	}
	if site == nil {
		return dd.Float{}, mjd.Pos.Errorf("TZRMJD needs TZRSITE")
	}
	toa := tim.TOA{Pos: mjd.Pos, MJD: dd.MJD(mjd.Value), Site: site.Word, Err: 1}
	if freq != nil && !strings.EqualFold(freq.Word, "inf") {
		var err error
		if toa.Freq, err = text.Number(freq.Word); err != nil {
			return dd.Float{}, freq.Pos.Errorf("TZRFRQ: %v", err)
		}
	}
	zero, err := p.beside(ctx, &tim.File{TOAs: []tim.TOA{toa}}, []int{0})
	if err != nil {
		return dd.Float{}, err
	}
	phases, err := zero.dataset.Phases(ctx, set.Values())
	return phases[0], err
}
