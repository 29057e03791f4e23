package scrunch

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
)

// FindDamage looks for the channels, sub-integrations and single profiles that interference has ruined.
// It passes over any part of the file that cannot be read, which the sums will report.
func FindDamage(ctx context.Context, a *psrfits.Archive, plan Plan, sigmas float64) *profile.Damage {
	m := newSummer(a, plan)
	offPulse := profile.OffPulse(m.roughProfile(ctx), a.Bins)
	s := surveyor{summer: m, sum: make([]float64, a.Bins), count: make([]float64, a.Bins)}
	for i, off := range offPulse {
		if off {
			s.offPulse = append(s.offPulse, i)
		}
	}
	survey := profile.Survey{Bins: len(s.offPulse)}
	_ = a.Each(ctx, func(subint *psrfits.Subint) error {
		levels, summed, err := s.measure(subint)
		if err == nil {
			survey.Levels = append(survey.Levels, levels)
			survey.Summed = append(survey.Summed, summed)
		}
		if plan.Row != nil {
			plan.Row()
		}
		return err
	})
	damage := survey.Find(sigmas)
	return &damage
}

// roughProfile shows where the pulse is. It gives each profile the same power, so that interference cannot swamp it.
func (m *summer) roughProfile(ctx context.Context) profile.Spectrum {
	const enough = 32 // sub-integrations
	stack := newStack(m.archive.Bins, m.archive.Channels*min(m.archive.Subints, enough))
	_ = m.archive.Each(ctx, func(s *psrfits.Subint) error {
		if s.Index%(1+m.archive.Subints/enough) != 0 {
			return nil
		}
		offset := m.phaseOffset(s)
		return s.Profiles(func(c int, bins []float64) {
			if sigma := stat.StdDev(bins, nil); sigma > 0 {
				stack.Add(bins, 1/sigma, m.delay(s.Freqs[c], s.AuxDM, s.Period)-offset)
			}
		})
	})
	total := profile.NewSpectrum(m.archive.Bins)
	stack.Take(total)
	return total
}

// surveyor measures the noise off the pulse.
type surveyor struct {
	*summer
	offPulse   []int     // bins, at the centre frequency
	sum, count []float64 // of a sub-integration's channels, not dedispersed, as interference is not dispersed
	values     []float64
}

// measure returns the level of each channel, and that of their sum.
func (v *surveyor) measure(s *psrfits.Subint) (levels []float32, summed float64, err error) {
	levels = slices.Repeat([]float32{float32(math.NaN())}, len(s.Weights))
	offset := v.phaseOffset(s)
	clear(v.sum)
	clear(v.count)
	err = s.Profiles(func(c int, bins []float64) {
		delay := profile.Wrap(v.delay(s.Freqs[c], s.AuxDM, s.Period) - offset)
		level := v.measureChannel(bins, int(math.Round((delay+1)*float64(len(bins)))))
		levels[c] = float32(level + math.Log(s.Weights[c])/2) // a profile of more weight should have less noise
	})
	v.values = v.values[:0]
	for i, count := range v.count {
		if count > 0 {
			v.values = append(v.values, v.sum[i]/math.Sqrt(count))
		}
	}
	if len(v.values) == 0 {
		return levels, math.NaN(), err
	}
	return levels, profile.Level(v.values), err
}

// measureChannel returns the level of a profile whose pulse is some bins late, and adds its noise to the sum.
func (v *surveyor) measureChannel(bins []float64, late int) float64 {
	v.values = v.values[:0]
	late %= len(bins)
	delayed := func(bin int) int {
		if bin+late >= len(bins) {
			return bin + late - len(bins)
		}
		return bin + late
	}
	for _, i := range v.offPulse {
		v.values = append(v.values, bins[delayed(i)])
	}
	level := profile.Level(v.values)
	if math.IsInf(level, 0) {
		return level
	}
	mean, perSigma := stat.Mean(v.values, nil), math.Exp(-level)
	for k, i := range v.offPulse {
		bin := delayed(i)
		v.sum[bin] += (v.values[k] - mean) * perSigma
		v.count[bin]++
	}
	return level
}

// dropDamaged takes the weight from what is damaged.
func dropDamaged(s *psrfits.Subint, d *profile.Damage) {
	if d == nil {
		return
	}
	if _, found := slices.BinarySearch(d.Subints, s.Index); found {
		clear(s.Weights)
	}
	for _, c := range d.Channels {
		s.Weights[c] = 0
	}
	if s.Index < len(d.Profiles) {
		for _, c := range d.Profiles[s.Index] {
			s.Weights[c] = 0
		}
	}
}
