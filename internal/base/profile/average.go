package profile

import "slices"

// Standard is a template that has been made from observations.
type Standard struct {
	Spectrum Spectrum // smoothed, with a baseline of 0 and a peak of 1; nil if there is no pulse
	SNR      float64  // of the sum that was smoothed
	Seed     int      // the profile whose phase it has, or −1 for that of the plain sum
	Used     int      // how many profiles are in it
}

// Average makes a template from profiles. It starts from the brightest or, if each is faint, from
// their sum as they were folded. Then it aligns them, adds them with the weights that give the
// best signal-to-noise ratio, and smooths the sum.
func Average(profiles []Spectrum) Standard {
	const passes = 3
	s := seed(profiles)
	if s.SNR < Reliable {
		return Standard{SNR: s.SNR}
	}
	for range passes {
		sum, used := alignedSum(profiles, s.Spectrum)
		if smooth, snr := smoothAndRate(sum); snr > s.SNR {
			s.Spectrum, s.SNR, s.Used = smooth, snr, used
		}
	}
	bins := s.Spectrum.Bins(2 * len(s.Spectrum))
	base, _ := Baseline(bins)
	s.Spectrum[0] -= complex(base, 0)
	s.Spectrum = s.Spectrum.Moved(1/(slices.Max(bins)-base), 0)
	return s
}

func seed(profiles []Spectrum) (best Standard) {
	for i, p := range profiles {
		if smooth, snr := smoothAndRate(p); snr > best.SNR {
			best = Standard{Spectrum: smooth, SNR: snr, Seed: i, Used: 1}
		}
	}
	if best.SNR >= 2*Reliable || len(profiles) < 2 {
		return best
	}
	sum := make(Spectrum, longest(profiles))
	for _, p := range profiles {
		if power := p.Power(); power > 0 {
			sum.Add(p.Moved(1/power, 0))
		}
	}
	if smooth, snr := smoothAndRate(sum); snr > best.SNR {
		return Standard{Spectrum: smooth, SNR: snr, Seed: -1, Used: len(profiles)}
	}
	return best
}

// alignedSum leaves out the faint profiles, whose noise would be aligned to look like the template.
func alignedSum(profiles []Spectrum, template Spectrum) (sum Spectrum, used int) {
	sum = make(Spectrum, longest(profiles))
	for _, p := range profiles {
		if match := NewMatcher(template, len(p)).Match(p); match.SNR >= Reliable {
			sum.Add(p.Moved(match.Scale/match.Noise, -match.Shift))
			used++
		}
	}
	return sum, used
}

func smoothAndRate(p Spectrum) (smooth Spectrum, snr float64) {
	smooth = p.Smoothed()
	return smooth, NewMatcher(smooth, len(p)).Match(p).SNR
}

func longest(profiles []Spectrum) (length int) {
	for _, p := range profiles {
		length = max(length, len(p))
	}
	return length
}
