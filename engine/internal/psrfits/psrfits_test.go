package psrfits

import (
	"bytes"
	"compress/gzip"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine/internal/fits"
	"tactus/internal/dev/fixture"
)

// layout is an archive of one sub-integration and two channels, at 100.0025 s after a start at noon and 1 ms.
// Every sample of polarisation p is 10ᵖ, stored with a scale of 2. The polyco's phase is 0.3 + 100 Hz × the time since noon.
type layout struct {
	primary, subint map[string]any
	pols, bins      int
	period          float64
	noPolyco        bool
	scales          []float32
}

func (l layout) bytes(t *testing.T) []byte {
	header := func(h fits.Header, all ...map[string]any) fits.Header {
		for _, cards := range all {
			for key, value := range cards {
				h.Set(key, value, "")
			}
		}
		return h
	}
	pols, bins := max(l.pols, 1), max(l.bins, 16)
	var samples []int16
	for p := range pols {
		samples = append(samples, slices.Repeat([]int16{int16(math.Pow10(p))}, 2*bins)...)
	}
	if l.scales == nil {
		l.scales = slices.Repeat([]float32{2}, 2*pols)
	}
	var file bytes.Buffer
	start := map[string]any{"STT_IMJD": 55000, "STT_SMJD": 43200, "STT_OFFS": 0.001, "OBSFREQ": 1400.0}
	shape := map[string]any{"NBIN": bins, "NCHAN": 2, "NPOL": pols, "EPOCHS": "VALID"}
	err := errors.Join(
		fits.WriteHDU(&file, header(fits.Primary(), start, l.primary), nil),
		fits.WriteTable(&file, "SUBINT", header(nil, shape, l.subint), 1,
			fits.Field{Name: "TSUBINT", Values: []float64{200}},
			fits.Field{Name: "OFFS_SUB", Values: []float64{100.0025}},
			fits.Field{Name: "PERIOD", Values: []float64{l.period}},
			fits.Field{Name: "DAT_FREQ", Values: []float32{1300, 1500}},
			fits.Field{Name: "DAT_SCL", Values: l.scales},
			fits.Field{Name: "DATA", Values: samples}))
	if !l.noPolyco { // after the rows, and under an earlier one that is wrong
		err = errors.Join(err, fits.WriteTable(&file, "POLYCO", nil, 2,
			fits.Field{Name: "NSPAN", Values: []int16{60, 60}},
			fits.Field{Name: "NCOEF", Values: []int16{1, 1}},
			fits.Field{Name: "NPBLK", Values: []int16{1, 1}},
			fits.Field{Name: "REF_MJD", Values: []float64{55000.501, 55000.5}},
			fits.Field{Name: "REF_PHS", Values: []float64{0, 0.3}},
			fits.Field{Name: "REF_F0", Values: []float64{99, 100}},
			fits.Field{Name: "COEFF", Values: []float64{0, 0}}))
	}
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// read returns the sub-integration, and the first bin of each channel that has weight.
func read(t *testing.T, file []byte) (a *Archive, row Subint, firstBins []float64) {
	t.Helper()
	a = fixture.Must(Open(fstest.MapFS{"a": {Data: file}}, "a"))(t)
	err := a.Each(t.Context(), func(s *Subint) error {
		row = *s
		return s.Profiles(func(_ int, bins []float64) { firstBins = append(firstBins, bins[0]) })
	})
	if err != nil {
		t.Fatal(err)
	}
	return a, row, firstBins
}

func TestTheIntensityOfEachLayout(t *testing.T) {
	for _, c := range []struct {
		kind     string
		pols     int
		want     float64
		warnings int
	}{
		{"INTEN", 1, 2, 0}, {"AA+BB", 1, 2, 0}, {"IQUV", 4, 2, 0}, {"STOKE", 4, 2, 0},
		{"AABB", 2, 22, 0}, {"LLRR", 2, 22, 0}, {"AABBCRCI", 4, 22, 0}, {"XXYYCRCI", 4, 22, 0},
		{"", 2, 22, 1}, {"ODD", 4, 2, 1},
	} {
		a, _, got := read(t, layout{pols: c.pols, subint: map[string]any{"POL_TYPE": c.kind}}.bytes(t))
		if !slices.Equal(got, []float64{c.want, c.want}) || len(a.Warnings) != c.warnings {
			t.Errorf("%s gives %v, and the warnings %v", c.kind, got, a.Warnings)
		}
	}
}

func TestScalesThatAreSharedOrNotFinite(t *testing.T) {
	products := map[string]any{"POL_TYPE": "AABBCRCI"}
	if _, _, got := read(t, layout{pols: 4, subint: products, scales: []float32{2, 3}}.bytes(t)); !slices.Equal(got, []float64{22, 33}) {
		t.Errorf("with a scale for each channel, got %v", got)
	}
	spoilt := []float32{1, 1, float32(math.NaN()), 1, 1, 1, 1, 1}
	if _, row, got := read(t, layout{pols: 4, subint: products, scales: spoilt}.bytes(t)); len(got) != 1 || row.Weights[0] != 0 {
		t.Errorf("with a scale of NaN, got %v and the weights %v", got, row.Weights)
	}
}

func TestAGzippedRowTooLongToHold(t *testing.T) {
	const pols = 20 // only to make the row long
	var packed bytes.Buffer
	w := fixture.Must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))(t)
	fixture.Must(w.Write(layout{pols: pols, bins: 1 << 17, subint: map[string]any{"POL_TYPE": "AABB"}}.bytes(t)))(t)
	w.Close()
	if _, row, got := read(t, packed.Bytes()); !slices.Equal(got, []float64{22, 22}) || row.Period != 0.01 {
		t.Errorf("got %v, and a period of %g", got, row.Period)
	}
}

