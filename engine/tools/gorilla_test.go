package tools_test

import (
	"fmt"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// A pulsar like J0857−4424, which the paper solves from 35 TOAs over seven years.
const (
	sparseTruth = "PSRJ J0857-4424\nRAJ 08:57:55.8\nDECJ -44:24:10.7\nF0 3.0601934567\nF1 -2.1872e-13\nPEPOCH 52000\nDM 184\n"
	sparseGuess = "PSRJ J0857-4424\nRAJ 08:57:55.9 1 0.2\nDECJ -44:24:12.0 1 2\nF0 3.06019\nPEPOCH 52000\nDM 184\n"
	sparseRange = "f0=3.06018,3.0602 f1=-3e-13,0"
)

func searchSparse(t testing.TB, fake, options string) *tools.Report {
	toas := runOnPar(t, "fake", sparseTruth, "site=pks start=51000 end=53557 count=35 scatter=35 hour-angle=4 error=1000 "+fake).Files[0].Content
	return fixture.Must(tryTool(t, "gorilla", tools.Request{Pulsars: []*engine.Pulsar{fixture.Load(t, sparseGuess, toas)}}, options))(t)
}

func distrusts(report *tools.Report) bool {
	return strings.Contains(fmt.Sprint(report.Warnings), "candidate")
}

func TestGorillaSolvesSparseTOAs(t *testing.T) {
	for seed := range 4 {
		report := searchSparse(t, fmt.Sprint("seed=", seed), sparseRange)
		for name, want := range map[string]float64{"F0": 3.0601934567, "F1": -2.1872e-13, "DECJ": -159850.7} {
			p := parameterIn(t, report, name)
			wantClose(t, fmt.Sprint(name, " with seed ", seed), p.Number.Float64(), want, 5*p.Sigma)
		}
		solved := fixture.Load(t, report.Files[0].Content, report.Files[1].Content)
		if rms := fixture.Must(solved.Residuals(t.Context()))(t).RMS; rms > 1.4e-3 || distrusts(report) {
			t.Errorf("seed %d: the rms is %g s, and the warnings are %v", seed, rms, report.Warnings)
		}
	}
}

func TestGorillaSolvesDespiteTimingNoise(t *testing.T) {
	report := searchSparse(t, "red-amplitude=-9.3 red-index=5", sparseRange)
	wantClose(t, "F0", parameterIn(t, report, "F0").Number.Float64(), 3.0601934567, 1e-8) // the noise is itself 0.2 turns in a few years
}

func TestGorillaDistrustsChance(t *testing.T) {
	for seed := range 2 {
		if report := searchSparse(t, fmt.Sprint("error=1e6 seed=", seed), sparseRange); !distrusts(report) {
			t.Errorf("random phases give %v", report.Notes)
		}
		if report := searchSparse(t, fmt.Sprint("seed=", seed), "f0=3.06018,3.0602 f1=-1e-13,0"); !distrusts(report) {
			t.Errorf("a range without the answer gives %v", report.Notes)
		}
	}
}

func TestGorillaRefusesBadSearches(t *testing.T) {
	p := fixture.Load(t, sparseGuess, runOnPar(t, "fake", sparseTruth, "count=35").Files[0].Content)
	for options, want := range map[string]string{"f0=3": "lowest", "f0=4,3": "lowest", "f0=1,1e6": "limit", "start=52900": "at least 5"} {
		_, err := tryTool(t, "gorilla", tools.Request{Pulsars: []*engine.Pulsar{p}}, options)
		wantFault(t, err, want)
	}
}
