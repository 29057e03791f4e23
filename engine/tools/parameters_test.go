package tools_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func TestComparingTwoModels(t *testing.T) {
	toas := injectedTOAs(3, func(i int, _ *rand.Rand) injection { return injection{day: float64(i)} })
	a := fixture.Load(t, "F0 100 1 1e-9\nF1 0\nPEPOCH 55000\nRAJ 23:59:59.9 1 0.1\nDECJ 0:00:00\n", toas)
	b := fixture.Load(t, "F0 100.000000006 1 2e-9\nPEPOCH 55000\nRAJ 00:00:00.1 1 0.1\nDECJ 0:00:00\nUNITS TDB\n", toas)
	report := reportOf(t, "compare", "nofit", a, b)
	wantClose(t, "F0", numberIn(t, report.Tables[0], "F0", "sigmas"), 3, 0)
	wantClose(t, "RAJ, across midnight", numberIn(t, report.Tables[0], "RAJ", "sigmas"), 2, 0)
	wantClose(t, "the drift in a day, µs", floatsOf(t, tableOf(t, report, "residuals"), "difference")[2], 6e-9/100*86400e6, 1e-3)
	if text := fmt.Sprint(report.Tables[0].Rows, report.Warnings); !strings.Contains(text, "[F1 0 ") || strings.Contains(text, "PEPOCH") || !strings.Contains(text, "B in TDB") {
		t.Errorf("the table and warnings are %s", text)
	}
}

// Over an even span that starts at PEPOCH, t and t² correlate by √(15/16).
func TestMatrixOfAPolynomial(t *testing.T) {
	toas := injectedTOAs(1000, func(i int, random *rand.Rand) injection {
		return injection{day: float64(i) + 0.5, late: random.NormFloat64()}
	})
	report := reportOf(t, "matrix", "", fixture.Load(t, "F0 100 1\nF1 0 1\nPEPOCH 55000\n", toas))
	wantClose(t, "the correlation", numberIn(t, tableOf(t, report, "matrix"), "F0", "F1"), -math.Sqrt(15.0/16), 1e-6)
	wantClose(t, "gcor", numberIn(t, report.Tables[0], "F1", "gcor"), math.Sqrt(15.0/16), 1e-6)
	wantClose(t, "dp", numberIn(t, report.Tables[0], "F1", "dp"), math.Log10(4), 0.05)
	wantFault(t, faultOf(t, "matrix", "parameters=PEPOCH", fixture.LoadSimulated(t, "isolated")), "not among the fitted")
}

// A slope's uncertainty is σ/√Σt² if the noise is even. If the noise grows as |t|, the true
// scatter is √(9/5) times what least squares says.
func TestBootstrapAgainstClosedForms(t *testing.T) {
	for want, noise := range map[float64]func(day float64) float64{1: func(float64) float64 { return 1 }, math.Sqrt(1.8): func(day float64) float64 { return day / 100 }} {
		toas := injectedTOAs(400, func(i int, _ *rand.Rand) injection {
			day := float64(i/2) - 99.5
			return injection{day: day, late: alternating(i) * noise(day)}
		})
		report := reportOf(t, "bootstrap", "resamples=800", fixture.Load(t, "F0 100 1\nPEPOCH 55000\n", toas))
		wantClose(t, "the ratio", numberIn(t, report.Tables[0], "F0", "ratio"), want, 3*want/math.Sqrt(1600))
		var drawn float64
		for _, count := range report.Figures[0].Panels[0].Series[0].Y {
			drawn += count
		}
		wantClose(t, "the resamples in the histogram", drawn, 800, 2)
	}
}

func TestStridefitFollowsAnInjectedDM(t *testing.T) {
	par, toas := fixture.Simulated(t, "isolated")
	lines := strings.Split(strings.TrimSpace(toas), "\n")
	all := fixture.TOAs(t, toas).TOAs
	for _, toa := range all {
		if toa.MJD.DaysSince(all[0].MJD) >= 2000 {
			lines[toa.Pos.Line-1] += fmt.Sprint(" -to ", 0.002/(2.41e-4*toa.Freq*toa.Freq))
		}
	}
	plain := reportOf(t, "stridefit", "parameters=DM window=1000 nofit", fixture.Load(t, par, toas)).Tables[0]
	stepped := reportOf(t, "stridefit", "parameters=DM window=1000 nofit", fixture.Load(t, par, strings.Join(lines, "\n"))).Tables[0]
	for i, want := range []float64{0, 0, 0.002, 0.002} {
		wantClose(t, "the step in DM", floatsOf(t, stepped, "DM")[i]-floatsOf(t, plain, "DM")[i], want, 2e-6)
	}
}

func TestStridefitGivesTheSpinAtEachWindow(t *testing.T) {
	const spinDown = -1e-18 // Hz/s, which the model lacks
	p := injected(t, 300, func(i int, _ *rand.Rand) injection {
		seconds := float64(i) * 86400
		return injection{day: float64(i), late: -spinDown*seconds*seconds/2/100*1e6 + 0.001*alternating(i)}
	})
	table := reportOf(t, "stridefit", "parameters=F0,F1 window=100 step=50", p).Tables[0]
	if len(table.Rows) != 5 {
		t.Fatalf("the windows are %v", table.Rows)
	}
	for i, mjd := range floatsOf(t, table, "mjd") {
		wantClose(t, "the mean date", mjd, 55049.5+50*float64(i), 1e-3)
		wantClose(t, "F0 less the model's", floatsOf(t, table, "F0_offset")[i], spinDown*(mjd-55000)*86400, 1e-14)
		wantClose(t, "its uncertainty", floatsOf(t, table, "F0_sigma")[i], 100*1e-9/(10*28.87*86400), 2e-16)
		wantClose(t, "F1", floatsOf(t, table, "F1")[i], spinDown, 1e-20)
	}
	wantFault(t, faultOf(t, "stridefit", "parameters=F0 window=2", p), "no window has")
	wantFault(t, faultOf(t, "stridefit", "parameters=PEPOCH", p), "cannot be fitted")
}
