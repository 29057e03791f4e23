package staging

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/fold"
	"tactus/app/internal/scene/match"
	"tactus/app/internal/scene/scenetest"
	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// evenlyTimed returns the input for a model whose TOAs are so many days apart, with an uncertainty in µs.
func evenlyTimed(t *testing.T, par string, count int, days, sigma float64) Input {
	var toas strings.Builder
	toas.WriteString("FORMAT 1\n")
	for i := range count {
		fmt.Fprintf(&toas, "x 1400 %.6f %g @\n", 53371+days*float64(i), sigma)
	}
	p := fixture.Noisy(t, fixture.Load(t, "PSRJ A\nPEPOCH 57000\nUNITS TDB\nMODE 1\n"+par, toas.String()), 1)
	residuals := fixture.Must(p.Residuals(t.Context()))(t)
	given := func() (*engine.Residuals, error) { return residuals, nil }
	return Input{
		Context: t.Context(), Student: given, Start: given, Truth: given, Kept: map[string]any{},
		Quantity: func(string) (float64, error) { return 1e3 / p.Model().F0(), nil }, // only the period is asked for
	}
}

// withDial returns an input with one more slider, which stays where it is.
func withDial(in Input, parameter string, value float64) Input {
	in.Cue.Sliders = append(slices.Clone(in.Cue.Sliders), scene.Slider{Parameter: parameter, Value: value})
	return in
}

// halfSecond is a pulsar with a period of 500 ms.
const halfSecond = "F0 2\nELONG 40\nELAT 10\n"

func TestFoldedPulsesDriftByTheErrorInThePeriod(t *testing.T) {
	in := evenlyTimed(t, halfSecond, 5, 7, 5)
	for _, length := range []float64{490, 500, 505} {
		in := withDial(in, fold.Period, length)
		built := fixture.Must(buildFold(in))(t).(*fold.Scene)
		frame, _ := scenetest.Lay(built, in.Cue, scenetest.LaptopAlone, 0)
		const width = 640 - 2*14
		drawn := (frame.Marks["peak 7"].X - frame.Marks["peak 0"].X) / width
		want := 7 * (500 - length) / length
		fixture.WantClose(t, "the drift that is drawn", drawn, want, 1.0/samplesPerTurn)
		measured := built.Measure(in.Cue)["drift"]
		fixture.WantClose(t, "the drift that is checked", measured, want, 1e-9)

		// The average is of the strips that are drawn, so its pulse lies among theirs, and is lower if they drift.
		first, last, average := frame.Marks["peak 0"].X, frame.Marks["peak 7"].X, frame.Marks["average"].X
		if math.Abs(average-(first+last)/2) > math.Abs(last-first)/2+width/samplesPerTurn+1 {
			t.Errorf("at %g ms the average peaks at %.0f, outside %.0f to %.0f", length, average, first, last)
		}
		if tall := float64(slices.Max(built.Average)) > 0.9*built.Height; tall != (length == 500) {
			t.Errorf("at %g ms the average reaches %g of %g", length, slices.Max(built.Average), built.Height)
		}
	}
}

func TestFoldedNoiseFallsAsTheRootOfTheTurns(t *testing.T) {
	in := evenlyTimed(t, halfSecond, 5, 7, 1000)
	in.Cue.Parts = []string{"noise"}
	const threeSigma = 3 / 16.0 // of an rms from 128 bins
	for _, turns := range []float64{25, 100, 400, 1000} {
		in := withDial(in, fold.Turns, turns)
		built := fixture.Must(buildFold(in))(t).(*fold.Scene)
		fixture.WantClose(t, "the noise × √turns", built.Noise*math.Sqrt(turns), 1, threeSigma)
		frame, _ := scenetest.Lay(built, in.Cue, scenetest.PhoneAlone, 0)
		outside := frame.Marks["band"].Y < frame.Marks["goal"].Y
		if noise := built.Measure(in.Cue)["noise"]; outside != (noise > 1) {
			t.Errorf("with %g turns the noise is %.2f of the goal, and the band says otherwise", turns, noise)
		}
	}
}

func TestASearchPeaksAtThePeriod(t *testing.T) {
	in := evenlyTimed(t, halfSecond, 5, 7, 1000)
	in.Cue.Sliders = []scene.Slider{{Parameter: fold.Period, From: 497, To: 505, Step: 0.1, Value: 497}}
	built := fixture.Must(buildFold(in))(t).(*fold.Scene)
	fixture.WantClose(t, "the curve at the period", built.Curve.At(500), float64(slices.Max(built.Curve.Values)), 0.03)
	fixture.WantClose(t, "its height over the pulse's", built.Curve.At(500)/built.Height, 1, 0.25)
}

func TestTheTemplateMatchesAtTheLastResidual(t *testing.T) {
	in := evenlyTimed(t, halfSecond, 5, 7, 1000)
	want := 1e3 * (&reader{in: in}).column(in.Start, "residual")[4]
	in.Cue.Sliders = []scene.Slider{{Parameter: match.Template, Grip: "it", From: -100, To: 100, Step: 0.01}}
	built := fixture.Must(buildMatch(in))(t).(*match.Scene)
	fixture.WantClose(t, "the match", built.Observed.Time, want, 1e-6)

	frame, _ := scenetest.Lay(built, in.Cue, scenetest.Phone, 0)
	dropped := frame.Grips[0].Towards(frame.Marks["pulse"])[0]
	fixture.WantClose(t, "the template, when it is dragged to the pulse", dropped, want, 0.1)

	// What the student makes least by eye is least where the engine's match is.
	for _, aside := range []float64{-1, 1} {
		there := built.Measure(in.Cue.With(match.Template, want))["leftover"]
		nearby := built.Measure(in.Cue.With(match.Template, want+aside))["leftover"]
		if nearby <= there {
			t.Errorf("%g ms from the match leaves %g, and the match %g", aside, nearby, there)
		}
	}
}

func TestRepeatedMatchesScatterByTheTOAsUncertainty(t *testing.T) {
	for _, sigma := range []float64{0.2, 1} { // ms
		in := evenlyTimed(t, halfSecond, 5, 7, 1e3*sigma)
		in.Cue.Parts = []string{"repeats"}
		built := fixture.Must(buildMatch(in))(t).(*match.Scene)
		var times []float64
		for _, repeat := range built.Repeats {
			times = append(times, repeat.Time)
		}
		mean, scatter := stat.MeanStdDev(times, nil)
		fixture.WantClose(t, "the mean", mean, built.Observed.Time, 3*sigma/math.Sqrt(repeats))
		fixture.WantClose(t, "the scatter", scatter, sigma, 3*sigma/math.Sqrt(2*repeats))
		fixture.WantClose(t, "the engine's error bar", built.Sigma, sigma, 0.25*sigma)
	}
}

func TestRadioScenesRefuseWhatTheyCannotShow(t *testing.T) {
	in := evenlyTimed(t, halfSecond, 5, 7, 5000)
	_, err := buildMatch(in)
	fixture.WantError(t, err, "S/N")
	_, err = buildFold(withDial(in, fold.Turns, 5000))
	fixture.WantError(t, err, "1000 turns")
	_, err = buildFold(withDial(in, fold.Period, 5))
	fixture.WantError(t, err, "not at 5")
}
