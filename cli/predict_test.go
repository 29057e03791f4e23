package cli

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/predict"
	"tactus/internal/dev/fixture"
)

func predictorPath(name string) string { return fixture.Path("testdata", "predictors", name) }

func predictorIn(t *testing.T, path string) (*predict.Predictor, string) {
	t.Helper()
	content := fixture.Must(os.ReadFile(path))(t)
	return fixture.Must(predict.Read(path, content))(t), string(content)
}

// predictAsTempo2 runs tempo2's command line on a par file, in an empty folder.
func predictAsTempo2(t *testing.T, status int, par string, args ...string) outcome {
	t.Helper()
	path := predictorPath(par)
	t.Chdir(t.TempDir())
	return runCommand(t, status, append([]string{"-f", path}, args...)...)
}

// furthestApart returns the greatest seconds, apart from whole turns, between two predictors over the second's range.
func furthestApart(t *testing.T, ours, theirs *predict.Predictor) (worst float64) {
	t.Helper()
	for _, r := range theirs.Ranges() {
		for i := range 101 {
			when := r.Start.AddSeconds(r.End.Since(r.Start).Float64() * float64(i) / 100)
			for k := range 11 {
				freq := r.Low + (r.High-r.Low)*float64(k)/10
				apart := fixture.Must(ours.Phase(when, freq))(t).Sub(fixture.Must(theirs.Phase(when, freq))(t))
				worst = max(worst, math.Abs(apart.Sub(apart.Round()).Float64())/fixture.Must(theirs.Frequency(when, freq))(t))
			}
		}
	}
	return worst
}

func TestPredAgreesWithTempo2(t *testing.T) {
	theirs, _ := predictorIn(t, predictorPath("binary.t2pred.dat"))
	predictAsTempo2(t, 0, "binary.par", "-pred", "hart 54300.875 54300.9166666667 600 700 12 8 3600")
	ours, _ := predictorIn(t, "t2pred.dat")
	worst := furthestApart(t, ours, theirs)
	if t.Logf("%.3g ns from tempo2's", worst*1e9); worst > 2e-9 {
		t.Fail()
	}
}

func TestPolycoAgreesWithTempo2(t *testing.T) {
	theirs, theirText := predictorIn(t, predictorPath("isolated.polyco.dat"))
	predictAsTempo2(t, 0, "isolated.par", "-polyco", "54300 54302 120 12 4 hart 650", "-tempo1")
	ours, ourText := predictorIn(t, "polyco_new.dat")
	worst := furthestApart(t, ours, theirs)
	if t.Logf("%.3g ns from tempo2's", worst*1e9); worst > 80e-9 {
		t.Fail()
	}

	// Only TMID's last decimals, the rms, the reference phase and the coefficients may differ.
	got, want := strings.Split(ourText, "\n"), strings.Split(theirText, "\n")
	if len(got) != len(want) {
		t.Fatalf("%d lines, and tempo2 has %d", len(got), len(want))
	}
	for i := range got {
		same := len(got[i]) == len(want[i])
		if same && i%6 == 0 && got[i] != "" {
			same = got[i][:42] == want[i][:42] && got[i][51:79] == want[i][51:79]
		} else if same && i%6 == 1 {
			same = got[i][20:] == want[i][20:]
		}
		if !same {
			t.Errorf("line %d is\n%q, and tempo2's\n%q", i+1, got[i], want[i])
		}
	}
	for i, r := range theirs.Ranges() {
		if apart := ours.Ranges()[i].Start.DaysSince(r.Start); math.Abs(apart) > 1.1e-10 { // tempo2 cuts TMID to ten decimals
			t.Errorf("segment %d starts %g d from tempo2's", i+1, apart)
		}
	}
	if long, _ := predictorIn(t, "newpolyco.dat"); furthestApart(t, long, ours) > 1e-12 {
		t.Error("newpolyco.dat differs from polyco_new.dat")
	}
}

// These are the forms that PSRCHIVE and PRESTO use.
func TestSpecsOfFoldingSoftware(t *testing.T) {
	predictAsTempo2(t, 0, "binary.par", "-npsr", "1", "-pred", "pks 54300.4 54300.6 1510 1254 11 2 3599.9999999999998")
	_, text := predictorIn(t, "t2pred.dat")
	wantParts(t, text, "ChebyModelSet 6 segments", "FREQ_RANGE 1510 1254", "NCOEFF_TIME 12 NCOEFF_FREQ 2")

	for _, site := range []string{"gbt", "meerkat", "@", "coe"} {
		predictAsTempo2(t, 0, "binary.par", "-polyco", "54299 54302 60 12 12 "+site+" 1400.12345", "-tempo1")
		p, _ := predictorIn(t, "polyco_new.dat")
		ranges := p.Ranges()
		if ranges[0].Start.Float64() > 54299.02 || ranges[len(ranges)-1].End.Float64() < 54302 {
			t.Errorf("%s: it covers %v to %v", site, ranges[0].Start, ranges[len(ranges)-1].End)
		}
		for i := 1; i < len(ranges); i++ {
			if gap := ranges[i].Start.Since(ranges[i-1].End).Float64(); math.Abs(gap) > 1e-6 {
				t.Fatalf("%s: a gap of %g s before segment %d", site, gap, i+1)
			}
		}
	}
}

