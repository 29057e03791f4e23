package engine_test

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/internal/dev/fixture"
)

// tempo2's year of 3.16e7 s widens its priors, and so its uncertainties, by 0.2%.
const (
	peerShift = 0.02  // sigmas
	peerWidth = 0.005 // of an uncertainty
)

// peerGap returns how far a fit is from a peer's table of values and unscaled uncertainties: the
// worst of each, in units of what is allowed.
func peerGap(t *testing.T, par, toas, table string) (shift, width float64) {
	f := fitOf(t, fixture.Load(t, par, toas))
	scale := math.Sqrt(f.Chi2 / float64(f.Dof))
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		cells := strings.Fields(line)
		name, value, sigma := cells[0], cells[1], numbers(t, cells[2:])[0]
		i := slices.IndexFunc(f.Parameters, func(p engine.FitParameter) bool { return p.Name == name })
		if i < 0 {
			return math.Inf(1), math.Inf(1)
		}
		ours := f.Parameters[i]
		theirs, _ := must(f.Pulsar.Model().Set(name, value))(t).Parameter(name)
		shift = max(shift, math.Abs(ours.Number.Sub(theirs.Number).Float64())/sigma/peerShift)
		width = max(width, math.Abs(ours.Sigma/scale/sigma-1)/peerWidth)
	}
	return shift, width
}

// Each case in testdata/noise has tempo2's or PINT's fit. Its first line names the keys that it tests.
func TestNoiseProcessesMatchThePeers(t *testing.T) {
	toas := fixture.Read(t, "testdata", "noise", "toas.tim")
	for _, path := range must(filepath.Glob(fixture.Path("testdata", "noise", "*.par")))(t) {
		name := strings.TrimSuffix(filepath.Base(path), ".par")
		t.Run(name, func(t *testing.T) {
			par := fixture.Read(t, "testdata", "noise", name+".par")
			table := fixture.Read(t, "testdata", "noise", name+".tsv")
			shift, width := peerGap(t, par, toas, table)
			t.Logf("values within %.4f σ, and uncertainties within %.3f%%", shift*peerShift, width*peerWidth*100)
			if !(shift < 1 && width < 1) {
				t.Error("the fit is not the peer's")
			}
			header, _, _ := strings.Cut(par, "\n")
			for _, key := range strings.Fields(strings.TrimPrefix(header, "# tests")) {
				without := regexp.MustCompile(`(?m)^`+key+` .*\n`).ReplaceAllString(par, "")
				if shift, width := peerGap(t, without, toas, table); shift < 3 && width < 3 {
					t.Errorf("the case cannot tell whether %s is modelled", key)
				}
			}
		})
	}
}

// A group's own span stands to the whole span as TNRedFLow does, which tempo2 checks above.
func TestGroupNoiseMayHaveItsOwnSpan(t *testing.T) {
	par := edited(fixture.Read(t, "testdata", "noise", "band.par"), "TNBandNoise")
	toas := fixture.Read(t, "testdata", "noise", "toas.tim")
	dates := columnOf(t, fixture.Load(t, par, toas), "sat")
	span := slices.Max(dates) - slices.Min(dates)
	var datesOfB []float64
	for i, toa := range fixture.TOAs(t, toas).TOAs {
		if toa.Flags == "-group B" {
			datesOfB = append(datesOfB, dates[i])
		}
	}
	const everyTOA, groupB = "TNGroupNoise -all y -12.5 4 9", "TNGroupNoise -group B -12.5 4 9"
	const ownSpans = "TNGroupSetSpan 1\n"
	toas = strings.ReplaceAll(toas, " -group", " -all y -group")
	chi2 := func(lines string) float64 { return fitOf(t, fixture.Load(t, par+lines+"\n", toas)).Chi2 }

	for _, c := range []struct{ lines, same, other string }{
		{ownSpans + fmt.Sprint(everyTOA, " ", 2*span), "TNRedAmp -12.5\nTNRedGam 4\nTNRedC 9\nTNRedFLow -0.30102999566", everyTOA},
		{ownSpans + groupB, ownSpans + fmt.Sprint(groupB, " ", slices.Max(datesOfB)-slices.Min(datesOfB)), groupB},
		{groupB + " 500", groupB, ownSpans + groupB + " 500"},
	} {
		got := chi2(c.lines)
		if want := chi2(c.same); math.Abs(got/want-1) > 1e-7 {
			t.Errorf("%q gives χ² %v; want %v", c.lines, got, want)
		}
		if math.Abs(got/chi2(c.other)-1) < 1e-4 {
			t.Errorf("%q gives the χ² of %q", c.lines, c.other)
		}
	}
}

func loadFault(t *testing.T, name, changes string) *engine.Pulsar {
	par := fixture.Read(t, "testdata", "faults", name, "a.par")
	return fixture.Load(t, edited(par, changes), fixture.Read(t, "testdata", "faults", name, "a.tim"))
}

