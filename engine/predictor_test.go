package engine_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/predict"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

func predictorPar(t testing.TB, name, changes string) string {
	return edited(fixture.Read(t, "testdata", "predictors", name+".par"), changes)
}

func forecastOf(t testing.TB, par, site string) *engine.Forecast {
	t.Helper()
	return must(engine.NewForecast(t.Context(), fixture.Data(), fixture.Model(t, par), site))(t)
}

func lasting(mjd, seconds float64) []engine.Interval {
	start := dd.NewMJD(mjd, 0)
	return []engine.Interval{{Start: start, End: start.AddSeconds(seconds)}}
}

// writtenPredictor makes a predictor, and returns it as read back from its file.
func writtenPredictor(t testing.TB, par, site string, options engine.PredictorOptions) (*predict.Predictor, *engine.Prediction) {
	t.Helper()
	made := must(forecastOf(t, par, site).Predict(t.Context(), options))(t)
	return must(predict.Read("made", made.Predictor.Bytes()))(t), made
}

// predictorError returns the greatest seconds between a predictor and the phases that the
// residuals come from, whole turns included. It passes over times when the troposphere is levelled.
func predictorError(t *testing.T, par, site string, p *predict.Predictor, times []dd.MJD) (worst float64) {
	t.Helper()
	toas, band := &tim.File{}, p.Ranges()[0]
	for _, when := range times {
		for _, share := range []float64{0, 0.13, 0.5, 0.71, 1} {
			toas.TOAs = append(toas.TOAs, tim.TOA{MJD: when, Freq: band.Low + share*(band.High-band.Low), Site: site, Err: 1})
		}
	}
	m := fixture.Model(t, par)
	r := must(must(engine.Load(t.Context(), fixture.Data(), m, toas, engine.Options{}))(t).Residuals(t.Context()))(t)
	phases, elevations, tropo := must(r.Phases())(t), must(r.Column("elevation"))(t), must(r.Column("tropo"))(t)
	compared := 0
	for i, toa := range toas.TOAs {
		if phase := must(p.Phase(toa.MJD, toa.Freq))(t); elevations[i] >= 3 || tropo[i] == 0 {
			worst, compared = max(worst, math.Abs(phase.Sub(phases[i]).Float64())/m.F0()), compared+1
		}
	}
	if compared == 0 {
		t.Fatal("the pulsar is never up")
	}
	return worst
}

// throughout returns times across each segment, its edges included.
func throughout(p *predict.Predictor) (times []dd.MJD) {
	for _, r := range p.Ranges() {
		for i := range 38 {
			times = append(times, r.Start.AddSeconds(1e-3+(r.End.Since(r.Start).Float64()-2e-3)*float64(i)/37))
		}
	}
	return times
}

func TestReferencePredictorsMatchTheFullModel(t *testing.T) {
	for name, options := range map[string]engine.PredictorOptions{
		"binary":   {Times: lasting(54300.875, 3600), Band: [2]float64{600, 700}, Span: 3600, TimeTerms: 12, FreqTerms: 8},
		"isolated": {Times: lasting(54299.75, 2.5*86400), Band: [2]float64{650, 650}, Polyco: true, Span: 7200, TimeTerms: 12},
	} {
		par := predictorPar(t, name, "")
		p, made := writtenPredictor(t, par, "hart", options)
		worst := predictorError(t, par, "hart", p, throughout(p))
		t.Logf("%s: within %.3g ns, and it reports %.3g", name, worst*1e9, made.Worst*1e9)
		if worst > 1e-9 || math.Abs(worst-made.Worst) > 0.1*worst+2e-12 {
			t.Fail()
		}
	}
}

