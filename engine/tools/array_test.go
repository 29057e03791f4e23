package tools_test

import (
	"flag"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"gonum.org/v1/gonum/stat"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

func referenceArray(t *testing.T) (pulsars []*engine.Pulsar) {
	for _, path := range fixture.Must(filepath.Glob(fixture.Path("testdata", "array", "*.par")))(t) {
		name := strings.TrimSuffix(filepath.Base(path), ".par")
		par, toas := fixture.Read(t, "testdata", "array", name+".par"), fixture.Read(t, "testdata", "array", name+".tim.gz")
		pulsars = append(pulsars, fixture.Load(t, par, toas))
	}
	return pulsars
}

func searchArray(t *testing.T, pulsars []*engine.Pulsar, options string) *tools.Report {
	t.Helper()
	report := fixture.Must(tryTool(t, "array", tools.Request{Pulsars: pulsars}, "shifts=0 scrambles=0 "+options))(t)
	checkReport(t, report)
	return report
}

// enterpriseTable returns one of enterprise's answers.
func enterpriseTable(t *testing.T, name string) (table tools.Table) {
	lines := strings.Split(strings.TrimSpace(fixture.Read(t, "testdata", "array", name+".tsv")), "\n")
	for _, column := range strings.Fields(lines[0]) {
		table.Columns = append(table.Columns, tools.Column{Name: column})
	}
	for _, line := range lines[1:] {
		table.Rows = append(table.Rows, strings.Fields(line))
	}
	return table
}

// rowOf returns a table with one row alone.
func rowOf(table tools.Table, row int) tools.Table {
	table.Rows = table.Rows[row : row+1]
	return table
}

func TestArrayAgreesWithEnterprise(t *testing.T) {
	pulsars := referenceArray(t)
	report := searchArray(t, pulsars, "amplitude=-14.2")
	for _, c := range []struct{ ours, theirs, value string }{
		{"statistics", "statistic", "a2"}, {"joint", "joint", "a2"}, {"pairs", "pairs", "rho"},
	} {
		ours, theirs := tableOf(t, report, c.ours), enterpriseTable(t, c.theirs)
		if len(ours.Rows) != len(theirs.Rows) {
			t.Fatalf("%s has %d rows", c.ours, len(ours.Rows))
		}
		var shift, width float64
		for row := range theirs.Rows {
			got, want := rowOf(ours, row), rowOf(theirs, row)
			sigma := numberIn(t, want, "", "sigma")
			shift = max(shift, math.Abs(numberIn(t, got, want.Rows[0][0], c.value)-numberIn(t, want, "", c.value))/sigma)
			width = max(width, math.Abs(numberIn(t, got, "", "sigma")/sigma-1))
			if c.ours == "pairs" {
				wantClose(t, "the angle", numberIn(t, got, "", "angle_deg"), numberIn(t, want, "", "angle_deg"), 0.001)
				wantClose(t, "Γ", numberIn(t, got, "", "hd"), numberIn(t, want, "", "hd"), 1e-5)
			}
		}
		t.Logf("%s: %.4f sigma off, and sigma %.4f%% off", c.ours, shift, 100*width)
		wantClose(t, c.ours+": the shift in sigmas", shift, 0, 0.03)
		wantClose(t, c.ours+": the change in sigma", width, 0, 0.001)
	}

	zero := numberIn(t, tableOf(t, report, "likelihood"), "uncorrelated", "lnl")
	common := enterpriseTable(t, "common")
	for row, cells := range common.Rows {
		ours := tableOf(t, searchArray(t, pulsars, "amplitude="+cells[1]+" index="+cells[2]), "likelihood")
		got, want := numberIn(t, ours, cells[0], "lnl")-zero, numberIn(t, rowOf(common, row), "", "dlnl")
		t.Logf("%v: ln L is %.3f off", cells, got-want)
		wantClose(t, fmt.Sprint("ln L of ", cells), got, want, 0.06)
	}
}

func TestArrayFindsTheAmplitudeAndItsSignificance(t *testing.T) {
	report := searchArray(t, referenceArray(t), "shifts=500 scrambles=500")
	wantClose(t, "log A", numberIn(t, tableOf(t, report, "likelihood"), "hd", "log10_a"), -14.2, 0.1)
	statistics := tableOf(t, report, "statistics")
	for _, column := range []string{"p_shifts", "p_scrambles"} {
		if hd, dipole := numberIn(t, statistics, "hd", column), numberIn(t, statistics, "dipole", column); hd > 0.02 || dipole < 0.5 {
			t.Errorf("%s is %g for an S/N of 3.6, and %g for one of −1.5", column, hd, dipole)
		}
	}
	for _, code := range []diag.Code{diag.PulsarTwice, diag.MixedFrames, diag.FewPulsars, diag.PoorNoise, diag.Unbounded} {
		if fixture.HasCode(report.Warnings, code) {
			t.Errorf("a sound array has the warning %s", code)
		}
	}
}

func TestArrayGivesTheSamePairsWithoutTheLikelihood(t *testing.T) {
	pulsars := referenceArray(t)[:5]
	for _, options := range []string{"", "amplitude=-14.2"} {
		whole, quick := searchArray(t, pulsars, options), searchArray(t, pulsars, "no-likelihood=true "+options)
		if !reflect.DeepEqual(quick.Tables, whole.Tables[:len(whole.Tables)-2]) {
			t.Errorf("with %q, the tables are not all but the last two of the whole search", options)
		}
	}
}

func TestArrayWarnsOfWhatWouldMislead(t *testing.T) {
	all := referenceArray(t)[:5]
	with := func(changes string) []*engine.Pulsar {
		return append([]*engine.Pulsar{fixture.Remodelled(t, all[0], changes)}, all[1:]...)
	}
	bare := fixture.Must(all[0].Model().Remove("TNGlobalEF", "TNGlobalEQ"))(t)
	for _, c := range []struct {
		pulsars []*engine.Pulsar
		code    diag.Code
		part    string
	}{
		{append(with("PSRJ B0035+03"), all[0]), diag.PulsarTwice, "B0035+03 (pulsar 1) and J0038+0309 (pulsar 6)"},
		{with("EPHEM DE421"), diag.MixedFrames, "DE421 for J0038+0309"},
		{with("CLK TT(BIPM2019)"), diag.MixedFrames, "TT(BIPM2019) for J0038+0309"},
		{with("TNGlobalEF 0.3"), diag.PoorNoise, "far from 1 for J0038+0309"},
		{with("TNGWAmp -14; TNGWGam 4.33"), diag.SharedProcess, "TNGWAmp in J0038+0309"},
		{[]*engine.Pulsar{fixture.Load(t, string(bare.Par()), string(all[0].TOAs().Bytes()))}, diag.PoorNoise, "no noise model"},
		{all[:2], diag.FewPulsars, "only 1 pair"},
		{all[:1], diag.FewPulsars, "one pulsar"},
	} {
		report := searchArray(t, c.pulsars, "amplitude=-14.2")
		fixture.WantWarning(t, fixture.WithCode(report.Warnings, c.code), c.part)
	}
	wantFault(t, faultOf(t, "array", "", injected(t, 40, twoBackends)), "no position")
}

func TestArrayTakesANoiseFile(t *testing.T) {
	pulsars := referenceArray(t)[:2]
	files := fstest.MapFS{"n.json": {Data: []byte(
		`{"J0154+0137_red_noise_log10_A": -13, "J0154+0137_red_noise_gamma": 2, "B1855+09_red_noise_gamma": 1}`)}}
	request := tools.Request{Pulsars: pulsars, Files: files}
	got := fixture.Must(tryTool(t, "array", request, "amplitude=-14 noise-file=n.json"))(t)
	edited := fixture.Remodelled(t, pulsars[1], "TNRedAmp -13; TNRedGam 2")
	want := searchArray(t, []*engine.Pulsar{pulsars[0], edited}, "amplitude=-14")
	if a, b := tableOf(t, got, "pairs").Rows, tableOf(t, want, "pairs").Rows; fmt.Sprint(a) != fmt.Sprint(b) {
		t.Errorf("with the file the pair is %v, and with the par file edited %v", a, b)
	}
}

func TestOneSenseOfDMNoiseHoldsForTheWholeArray(t *testing.T) {
	pulsars := fakeArray(t, arrayPar+"TNDMAmp -11\nTNDMGam 2\nTNDMC 10\n", "pulsars=2 freq=700,1400")
	// The second pulsar's TOAs are too poor to rule out either sense.
	pulsars[1] = fixture.Remodelled(t, pulsars[1], "TNGlobalEF 3000")
	json := fmt.Sprintf(`{"%s_dm_gp_log10_A": -11, "%s_dm_gp_log10_A": -11}`,
		pulsars[0].Model().Name(), pulsars[1].Model().Name())
	request := tools.Request{Pulsars: pulsars, Files: fstest.MapFS{"n.json": {Data: []byte(json)}}}
	got := fixture.Must(tryTool(t, "array", request, "amplitude=-14 noise-file=n.json"))(t)
	want := searchArray(t, pulsars, "amplitude=-14")
	if a, b := tableOf(t, got, "pairs").Rows, tableOf(t, want, "pairs").Rows; fmt.Sprint(a) != fmt.Sprint(b) {
		t.Errorf("with the file the pair is %v, and without it %v", a, b)
	}
}

const arrayPar = "PSRJ J0000+0000\nRAJ 00:00:00\nDECJ 00:00:00\nF0 300 1\nF1 -1e-15 1\nPEPOCH 55000\nDM 10\n" +
	"EPHEM DE440\nTNGlobalEF 1\n"

// fakeArray returns the pulsars that fake writes.
func fakeArray(t *testing.T, par, options string) (pulsars []*engine.Pulsar) {
	report := runOnPar(t, "fake", par, "start=53500 end=57000 count=40 error=0.1 "+options)
	checkReport(t, report)
	for i := 0; i < len(report.Files); i += 2 {
		pulsars = append(pulsars, fixture.Load(t, report.Files[i+1].Content, report.Files[i].Content))
	}
	return pulsars
}

func TestASimulatedBackgroundIsRecovered(t *testing.T) {
	const runs, power = 4, 1e-28
	for _, injected := range []string{"hd", "dipole"} {
		found := map[string][]float64{}
		for seed := range runs {
			options := "pulsars=20 background=-14 background-index=2 correlation=" + injected + " seed=" + strconv.Itoa(seed)
			report := searchArray(t, fakeArray(t, arrayPar, options), "index=2 harmonics=12")
			if injected == "hd" { // with a dipole the pulsars hold only three independent signals
				wantClose(t, "log A", numberIn(t, tableOf(t, report, "likelihood"), "hd", "log10_a"), -14, 0.08)
			}
			for _, c := range []string{"hd", "monopole", "dipole"} {
				found[c] = append(found[c], numberIn(t, tableOf(t, report, "joint"), c, "a2")/power)
			}
		}
		for c, shares := range found {
			want := 0.0
			if c == injected {
				want = 1
			}
			t.Logf("%s injected, %s: %.2f", injected, c, shares)
			wantClose(t, "the mean A² of "+c+" over that of "+injected, stat.Mean(shares, nil), want, 0.3)
		}
	}
}

var steepArrays = flag.Int("arrays", 6, "how many arrays to simulate with the background of black-hole binaries")

func TestASteepBackgroundIsRecovered(t *testing.T) {
	const power, scatter = 1e-28, 0.35 // the latter of one array's A², mostly from the background's own randomness
	var shares []float64
	for seed := range *steepArrays {
		pulsars := fakeArray(t, arrayPar, "pulsars=20 background=-14 seed="+strconv.Itoa(seed))
		statistics := tableOf(t, searchArray(t, pulsars, "no-likelihood"), "statistics")
		shares = append(shares, numberIn(t, statistics, "hd", "a2")/power)
	}
	mean, sigma := stat.MeanStdDev(shares, nil)
	t.Logf("A² over that simulated has a mean of %.3f, and a scatter of %.2f", mean, sigma)
	wantClose(t, "the mean A² over that simulated", mean, 1, 3*scatter/math.Sqrt(float64(len(shares))))
}

func TestFakeArraysKeepTheFirstPulsarsSeed(t *testing.T) {
	alone := runOnPar(t, "fake", arrayPar, "seed=7 count=5").Files[0].Content
	other := fixture.Edited(arrayPar, "PSRJ J0600+0000; RAJ 06:00:00")
	request := tools.Request{Model: fixture.Model(t, arrayPar), Files: fstest.MapFS{
		"b.par": {Data: []byte(other)}, "b.tim": {Data: []byte(alone)}, "a.par": {Data: []byte(arrayPar)},
	}}
	files := fixture.Must(tryTool(t, "fake", request, "seed=7 count=5 with=b.par pulsars=3"))(t).Files
	if len(files) != 6 || files[0].Content != alone || files[2].Name != "J0600+0000-fake.tim" {
		t.Errorf("the files are %v", files)
	}
	_, err := tryTool(t, "fake", request, "with=a.par")
	wantFault(t, err, "two pulsars have the name J0000+0000")

	request.Pulsars = []*engine.Pulsar{fixture.Load(t, arrayPar, alone)}
	_, err = tryTool(t, "fake", request, "same-dates with=b.par")
	wantFault(t, err, "needs a tim file after b.par")
	request.Options = map[string]string{"same-dates": "true", "with": "b.par\nb.tim", "background": "-14"}
	files = fixture.Must(fixture.Must(tools.Find("fake"))(t).Run(t.Context(), request))(t).Files
	if n := len(fixture.TOAs(t, files[2].Content).TOAs); n != 5 {
		t.Errorf("the second pulsar has %d TOAs", n)
	}
}

func TestCopiesOfAnEclipticModelLieWhereTheirNamesSay(t *testing.T) {
	par := strings.Replace(arrayPar, "RAJ 00:00:00\nDECJ 00:00:00", "ELONG 0\nELAT 0", 1)
	ecliptic := tableOf(t, searchArray(t, fakeArray(t, par, "pulsars=3 site=gbt"), ""), "pairs")
	equatorial := tableOf(t, searchArray(t, fakeArray(t, arrayPar, "pulsars=3 site=gbt"), ""), "pairs")
	for row, cells := range equatorial.Rows {
		got := numberIn(t, rowOf(ecliptic, row), cells[0], "angle_deg")
		wantClose(t, "the angle", got, numberIn(t, rowOf(equatorial, row), "", "angle_deg"), 0.01)
	}
}
