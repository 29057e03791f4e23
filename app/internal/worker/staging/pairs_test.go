package staging

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat"

	"tactus/app/internal/scene"
	"tactus/app/internal/scene/pairs"
	"tactus/app/internal/scene/scenetest"
	"tactus/app/internal/scene/wave"
	"tactus/internal/base/correlation"
	"tactus/internal/dev/fixture"
)

const inBackground = "F0 200 1\nF1 -1e-15 1\nELONG 40\nELAT 10\nTNGWAmp -14.62\nTNGWGam 4.333333\nTNGWC 4\n"

func twentyYears(t *testing.T) Input {
	return evenlyTimed(t, inBackground, 81, scene.DaysPerYear/4, 0.5)
}

// Over both polarisations and all directions, the mean of F₁F₂ is ⅔ Γ.
func TestTheAntennaPatternAveragesToTheEnginesCurve(t *testing.T) {
	const waves, golden = 20000, 2.399963229728653 // that angle spreads them evenly
	for _, angle := range []float64{0.3, 1, math.Pi / 2, 2.5, math.Pi} {
		first, second := r3.Vec{X: 1}, r3.Vec{X: math.Cos(angle), Y: math.Sin(angle)}
		var mean float64
		for i := range waves {
			z := (2*float64(i)+1)/waves - 1
			sin, cos := math.Sincos(golden * float64(i))
			k, plus := r3.Vec{X: cos * math.Sqrt(1-z*z), Y: sin * math.Sqrt(1-z*z), Z: z}, r3.Vec{X: -sin, Y: cos}
			for _, u := range []r3.Vec{plus, r3.Rotate(plus, math.Pi/4, k)} {
				mean += antennaPattern(first, k, u) * antennaPattern(second, k, u) / waves
			}
		}
		fixture.WantClose(t, "Γ", 1.5*mean, correlation.HellingsDowns.At(math.Cos(angle)), 1e-3)
	}
}

func TestAWaveStretchesOneWayAndSqueezesTheOther(t *testing.T) {
	in := twentyYears(t)
	built := fixture.Must(buildWave(in))(t).(*wave.Scene)
	// h = 2.399×10⁻¹⁵ × 5^⅔ = 7.014×10⁻¹⁵, and h/2ω = h × 1.578×10⁸ s / 4π.
	fixture.WantClose(t, "the greatest delay in ns", built.Greatest, 88.07, 0.01)

	for _, c := range []struct{ angle, axis float64 }{{90, 0}, {180, 0}, {45, 0}, {70, 10}, {90, 45}} {
		cue := withDial(withDial(in, wave.Angle, c.angle), wave.Axis, c.axis).Cue
		rest, _ := scenetest.Lay(built, cue, scenetest.PhoneAlone, 0)
		crest, _ := scenetest.Lay(built, cue, scenetest.PhoneAlone, scene.Still)
		for name, angle := range map[string]float64{"A": 0, "B": c.angle} {
			want := math.Cos(2 * (angle - c.axis) * math.Pi / 180)
			earth := rest.Marks["Earth"]
			stretch := scene.Distance(earth, crest.Marks[name])/scene.Distance(earth, rest.Marks[name]) - 1
			fixture.WantClose(t, fmt.Sprint("the stretch towards ", name, c), stretch, 0.13*want, 1e-3)
			if rise := rest.Marks["residual "+name].Y - crest.Marks["residual "+name].Y; rise*want < -1e-6 {
				t.Errorf("%s %v: the residual rises by %g where the journey grows by %g", name, c, rise, stretch)
			}
		}
	}
}

