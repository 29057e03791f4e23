// Package scrunch sums the profiles of an archive in frequency and time, and finds when their pulses arrived.
//
// Every channel is first advanced by its dispersion delay from the archive's centre frequency,
//
//	DM / 2.41e-4 × (f⁻² − f₀⁻²) seconds, with f in MHz,
//
// which is where the predictor holds. So all the sums of an archive are in phase with each other,
// and a TOA puts back the delay at its own frequency.
package scrunch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
)

// Plan says how to sum an archive.
type Plan struct {
	Bands   int     // 0 keeps every channel
	Subints int     // how many to leave; 0 keeps every one
	Length  float64 // s; if not 0, sum until there is this much instead
	DM      float64
	Damage  *profile.Damage // what to leave out; may be nil
	Picture *Picture        // filled in, if not nil
	Row     func()          // called after each sub-integration, if not nil
}

// Sum is the weighted mean of some channels in some sub-integrations.
type Sum struct {
	Subint, Band int // its place among the sums
	Spectrum     profile.Spectrum

	Epoch            dd.MJD // when phase 0 arrives at the archive's centre frequency
	Period, Duration float64
	Freq, Bandwidth  float64 // MHz
	Channels         int
	Dispersion       float64 // the turns by which the pulse is later at Freq

	offset               float64 // the turns from Epoch to the time that the file gives
	weight, weightedFreq float64
}

// Arrival returns when the pulse nearest the epoch arrived at the sum's frequency, given its phase in the spectrum.
func (s *Sum) Arrival(phase float64) dd.MJD {
	return s.Epoch.AddSeconds((s.offset + profile.Wrap(phase+s.Dispersion-s.offset)) * s.Period)
}

// ErrNoPeriod is the error of sub-integrations that cannot be timed.
var ErrNoPeriod = errors.New("neither a predictor nor a PERIOD column gives the period; " +
	"install the model again with pam -E psr.par")

// Each calls visit with each sum that has weight, by time and then by band. A sum is good until visit returns.
// If a part of the file cannot be read, the sums of the rest are visited before the error is returned.
func Each(ctx context.Context, a *psrfits.Archive, plan Plan, visit func(*Sum)) error {
	return newSummer(a, plan).run(ctx, visit)
}

// Total returns the sum of a whole archive, or nil if it has no weight. With an error, it is the sum of a part.
func Total(ctx context.Context, a *psrfits.Archive, plan Plan) (total *Sum, err error) {
	plan.Bands, plan.Subints, plan.Length = 1, 1, 0
	err = Each(ctx, a, plan, func(s *Sum) { total = s.clone() })
	return total, err
}

func (s *Sum) clone() *Sum {
	kept := *s
	kept.Spectrum = slices.Clone(s.Spectrum)
	return &kept
}

// summer holds the sums that are being made.
type summer struct {
	Plan
	archive   *psrfits.Archive
	shapeOnly bool // a period is needed only to dedisperse
	stack     *stack
	row, sums []Sum // of this sub-integration, which may turn out to be cut short; and of those before it
	span      span
	made      int // spans of time

	firstPhase *dd.Float // by the predictor, of the first sub-integration that it covers
}

func newSummer(a *psrfits.Archive, plan Plan) *summer {
	if plan.Bands == 0 || plan.Bands > a.Channels {
		plan.Bands = a.Channels
	}
	if plan.Subints == 0 || plan.Subints > a.Subints {
		plan.Subints = a.Subints
	}
	return &summer{
		Plan: plan, archive: a, stack: newStack(a.Bins, a.Channels/plan.Bands),
		row: make([]Sum, plan.Bands), sums: make([]Sum, plan.Bands),
	}
}

func (m *summer) run(ctx context.Context, visit func(*Sum)) error {
	untimed := 0
	err := m.archive.Each(ctx, func(s *psrfits.Subint) error {
		dropDamaged(s, m.Damage)
		hasWeight := slices.Max(s.Weights) > 0
		if hasWeight && s.Period == 0 && !m.shapeOnly {
			untimed++
		} else if hasWeight {
			if err := m.add(s); err != nil {
				return err
			}
		}
		m.span.elapsed += s.Duration
		if m.endsSpan(s) {
			m.finish(visit)
		}
		if m.Row != nil {
			m.Row()
		}
		return nil
	})
	m.finish(visit)
	if err == nil && untimed > 0 {
		err = fmt.Errorf("in %d of its %d sub-integrations, %w", untimed, m.archive.Subints, ErrNoPeriod)
	}
	return err
}

// endsSpan reports whether a sub-integration is the last of its sum.
func (m *summer) endsSpan(s *psrfits.Subint) bool {
	if m.Length > 0 {
		return m.span.elapsed+s.Duration/2 > m.Length
	}
	all := m.archive.Subints
	return partOf(s.Index+1, all, m.Subints) != partOf(s.Index, all, m.Subints)
}

