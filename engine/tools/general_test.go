package tools_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

func formatted(t *testing.T, name string, p *engine.Pulsar, template string, nofit bool) (string, error) {
	request := tools.Request{Pulsars: []*engine.Pulsar{p}, Options: map[string]string{"string": template, "nofit": fmt.Sprint(nofit)}}
	report, err := fixture.Must(tools.Find(name))(t).Run(t.Context(), request)
	if err != nil {
		return "", err
	}
	return report.Files[0].Content, nil
}

func TestGeneral(t *testing.T) {
	// From the TEMPO2 paper's table for J0437−4715, whose brackets hold twice the uncertainty.
	par := "PSRJ J0437-4715\nRAJ 04:37:15.78858 1 0.000065\nDECJ -47:15:08.4685 1 0.00075\nF0 173.68794630602 1 3.5e-11\n" +
		"F1 -1.7292e-15 1 2e-19\nDM 2.64123 1 8.5e-5\nPX 8 1 1.5\nPEPOCH 51194\nTRES 0.5\n"
	p := fixture.Load(t, par, injectedTOAs(3, func(i int, _ *rand.Rand) injection { return injection{day: float64(i)} }))
	for template, want := range map[string]string{
		`{ERRMULT 2}{ALL_p} `:                        "04:37:15.78858(13) -47:15:08.4685(15) 173.68794630602(7) -1.7292E-15(4) 2.64123(17) 8(3) 51194 ",
		`{name}\t{nobs} {tspan}\n\{{dm_v}\}`:         "J0437-4715\t3 2.000\n{2.64123}",
		`{F0_l}|{TAB 14}{F0_f} {F1_e} {UNITS}{F1_v}`: "F0        |   F0 (Hz) 2e-19 -1.7292",
		`{TRES_v}`:                                       "0.5",
		`{PB_v} {NULL -}{F2_v} {GLF0_3_p}`:               "* - -",
		`{RAD}{FORMAT %.6Lf}{DECJ_v}{NORAD} {DECJ_v}`:    " -0.824709 -47:15:08.4685",
		`{FORMAT%+.3Le}{F0_v} {FORMAT%-8.3G|}{DM_v}`:     "+1.737e+02 2.64    |",
		`{FORMAT%012.1e}{F1_v} {FORMAT%.0e}{PX_v}{DM_e}`: "-00001.7e-15 8e+009e-05",
	} {
		if got := fixture.Must(formatted(t, "general", p, template, true))(t); got != want {
			t.Errorf("%s gives %q, want %q", template, got, want)
		}
	}
	for template, want := range map[string]string{
		"{F0}": "{F0}: general has no such name", "{PMRAA_v}": "did you mean PMRA", "{F0_v": "no closing brace", "{}": "no such name",
		"{FORMAT %s}": "one conversion", "{FORMAT %99999999999999999999f}": "the most is", "{TAB x}": "needs a column", "": "give either",
	} {
		_, err := formatted(t, "general", p, template, true)
		wantFault(t, err, want)
	}
}

func TestGeneral2AgreesWithTempo2(t *testing.T) {
	p := fixture.LoadSimulated(t, "dd")
	for _, c := range []struct {
		name, column     string
		scale, tolerance float64
	}{
		{"sat", "sat", 1, 1e-15}, {"bat", "bat", 1, 1e-9 / 86400}, {"bbat", "bat", 1, 1e-9 / 86400}, {"freq", "freq", 1, 1e-12}, {"freqSSB", "freq_ssb", 1e6, 1},
		{"err", "err", 1, 1e-9}, {"pre", "pre", 1, 1e-9}, {"post_phase", "pre", 218.8118439, 2e-7}, {"tt", "clock", 1, 1e-9}, {"tt2tb", "einstein", 1, 1e-9},
		{"roemer", "roemer", 1, 1e-9}, {"tropo", "tropo", 1, 1e-9}, {"ism", "ism", 1, 1e-9}, {"ipm", "ipm", 1, 1e-9}, {"torb", "binary", -1, 1e-9},
		{"shapiro", "shapiro_sun", 1, 1e-9},
	} {
		got := strings.Fields(fixture.Must(formatted(t, "general2", p, "{"+c.name+`}\n`, true))(t))
		for i, want := range tempo2Terms(t, "dd", c.column) {
			wantClose(t, c.name+" less tempo2's", fixture.Must(dd.Parse(got[i]))(t).Sub(want.MulFloat(c.scale)).Float64(), 0, c.tolerance)
		}
	}
	_, err := formatted(t, "general2", p, "{earth_ssb7}", true)
	wantFault(t, err, "{earth_ssb7}: general2 has no such name")
}

func TestGeneral2FromAFile(t *testing.T) {
	p := injected(t, 2, func(i int, _ *rand.Rand) injection {
		return injection{day: float64(1 + i), late: 4 * float64(i), flags: "-be A"}
	})
	files := fstest.MapFS{"good": {Data: []byte("{file} {flags}{npulse} {pulseN0}\n{SUB1}{FORMAT%.6f}{post} {x}\n")}, "bad": {Data: []byte("{sat}\n{sta}\n")}}
	request := tools.Request{Pulsars: []*engine.Pulsar{p}, Files: files}
	const want = "toa0 -be A 8640000 0\ntoa1 -be A 17280000 8640000\n0.000000 1.000000\n0.000004 2.000000\n"
	if got := fixture.Must(tryTool(t, "general2", request, "file=good"))(t).Files[0].Content; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	_, err := tryTool(t, "general2", request, "file=bad")
	wantFault(t, err, "bad:2: {sta}")
}
