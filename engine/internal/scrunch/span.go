package scrunch

import (
	"math"

	"tactus/engine/dd"
	"tactus/engine/internal/psrfits"
	"tactus/internal/base/profile"
)

// span is the sub-integrations that are being summed. Their profiles are aligned with the archive's first
// by the predictor. Where there is none, they are taken to be aligned already.
type span struct {
	members  []member
	elapsed  float64 // s, with the sub-integrations that have no weight
	duration float64 // s, without them

	// Sums over the members, with their weights.
	weight, seconds, auxDM float64
}

type member struct {
	epoch  dd.MJD // of the first sub-integration's phase 0
	period float64
	offset float64 // the turns from then to its own epoch
}

// phaseOffset returns the turns by which a sub-integration's bin 0 is later in the pulsar's rotation than the first's.
func (m *summer) phaseOffset(s *psrfits.Subint) float64 {
	phase, _, covered := m.archive.Phase(s.Epoch)
	if !covered {
		return 0
	}
	if m.firstPhase == nil {
		m.firstPhase = &phase
	}
	return profile.Wrap(psrfits.Fraction(phase.Sub(*m.firstPhase)))
}

func (p *span) join(s *psrfits.Subint, weight, offset float64) {
	p.members = append(p.members, member{s.Epoch.AddSeconds(-offset * s.Period), s.Period, offset})
	p.duration += s.Duration
	p.weight += weight
	p.seconds += weight * s.Epoch.Since(p.members[0].epoch).Float64()
	p.auxDM += weight * s.AuxDM
}

// epoch returns a time within a turn of the weighted middle at which the phase is the first member's,
// and the period then. With no predictor for that time, they are those of the nearest member.
func (p *span) epoch(a *psrfits.Archive) (dd.MJD, float64) {
	first := p.members[0]
	middle := first.epoch.AddSeconds(p.seconds / p.weight)
	nearest := first
	for _, m := range p.members {
		if math.Abs(m.epoch.DaysSince(middle)) < math.Abs(nearest.epoch.DaysSince(middle)) {
			nearest = m
		}
	}
	start, _, startCovered := a.Phase(first.epoch)
	phase, period, covered := a.Phase(middle)
	if len(p.members) == 1 || !startCovered || !covered {
		return nearest.epoch, nearest.period
	}
	turns := psrfits.Fraction(start) - psrfits.Fraction(phase)
	epoch := middle.AddSeconds(turns * period)
	// The period of a slow pulsar in an orbit changes within a turn.
	if reached, _, covered := a.Phase(epoch); covered {
		epoch = epoch.AddSeconds((turns - reached.Sub(phase).Float64()) * period)
	}
	return epoch, period
}
