package model

import (
	"context"
	"math"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/text"
)

// Phases returns each TOA's phase at the given values.
func (d *Dataset) Phases(ctx context.Context, values []dd.Float) ([]dd.Float, error) {
	phases := make([]dd.Float, len(d.TOAs))
	err := d.Each(ctx, values, func(i int, s *Signal, _ *Evaluator) { phases[i] = s.Phase })
	return phases, err
}

// Anchor is the TOA from which pulses are counted.
type Anchor struct {
	fraction  float64 // of the first TOA's phase
	firstZero float64 // the pulse that the flag -pn calls 0
	numbered  bool
}

// Anchor returns the anchor for the dataset's TOAs at the given phases.
func (d *Dataset) Anchor(phases []dd.Float) Anchor {
	anchor := Anchor{fraction: phases[0].Sub(phases[0].Round()).Float64()}
	for i := range d.TOAs {
		if toa := &d.TOAs[i]; d.PulseNumbers && toa.flags.hasPulse {
			anchor.firstZero = anchor.nearest(phases[i]) - toa.flags.pulse - toa.pulsesAdded
			anchor.numbered = true
			break
		}
	}
	return anchor
}

func (a Anchor) nearest(phase dd.Float) float64 { return phase.AddFloat(-a.fraction).Round().Float64() }

// Pulses returns the phase at which each TOA's pulse left the pulsar: the one that its
// pulse number names or else the nearest, less any turns added by hand.
func (d *Dataset) Pulses(phases []dd.Float, anchor Anchor) []dd.Float {
	pulses := make([]dd.Float, len(phases))
	track := tracker{days: d.TrackDays}
	for i, phase := range phases {
		toa := &d.TOAs[i]
		whole := anchor.firstZero + toa.flags.pulse + toa.pulsesAdded
		if !anchor.numbered || !toa.flags.hasPulse {
			whole = anchor.nearest(phase)
		}
		if track.days > 0 {
			whole -= track.follow(toa.Time, phase.AddFloat(-whole).Float64())
		}
		pulses[i] = dd.New(whole).AddFloat(-toa.Source.Turns)
		if d.PulsesPerTurn > 1 {
			pulses[i] = pulses[i].AddFloat(d.interpulse(phase.AddFloat(-whole).Float64() - anchor.fraction))
		}
	}
	return pulses
}

// tracker follows residuals that drift from one turn into the next, in the order of the tim file.
type tracker struct {
	days     float64 // the longest gap that it bridges
	started  bool
	time     dd.MJD  // of the last TOA
	residual float64 // the last TOA's, from its nearest pulse
	wraps    float64
}

// follow returns the turns to add to the next TOA's residual, so that it is near the one before.
func (t *tracker) follow(time dd.MJD, residual float64) float64 {
	if t.started && math.Abs(time.DaysSince(t.time)) < t.days {
		t.wraps += math.Round(t.residual - residual)
	}
	t.started, t.time, t.residual = true, time, residual
	return t.wraps
}

// interpulse returns the phase of the nearest of a turn's IPERHARM pulses. It leaves whole turns alone.
func (d *Dataset) interpulse(turns float64) float64 {
	within := min(max(turns, -0.5), 0.5)
	return math.Round(within*d.PulsesPerTurn) / d.PulsesPerTurn
}

// addToPulseNumbers applies the flag -pnadd, which holds for its TOA and all later in the file.
func (d *Dataset) addToPulseNumbers(file *tim.File) error {
	added, next, missing := 0.0, 0, 0
	for i := range file.TOAs {
		source := &file.TOAs[i]
		if value, ok := source.Flags.Get("pnadd"); ok {
			more, err := text.Number(value)
			if err != nil {
				return source.Pos.Errorf("the flag -pnadd: %v", err)
			}
			added += more
		}
		if next < len(d.TOAs) && d.TOAs[next].Source == source {
			d.TOAs[next].pulsesAdded = added
			if !d.TOAs[next].flags.hasPulse {
				missing++
			}
			next++
		}
	}
	if missing > 0 {
		const message = "TRACK -2 finds no -pn flag, and takes the nearest pulse"
		warning := d.Set.Get(TRACK).Pos.Warn(diag.NoPulseNumber, message)
		warning.TOAs = missing
		d.Warnings.Add(warning)
	}
	return nil
}
