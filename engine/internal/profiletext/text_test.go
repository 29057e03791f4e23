package profiletext

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tactus/internal/base/profile"
)

// pulse samples a Gaussian of height 1 at the centres of 64 bins.
func pulse() []float64 {
	const centre, sigma = 0.25, 0.03
	bins := make([]float64, 64)
	for i := range bins {
		x := ((float64(i)+0.5)/64 - centre) / sigma
		bins[i] = math.Exp(-x * x / 2)
	}
	return bins
}

func rows(layout string) string {
	var text strings.Builder
	for i, x := range pulse() {
		text.WriteString(strings.NewReplacer(
			"BIN", fmt.Sprint(i), "PHASE", fmt.Sprintf("%.3f", float64(i)/64), "X", fmt.Sprint(x)).Replace(layout))
	}
	return text.String()
}

var templateTexts = map[string]string{
	"values":    rows("X\n"),
	"bestprof":  "# Input file = a.pfd\n######\n" + rows("  BIN  X\r\n"),
	"csv":       "\ufeffphase,flux,error\n" + rows("PHASE,X,0.1\n"),
	"quoted":    rows("\"BIN\";\"X\"\n"),
	"pdv":       "File: a.std Src: J0000+00 Nsub: 1 Nch: 1 Npol: 4 Nbin: 64 RMS: 1\n" + rows("0 0 BIN X 1 2 3\n"),
	"labelled":  "poln freq ndmp nbin value\n" + rows("0 1450.0 0 BIN X\n"),
	"gaussians": "# gauss\n-----\nconst = 0.0 +/- 0.0\nphas1 = 0.25 +/- 0.0\nfwhm1=0.070645\nampl1 = 0.075199\n-----\n",
	"von Mises": "fix widths\n  0.25  28.145  1 main\n",
}

func TestTemplatesAsText(t *testing.T) {
	for kind, text := range templateTexts {
		read, err := Read("t", []byte(text))
		if err != nil {
			t.Errorf("%s: %v", kind, err)
		} else if gap := floats.Distance(profile.Resample(read.Bins, 64), pulse(), math.Inf(1)); gap > 0.008 {
			t.Errorf("%s is out by %g", kind, gap)
		}
	}
}

func TestAHeadingNamesThePulsar(t *testing.T) {
	for heading, want := range map[string]Template{
		"File: a.std Src: J1640+2224 Nsub: 1\n":                                           {Pulsar: "J1640+2224"},
		"File: a.std Src: SRC Nsub: 1\n":                                                  {},
		"# Candidate   =  PSR_1824-2452A\n# P_topo (ms) = N/A\n":                          {Pulsar: "1824-2452A"},
		"# Candidate   =  8.66ms_Cand\n# P_bary (ms)  =  8.5 +/- 1e-07\n# T_sample = 1\n": {Period: 0.0085},
	} {
		got, err := Read("t", []byte(heading+rows("BIN X\n")))
		if err != nil || got.Pulsar != want.Pulsar || got.Period != want.Period {
			t.Errorf("%q: got %q, %g s and %v", heading, got.Pulsar, got.Period, err)
		}
	}
}

func TestBadTemplatesAsText(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "no template",
		"PSR J1234+5678\nF0 1\n":             "no template in it; as text",
		"1\n2\n3\n":                          "this has 3",
		rows("BIN,\n"):                       "column is missing",
		rows("1\n"):                          "flat",
		rows("BIN X\n") + "64 oops\n":        "t:65",
		rows("BIN X\n") + rows("BIN X\n"):    "t:65: the bins must be in order",
		rows("X\n") + "1 2\n":                "2 columns",
		"phas1 = 0.1\nampl1 = 1\n":           "component 1 needs",
		"phas1 = 0.1\nfwhm1 = 0\nampl1 = 1":  "t:1: fwhm1 must be",
		"phas1 = 0.1\nphas1 = 0.2\n":         "t:2: phas1 is given twice",
		"0.25 0.01 1\n":                      "not a width",
		"\x00\x00\x00\x01 a Timer archive\n": "pam",
	} {
		if _, err := Read("t", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range templateTexts {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		read, err := Read("t", text)
		bins := read.Bins
		if err == nil && (len(bins) < profile.MinBins || floats.HasNaN(bins) || math.IsInf(floats.Norm(bins, 2), 0)) {
			t.Errorf("read %d bins, or some that are not finite", len(bins))
		}
	})
}
