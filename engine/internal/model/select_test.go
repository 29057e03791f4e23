package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"tactus/engine"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

// bareTCB is a pulsar whose phase at the barycentre is 100 (t − PEPOCH).

// offsetsBy returns what some par lines add to each TOA's residual, in seconds.
func offsetsBy(t *testing.T, lines, toas string) (offsets []float64) {
	t.Helper()
	with := fixture.Must(fixture.Must(fixture.Load(t, bareTCB+lines, toas).Residuals(t.Context()))(t).Phases())(t)
	without := fixture.Must(fixture.Must(fixture.Load(t, bareTCB, toas).Residuals(t.Context()))(t).Phases())(t)
	for i := range with {
		offsets = append(offsets, with[i].Sub(without[i]).Float64()/100)
	}
	return offsets
}

// As in tempo2, a range holds its lower edge and not its upper, so that two which meet share no TOA.
func TestARangeHoldsOnlyItsLowerEdge(t *testing.T) {
	const toas = "FORMAT 1\na 999.999 54999.999 1 @\nb 1000 55000 1 @\nc 1999.999 55000.999 1 @\nd 2000 55001 1 @\n"
	for _, selector := range []string{"FREQ 1000 2000", "MJD 55000 55001"} {
		got := offsetsBy(t, "JUMP "+selector+" 1e-3\n", toas)
		if fixture.LargestGap(got, []float64{0, 1e-3, 1e-3, 0}, false) > 1e-12 {
			t.Errorf("JUMP %s adds %v", selector, got)
		}
	}
}

func TestAJumpOfAnySizeAddsItsValue(t *testing.T) {
	for _, jump := range []float64{1e-6, -0.25, 999.5, 1000.5, -3e7} {
		got := offsetsBy(t, fmt.Sprintf("JUMP NAME b %v\n", jump), "FORMAT 1\na 1400 55000 1 @\nb 1400 55001 1 @\n")
		if fixture.LargestGap(got, []float64{0, jump}, false) > 1e-12 {
			t.Errorf("a jump of %v adds %v", jump, got)
		}
	}
}

// With keeps what it can of an earlier selection. The result must be that of a fresh load.
func TestAnEditSelectsTheTOAsAnew(t *testing.T) {
	const par = bareTCB + "DM 10\nDMX_1 0.1\nDMXR1_1 54999\nDMXR2_1 55000.5\nJUMP_1 1e-4\n" +
		"JUMP TEL gbt 2e-4\nJUMP NAME z 3e-4\nJUMP FREQ 100 1000 4e-4\nJUMP -be B 5e-4\n"
	p := fixture.Load(t, par, "FORMAT 1\na 1400 55000 1 coe\nb 1400 55001 1 coe\nc 1400 55002 1 coe\n")
	second := func(change func(*tim.TOA)) *engine.Pulsar {
		return fixture.Altered(t, p, func(i int, toa *tim.TOA) {
			if i == 1 {
				change(toa)
			}
		})
	}
	for name, next := range map[string]*engine.Pulsar{
		"jump":      second(func(toa *tim.TOA) { toa.Jump = 1 }),
		"site":      second(func(toa *tim.TOA) { toa.Site = "gbt" }),
		"name":      second(func(toa *tim.TOA) { toa.Name = "z" }),
		"frequency": second(func(toa *tim.TOA) { toa.Freq = 900 }),
		"flag":      second(func(toa *tim.TOA) { toa.Flags = "-be B" }),
		"date":      second(func(toa *tim.TOA) { toa.MJD = toa.MJD.AddSeconds(-86000) }),
		"range":     fixture.Remodelled(t, p, "DMXR2_1 55001.5"),
	} {
		fresh := fixture.Must(engine.Load(t.Context(), fixture.Data(), next.Model(), next.TOAs(), engine.Options{}))(t)
		got, want := fixture.Residuals(t, next), fixture.Residuals(t, fresh)
		if !slices.Equal(got, want) || fixture.LargestGap(got, fixture.Residuals(t, p), false) < 1e-6 {
			t.Errorf("after a change of %s the residuals are %v, and loaded afresh %v", name, got, want)
		}
	}
}

func TestSamplesMayComeInAnyOrder(t *testing.T) {
	const toas = "FORMAT 1\na 1000 54000 1 coe\nb 1000 55025 1 coe\nc 1000 55150 1 coe\nd 1000 56000 1 coe\n"
	const perDM = 1 / (2.41e-4 * 1000 * 1000) // seconds, at 1000 MHz
	shares := []float64{1, 1.5, 2.5, 2}       // of the samples 1, 3 and 2, joined by lines and level beyond
	for lines, unit := range map[string]float64{
		"SIFUNC 2 0\nIFUNC1 55200 2e-3 0\nIFUNC2 55000 1e-3 0\nIFUNC3 55100 3e-3 0\n": 1e-3,
		"DMMODEL 0 0\nDMOFF 55200 2e-3 0\nDMOFF 55000 1e-3 0\nDMOFF 55100 3e-3 0\n":   -1e-3 * perDM,
	} {
		for i, got := range offsetsBy(t, lines, toas) {
			if math.Abs(got/unit/shares[i]-1) > 3e-4 { // the Doppler shift is up to 1e-4
				t.Errorf("%q adds %g to TOA %d; want %g", lines, got, i, shares[i]*unit)
			}
		}
	}
}