// A day holds a midnight, a rising, a setting and many edges of segments.
func TestChosenPredictorsMeetTheirTargetInEveryModel(t *testing.T) {
	for _, name := range fixture.SimulatedNames(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			par, _ := fixture.Simulated(t, name)
			m := fixture.Model(t, par)
			var idle []string
			for _, p := range m.Parameters() {
				if p.Selector != "" || p.Name == "START" || p.Name == "FINISH" {
					idle = append(idle, p.Name)
				}
			}
			par = edited(string(must(m.Remove(idle...))(t).Par()), "TZRMJD 55000.3; TZRFRQ 430; TZRSITE lap")
			for _, polyco := range []bool{false, true} {
				p, made := writtenPredictor(t, par, "hart", engine.PredictorOptions{Times: lasting(55300.4, 86400), Band: [2]float64{1100, 1700}, Polyco: polyco})
				if worst := predictorError(t, par, "hart", p, throughout(p)); worst > 1e-9 || made.Worst > 1e-9 {
					t.Errorf("polyco %v: off by %g s, and it reports %g", polyco, worst, made.Worst)
				}
			}
		})
	}
}

func TestPredictorsForOtherBandsAndSites(t *testing.T) {
	par := predictorPar(t, "binary", "F0 641.928; F1 -4e-14; PEPOCH 45000; TZRMJD 60000.1; TZRSITE @")
	for _, c := range []struct {
		site   string
		band   [2]float64
		polyco bool
		target float64
	}{
		{"pks", [2]float64{4032, 704}, false, 1e-9},
		{"pks", [2]float64{704, 4032}, false, 1e-6},
		{"lofar", [2]float64{30, 190}, false, 1e-9},
		{"coe", [2]float64{1400, 1400.001}, false, 1e-10},
		{"@", [2]float64{300, 400}, false, 1e-9},
		{"@", [2]float64{}, true, 1e-9},
		{"gbt", [2]float64{}, true, 1e-9},
		{"jbroach", [2]float64{1400.00049, 1400.00049}, true, 1e-9},
	} {
		p, made := writtenPredictor(t, par, c.site, engine.PredictorOptions{Times: lasting(54300, 86400), Band: c.band, Polyco: c.polyco, Target: c.target})
		if worst := predictorError(t, par, c.site, p, throughout(p)); worst > c.target || worst < c.target/1000 || made.Worst > c.target {
			t.Errorf("%v: off by %g s, and it reports %g", c, worst, made.Worst)
		}
	}
}

func TestPredictorsAcrossALeapSecond(t *testing.T) {
	par := predictorPar(t, "binary", "F0 300.3; CORRECT_TROPOSPHERE N")
	at := func(seconds float64) dd.MJD { return dd.NewMJD(57754, 0).AddSeconds(seconds) } // from the start of 2017
	for _, window := range [][2]float64{{-5000, 4000}, {-86400, 0}, {0, 600}, {-0.5, 0.25}, {-3000, -100}, {100, 200}} {
		for _, options := range []engine.PredictorOptions{{}, {Polyco: true}, {Polyco: true, Span: 7 * 60, TimeTerms: 12}, {Span: 1000, TimeTerms: 12, FreqTerms: 8}} {
			options.Times, options.Band = []engine.Interval{{Start: at(window[0]), End: at(window[1])}}, [2]float64{1300, 1500}
			p, _ := writtenPredictor(t, par, "lap", options)
			times := append(throughout(p), at(window[0]), at(window[1]))
			for _, seconds := range []float64{-30, -1, -0.4, -1e-3, 0, 1e-3, 0.2, 1, 30} {
				if seconds >= window[0] && seconds <= window[1] {
					times = append(times, at(seconds))
				}
			}
			if worst := predictorError(t, par, "lap", p, times); worst > 1e-9 {
				t.Errorf("%v, %+v: off by %g s", window, options, worst)
			}
		}
	}
}

