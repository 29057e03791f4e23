package tools_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine/diag"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// The sample's pulse is a Gaussian at phase 0.3 with an rms of 0.04 turns, by PINT's phases.
const sampleF0, sampleTemplate = 250.1234567, "phas1 = 0.3\nfwhm1 = 0.0942\nampl1 = 1\n"

func photonSample(t *testing.T, name string) string {
	return fixture.Read(t, "testdata", "photons", name)
}

// tryPhotons folds the sample, with changes to its par file. A + in the options parts the names of files.
func tryPhotons(t *testing.T, changes, options string, more fstest.MapFS) (*tools.Report, error) {
	files := fstest.MapFS{"gauss": {Data: []byte(sampleTemplate)}}
	for _, name := range []string{"events.fits", "orbit.fits"} {
		files[name] = &fstest.MapFile{Data: []byte(photonSample(t, name))}
	}
	for name, file := range more {
		files[name] = file
	}
	request := tools.Request{
		Data: fixture.Data(), Model: fixture.Model(t, fixture.Edited(photonSample(t, "model.par"), changes)), Files: files,
		Options: map[string]string{"events": "events.fits", "orbit": "orbit.fits"},
	}
	for option := range strings.FieldsSeq(options) {
		name, value, _ := strings.Cut(option, "=")
		request.Options[name] = strings.ReplaceAll(value, "+", "\n")
	}
	return fixture.Must(tools.Find("photons"))(t).Run(t.Context(), request)
}

func TestPhotonsReportsPINTsH(t *testing.T) {
	report := fixture.Must(tryPhotons(t, "", "weights=weight toas=3 emin=0.2keV", nil))(t)
	checkReport(t, report)
	wantClose(t, "H", numberIn(t, tableOf(t, report, "htest"), "none", "h"), 1697.440, 0.01)
	listing := tableOf(t, report, "photons")
	if len(listing.Rows) != 1295 || len(report.Figures) != 3 || len(report.Steps) != 1 {
		t.Errorf("%d photons, %d figures and %d steps", len(listing.Rows), len(report.Figures), len(report.Steps))
	}
}

// Photons folded with a wrong spin give TOAs from which a fit finds the right one.
func TestPhotonTOAsCorrectTheModel(t *testing.T) {
	const wrong = "F0 250.1234767 1"
	// The photons' own template is smeared by the drift of a quarter of a turn.
	for options, widest := range map[string]float64{"template=gauss weights=WEIGHT": 6e-7, "toa-span=0.02": 2e-6} {
		report := fixture.Must(tryPhotons(t, wrong, options, nil))(t)
		par := fixture.Edited(photonSample(t, "model.par"), wrong)
		fit := fixture.Fit(t, fixture.Load(t, par, report.Files[0].Content))
		fixture.WantRecovered(t, fit, "F0", sampleF0, widest)
	}
}

func TestPhotonTOAsLieOnTheModelsPulses(t *testing.T) {
	report := fixture.Must(tryPhotons(t, "", "template=gauss weights=WEIGHT toas=10", nil))(t)
	par := fixture.Edited(photonSample(t, "model.par"), "REFPHS TZR")
	residuals := fixture.Residuals(t, fixture.Load(t, par, report.Files[0].Content))
	chi2 := 0.0
	for i, row := range tableOf(t, report, "toas").Rows {
		listed, sigma := fixture.Must(strconv.ParseFloat(row[4], 64))(t), fixture.Must(strconv.ParseFloat(row[5], 64))(t)
		wantClose(t, "the residual in µs", residuals[i]*1e6, listed, 1e-3)
		chi2 += listed * listed / (sigma * sigma)
	}
	wantClose(t, "χ² of ten TOAs", chi2, 10, 2*math.Sqrt(20))
}

func TestWhatPhotonsSavesItReads(t *testing.T) {
	first := fixture.Must(tryPhotons(t, "", "phased=copy.gz save-template=own.txt", nil))(t)
	saved := fstest.MapFS{}
	for _, file := range first.Files {
		saved[file.Name] = &fstest.MapFile{Data: []byte(file.Content)}
	}
	fixture.Must(gzip.NewReader(bytes.NewReader(saved["copy.gz"].Data)))(t)

	// With the new column for weights, the listing shows it beside the phases.
	again := fixture.Must(tryPhotons(t, "", "events=copy.gz weights=PULSE_PHASE", saved))(t)
	for _, row := range tableOf(t, again, "photons").Rows {
		phase, copied := fixture.Must(strconv.ParseFloat(row[2], 64))(t), fixture.Must(strconv.ParseFloat(row[3], 64))(t)
		wantClose(t, "PULSE_PHASE", copied, phase, 1e-7)
	}
	toas := tableOf(t, fixture.Must(tryPhotons(t, "", "template=own.txt toas=1", saved))(t), "toas")
	wantClose(t, "the shift against the photons' own template", numberIn(t, toas, "", "residual"), 0, 7)
}

