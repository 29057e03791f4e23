package tools_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

func alternating(i int) float64 { return float64(1 - 2*(i%2)) }

// twoBackends has 20 TOAs at 5 ± 3 µs and 700 MHz, then 20 at −5 ± 1 µs and 1400 MHz: two a day.
func twoBackends(i int, _ *rand.Rand) injection {
	toa := injection{day: float64(i/2) + 0.01*float64(i%2), late: 5 + 3*alternating(i), freq: 700, flags: fmt.Sprint("-be A -tobs ", 100+i)}
	if i >= 20 {
		toa.late, toa.freq, toa.flags = -5+alternating(i), 1400, fmt.Sprint("-be B -length ", 100+i)
	}
	return toa
}

func TestStatsByGroup(t *testing.T) {
	p := injected(t, 40, twoBackends)
	for by, names := range map[string][2]string{"band": {"700 MHz", "1400 MHz"}, "freq": {"700 MHz", "1400 MHz"}, "flag:be": {"A", "B"}} {
		groups := tableOf(t, reportOf(t, "stats", "by="+by, p), "groups")
		for column, want := range map[string][2]float64{"toas": {20, 20}, "mean": {5, -5}, "rms": {3, 1}, "weighted_rms": {3, 1}, "mean_err": {0.224, 0.224}, "chi2_per_toa": {34, 26}} {
			for k, name := range names {
				wantClose(t, name+" "+column, numberIn(t, groups, name, column), want[k], 1e-3)
			}
		}
	}
	report := reportOf(t, "stats", "by=site", p)
	wantClose(t, "the rms of all", numberIn(t, report.Tables[0], "", "rms"), math.Sqrt(30), 1e-3)
	wantClose(t, "χ²", numberIn(t, tableOf(t, report, "summary"), "Post-fit χ²", "value"), 1200, 0.01)
	wantFault(t, faultOf(t, "stats", "by=flag:fe", p), "no TOA has the flag -fe")
}

func TestAWideBandIsPartedAtItsGaps(t *testing.T) {
	freqs := []float64{700, 760, 820, 900, 980, 1120, 1200, 1300, 1400, 1500, 1600, 3000}
	p := injected(t, len(freqs), func(i int, _ *rand.Rand) injection { return injection{day: float64(i), freq: freqs[i]} })
	if got := floatsOf(t, reportOf(t, "stats", "", p).Tables[0], "toas"); !slices.Equal(got, []float64{5, 6, 1}) {
		t.Errorf("the bands hold %v TOAs", got)
	}
}

func TestPlkPlotsWhatWasInjected(t *testing.T) {
	p := injected(t, 40, twoBackends)
	// MJD 55000 is 18 June 2009, the 169th day of its year.
	for options, want := range map[string][2]float64{
		"": {55000, 8}, "x=year": {2009 + 168.0/365, 8}, "x=day_of_year y=turns": {169, 8e-4}, "x=length y=normalised": {100, 8},
		"x=freq average=0.5": {700, 5}, "x=serial average=0.5 y=normalised": {2, 5 * math.Sqrt2},
	} {
		first := reportOf(t, "plk", options, p).Figures[0].Panels[0].Series[1]
		wantClose(t, options+": x", first.X[0], want[0], 1e-9)
		wantClose(t, options+": y", first.Y[0], want[1], 1e-6)
	}
	wantFault(t, faultOf(t, "plk", "x=orbital_phase", p), "no orbit")
	wantFault(t, faultOf(t, "plk", "x=flag:tobs", p), "toas.tim:22")
}

func TestPlkComponentOfASlope(t *testing.T) {
	toas := injectedTOAs(11, func(i int, _ *rand.Rand) injection { return injection{day: float64(i), late: 10 * float64(i)} })
	report := reportOf(t, "plk", "prefit components", fixture.Load(t, "F0 100 1\nPEPOCH 55000\n", toas))
	wantClose(t, "the rms that F0 took out", numberIn(t, tableOf(t, report, "components"), "F0", "rms"), 10*math.Sqrt(10), 1e-3)
	wantClose(t, "the first pre-fit residual", report.Figures[0].Panels[0].Series[1].Y[0], -50, 1e-3)
	wantClose(t, "the first of the sum", report.Figures[1].Panels[0].Series[1].Y[0], -50, 1e-3)
}