// From 23:59:59 to 00:00:01, three seconds pass after a leap second and two at any other midnight.
func TestALeapSecondHasItsPulses(t *testing.T) {
	par := predictorPar(t, "isolated", "")
	for day, want := range map[float64]float64{57754: 3, 57755: 2, 53736: 3} {
		midnight := dd.NewMJD(day, 0)
		for _, polyco := range []bool{false, true} {
			p, _ := writtenPredictor(t, par, "pks", engine.PredictorOptions{Times: lasting(day-0.01, 2000), Band: [2]float64{600, 700}, Polyco: polyco})
			before, after, hertz := midnight.AddSeconds(-1), midnight.AddSeconds(1), must(p.Frequency(midnight, 650))(t)
			if seconds := must(p.Phase(after, 650))(t).Sub(must(p.Phase(before, 650))(t)).Float64() / hertz; math.Abs(seconds-want) > 2e-9 {
				t.Errorf("MJD %g, polyco %v: %.10f s pass", day, polyco, seconds)
			}
			lines := must(p.Linear(before, after, 650, 1e-6))(t)
			if len(lines) != int(want)-1 || math.Abs(lines[0].Frequency/hertz-1) > 1e-9 {
				t.Errorf("MJD %g, polyco %v: the lines are %v", day, polyco, lines)
			}
			outlooks, _, err := forecastOf(t, par, "pks").At(t.Context(), []dd.MJD{midnight.AddSeconds(0.1)}, 650)
			if err != nil || math.Abs(outlooks[0][0].Frequency/hertz-1) > 1e-9 {
				t.Errorf("MJD %g: the full model's frequency is %v, %v; want %v", day, outlooks, err, hertz)
			}
		}
	}
}

func TestPredictorsAcrossTheEdgesOfDMXRanges(t *testing.T) {
	par := predictorPar(t, "isolated", "DMX_0001 0.01; DMXR1_0001 54300.8301; DMXR2_0001 54300.8422; DMX_0002 -0.02; DMXR1_0002 54300.8422; DMXR2_0002 54300.95")
	for _, polyco := range []bool{false, true} {
		p, _ := writtenPredictor(t, par, "hart", engine.PredictorOptions{Times: lasting(54300.8, 6*3600), Band: [2]float64{600, 700}, Polyco: polyco})
		if worst := predictorError(t, par, "hart", p, throughout(p)); worst > 1e-9 {
			t.Errorf("polyco %v: off by %g s", polyco, worst)
		}
	}
}

func TestAGlitchSpoilsOnlyItsSegment(t *testing.T) {
	par := predictorPar(t, "isolated", "GLEP_1 54300.9; GLPH_1 0.3")
	p, made := writtenPredictor(t, par, "hart", engine.PredictorOptions{Times: lasting(54300.75, 8*3600), Band: [2]float64{650, 650}, Polyco: true})
	wantWarning(t, made.Warnings, "misses the target", "in 1 of", "at MJD 54300.89", "glitch")
	away := slices.DeleteFunc(throughout(p), func(when dd.MJD) bool { return math.Abs(when.Float64()-54300.9) < 0.09 })
	if worst := predictorError(t, par, "hart", p, away); worst > 1e-9 || made.Span < 1800 {
		t.Errorf("off by %g s, with a span of %g s", worst, made.Span)
	}
}

func TestPhaseZeroIsTheSameForEverySite(t *testing.T) {
	par, zero := predictorPar(t, "binary", "TZRMJD 54300.6; TZRFRQ 1380; TZRSITE pks"), dd.MJD(must(dd.Parse("54300.6"))(t))
	options := engine.PredictorOptions{Times: lasting(54300.6, 0), Band: [2]float64{1380, 1380}, Polyco: true}
	p, _ := writtenPredictor(t, par, "pks", options)
	if phase := must(p.Phase(zero, 1380))(t).Float64(); math.Abs(phase) > 1e-8 {
		t.Errorf("the phase at TZRMJD is %g", phase)
	}
	// PSRCHIVE and PINT misread a reference phase of less than a turn.
	options.Times = lasting(54300.6-30.0/86400, 60)
	if p, _ = writtenPredictor(t, par, "pks", options); math.Abs(p.Polycos()[0].Phase.Float64()) < 1 {
		t.Errorf("the reference phase is %v", p.Polycos()[0].Phase)
	}
	options.Times = lasting(54300.3, 86400)
	for _, site := range []string{"gbt", "coe", "@"} {
		p, _ := writtenPredictor(t, par, site, options)
		if worst := predictorError(t, par, site, p, throughout(p)); worst > 1e-9 {
			t.Errorf("%s: off by %g s", site, worst)
		}
	}
}

