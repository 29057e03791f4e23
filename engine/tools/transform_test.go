package tools_test

import (
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

const roundPar = "RAJ 04:00:00\nDECJ -47:00:00\nPMRA 60\nPMDEC -70\nPX 5\nF0 173\nF1 -1e-15\nPEPOCH 55000\nDM 3\n" +
	"PB 5.7 1 1e-9\nA1 3.4 1 1e-7\nT0 55001.2 1 0.01\nOM 130 1 0.6\nECC 2e-5 1 2e-7\n"

func TestTransformRefusesWhatCannotBeDone(t *testing.T) {
	eccentric := strings.Replace(roundPar, "2e-5", "0.6", 1) + "BINARY DD\n"
	for _, c := range [][3]string{
		{roundPar, "", "say what"}, {roundPar, "binary=ell1", "no orbit"}, {eccentric, "binary=ell1", "nearly circular"},
		{roundPar, "epoch=centre", "needs a tim file"}, {roundPar, "epoch=2020", "between"}, {"F0 1\nPEPOCH 55000\n", "frame=ecliptic", "no position"},
		{roundPar + "BINARY DDGR\nMTOT 2\nM2 0.3\n", "binary=ell1", "MTOT"}, {"F0 1\nF1 -1e-8\nPEPOCH 55000\n", "epoch=60000", "must be positive"},
	} {
		_, err := tryTool(t, "transform", tools.Request{Model: fixture.Model(t, c[0])}, c[1])
		wantFault(t, err, c[2])
	}
}

func parameterIn(t *testing.T, report *tools.Report, name string) engine.Parameter {
	t.Helper()
	p, ok := fixture.Model(t, report.Files[0].Content).Parameter(name)
	if !ok {
		t.Fatalf("no %s in\n%s", name, report.Files[0].Content)
	}
	return p
}