func TestEpochsAndPeriods(t *testing.T) {
	for _, c := range []struct {
		epochs       string
		layout       layout
		want, period float64 // s
	}{
		{"VALID", layout{period: 0.02}, 100.0025, 0.01},
		{"STT_MJD", layout{}, 100, 0.01}, // a whole number of turns after the start
		{"", layout{}, 100, 0.01},
		{"MIDTIME", layout{}, 99.996, 0.01}, // where the phase is whole
		{"VALID", layout{period: 0.02, noPolyco: true}, 100.0025, 0.02},
		{"VALID", layout{noPolyco: true}, 100.0025, 0},
		{"VALID", layout{period: 0.02, primary: map[string]any{"STT_IMJD": 55001}}, 100.0025, 0.02},
		{"MIDTIME", layout{period: 0.02, primary: map[string]any{"STT_IMJD": 55001}}, 100.0025, 0},
	} {
		c.layout.subint = map[string]any{"EPOCHS": c.epochs}
		a, row, _ := read(t, c.layout.bytes(t))
		if got := row.Epoch.Since(a.Start).Float64(); math.Abs(got-c.want) > 1e-10 || row.Period != c.period {
			t.Errorf("%+v: the epoch is at %.10f s, and the period is %g", c, got, row.Period)
		}
	}
}

func TestArchivesThatAreNotSupported(t *testing.T) {
	for want, l := range map[string]layout{
		"gated":       {subint: map[string]any{"NBIN_PRD": 64}},
		"search-mode": {subint: map[string]any{"NBIN": 1, "NSBLK": 4096}},
		"WBCORR":      {primary: map[string]any{"BACKEND": "WBCORR", "HDRVER": "1.9"}},
		"the DM is":   {subint: map[string]any{"DM": 1e30}},
	} {
		a, err := Open(fstest.MapFS{"a": {Data: l.bytes(t)}}, "a")
		if err == nil {
			err = a.CheckTiming()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestNamesOfOnePulsar(t *testing.T) {
	a := Archive{Header: Header{Pulsar: "B1855+09"}, Period: 0.0053621}
	for _, c := range []struct {
		name   string
		period float64
		same   bool
	}{
		{"1855+09_R", 0, true}, {"J1857+0943", 0.0053617, true}, {"", 0, true}, {"PSR B1855+09", 1, true},
		{"J1857+0943", 0, true}, {"J1857-0943", 0, false}, {"B1854+09", 0, false}, {"J1957+0943", 0, false},
		{"J1857+0943", 0.0054, false}, {"J0437-4715", 0.0053621, false},
	} {
		if a.Identity().MayBe(Identity{c.name, c.period}) != c.same {
			t.Errorf("%+v", c)
		}
	}
}