func TestSplkGivesEachPulsarAPanel(t *testing.T) {
	quiet := injected(t, 10, func(i int, _ *rand.Rand) injection { return injection{day: float64(i), late: 0.5 * alternating(i)} })
	report := reportOf(t, "splk", "same-scale", injected(t, 40, twoBackends), quiet)
	if got := floatsOf(t, report.Tables[0], "rms"); !slices.Equal(got, []float64{5.4772, 0.5}) {
		t.Errorf("the rms are %v, want √30 and 0.5", got)
	}
	if panels := report.Figures[0].Panels; panels[0].Y.Label != panels[1].Y.Label || panels[0].Y.Max != panels[1].Y.Max || panels[1].Y.Max < 8 {
		t.Errorf("the axes are %v and %v", panels[0].Y, panels[1].Y)
	}
}

func TestErrorsOnKnownNoise(t *testing.T) {
	const n = 1024
	order := rand.New(rand.NewPCG(3, 4)).Perm(n)
	run := func(late func(i int, quantile float64) float64) (moments, averaging func(key, column string) float64, note func(string)) {
		report := reportOf(t, "errors", "", injected(t, n, func(i int, _ *rand.Rand) injection {
			return injection{day: float64(i), late: late(i, (float64(order[i])+0.5)/n)}
		}))
		cell := func(table string) func(key, column string) float64 {
			return func(key, column string) float64 { return numberIn(t, tableOf(t, report, table), key, column) }
		}
		return cell("distribution"), cell("averaging"), func(part string) { t.Helper(); wantNote(t, report, part) }
	}
	moments, _, note := run(func(_ int, q float64) float64 { return 2 * distuv.UnitNormal.Quantile(q) })
	wantClose(t, "the width", moments("Standard deviation", "value"), 2, 0.005)
	for _, part := range []string{"is consistent with a Gaussian", "2.00 times", "no excess", "0 TOAs beyond"} {
		note(part)
	}
	moments, _, note = run(func(_ int, q float64) float64 { return math.Sqrt(12) * q })
	wantClose(t, "the kurtosis of a uniform distribution", moments("Excess kurtosis", "value"), -1.2, 0.005)
	note("is not Gaussian")
	note("The width is what")

	_, averaging, note := run(func(i int, _ float64) float64 { return alternating(i / 16) })
	wantClose(t, "runs of 16, averaged by 16", averaging("16", "ratio"), 4, 0.05)
	note("not white: averages of 16")
	_, _, note = run(func(i int, q float64) float64 { return distuv.UnitNormal.Quantile(q) + 20*float64(i/(n-1)) })
	note("1 TOA beyond")
}

func TestSpectralFindsInjectedSinusoids(t *testing.T) {
	// Observing on ten days in each thirty makes strong echoes, at 1/30 per day from each peak.
	p := injected(t, 300, func(i int, random *rand.Rand) injection {
		day := math.Round(float64(30*(i/5))*1000+10000*random.Float64()) / 1000
		return injection{day: day, late: 5*math.Sin(2*math.Pi*day/47+1) + 2*math.Cos(2*math.Pi*day/130) + 0.3*random.NormFloat64()}
	})
	report := reportOf(t, "spectral", "shortest=8 longest-lag=94 lags=47", p)
	peaks, spectrum := tableOf(t, report, "peaks"), tableOf(t, report, "spectrum")
	wantClose(t, "the period", numberIn(t, peaks, "", "period"), 47, 3*numberIn(t, peaks, "", "period_sigma"))
	// For noise σ, a frequency is known to √(6/N) σ / (π A T); the second sinusoid counts as noise.
	wantClose(t, "its uncertainty", numberIn(t, peaks, "", "period_sigma"), 47*47*math.Sqrt(6.0/280)*1.45/(math.Pi*5*1780), 0.003)
	wantClose(t, "the amplitude", numberIn(t, peaks, "", "amplitude"), 5, 0.3)
	frequencies := floatsOf(t, spectrum, "frequency")
	at := func(column string, frequency float64) float64 {
		return floatsOf(t, spectrum, column)[int(math.Round(frequency/frequencies[0]))-1]
	}
	wantClose(t, "the window at 1/30", at("window", 1.0/30), math.Sin(math.Pi/3)/(math.Pi/3), 0.03)
	wantClose(t, "the echo", at("amplitude", 1.0/47+1.0/30), 5*0.83, 0.5)
	for frequency, want := range map[float64]float64{1.0 / 47: 5, 1.0 / 130: 2, 1.0/47 + 1.0/30: 0} {
		wantClose(t, fmt.Sprint("CLEAN at ", frequency), at("clean_amplitude", frequency), want, 0.25)
	}
	lags := tableOf(t, report, "autocorrelation")
	for i, lag := range floatsOf(t, lags, "lag") {
		if want := (25*math.Cos(2*math.Pi*lag/47) + 4*math.Cos(2*math.Pi*lag/130)) / 29; floatsOf(t, lags, "pairs")[i] > 100 {
			wantClose(t, fmt.Sprint("the correlation at ", lag), floatsOf(t, lags, "correlation")[i], want, 0.15)
		}
	}
	wantFault(t, faultOf(t, "spectral", "shortest=0.001", p), "the most is")
}

