package staging

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/orbit"
)

// The scenes that weigh a pulsar by its partner's Shapiro delay.

func buildTilt(in Input) (scene.Scene, error) {
	s, err := kept(in, "tilt", func() (orbit.Tilt, error) { return trueTilt(in) })
	if err != nil {
		return nil, err
	}
	read := reader{in: in}
	sine := scene.Clamp(read.optional("SINI"), 0, 1)
	s.Mass, s.Inclination = read.optional("M2"), math.Asin(sine)/scene.Degree
	phases := spikePhases(s.Behind)
	delays, err := shapiroDelays(in, s.Path, phases, s.Mass, sine)
	if err != nil {
		return nil, err
	}
	s.Model = orbit.Points{X: scene.Narrow(phases), Y: above(delays, slices.Min(delays))}
	if !in.Cue.Shows(orbit.Measured) {
		s.Measured = orbit.Points{}
	}
	return &s, nil
}

// trueTilt has each TOA's Shapiro delay as it was measured: the truth's, and the residual from that.
func trueTilt(in Input) (s orbit.Tilt, err error) {
	s.Path, err = truePath(in)
	if err != nil {
		return s, err
	}
	read := reader{in: in}
	mass, sine := read.optional("true.M2"), read.optional("true.SINI")
	if mass <= 0 || sine <= 0 {
		return s, errors.New("it needs an orbit with M2 and SINI")
	}
	s.Behind = conjunction(s.Path)
	phases, residuals := read.column(in.Truth, "orbital_phase"), read.column(in.Truth, "residual")
	if read.err != nil {
		return s, read.err
	}
	curve, curveErr := shapiroDelays(in, s.Path, spikePhases(s.Behind), mass, sine)
	delays, delayErr := shapiroDelays(in, s.Path, phases, mass, sine)
	if err := cmp.Or(curveErr, delayErr); err != nil {
		return s, err
	}
	for i := range delays {
		delays[i] += residuals[i]
	}
	s.Tallest = slices.Max(curve) - slices.Min(curve)
	s.Measured = orbit.Points{X: scene.Narrow(phases), Y: above(delays, slices.Min(curve))}
	return s, nil
}

// conjunction returns the phase at which the pulsar is behind its partner.
func conjunction(path orbit.Path) float64 {
	offAxis := func(phase float64) float64 {
		away, across := path.Place(phase, path.Omega)
		return math.Abs(math.Atan2(across, away))
	}
	return slices.MinFunc(evenly(0, 1, 4000), func(a, b float64) int { return cmp.Compare(offAxis(a), offAxis(b)) })
}

// spikePhases runs from 0 to 1, in steps that are shortest at the spike: it may be a thousandth of a turn wide.
func spikePhases(behind float64) []float64 {
	phases := []float64{0, 1}
	for _, x := range evenly(-1, 1, 120) {
		phases = append(phases, scene.Fraction(behind+x*x*x/2))
	}
	slices.Sort(phases)
	return slices.Compact(phases)
}

func shapiroDelays(in Input, path orbit.Path, phases []float64, mass, sine float64) ([]float64, error) {
	const grazing = 1 - 1e-9 // exactly edge-on, the delay has no limit
	lines := probeOrbit(path.Ecc, path.Omega) + fmt.Sprintf("M2 %v\nSINI %v\n", mass, min(sine, grazing))
	delays, err := roundOrbit(in, phases).columns(lines, "binary")
	if err != nil {
		return nil, err
	}
	return delays[0], nil
}

// above returns how far values are over a floor.
func above(values []float64, floor float64) []float32 {
	heights := make([]float32, len(values))
	for i, value := range values {
		heights[i] = float32(value - floor)
	}
	return heights
}

func buildStack(in Input) (scene.Scene, error) {
	period, err := in.Quantity("PB")
	if err != nil {
		return nil, fmt.Errorf("it needs an orbit with PB: %w", err)
	}
	read := reader{in: in}
	dates := read.column(in.Student, "sat")
	phases, residuals := read.column(in.Student, "orbital_phase"), read.column(in.Student, "residual")
	if read.err != nil {
		return nil, read.err
	}
	middle := math.Round(((slices.Min(dates)+slices.Max(dates))/2 - dates[0]) / period)
	orbits := make([]float64, len(dates))
	for i, phase := range phases {
		whole := math.Round((dates[i]-dates[0])/period - (phase - phases[0]))
		orbits[i] = whole - middle + phase
	}
	return &orbit.Stack{Period: period, Residuals: orbit.Points{X: scene.Narrow(orbits), Y: scene.Narrow(residuals)}}, nil
}

func buildBalance(in Input) (scene.Scene, error) {
	read := reader{in: in}
	s := &orbit.Balance{
		Pulsar:  read.need("true.pulsar_mass"),
		Partner: read.need("true.M2"),
		Radius:  read.need("true.A1") / read.need("true.SINI"),
	}
	if read.err != nil {
		return nil, fmt.Errorf("it needs an orbit with M2 and SINI: %w", read.err)
	}
	return s, nil
}
