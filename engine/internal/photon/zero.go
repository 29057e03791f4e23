package photon

// Phase 0 is that of the TOA which TZRMJD, TZRFRQ and TZRSITE describe. That TOA is dispersed, unless TZRFRQ is 0 or
// absent. This holds at the barycentre too, as in PINT, unless tempo2 wrote the par file.

import (
	"context"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/model"
	"tactus/engine/internal/timing"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// findZero finds the model's phase at that TOA, and what is doubtful about it.
func (f *Folder) findZero(ctx context.Context) error {
	if f.set.Get(model.TZRMJD) == nil {
		const message = "there is no TZRMJD, so phase 0 is at PEPOCH and cannot be compared with a radio profile"
		f.Warnings.Add(f.set.Pos().Warn(diag.ArbitraryPhase, message).As(diag.Note))
		return nil
	}
	toa, err := f.zeroTOA()
	if err != nil {
		return err
	}
	toa, notes, err := f.pulsar.AsItsWriterMeant(ctx, toa, timing.AsPINT)
	if err != nil {
		return err
	}
	f.Warnings.Add(notes...)
	at, err := f.at(ctx, toa)
	if err != nil {
		return err
	}
	if !at.Dataset().TOAs[0].Site.Barycentre {
		f.Warnings.Add(withoutCounts(at.Geometry().Warnings)...)
	}
	phases, err := at.Dataset().Phases(ctx, f.set.Values())
	f.zero = phases[0]
	return err
}

func (f *Folder) zeroTOA() (toa tim.TOA, err error) {
	date := f.set.Get(model.TZRMJD)
	toa = tim.TOA{Pos: date.Pos, MJD: dd.MJD(date.Value), Site: barycentreSite, Err: 1}
	if site := f.set.Get(model.TZRSITE); site != nil {
		toa.Site, toa.Pos = site.Word, site.Pos
	} else {
		f.Warnings.Add(date.Pos.Warn(diag.ArbitraryPhase, "there is no TZRSITE, so TZRMJD is taken to be at the barycentre"))
	}
	freq := f.set.Get(model.TZRFRQ)
	if freq == nil || strings.EqualFold(freq.Word, "inf") {
		return toa, nil
	}
	toa.Freq, err = text.Number(freq.Word)
	if err != nil || toa.Freq < 0 {
		return toa, freq.Pos.Errorf("TZRFRQ is %.40q, which is not a frequency", freq.Word)
	}
	return toa, nil
}

// at binds the model to some TOAs, as a fit would.
func (f *Folder) at(ctx context.Context, toas ...tim.TOA) (*timing.Pulsar, error) {
	used := make([]int, len(toas))
	for i := range used {
		used[i] = i
	}
	return f.pulsar.Beside(ctx, &tim.File{TOAs: toas}, used)
}
