package engine

import (
	"context"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/engine/tim"
)

// wrapped reports whether turns have been added by hand to any TOA in use.
func (p *Pulsar) wrapped() bool {
	return slices.ContainsFunc(p.used(), func(i int) bool { return p.TOAs().TOAs[i].Turns != 0 })
}

// keepPulses changes the TOAs' turns so that the fitted model gives them the pulses that it
// was fitted to. A wrap that was right is then no longer needed: the nearest pulse is that one.
func (f *Fit) keepPulses(ctx context.Context, pulses []dd.Float) (err error) {
	p := f.Pulsar
	turns := make([]float64, len(p.used()))
	for row, i := range p.used() {
		turns[row] = p.TOAs().TOAs[i].Turns + math.Round(f.Post.pulses[row].Sub(pulses[row]).Float64())
	}
	usual := commonest(turns)
	toas := p.TOAs().Edited(nil)
	row := 0
	for i := range toas.TOAs {
		if row+1 < len(p.used()) && p.used()[row+1] <= i {
			row++
		}
		// A TOA that is not in use goes with the one before it, if they had the same turns.
		if toas.TOAs[i].Turns == p.TOAs().TOAs[p.used()[row]].Turns {
			toas.TOAs[i].Turns = turns[row] - usual
		}
	}
	f.Pulsar, err = p.reload(ctx, p.Model(), toas)
	if err != nil {
		return err
	}
	f.Post, err = f.Pulsar.Residuals(ctx)
	return err
}

// commonest returns the value that occurs most often or, of several, the first to do so.
func commonest(values []float64) (mode float64) {
	count := map[float64]int{}
	for _, value := range values {
		count[value]++
		if count[value] > count[mode] {
			mode = value
		}
	}
	return mode
}

// turnsChanged counts the TOAs whose turns differ between two files.
func turnsChanged(before, after *tim.File) (n int) {
	for i := range before.TOAs {
		if before.TOAs[i].Turns != after.TOAs[i].Turns {
			n++
		}
	}
	return n
}