func TestBadSpecsAreUsageErrors(t *testing.T) {
	check := func(flag, spec, want string) {
		wantParts(t, predictAsTempo2(t, 2, "binary.par", flag, spec).stderr, want)
		if left, _ := filepath.Glob("*"); left != nil {
			t.Errorf("%q leaves %v", spec, left)
		}
	}
	for spec, want := range map[string]string{
		"hart 54300 54301":                    "takes 8 words",
		"hart 54301 54300 600 700 12 8 3600":  "before the start",
		"hart 54300 54301 600 600 12 8 3600":  "two different edges",
		"hart 54300 54301 600 700 0 8 3600":   "ntime must be",
		"hart 54300 54301 600 700 12 800 360": "from 1 to 100 in frequency",
		"hart 54300 54301 600 700 12 8 0":     "seconds must be positive",
		"hart 54300 x 600 700 12 8 3600":      "mjd2",
	} {
		check("-pred", spec, want)
	}
	for spec, want := range map[string]string{
		"54300 54302 1.5 12 4 hart 650":  "minutes must be",
		"54300 54302 120 99 4 hart 650":  "1 to 32",
		"54300 54302 120 12 0 hart 650":  "maxha",
		"54300 54302 120 12 4 hart -650": "frequency",
	} {
		check("-polyco", spec, want)
	}
}

func TestPredictWritesOneFileOrBoth(t *testing.T) {
	folder := t.TempDir()
	args := func(more ...string) []string {
		return append([]string{"predict", predictorPath("binary.par"), "--site", "hart", "--start", "2007-07-19T21:00", "--end", "54300.9"}, more...)
	}
	o := runCommand(t, 0, args("--band", "600,700")...)
	if wantParts(t, o.stdout, "ChebyModelSet 1 segments", "TIME_RANGE 54300.875 54300.9 "); strings.Contains(o.stderr, "polyco") {
		t.Errorf("it speaks of a file that it did not write:\n%s", o.stderr)
	}
	wantParts(t, runCommand(t, 0, args("--band", "650")...).stdout, "1906+0746 19-Jul-07 211800.00 54300.88750000000")

	runCommand(t, 0, args("--band", "600,700", "--out", folder)...)
	series, _ := predictorIn(t, filepath.Join(folder, "t2pred.dat"))
	polycos, _ := predictorIn(t, filepath.Join(folder, "polyco.dat"))
	if worst := furthestApart(t, series, polycos); worst > 2e-9 {
		t.Errorf("the two are %g s apart", worst)
	}
	wantParts(t, runCommand(t, 0, args("--band", "600,700", "--coefficients", "4,2", "--span", "60")...).stderr, "misses the target of 1.000 ns")
	runCommand(t, 2, args("--band", "600,700", "--without", "binary")...)
}

func TestPredictEvaluatesAFile(t *testing.T) {
	path := predictorPath("isolated.polyco.dat")
	// At TMID the phase is RPHASE + c₀, and the frequency F0 + c₁/60.
	o := runCommand(t, 0, "predict", "phase", path, "54299.7708333333", "--format", "tsv")
	wantParts(t, o.stdout, "mjd freq phase frequency period", "650 6462668.60351799977 6.94085589512")
	wantParts(t, runCommand(t, 1, "predict", "phase", path, "2007-07-19T12:00").stderr, "no segment covers MJD 54300.500000")
	wantParts(t, runCommand(t, 1, "predict", "phase", predictorPath("binary.t2pred.dat"), "54300.9", "--freq", "1400").stderr, "600 to 700 MHz")
	wantParts(t, runCommand(t, 1, "predict", "phase", predictorPath("binary.par"), "54300.9").stderr, "binary.par:1: this is not the start")
	runCommand(t, 2, "predict", "phase", path, "noon")

	rows := strings.Split(strings.TrimSpace(runCommand(t, 0, "predict", "linear", path, "54299.75", "54299.76", "--format", "csv").stdout), "\n")
	var total dd.Float
	for _, row := range rows[1:] {
		total = total.Add(fixture.Must(dd.Parse(strings.Split(row, ",")[1]))(t))
	}
	if len(rows) < 4 || math.Abs(total.Float64()-864) > 1e-6 {
		t.Errorf("%d lines cover %v s", len(rows)-1, total)
	}
}
