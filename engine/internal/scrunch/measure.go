package scrunch

import (
	"context"

	"tactus/engine/dd"
	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
)

// TOA is the arrival of the pulse in a sum.
type TOA struct {
	MJD   dd.MJD  // by the site's clock
	Sigma float64 // s

	Subint, Band, Channels    int
	Freq, Bandwidth, Duration float64
	Match                     profile.Match
	Profile                   profile.Spectrum // up to PictureBins, if it was asked for
}

// Measurement is the TOAs of an archive.
type Measurement struct {
	TOAs []TOA
	Flat int // sums that have weight, and no signal or noise
	// Total is the sum of all, and Match is the template's to that.
	Total profile.Spectrum
	Match profile.Match
	// Missed is the share of the pulse's power that the template does not account for. Each sum is first moved onto
	// the template, since a drift from one to the next does their TOAs no harm.
	Missed float64
}

// Measure matches a template to each sum of an archive, and keeps the profiles of the first so many.
// With an error, it returns the TOAs of the part that could be read.
func Measure(
	ctx context.Context, a *psrfits.Archive, plan Plan, template profile.Spectrum, profiles int,
) (Measurement, error) {
	m := Measurement{Total: profile.NewSpectrum(a.Bins)}
	matcher := profile.NewMatcher(template, len(m.Total))
	aligned := profile.NewSpectrum(a.Bins)
	err := Each(ctx, a, plan, func(s *Sum) {
		match := matcher.Match(s.Spectrum)
		if isFlat(s.Spectrum) || !(match.SNR > 0) {
			m.Flat++
			return
		}
		toa := TOA{
			MJD: s.Arrival(match.Shift).AddSeconds(a.Delay), Sigma: match.Sigma * s.Period, Match: match,
			Subint: s.Subint, Band: s.Band, Channels: s.Channels, Freq: s.Freq, Bandwidth: s.Bandwidth, Duration: s.Duration,
		}
		if len(m.TOAs) < profiles {
			toa.Profile = s.Spectrum[:min(len(s.Spectrum), PictureBins/2)].Moved(1, 0)
		}
		m.TOAs = append(m.TOAs, toa)
		m.Total.Add(s.Spectrum.Moved(s.weight, 0))
		if match.SNR >= profile.Detected {
			aligned.Add(s.Spectrum.Moved(s.weight, -match.Shift))
		}
	})
	m.Match = matcher.Match(m.Total)
	m.Missed = matcher.Match(aligned).Missed(aligned, template)
	return m, err
}