func TestTheCurveEmergesWithPulsarsAndYears(t *testing.T) {
	in := twentyYears(t)
	build := func(in Input) *pairs.Scene { return fixture.Must(buildPairs(in))(t).(*pairs.Scene) }
	whole, few, early := build(in), build(withDial(in, pairs.Pulsars, 10)), build(withDial(in, pairs.Years, 4))
	if whole.Count != 67*66/2 || few.Count != 45 || whole.SNR < 10 || few.SNR > 5 || early.SNR > 3 {
		t.Errorf("the S/N is %.1f of %d pairs, %.1f of %d, and %.1f in four years",
			whole.SNR, whole.Count, few.SNR, few.Count, early.SNR)
	}
	in.Cue.Sliders = []scene.Slider{{Parameter: pairs.Pulsars, From: 2, To: 67, Value: 10}}
	fixture.WantClose(t, "the S/N of the first 10 of 67", build(in).SNR, few.SNR, 1e-9)

	// One background differs from the mean of all by more than the bars, which leave out that variance.
	const cosmicVariance = 0.1
	frame, _ := scenetest.Lay(whole, scene.Cue{Parts: []string{"curve"}}, scenetest.PhoneAlone, 0)
	for i, bin := range whole.Bins {
		x := (1 - math.Cos(float64(bin.Angle)*math.Pi/180)) / 2
		fixture.WantClose(t, "a bin", float64(bin.Likeness), 0.5-x/4+1.5*x*math.Log(x), cosmicVariance+float64(bin.Sigma))
		if left := frame.Marks[fmt.Sprint("bin ", i)].X < frame.Marks["dip"].X; left != (bin.Angle < 82) {
			t.Errorf("the bin at %g° is on the wrong side of the dip", bin.Angle)
		}
	}
	lowest := whole.Measure(in.Cue)["lowest"]
	fixture.WantClose(t, "the curve's lowest angle", lowest, math.Acos(1-2*math.Exp(-5.0/6))*180/math.Pi, 1)

	// What is drawn of each pulsar agrees with what the engine says of its pair with the first.
	var seen, found []float64
	in.Cue.Sliders = []scene.Slider{{Parameter: pairs.Partner, To: 180}}
	partners := build(in).Pulsars
	first := partners[0]
	for _, pulsar := range partners[1:] {
		var cos, product float64
		for i, component := range pulsar.Direction {
			cos += float64(component * first.Direction[i])
		}
		fixture.WantClose(t, "the angle's cosine", cos, math.Cos(float64(pulsar.WithFirst.Angle)*math.Pi/180), 0.025)
		for i, residual := range pulsar.Residuals.Values {
			product += float64(residual * first.Residuals.Values[i])
		}
		seen, found = append(seen, product), append(found, float64(pulsar.WithFirst.Likeness))
	}
	if agreement := stat.Correlation(seen, found, nil); agreement < 0.7 {
		t.Errorf("the residuals that are drawn correlate at only %.2f with the likeness", agreement)
	}
}

func TestAClocksErrorIsAlikeAtEveryAngle(t *testing.T) {
	in := twentyYears(t)
	in.Cue.Parts = []string{"fault"}
	built := fixture.Must(buildPairs(in))(t).(*pairs.Scene)
	fixture.WantClose(t, "the waves", built.Waves, 0, 0.1)
	for _, bin := range built.Bins {
		fixture.WantClose(t, "a bin", float64(bin.Likeness), built.Clock, 2*float64(bin.Sigma))
	}
	if built.Clock < 0.3 {
		t.Errorf("the clock has only %.2f of the power that was simulated", built.Clock)
	}
}

func TestArrayScenesRefuseWhatTheyCannotShow(t *testing.T) {
	_, err := buildWave(evenlyTimed(t, halfSecond, 5, 7, 1))
	fixture.WantError(t, err, "TNGWAmp")
	in := evenlyTimed(t, inBackground, 9, scene.DaysPerYear, 1)
	_, err = buildPairs(withDial(in, pairs.Pulsars, 1))
	fixture.WantError(t, err, "from 2 to 67")
	_, err = buildPairs(withDial(in, pairs.Years, 1))
	fixture.WantError(t, err, "timing model")
}