// partOf returns which of some nearly equal parts holds item i of n.
func partOf(i, n, parts int) int { return int(float64(i) * float64(parts) / float64(n)) }

// delay returns the turns by which the stored pulse is later at a frequency than at the centre.
func (m *summer) delay(freq, auxDM, period float64) float64 {
	const dispersionConstant = 2.41e-4
	dm := m.DM + auxDM
	if m.archive.Dedispersed {
		dm -= m.archive.DM
	}
	if period == 0 {
		return 0
	}
	centre := m.archive.Centre
	return dm / dispersionConstant * (1/(freq*freq) - 1/(centre*centre)) / period
}

// add adds a sub-integration to the sums.
func (m *summer) add(s *psrfits.Subint) error {
	offset := m.phaseOffset(s)
	err := m.sumChannels(s, offset)
	if err != nil {
		return err
	}
	weight := 0.0
	for b := range m.row {
		weight += m.row[b].weight
		m.Picture.addBand(m.archive, s, &m.row[b])
	}
	if weight == 0 {
		return nil
	}
	if len(m.span.members) == 0 {
		m.row, m.sums = m.sums, m.row
	} else {
		for b := range m.row {
			m.sums[b].add(&m.row[b])
		}
	}
	m.span.join(s, weight, offset)
	return nil
}

// sumChannels sums a sub-integration into the row of bands.
func (m *summer) sumChannels(s *psrfits.Subint, offset float64) error {
	for b := range m.row {
		m.row[b].reset()
	}
	var band *Sum
	finishBand := func() {
		if band == nil {
			return
		}
		if band.Spectrum == nil {
			band.Spectrum = profile.NewSpectrum(m.archive.Bins)
		}
		m.stack.Take(band.Spectrum)
	}
	defer finishBand()
	return s.Profiles(func(c int, bins []float64) {
		if next := &m.row[partOf(c, m.archive.Channels, m.Bands)]; next != band {
			finishBand()
			band = next
		}
		advance := m.delay(s.Freqs[c], s.AuxDM, s.Period) - offset
		m.stack.Add(bins, s.Weights[c], advance)
		band.weight += s.Weights[c]
		band.weightedFreq += float64(s.Weights[c] * s.Freqs[c]) // rounded, so that every processor cuts it alike
		m.Picture.addChannel(s, c, bins, advance)
	})
}

func (s *Sum) reset() {
	clear(s.Spectrum)
	*s = Sum{Spectrum: s.Spectrum}
}

func (s *Sum) add(other *Sum) {
	if s.Spectrum == nil && other.weight > 0 {
		s.Spectrum = make(profile.Spectrum, len(other.Spectrum))
	}
	s.Spectrum.Add(other.Spectrum)
	s.weight += other.weight
	s.weightedFreq += other.weightedFreq
}

// finish visits the sums of a span of time, and starts another.
func (m *summer) finish(visit func(*Sum)) {
	done := m.span
	m.span = span{members: done.members[:0]}
	m.made++
	if len(done.members) == 0 {
		return
	}
	epoch, period := done.epoch(m.archive)
	counts := make([]int, m.Bands)
	for c := range m.archive.Channels {
		counts[partOf(c, m.archive.Channels, m.Bands)]++
	}
	for b := range m.sums {
		s := &m.sums[b]
		if s.weight == 0 {
			continue
		}
		for k, z := range s.Spectrum {
			s.Spectrum[k] = complex(real(z)/s.weight, imag(z)/s.weight)
		}
		s.Subint, s.Band, s.Channels = m.made-1, b, counts[b]
		s.Epoch, s.Period, s.Duration = epoch, period, done.duration
		s.offset = done.members[0].offset
		s.Bandwidth = math.Abs(m.archive.Bandwidth) * float64(s.Channels) / float64(m.archive.Channels)
		s.Freq = m.frequency(s, len(done.members))
		s.Dispersion = m.delay(s.Freq, done.auxDM/done.weight, period)
		visit(s)
	}
}

// frequency returns that of a sum's TOA, with no more digits than a tim file has.
func (m *summer) frequency(s *Sum, subints int) float64 {
	const kHz, hertz = 1e3, 1e6 // in a MHz
	switch {
	case m.archive.Dedispersed:
		return math.Round(m.archive.Centre*hertz) / hertz
	case s.Channels > 1 || subints > 1: // PSRCHIVE cuts a mean to whole kHz
		return math.Floor(s.weightedFreq/s.weight*kHz) / kHz
	}
	return math.Round(s.weightedFreq/s.weight*hertz) / hertz
}
