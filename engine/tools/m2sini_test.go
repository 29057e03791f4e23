package tools_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// In a linear fit Δχ² is the quadratic form of the inverse covariance, whatever else is free.
func TestM2SiniOfALinearFitIsItsErrorEllipse(t *testing.T) {
	p := fixture.LoadSimulated(t, "isolated")
	fit := fixture.Must(p.Fit(t.Context(), engine.FitOptions{}))(t)
	names, root := fit.Covariance()
	a, b := root[slices.Index(names, "F1")], root[slices.Index(names, "RAJ")]
	var aa, ab, bb float64
	for k := range a {
		aa, ab, bb = aa+a[k]*a[k], ab+a[k]*b[k], bb+b[k]*b[k]
	}
	rho := ab / math.Sqrt(aa*bb)
	report := fixture.Must(tryTool(t, "m2sini", tools.Request{Pulsars: []*engine.Pulsar{p}}, "x=F1 y=ra steps=5 width=4"))(t)
	for i, row := range tableOf(t, report, "grid").Rows {
		x, y := float64(i%5*2-4), float64(i/5*2-4)
		wantClose(t, "Δχ²", fixture.Must(strconv.ParseFloat(row[3], 64))(t), (x*x-2*rho*x*y+y*y)/(1-rho*rho), 0.01)
	}
	limits := tableOf(t, report, "limits")
	wantClose(t, "the 95% interval", numberIn(t, limits, "F1", "high_95")-numberIn(t, limits, "F1", "low_95"), 4*math.Sqrt(aa), 0.05*math.Sqrt(aa))
	inner := report.Figures[0].Panels[0].Series[0]
	wantClose(t, "the height of the 68% contour", (slices.Max(inner.Y)-slices.Min(inner.Y))/report.Figures[0].Panels[0].Y.Max*4, 2*math.Sqrt(2.2957), 0.01)
}

func TestM2SiniFindsAnInjectedShapiroDelay(t *testing.T) {
	par := "RAJ 19:00:00\nDECJ -37:00:00\nF0 339 1\nPEPOCH 55000\nBINARY ELL1\nPB 1.53 1\nA1 1.9 1\nTASC 55000 1\nEPS1 0 1\nEPS2 0 1\nM2 0.21\nSINI 0.998\n"
	p := fixture.Load(t, par, runOnPar(t, "fake", par, "count=200 scatter=3 error=0.5").Files[0].Content)
	limits := tableOf(t, fixture.Must(tryTool(t, "m2sini", tools.Request{Pulsars: []*engine.Pulsar{p}}, ""))(t), "limits")
	for name, truth := range map[string]float64{"M2": 0.21, "SINI": 0.998} {
		if low, high := numberIn(t, limits, name, "low_95"), numberIn(t, limits, name, "high_95"); truth < low || truth > high || high-low > truth/2 {
			t.Errorf("%s lies from %g to %g", name, low, high)
		}
	}
	for options, want := range map[string]string{"x=M2": "both", "x=M2 y=m2": "different", "x=M2 y=PEPOCH": "cannot be fitted", "y-range=2,3": "no possible", "x-range=1": "lowest"} {
		_, err := tryTool(t, "m2sini", tools.Request{Pulsars: []*engine.Pulsar{p}}, options)
		wantFault(t, err, want)
	}
}
