package psrfits

import (
	"bytes"
	"strings"
	"testing"

	"tactus/engine/internal/fits"
	"tactus/internal/dev/fixture"
)

// withTable returns an archive with one more table at its end.
func withTable(t *testing.T, l layout, name string, rows int, fields ...fits.Field) []byte {
	file := bytes.NewBuffer(l.bytes(t))
	fixture.Must(0, fits.WriteTable(file, name, nil, rows, fields...))(t)
	return file.Bytes()
}

// As GUPPI writes it, an archive has its DM nowhere else.
func TestAModelInTheOldTable(t *testing.T) {
	a, _, _ := read(t, withTable(t, layout{}, "PSREPHEM", 2,
		fits.Field{Name: "PROC_CMD", Values: []string{"guppi", "pam -E"}},
		fits.Field{Name: "EPHVER", Values: []string{"0.0", "0.0"}},
		fits.Field{Name: "PSR_NAME", Values: []string{"old", "J1234+5678"}},
		fits.Field{Name: "IF0", Values: []int32{99000, 100000}},
		fits.Field{Name: "FF0", Values: []float64{0, 0.125}},
		fits.Field{Name: "F1", Values: []float64{0, -1.5e-15}},
		fits.Field{Name: "F2", Values: []float64{1, 0}},
		fits.Field{Name: "DM", Values: []float64{10, 71.25}},
		fits.Field{Name: "BINARY", Values: []string{"BT", ""}},
		fits.Field{Name: "TZRIMJD", Values: []int32{0, 55000}},
		fits.Field{Name: "TZRFMJD", Values: []float64{0, 0.25}}))
	const want = "PSR J1234+5678 F0 100.000125000000000000 F1 -1.5e-15 DM 71.25 TZRMJD 55000.250000000000000000 UNITS TDB"
	if got := strings.Join(strings.Fields(a.Model), " "); got != want || a.DM != 71.25 || a.Warnings != nil {
		t.Errorf("the model is %q, the DM %g and the warnings %v", got, a.DM, a.Warnings)
	}
	for rows := range 2 { // a backend that had no par file leaves the table empty, or its row blank
		blank := fits.Field{Name: "IF0", Values: make([]int32, rows)}
		if a, _, _ := read(t, withTable(t, layout{}, "PSREPHEM", rows, blank)); a.Model != "" {
			t.Errorf("%d blank rows give the model %q", rows, a.Model)
		}
	}
}

func TestWhereTheDMIsFound(t *testing.T) {
	coherent := map[string]any{"CHAN_DM": 30.0}
	for _, c := range []struct {
		layout
		model string
		want  float64
		noted bool
	}{
		{layout{subint: map[string]any{"DM": 10.0}, primary: coherent}, "DM 20", 10, false},
		{layout{subint: map[string]any{"DM": 0.0}, primary: coherent}, "DM 20", 0, false},
		{layout{subint: map[string]any{"DM": "*"}, primary: coherent}, "DM 2.0D1 1", 20, true},
		{layout{primary: coherent}, "DM1 20", 30, true},
		{layout{}, "F0 100", 0, false},
	} {
		a, _, _ := read(t, withTable(t, c.layout, "PSRPARAM", 1, fits.Field{Name: "PARAM", Values: []string{c.model}}))
		if a.DM != c.want || (a.Warnings != nil) != c.noted {
			t.Errorf("%+v: the DM is %g, and the warnings %v", c, a.DM, a.Warnings)
		}
	}
}
