package tools_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

const fakePar = "PSRJ J0600-30\nRAJ 06:00:00\nDECJ -30:00:00\nF0 10 1\nF1 -1e-13 1\nPEPOCH 55000\nDM 50\n"

func TestFakeKeepsToItsProgramme(t *testing.T) {
	options := "site=pks start=54000 end=56000 cadence=5 freq=700,3100 error=2,0.5 hour-angle=2"
	toas := runOnPar(t, "fake", fakePar, options).Files[0].Content
	p := fixture.Load(t, fakePar, toas)
	r := fixture.Must(p.Residuals(t.Context()))(t)
	if len(r.Index) != 802 {
		t.Fatalf("there are %d TOAs", len(r.Index))
	}
	wantClose(t, "reduced χ²", r.Chi2/801, 1, 3*math.Sqrt(2.0/801))
	var hours []float64
	for _, toa := range p.TOAs().TOAs {
		sidereal := 18.697374558 + 24.06570982441908*(toa.MJD.Float64()-51544.5) + 148.2635/15 // at Parkes
		hours = append(hours, math.Remainder(sidereal-6, 24))
	}
	wantClose(t, "the least hour angle", slices.Min(hours), -2, 0.05)
	wantClose(t, "the greatest", slices.Max(hours), 2, 0.05)
	if runOnPar(t, "fake", fakePar, options).Files[0].Content != toas || runOnPar(t, "fake", fakePar, options+" seed=2").Files[0].Content == toas {
		t.Error("the seed does not decide the TOAs")
	}
}

// At the barycentre, a steady 10 Hz pulsar's pulses come at whole tenths of a second.
func TestFakeAtTheBarycentre(t *testing.T) {
	toas := runOnPar(t, "fake", "F0 10\nPEPOCH 55000\n", "site=@ start=55000.0000011 count=2 end=55001 no-white pulse-numbers").Files[0].Content
	for _, want := range []string{" 55000.00000115740740741 1 @ -pn 0\n", " 55001 1 @ -pn 863999\n"} {
		if !strings.Contains(toas, want) {
			t.Errorf("no %q in\n%s", want, toas)
		}
	}
}

func TestFakeGlitchIsRecovered(t *testing.T) {
	report := runOnPar(t, "fake", fakePar, "glitch=55200 glitch-size=2e-8 glitch-spindown=0.01 glitch-recovery=0.25 glitch-decay=50 pulse-numbers")
	guess := fakePar + "TRACK -2\nGLEP_1 55200\nGLF0_1 0 1\nGLF1_1 0 1\nGLF0D_1 0 1\nGLTD_1 50\n"
	fit := fixture.Must(fixture.Load(t, guess, report.Files[0].Content).Fit(t.Context(), engine.FitOptions{}))(t)
	for name, want := range map[string]float64{"GLF0_1": 1.5e-7, "GLF0D_1": 0.5e-7, "GLF1_1": -1e-15} {
		p, _ := fit.Pulsar.Model().Parameter(name)
		wantClose(t, name, p.Number.Float64(), want, min(4*p.Sigma, math.Abs(want)/100))
	}
	if !strings.Contains(report.Files[1].Content, "GLTD_1") {
		t.Error("the true model lacks the glitch")
	}
}

func TestFakeOnTheSameDates(t *testing.T) {
	p := fixture.LoadSimulated(t, "jumps-and-errors")
	report := fixture.Must(tryTool(t, "fake", tools.Request{Pulsars: []*engine.Pulsar{p}}, "same-dates no-white"))(t)
	again := fixture.Load(t, string(p.Model().Par()), report.Files[0].Content)
	wantClose(t, "the rms", fixture.Must(again.Residuals(t.Context()))(t).RMS, 0, 1e-12)
	for i, toa := range again.TOAs().TOAs {
		wantClose(t, "a date", toa.MJD.DaysSince(p.TOAs().TOAs[i].MJD), 0, 1e-5)
	}
}

func TestFakeRefusesBadProgrammes(t *testing.T) {
	for options, want := range map[string]string{
		"start=55000 end=54000": "before the start", "freq=1,2,3 error=1,2": "one for each", "cadence=1e-6": "the limit",
		"site=nowhere": "not known", "same-dates": "tim file", "site=effelsberg": "below the horizon", "freq=,": "at least one", "flags=x": "-name value",
	} {
		_, err := tryTool(t, "fake", tools.Request{Model: fixture.Model(t, strings.Replace(fakePar, "-30:", "-60:", 1))}, options)
		wantFault(t, err, want)
	}
}