// Rows are at the starts of their bins; the bins of an archive, and of a formula, are not.
func TestEveryFormOfTemplateGivesPhotonsOneTOA(t *testing.T) {
	const bins, sigma = 64, 0.0942 / 2.354820045
	shape := func(bin float64) float64 { return math.Exp(-math.Pow((bin/bins-0.3)/sigma, 2) / 2) }
	var rows strings.Builder
	for i := range bins {
		fmt.Fprintln(&rows, shape(float64(i)))
	}
	radio := newSimulation()
	radio.subints, radio.channels, radio.bins = 1, 1, bins
	radio.spoil = func(_, _ int, profile []float64) {
		for i := range profile {
			profile[i] = shape(float64(i) + 0.5)
		}
	}
	files := fstest.MapFS{"rows": {Data: []byte(rows.String())}, "radio.std": radio.file(t)}
	residuals := map[string]float64{}
	for _, name := range []string{"rows", "gauss", "radio.std"} {
		report := fixture.Must(tryPhotons(t, "", "toas=1 template="+name, files))(t)
		residuals[name] = numberIn(t, tableOf(t, report, "toas"), "", "residual")
		wantClose(t, name+", µs", residuals[name], residuals["rows"], 0.05)
		ofAnotherPulsar := name == "radio.std"
		if fixture.HasCode(report.Warnings, diag.TemplateMismatch) != ofAnotherPulsar {
			t.Errorf("%s: the warnings are %v", name, report.Warnings)
		}
	}
}

func TestASlowPulsarsPhasesAreListedToANanosecond(t *testing.T) {
	report := fixture.Must(tryPhotons(t, "F0 0.002", "", nil))(t)
	if phase := tableOf(t, report, "photons").Rows[0][2]; len(phase) != len("0.")+12 {
		t.Errorf("a phase is %s", phase)
	}
}

func TestATemplateOfFewPhotonsIsDoubted(t *testing.T) {
	for options, doubted := range map[string]bool{"toas=1": false, "toas=1 emin=9.6": true} {
		report := fixture.Must(tryPhotons(t, "", options, nil))(t)
		if fixture.HasCode(report.Warnings, diag.OwnTemplateNoise) != doubted {
			t.Errorf("%s: %v", options, report.Warnings)
		}
	}
}

func TestOneBadEventFileLosesNoOther(t *testing.T) {
	cut := fstest.MapFS{"cut.fits": {Data: []byte(photonSample(t, "events.fits")[:20000])}}
	report := fixture.Must(tryPhotons(t, "", "events=cut.fits+events.fits+absent", cut))(t)
	fixture.WantWarning(t, report.Warnings, "cut.fits", "cut short")
	fixture.WantWarning(t, report.Warnings, "absent", "does not exist")
	wantClose(t, "photons", numberIn(t, tableOf(t, report, "htest"), "", "photons"), 1295, 0)
}

func TestPhotonsTellThatAParFileIsInTDB(t *testing.T) {
	// In TCB the orbit is 19 s out of step.
	report := fixture.Must(tryPhotons(t, "UNITS", "", nil))(t)
	fixture.WantWarning(t, fixture.WithCode(report.Warnings, diag.LooksTDB), "H is")
}

func TestPhotonsRefusesWhatItCannotDo(t *testing.T) {
	for options, want := range map[string]string{
		"orbit=":                         "give the orbit with --orbit",
		"orbit=events.fits":              "it is an event file",
		"events=events.fits+events.fits": "twice",
		"events=@list":                   "a list of files is not read",
		"events=events.fits[EVENTS]":     "give the name alone",
		"events=.":                       "it is a folder",
		"emin=300MeV":                    "at 0.21 to 9.99 keV",
		"emin=2kg":                       "not an energy",
		"min-weight=0.5":                 "needs --weights",
		"toas=2 toa-span=1":              "not both",
		"toas=1000":                      "no TOA reaches",
		"template=orbit.fits":            "orbit.fits",
		"toas=2 emin=9.95":               "too weak",
	} {
		_, err := tryPhotons(t, "", options, nil)
		wantFault(t, err, want)
	}
	_, err := tryPhotons(t, "RAJ; DECJ; PMRA; PMDEC; PX; TZRMJD", "", nil)
	wantFault(t, err, "position is missing")
}

func TestALongListingIsLeftOutUnlessAskedFor(t *testing.T) {
	files := fstest.MapFS{"orbit.fits": {Data: []byte(photonSample(t, "orbit.fits"))}}
	var names []string
	for i := range 39 { // 50,505 photons
		names = append(names, strconv.Itoa(i))
		files[names[i]] = &fstest.MapFile{Data: []byte(photonSample(t, "events.fits"))}
	}
	for _, brief := range []bool{false, true} {
		report := fixture.Must(fixture.Must(tools.Find("photons"))(t).Run(t.Context(), tools.Request{
			Data: fixture.Data(), Model: fixture.Model(t, photonSample(t, "model.par")), Files: files, Brief: brief,
			Options: map[string]string{"events": strings.Join(names, "\n"), "orbit": "orbit.fits"},
		}))(t)
		if listed := report.Tables[len(report.Tables)-1].Name == "photons"; listed == brief {
			t.Errorf("with Brief %v, listed is %v", brief, listed)
		}
	}
}
