package tools_test

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine/dd"
	"tactus/engine/predict"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

func predictorFile(t *testing.T, name string) string {
	return fixture.Read(t, "testdata", "predictors", name)
}

func TestPredictCoversTheNightWhileThePulsarIsUp(t *testing.T) {
	report := runOnPar(t, "predict", predictorFile(t, "binary.par"), "site=hart date=2007-07-19 band=600,700 elevation=10")
	// From spherical trigonometry: latitude −25.890°, declination of date 7.785°, transit at 21:27.
	const degree = math.Pi / 180
	hours := math.Acos((math.Sin(10*degree)+math.Sin(25.890*degree)*math.Sin(7.785*degree))/(math.Cos(25.890*degree)*math.Cos(7.785*degree))) / degree / 15
	if len(report.Files) != 2 || report.Files[0].Name != "t2pred.dat" || report.Files[1].Name != "polyco.dat" {
		t.Fatalf("there are %d files", len(report.Files))
	}
	series := fixture.Must(predict.Read("made", []byte(report.Files[0].Content)))(t)
	ranges := series.Ranges()
	wantClose(t, "the first hour", 24*(ranges[0].Start.Float64()-54300), 21.45-hours/1.0027, 0.03)
	wantClose(t, "the last hour", 24*(ranges[len(ranges)-1].End.Float64()-54300), 21.45+hours/1.0027, 0.03)
	if !strings.Contains(report.Notes[0], "above 10° from 2007-07-19 16:2") {
		t.Error(report.Notes[0])
	}

	elevation, period := report.Figures[0].Panels[0], report.Figures[0].Panels[1]
	wantClose(t, "the greatest elevation", slices.Max(elevation.Series[0].Y), 90-25.890-7.785, 0.02)
	wantClose(t, "local noon", elevation.Series[0].X[0], 12-27.685/15, 0.01)
	if period.Y.Label != "Period − 144.1 ms (µs)" {
		t.Fatal(period.Y.Label)
	}
	up := period.Series[1]
	for i := range up.X {
		hertz := fixture.Must(series.Frequency(dd.NewMJD(54300, up.X[i]/24), 650))(t)
		wantClose(t, "the period in µs", 144100+up.Y[i], 1e6/hertz, 1e-4)
	}
}

func TestPredictForOtherSkies(t *testing.T) {
	par := predictorFile(t, "isolated.par")
	for _, c := range []struct {
		declination, options, note string
		files, panels              int
	}{
		{"-80", "site=hart date=54300 band=650", "above 0° all the time from 2007-07-19 10:09 to 2007-07-20 10:09", 1, 2},
		{"+80", "site=hart start=54300 end=54300.1 band=600,700 kind=chebyshev", "never above 0°", 1, 2},
		{"+07", "site=hart date=2007-01-19 band=650", "and from 2007-01-20", 1, 2},
		{"+07", "site=gbt start=54300 end=54310 elevation=30 band=650", "10 times", 1, 2},
		{"+07", "site=@ date=54300 band=0", "at 0 MHz", 1, 1},
		{"+07", "site=coe date=54300 band=600,700", "t2pred.dat has", 2, 1},
	} {
		report := runOnPar(t, "predict", strings.Replace(par, "+07:", c.declination+":", 1), c.options)
		if !strings.Contains(report.Notes[0], c.note) || len(report.Files) != c.files || len(report.Figures[0].Panels) != c.panels {
			t.Errorf("%s: %d files, %d panels, and %q", c.options, len(report.Files), len(report.Figures[0].Panels), report.Notes)
		}
	}
}

func TestPredictSaysWhyThereIsNothingToObserve(t *testing.T) {
	request := tools.Request{Model: fixture.Model(t, predictorFile(t, "isolated.par"))}
	_, err := tryTool(t, "predict", request, "site=hart date=54300 band=650 elevation=60")
	wantFault(t, err, "never above 60° at hart in that time; it is highest, at 56.3°, at 2007-07-19 21:27 UTC")
}

func TestPredictNamesTheOptionAtFault(t *testing.T) {
	request := tools.Request{Model: fixture.Model(t, predictorFile(t, "isolated.par"))}
	for options, want := range map[string]string{
		"site=nowhere date=54300 band=650":                "site",
		"site=hart band=650":                              "date",
		"site=hart date=tonight band=650":                 "date",
		"site=hart date=54300.5 band=650":                 "date",
		"site=hart date=54300 start=54300 band=650":       "date",
		"site=hart start=54300 end=54299 band=650":        "end",
		"site=hart date=54300 band=1,2,3":                 "band",
		"site=hart date=54300 band=650 kind=chebyshev":    "band",
		"site=hart date=54300 band=650 span=1.5":          "span",
		"site=hart date=54300 band=650 coefficients=12,8": "coefficients",
		"site=hart date=54300 band=650 coefficients=1.5":  "coefficients",
		"site=@ date=54300 band=650 elevation=5":          "elevation",
	} {
		_, err := tryTool(t, "predict", request, options)
		if fault, ok := errors.AsType[*tools.OptionError](err); !ok || fault.Option != want {
			t.Errorf("%s gives %v", options, err)
		}
	}
}

func tryPolytest(t *testing.T, par, predictor, options string) (*tools.Report, error) {
	files := fstest.MapFS{"p.dat": {Data: []byte(predictor)}}
	return tryTool(t, "polytest", tools.Request{Model: fixture.Model(t, par), Files: files}, "predictor=p.dat "+options)
}