func TestWithoutTZRMJDThePhaseIsStillTheModelsOwn(t *testing.T) {
	par := predictorPar(t, "isolated", "TZRMJD; TZRFRQ; TZRSITE")
	for site, start := range map[string]float64{"hart": 54300.8, "gbt": 55000.1} {
		p, made := writtenPredictor(t, par, site, engine.PredictorOptions{Times: lasting(start, 3600), Band: [2]float64{600, 700}})
		wantWarning(t, made.Warnings, "no TZRMJD", "PEPOCH")
		if worst := predictorError(t, par, site, p, throughout(p)); worst > 1e-9 {
			t.Errorf("%s: off by %g s", site, worst)
		}
	}
	_, err := engine.NewForecast(t.Context(), fixture.Data(), fixture.Model(t, predictorPar(t, "isolated", "TZRSITE")), "hart")
	wantError(t, err, "TZRMJD needs TZRSITE")
}

func TestWhatDescribesPastDataLeavesAPredictorAlone(t *testing.T) {
	options := engine.PredictorOptions{Times: lasting(54300, 86400), Band: [2]float64{600, 700}}
	plain, made := writtenPredictor(t, predictorPar(t, "binary", ""), "hart", options)
	if len(made.Warnings) != 1 || made.Warnings[0].TOAs != 0 || !strings.Contains(made.Warnings[0].Message, "UTC(hart)") {
		t.Errorf("the warnings are %v", made.Warnings)
	}
	par := predictorPar(t, "binary", "START 54000 1; FINISH 54100 1; TRACK -2; MODE 1; TNRedAmp -13; TNRedGam 3; T2EFAC -f x 2; "+
		"JUMP MJD 54300.5 54400 0.01; JUMP FREQ 640 660 0.02; JUMP TEL hart 0.03; REFPHS TZR")
	other, otherMade := writtenPredictor(t, par, "hart", options)
	if !bytes.Equal(plain.Bytes(), other.Bytes()) || !slices.Equal(made.Warnings, otherMade.Warnings) {
		t.Errorf("the predictor has changed, or its warnings: %v", otherMade.Warnings)
	}
}

func TestPolycoHeaderIsTheModels(t *testing.T) {
	par := predictorPar(t, "binary", "NE_SW 400; DM1 10")
	p, made := writtenPredictor(t, par, "hart", engine.PredictorOptions{Times: lasting(54300.875, 3600), Band: [2]float64{650, 650}, Polyco: true, Span: 3600, TimeTerms: 9})
	c := p.Polycos()[0]
	toas := &tim.File{TOAs: []tim.TOA{{MJD: c.Mid, Freq: 650, Site: "hart", Err: 1}}}
	at := must(engine.Load(t.Context(), fixture.Data(), fixture.Model(t, par), toas, engine.Options{}))(t)
	freq := columnOf(t, at, "freq_ssb")[0]
	orbits := (columnOf(t, at, "bat")[0] - 54288.9298810) / 0.16599304683
	for what, values := range map[string][3]float64{
		"DM":            {c.DM, (columnOf(t, at, "ism")[0] + columnOf(t, at, "ipm")[0]) * 2.41e-4 * freq * freq, 5e-7},
		"Doppler":       {c.Doppler, freq/650 - 1, 5e-8},
		"rms":           {c.RMS / (made.RMS * 6.940918295), 1, 2e-3},
		"orbital phase": {c.OrbitalPhase, orbits - math.Floor(orbits), 5e-5},
		"orbits a day":  {c.OrbitsPerDay, 1 / 0.16599304683, 5e-5},
	} {
		if !(math.Abs(values[0]-values[1]) <= values[2]) {
			t.Errorf("the %s is %v, not %v", what, values[0], values[1])
		}
	}
	wantWarning(t, made.Warnings, "misses the target of 1.000 ns", "more coefficients or a shorter span")
}

