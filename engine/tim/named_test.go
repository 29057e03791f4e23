package tim_test

import (
	"strings"
	"testing"

	"tactus/engine/diag"
	"tactus/engine/tim"
)

func TestNamesThatStartWithC(t *testing.T) {
	const chime = "CHIME_1 600 59000.5 2 chime\n"
	for _, c := range []struct {
		name, text string
		others     []string
		toas       int
		code       diag.Code
		severity   diag.Severity
	}{
		{"alone", chime + "C " + chime + chime, nil, 2, diag.TakenAsTOAs, diag.Caution},
		{"alone, with one struck out", chime + "C" + chime, nil, 1, diag.TakenAsTOAs, diag.Caution},
		{"alone, and included", "INCLUDE b\n", []string{"b", chime}, 1, diag.TakenAsTOAs, diag.Caution},
		{"beside another telescope", free + "INCLUDE b\n", []string{"b", chime}, 1, diag.NamedWithC, diag.Serious},
		{"among others of its telescope", free + "Crab 1400 55001.5 2 pks\n", nil, 1, diag.NamedWithC, diag.Caution},
		{"struck out, with a path", free + "C../a.ar 1400 55001.5 2 jb\n", nil, 1, diag.StruckOut, diag.Note},
		{"struck out", free + "C" + free, nil, 1, diag.StruckOut, diag.Note},
	} {
		file := mustRead(t, "FORMAT 1\n"+c.text, c.others...)
		if len(file.TOAs) != c.toas || file.Warnings[0].Code != c.code || file.Warnings[0].Severity != c.severity {
			t.Errorf("%s: %d TOAs, and %+v", c.name, len(file.TOAs), file.Warnings)
		}
		// Written beside a TOA of any other name, they must still be TOAs.
		if again := mustRead(t, string(file.Bytes())+free); len(again.TOAs) != c.toas+1 {
			t.Errorf("%s is written as\n%s", c.name, file.Bytes())
		}
	}
}

func TestSlipsInPublicReleases(t *testing.T) {
	file := mustRead(t, "FORMAT 1\n"+free+" -padd 0.497259\n"+free+" -padd 0.5 -x 1\n")
	if len(file.TOAs) != 2 || file.TOAs[0].Flags != "" || len(file.Warnings) != 1 || file.Warnings[0].Code != diag.IgnoredLine {
		t.Errorf("flags on their own line give %+v", file)
	}
	file = mustRead(t, "FORMAT 1\nT2EFAC -x dr1 -B 20CM -group 20cm_afb 0.87\n"+free)
	want := tim.Scale{Flag: tim.Flag{Name: "group", Value: "20cm_afb"}, Factor: 0.87}
	if file.Scales[0] != want || file.Warnings[0].Code != diag.DoubtedLine {
		t.Errorf("a T2EFAC with three flags gives %+v", file)
	}
}

func TestLinesAreBounded(t *testing.T) {
	_, err := read(strings.Repeat("\n", tim.MaxLines+1))
	if err == nil || !strings.Contains(err.Error(), "10000000 lines") {
		t.Errorf("got %v", err)
	}
}