// polytestRow returns the rms, mean, least and greatest of a row of the main table, in ns.
func polytestRow(t *testing.T, report *tools.Report, row int) (values [4]float64) {
	for i := range values {
		values[i] = fixture.Must(strconv.ParseFloat(report.Tables[0].Rows[row][i+1], 64))(t)
	}
	return values
}

func TestPolytestMeasuresAKnownError(t *testing.T) {
	par := predictorFile(t, "isolated.par")
	made := runOnPar(t, "predict", par, "site=hart start=54300.875 end=54300.9166666 band=650 span=60 coefficients=9")
	polycos := fixture.Must(predict.Read("made", []byte(made.Files[0].Content)))(t).Polycos()
	// The predictor gains 1000 turns, 20 ns, and a ramp from −300 to 300 ns.
	polycos[0].Coefficients[0] += 1000 + 20e-9*6.940918
	polycos[0].Coefficients[1] += 10e-9 * 6.940918
	report := fixture.Must(tryPolytest(t, par, string(fixture.Must(predict.FromPolycos(polycos))(t).Bytes()), ""))(t)
	for i, want := range []float64{math.Sqrt(20*20 + 300*300/3), -20, -320, 280} {
		wantClose(t, report.Tables[0].Columns[i+1].Name, polytestRow(t, report, 0)[i], want, 0.1)
	}
}

func TestPolytestOnTempo2sFiles(t *testing.T) {
	report := fixture.Must(tryPolytest(t, predictorFile(t, "binary.par"), predictorFile(t, "binary.t2pred.dat"), ""))(t)
	if row := polytestRow(t, report, 0); row[2] < -2 || row[3] > 2 {
		t.Errorf("the Chebyshev series: %v", row)
	}
	// Rounding RPHASE to 10⁻⁶ turns leaves ±72 ns at most, with an rms of 42 ns.
	report = fixture.Must(tryPolytest(t, predictorFile(t, "isolated.par"), predictorFile(t, "isolated.polyco.dat"), "segment=3"))(t)
	if row := polytestRow(t, report, 0); row[2] < -73 || row[3] > 73 || row[0] < 25 || !strings.Contains(report.Figures[0].Title, "segment 3") {
		t.Errorf("the polycos: %v, and %q", row, report.Figures[0].Title)
	}
}

// The paper's two maps are of one polyco for an hour of J1906+0746, at 600 to 700 MHz.
func TestPolytestDrawsThePapersMaps(t *testing.T) {
	par := predictorFile(t, "binary.par")
	made := runOnPar(t, "predict", par, "site=hart start=54300.875 end=54300.9166666 band=650")
	report := fixture.Must(tryPolytest(t, par, made.Files[0].Content, ""))(t)
	errors, shifts := report.Figures[0].Panels[0], report.Figures[1].Panels[0]
	z, last := errors.Map.Z, len(errors.Map.X)-1
	if errors.Map.Y[0] != 600 || errors.Map.Y[len(z)-1] != 700 || errors.Map.Label != "Difference (ns)" || shifts.Map.Label != "Fractional difference (× 1e-7)" {
		t.Fatalf("the maps are of %q and %q, at %v", errors.Map.Label, shifts.Map.Label, errors.Map.Y)
	}
	// Near transit the site's Doppler factor drifts at ω²R cos φ cos δ / c. Over the hour that
	// skews the dispersion delay, which is 0.3713 s at 600 MHz and −0.2947 s at 700 MHz.
	const drift = 7.2921e-5 * 7.2921e-5 * 6.378e6 * 0.8996 * 0.9908 / 2.998e8
	skew := (z[0][last] - z[0][0]) - (z[len(z)-1][last] - z[len(z)-1][0])
	wantClose(t, "the skew in ns", skew, drift*3600*(0.3713+0.2947)*1e9, 0.2*240) // the orbits of the Earth and the pulsar add the rest
	// At periastron the orbit's acceleration is 1/(1 − e)² times that of the table's circle.
	wantClose(t, "the greatest shift", -slices.Min(shifts.Map.Z[0]), 1.01/math.Pow(1-0.0853, 2), 0.03)
	for _, panel := range []tools.Panel{errors, shifts} {
		for _, style := range []tools.Style{tools.Line, tools.Dashed, tools.Dotted} {
			if !slices.ContainsFunc(panel.Series, func(s tools.Series) bool { return s.Style == style }) {
				t.Errorf("%s has no %s contour", panel.Map.Label, style)
			}
		}
	}
}

func TestPolytestRefusesWhatItCannotTest(t *testing.T) {
	par, series := predictorFile(t, "binary.par"), predictorFile(t, "binary.t2pred.dat")
	for _, c := range [][3]string{
		{series, "segment=3", "has 2 segments"},
		{series, "band=500,700", "outside the predictor's band"},
		{series, "band=650", "two different"},
		{strings.ReplaceAll(series, "hart", "moon"), "", `--site: the site "moon"`},
		{par, "", "p.dat:1:"},
	} {
		_, err := tryPolytest(t, par, c[0], c[1])
		wantFault(t, err, c[2])
	}
	report := fixture.Must(tryPolytest(t, predictorFile(t, "isolated.par"), series, ""))(t)
	if !strings.Contains(report.Warnings[0].Message, "is for J1906+0746, and the model for J1906+0700") {
		t.Error(report.Warnings)
	}
}