func TestPassesAgreeWithTheElevationOfTOAs(t *testing.T) {
	par := predictorPar(t, "isolated", "")
	passes := must(forecastOf(t, par, "gbt").Passes(t.Context(), lasting(54300.2, 3*86400)[0], 15, 12))(t)
	toas := &tim.File{}
	for _, pass := range passes {
		for _, when := range []dd.MJD{pass.Start, pass.Transit, pass.End} {
			toas.TOAs = append(toas.TOAs, tim.TOA{MJD: when, Site: "gbt", Err: 1})
		}
	}
	p := must(engine.Load(t.Context(), fixture.Data(), fixture.Model(t, par), toas, engine.Options{}))(t)
	for i, elevation := range columnOf(t, p, "elevation") {
		if want := []float64{15, 90 - 38.433 + 7.785, 15}[i%3]; math.Abs(elevation-want) > 0.01 || len(passes) != 4 {
			t.Errorf("in pass %d of %d, the elevation is %g and not %g", i/3+1, len(passes), elevation, want)
		}
	}
	for declination, want := range map[string]float64{"-70:00:00": 0, "+70:00:00": 86164} {
		passes := must(forecastOf(t, edited(par, "DECJ "+declination), "gbt").Passes(t.Context(), lasting(54300.2, 60)[0], 0, 12))(t)
		up := 0.0
		for _, pass := range passes {
			up += pass.End.Since(pass.Start).Float64()
		}
		if math.Abs(up-want) > 1 {
			t.Errorf("at %s it is up for %g s", declination, up)
		}
	}
}

func TestBadRequestsForAPredictor(t *testing.T) {
	forecast := forecastOf(t, predictorPar(t, "isolated", ""), "hart")
	for want, change := range map[string]func(*engine.PredictorOptions){
		"no time":             func(o *engine.PredictorOptions) { o.Times = nil },
		"before the start":    func(o *engine.PredictorOptions) { o.Times = lasting(54300, -1) },
		"not a range of MJDs": func(o *engine.PredictorOptions) { o.Times = lasting(math.NaN(), 1) },
		"MJD 9":               func(o *engine.PredictorOptions) { o.Times = lasting(99000, 1) },
		"20000 segments":      func(o *engine.PredictorOptions) { o.Times, o.Span = lasting(54300, 1e8), 1 },
		"the band":            func(o *engine.PredictorOptions) { o.Band[0] = math.NaN() },
		"the target":          func(o *engine.PredictorOptions) { o.Target = -1 },
		"whole minutes":       func(o *engine.PredictorOptions) { o.Polyco, o.Span = true, 90 },
		"from 2 to 100":       func(o *engine.PredictorOptions) { o.TimeTerms = 1 },
	} {
		options := engine.PredictorOptions{Times: lasting(54300, 3600), Band: [2]float64{600, 700}}
		change(&options)
		_, err := forecast.Predict(t.Context(), options)
		wantError(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := forecast.Predict(ctx, engine.PredictorOptions{Times: lasting(54300, 3600), Band: [2]float64{600, 700}}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled, it gives %v", err)
	}
}

func BenchmarkPredictADay(b *testing.B) {
	forecast := forecastOf(b, predictorPar(b, "binary", ""), "hart")
	for name, polyco := range map[string]bool{"chebyshev": false, "polyco": true} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(forecast.Predict(b.Context(), engine.PredictorOptions{Times: lasting(54300, 86400), Band: [2]float64{600, 700}, Polyco: polyco}))(b)
			}
		})
	}
}

func TestAPolycoThatPRESTOCannotReadIsWarnedOf(t *testing.T) {
	for terms, want := range map[int]bool{0: false, 8: true, 9: false, 10: true, 15: false, 18: true, 20: true} {
		options := engine.PredictorOptions{Times: lasting(54300, 600), Band: [2]float64{650, 650}, Polyco: true, TimeTerms: terms}
		_, made := writtenPredictor(t, predictorPar(t, "isolated", ""), "hart", options)
		warned := slices.ContainsFunc(made.Warnings, func(w diag.Warning) bool { return w.Code == diag.PolycoCoefficients })
		if warned != want {
			t.Errorf("%d coefficients: the warnings are %v", terms, made.Warnings)
		}
	}
}

func TestAPolycosSiteFitsPSRCHIVE(t *testing.T) {
	options := engine.PredictorOptions{Times: lasting(54300, 600), Band: [2]float64{650, 650}, Polyco: true}
	for site, want := range map[string]string{"DE609HBA": "DE609HB", "parkes": "pks", "hart": "hart"} {
		p, made := writtenPredictor(t, predictorPar(t, "isolated", ""), site, options)
		if p.Site() != want || made.Predictor.Site() != want {
			t.Errorf("%s is written as %s, and held as %s", site, p.Site(), made.Predictor.Site())
		}
	}
}
