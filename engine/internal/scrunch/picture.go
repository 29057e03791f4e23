package scrunch

import (
	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
)

// The most rows and bins of a Picture.
const (
	pictureRows = 64
	PictureBins = 256
)

// Picture is an archive at a resolution that suits a figure. Its profiles are dedispersed.
type Picture struct {
	Outline     bool    // the strips get only their places and weights
	ByFrequency []Strip // at frequencies in MHz, in the file's order
	ByTime      []Strip // at seconds since the start
}

// Strip is the sum of some channels, or of some sub-integrations.
type Strip struct {
	At       float64
	weight   float64
	bins     []float64        // of channels
	spectrum profile.Spectrum // of sub-integrations
}

// Filled counts the strips that have a profile.
func Filled(strips []Strip) (count int) {
	for _, strip := range strips {
		if strip.weight != 0 {
			count++
		}
	}
	return count
}

// Mean returns the weighted mean of the strip's profiles, or nil if it has none.
func (s Strip) Mean() profile.Spectrum {
	if s.weight == 0 {
		return nil
	}
	sum := s.spectrum
	if s.bins != nil {
		sum = profile.SpectrumOf(s.bins)
	}
	return sum[:min(len(sum), PictureBins/2)].Moved(1/s.weight, 0)
}

func (p *Picture) addChannel(s *psrfits.Subint, channel int, bins []float64, advance float64) {
	if p == nil {
		return
	}
	if p.ByFrequency == nil {
		p.ByFrequency = make([]Strip, min(len(s.Freqs), pictureRows))
	}
	strip := &p.ByFrequency[partOf(channel, len(s.Freqs), len(p.ByFrequency))]
	strip.weigh(s.Weights[channel], s.Freqs[channel])
	if p.Outline {
		return
	}
	if strip.bins == nil {
		strip.bins = make([]float64, len(bins))
	}
	addRoughly(strip.bins, bins, s.Weights[channel], advance)
}

func (p *Picture) addBand(a *psrfits.Archive, s *psrfits.Subint, band *Sum) {
	if p == nil || band.weight == 0 {
		return
	}
	if p.ByTime == nil {
		p.ByTime = make([]Strip, min(a.Subints, pictureRows))
	}
	strip := &p.ByTime[partOf(s.Index, a.Subints, len(p.ByTime))]
	strip.weigh(band.weight, s.Epoch.Since(a.Start).Float64())
	if p.Outline {
		return
	}
	if strip.spectrum == nil {
		strip.spectrum = profile.NewSpectrum(min(a.Bins, PictureBins))
	}
	strip.spectrum.Add(band.Spectrum)
}

func (s *Strip) weigh(weight, at float64) {
	s.weight += weight
	s.At += (at - s.At) * weight / s.weight
}