// The values are tempo2's, with TNsubtractPoly 0 and -norescale.
func TestRedNoiseBelowTheSpanWidensTheSpin(t *testing.T) {
	par, toas := fixture.Read(t, "testdata", "faults", "red-flow", "a.par"), fixture.Read(t, "testdata", "faults", "red-flow", "a.tim")
	shift, width := peerGap(t, par, toas, "name value sigma\nF0 210.500000001575 1.2965e-09\nF1 -2.00404457e-15 4.6217e-17")
	if !(shift < 1 && width < 1) {
		t.Errorf("the fit is %.1f and %.1f times as far from tempo2's as allowed", shift, width)
	}
}

func TestANegativeEQUADOrECORRIsASeriousWarning(t *testing.T) {
	p := loadFault(t, "negative-equad", "")
	warnings := withCode(p.Warnings(), diag.NegativeNoise)
	if len(warnings) != 2 || warnings[0].Severity != diag.Serious || warnings[1].Severity != diag.Serious {
		t.Fatalf("the warnings are %v", p.Warnings())
	}
	wantWarning(t, warnings, "T2EQUAD", "7.5 µs", "write 0.03162")
	wantWarning(t, warnings, "ECORR", "7.2 µs", "write 0.0631")
	positive := loadFault(t, "negative-equad", "T2EQUAD -f X 7.5; TNECORR -f X 7.2")
	if got, want := fitOf(t, p).Chi2, fitOf(t, positive).Chi2; got != want {
		t.Errorf("χ² is %v; want %v, as tempo2 squares both", got, want)
	}
}

func TestMeerKATsArrayGivesECORRAsALogarithm(t *testing.T) {
	const background = "TNGWAmp -15; TNGWGam 4.33; "
	logarithms := loadFault(t, "negative-equad", background+"T2EQUAD -f X -6; TNECORR -f X -5")
	plain := loadFault(t, "negative-equad", background+"T2EQUAD -f X 1; TNECORR -f X 10")
	if got, want := fitOf(t, logarithms).Chi2, fitOf(t, plain).Chi2; math.Abs(got/want-1) > 1e-9 {
		t.Errorf("χ² is %v; want %v", got, want)
	}
	wantWarning(t, withCode(logarithms.Warnings(), diag.NegativeNoise), "counts as 10 µs")
}

func TestNoiseLinesThatCannotApplyAreNamed(t *testing.T) {
	wantWarning(t, loadFault(t, "chrom-band-group", "").Warnings(), "TNGWA") // it has no TNGWGam
	wantWarning(t, loadFault(t, "chrom-band-group", "TNChromIdx").Warnings(), "TNChromAmp")
	wantWarning(t, loadFault(t, "chrom-band-group", "TNBandNoise 9000 9500 -13 2 5").Warnings(), "selects no TOA")
	par := fixture.Read(t, "testdata", "faults", "chrom-band-group", "a.par")
	for line, cause := range map[string]string{
		"TNBandNoise 0 1000 -13":             "it needs 5 numbers",
		"TNBandNoise 2000 1000 -13 2 5":      "below its highest",
		"TNBandNoise 0 1000 -13 two 5":       "two",
		"TNGroupNoise -group G -13 2 5 -100": "TNGroupNoise",
		"TNGroupNoise -group G -13 2 1e9":    "TNGroupNoise",
	} {
		_, err := engine.ReadModel("a.par", []byte(edited(par, line)))
		wantError(t, err, cause)
		wantError(t, err, "a.par:")
	}
}

// The realisations are the parts of the residual that the whitened one lacks.
func TestRealisationsAddUpToTheResidual(t *testing.T) {
	par := fixture.Read(t, "testdata", "noise", "all-of-tempo2.par")
	par = edited(par, "TNGWAmp -13; TNGWGam 4.33; SWAmp -6; SWGam 2; ECORR -group A 0.5; TNSubtractDM 1")
	post := fitOf(t, fixture.Load(t, par, fixture.Read(t, "testdata", "noise", "toas.tim"))).Post
	column := func(name string) []float64 { return must(post.Column(name))(t) }
	sum := column("whitened")
	for _, name := range strings.Fields("red_noise dm_noise chromatic_noise band_noise group_noise gw_noise wind_noise jitter") {
		if floats.Norm(column(name), math.Inf(1)) < 1e-9 {
			t.Errorf("%s is empty", name)
		}
		floats.Add(sum, column(name))
	}
	if gap := largestGap(sum, column("residual"), true); gap > 1e-12 {
		t.Errorf("they miss the residual by %g s", gap)
	}
	lessDM := floats.SubTo(sum, column("residual"), column("dm_noise"))
	if gap := largestGap(lessDM, column("subtracted"), false); gap > 1e-15 {
		t.Errorf("subtracted is off by %g s", gap)
	}
}