func TestComparingTwoSetsOfTOAs(t *testing.T) {
	a := injected(t, 20, func(i int, _ *rand.Rand) injection { return injection{day: float64(i / 2), freq: 700 * float64(1+i%2)} })
	b := injected(t, 18, func(i int, _ *rand.Rand) injection { // backwards, 86.4 s later, and without the first day
		return injection{day: float64(9-i/2) + 0.001, freq: 700 * float64(1+i%2), late: 7 + 2*alternating(i)}
	})
	report := reportOf(t, "compareres", "", a, b)
	wantNote(t, report, "18 pairs of TOAs; 2 in A and 0 in B")
	wantNote(t, report, "7.000 µs later in B")
	for i, difference := range floatsOf(t, tableOf(t, report, "residuals"), "difference") {
		wantClose(t, "a difference", difference, 2*alternating(i), 1e-3)
	}
	wantNote(t, reportOf(t, "compareres", "within=60", a, b), "0 pairs")
}

func TestDelaysAndListAgreeWithTempo2(t *testing.T) {
	p := fixture.LoadSimulated(t, "dd")
	delays, list := reportOf(t, "delays", "nofit", p), reportOf(t, "list", "nofit", p)
	for _, name := range []string{"clock", "einstein", "tropo", "roemer", "ism", "ipm", "binary"} {
		greatest := math.Inf(-1)
		plotted, listed := floatsOf(t, tableOf(t, delays, "delays"), name), floatsOf(t, tableOf(t, list, "delays"), name)
		for i, want := range tempo2Terms(t, "dd", name) {
			wantClose(t, name, plotted[i], want.Float64(), 1e-9)
			wantClose(t, name, listed[i], want.Float64(), 1e-9)
			greatest = max(greatest, want.Float64())
		}
		wantClose(t, "the greatest "+name, numberIn(t, delays.Tables[0], name, "max"), greatest, 1e-5*greatest+1e-9)
	}
	wantClose(t, "the fine part of a clock that keeps UTC", numberIn(t, delays.Tables[0], "clock_fine", "max"), 0, 1e-12)
	post := floatsOf(t, reportOf(t, "list", "", p).Tables[0], "post")
	for i, want := range tempo2Terms(t, "dd", "post") {
		wantClose(t, "a post-fit residual", post[i], want.Float64()*1e6, 2e-3)
	}
	wantFault(t, faultOf(t, "delays", "only=romer", p), "did you mean roemer")
}

// From 2006 to 2008 TAI was 33 s ahead of UTC, and TT is always 32.184 s ahead of TAI.
func TestClockStepsAddUp(t *testing.T) {
	par, toas := fixture.Example(t, "NGC6440E")
	model := fixture.Must(fixture.Model(t, par).Set("CLK", "TT(TAI)"))(t)
	p := fixture.Load(t, string(model.Par()), toas)
	clocks := tableOf(t, reportOf(t, "delays", "nofit", p), "clocks")
	wantClose(t, "the leap seconds", numberIn(t, clocks, "UTC → TAI", "max"), 33, 0)
	wantClose(t, "TT − TAI", numberIn(t, clocks, "TAI → TT(TAI)", "min"), 32.184, 0)
	for _, p := range []*engine.Pulsar{p, fixture.LoadSimulated(t, "leap-second-days")} {
		for line := range strings.Lines(fixture.Must(formatted(t, "general2", p, `{tt} {clock0} {clock1} {clock2} {clock3} {clock4} {clkchain}\n`, true))(t)) {
			var total, a, b, c, d, e float64
			var chain string
			fixture.Must(fmt.Sscan(line, &total, &a, &b, &c, &d, &e, &chain))(t)
			if wantClose(t, "the sum of the steps", a+b+c+d+e, total, 1e-12); !strings.HasSuffix(chain, "->TAI->TT(TAI)") {
				t.Errorf("the chain is %s", chain)
			}
		}
	}
}
