package photon

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/fits"
	"tactus/engine/internal/timing"
	"tactus/engine/internal/units"
	"tactus/engine/tim"
	"tactus/internal/dev/fixture"
)

// Each mission's way of writing the same instants must give PINT's phases.
func TestConventionsOfTime(t *testing.T) {
	par, orbit := sampleFile(t, "model.par"), readOrbit(t, sampleFile(t, "orbit.fits"))
	times, want := sampleColumn(t, "events.fits", "TIME"), sampleColumn(t, "events.fits", "PINT_PHASE")
	const zero = 1.3e8
	early := mapped(times, func(time float64) float64 { return time - zero })
	inDays := mapped(early, func(time float64) float64 { return (time - 1) / units.Day })
	zeroInDays := dd.New(zero).DivFloat(units.Day)
	for name, events := range map[string]extension{
		"one key":    eventsAt(times, keys{"TIMEZERO": -1, "MJDREFI": nil, "MJDREF": "5.6658000777592592592593D4"}),
		"pair first": eventsAt(times, keys{"TIMEZERO": -1, "MJDREF": 56658.0008}),
		"JDREF":      eventsAt(times, keys{"TIMEOFFS": -1, "MJDREFI": nil, "JDREF": "2456658.500777592592592593"}),
		"split zero": eventsAt(early, keys{"TIMEZERI": zero - 2, "TIMEZERF": 1.0}),
		"days":       eventsAt(inDays, keys{"TIMEZERO": zeroInDays, "TIMEUNIT": "d"}),
		"TAI":        eventsAt(times, keys{"TIMESYS": "TAI", "TIMEZERO": -1 - 32.184}),
		"GPS":        eventsAt(times, keys{"TIMESYS": "GPS", "TIMEZERO": -1 - 51.184}),
		"UTC":        eventsAt(times, keys{"TIMESYS": "UTC", "TIMEZERO": -1, "MJDREFF": 0.0}),
		"TREFPOS":    eventsAt(times, keys{"TIMEZERO": -1, "TIMEREF": nil, "TREFPOS": "TOPOCENTER"}),
	} {
		folded := fold(t, par, readEvents(t, fileOf(t, events)), orbit)
		fixture.WantClose(t, name+": seconds from PINT", turnsApart(folded.Phase, want)/sampleF0, 0, 3e-9)
		if doubted := fixture.HasCode(folded.Warnings, diag.EventTimesDoubt); doubted != (name == "UTC") {
			t.Errorf("%s: the warnings are %v", name, folded.Warnings)
		}
	}
}

// At the geocentre a photon is a TOA, whose phase is checked against tempo2 for every kind of model.
func TestEveryModelGivesThePhasesOfItsTOAs(t *testing.T) {
	const ttMinusUTC = 65.184 // from 2006 to 2008
	times := []float64{0, 1e5, 3e6, 2e7, 5e7}
	pars := map[string]string{}
	for _, name := range fixture.SimulatedNames(t) {
		pars[name], _ = fixture.Simulated(t, name)
	}
	pars["TT(BIPM)"] = fixture.Edited(pars["isolated"], "CLK TT(BIPM2019)")
	for name, par := range pars {
		folder := folderOf(t, par)
		events := readEvents(t, fileOf(t, eventsAt(times, keys{
			"TIMEREF": "GEOCENTRIC", "MJDREFI": 54000, "MJDREFF": ttMinusUTC / units.Day,
		})))
		var toas []tim.TOA
		for _, time := range times {
			toas = append(toas, tim.TOA{MJD: dd.NewMJD(54000, 0).AddSeconds(time), Site: "coe", Err: 1})
		}
		at := fixture.Must(folder.at(t.Context(), toas...))(t)
		zero := fixture.Must(at.PhaseAtZeroTOA(t.Context()))(t)
		var want []float64
		for _, phase := range fixture.Must(at.Dataset().Phases(t.Context(), folder.set.Values()))(t) {
			want = append(want, phase.Sub(zero).Sub(phase.Sub(zero).Floor()).Float64())
		}
		// The site coe is a metre from the centre, and IFUNC goes by the site's clock.
		seconds := turnsApart(fold(t, par, events).Phase, want) / at.Model().F0()
		fixture.WantClose(t, name, seconds, 0, 5e-9)
	}
}

func TestBarycentredEventsServeAModelInEitherScale(t *testing.T) {
	inTDB := sampleFile(t, "model.par")
	local := fold(t, inTDB, readEvents(t, sampleFile(t, "events.fits")), readOrbit(t, sampleFile(t, "orbit.fits")))
	var times []float64
	for row := range local.Time {
		times = append(times, local.AtBarycentre(row).Since(dd.NewMJD(58162, 0)).Float64())
	}
	barycentred := readEvents(t, fileOf(t, eventsAt(times, keys{
		"TIMEREF": "SOLARSYSTEM", "TIMESYS": "TDB", "MJDREFI": 58162, "MJDREFF": 0.0,
	})))
	orbit := readOrbit(t, sampleFile(t, "orbit.fits"))
	for _, changes := range []string{"UNITS TDB", "UNITS TCB", "CLK TT(BIPM2019)"} {
		par := fixture.Edited(inTDB, changes)
		want := fold(t, par, local.Events, orbit).Phase
		// Read as TCB, the position and the parallax are the same but for 10⁻⁸.
		fixture.WantClose(t, changes, turnsApart(fold(t, par, barycentred).Phase, want)/sampleF0, 0, 5e-9)
	}
}

func TestPhaseZero(t *testing.T) {
	const spin = "F0 1\nPEPOCH 56000\nDM 241\nUNITS TDB\n" // which delays 2000 MHz by 0.25 s
	events := readEvents(t, fileOf(t, eventsAt([]float64{0.1}, keys{
		"TIMEREF": "SOLARSYSTEM", "TIMESYS": "TDB", "MJDREFF": 0.0,
	})))
	for lines, want := range map[string]float64{
		"":                                     0.1,
		"TZRMJD 56000.00001":                   0.236,
		"TZRMJD 56000\nTZRSITE @\n":            0.1,
		"TZRMJD 56000\nTZRSITE @\nTZRFRQ 2000": 0.35,
		"TZRMJD 56000\nTZRSITE @\nTZRFRQ 2000\nEPHVER 5": 0.1,
	} {
		fixture.WantClose(t, lines, fold(t, spin+lines, events).Phase[0], want, 1e-9)
		warned := fixture.HasCode(folderOf(t, spin+lines).Warnings, diag.ArbitraryPhase)
		if warned == strings.Contains(lines, "TZRSITE") {
			t.Errorf("%q: warned is %v", lines, warned)
		}
		noted := fixture.HasCode(folderOf(t, spin+lines).Warnings, diag.ZeroTOAAssumed)
		if noted != strings.Contains(lines, "TZRFRQ") {
			t.Errorf("%q: noted is %v", lines, noted)
		}
	}
}

func TestHeadersThatCastDoubt(t *testing.T) {
	par := sampleFile(t, "model.par")
	barycentred := func(more keys) keys {
		more["TIMEREF"], more["TIMESYS"] = "SOLARSYSTEM", "TDB"
		return more
	}
	for _, test := range []struct {
		changes keys
		want    diag.Code
	}{
		{barycentred(keys{"PLEPHEM": "JPL-DE440", "RA_OBJ": 180.0, "DEC_OBJ": 20.0}), ""},
		{barycentred(keys{"PLEPHEM": "JPL-DE200"}), diag.OtherBarycentre},
		{barycentred(keys{"RA_OBJ": 180.0, "DEC_OBJ": 20.0003}), diag.OtherBarycentre},
		{barycentred(keys{"TIMEDEL": 1e-3}), diag.EventTimesDoubt},
		{keys{"TIMESYS": "TDB"}, diag.EventTimesDoubt},
		{keys{"TIMEREF": "GEOCENTRIC", "RA_OBJ": 180.0, "DEC_OBJ": 20.01}, ""},
		{keys{"TIMEREF": "GEOCENTRIC", "RA_OBJ": 83.6, "DEC_OBJ": 22.0}, diag.OtherTarget},
		{keys{"TIMEREF": "GEOCENTRIC", "TELESCOP": "GLAST", "DSVAL3": "CIRCLE(185,20,10)"}, ""},
		{keys{"TIMEREF": "GEOCENTRIC", "TELESCOP": "GLAST", "DSVAL3": "CIRCLE(185,20,3)"}, diag.OtherTarget},
		{keys{"TIMEREF": "GEOCENTRIC", "TELESCOP": "NuSTAR"}, diag.EventTimesDoubt},
	} {
		folded := fold(t, par, readEvents(t, fileOf(t, eventsAt([]float64{1e8}, test.changes))))
		codes := ""
		for _, w := range slices.Concat(folded.Warnings, folded.FoldWarnings) {
			codes += string(w.Code)
		}
		if codes != string(test.want) {
			t.Errorf("%v gives %q, want %q", test.changes, codes, test.want)
		}
	}
}

func TestCuts(t *testing.T) {
	geocentred := keys{"TIMEREF": "GEOCENTRIC", "TIMEZERO": 100}
	times := []float64{0, 10, 20, 30, math.NaN(), 86400}
	goodTimes := func(mission string, start, stop float64) extension {
		fields := []fits.Field{{Name: "START", Values: []float64{start}}, {Name: "STOP", Values: []float64{stop}}}
		return extension{"GTI", keys{"TELESCOP": mission, "TIMEZERO": 0}, 1, fields}
	}
	energy := func(written string) *Energy { return new(fixture.Must(ParseEnergy(written))(t)) }
	for _, test := range []struct {
		mission string
		cut     Cut
		want    string
	}{
		{"NICER", Cut{}, "[0 1 2 3 5]"},
		{"NICER", Cut{LowEnergy: energy("0.3"), HighEnergy: energy("2000 eV")}, "[1 2 3]"},
		{"NuSTAR", Cut{LowEnergy: energy("3keV"), HighEnergy: energy("0.0096MeV")}, "[2 3]"},
		{"XTE", Cut{HighEnergy: energy("30")}, "[0 1]"},
		{"NICER", Cut{LeastWeight: 0.3}, "[2 3 5]"},
		{"NICER", Cut{FirstMJD: 56659}, "[5]"},
		{"NICER", Cut{GoodTimesOnly: true}, "[0 1 2 3]"},
		{"XTE", Cut{GoodTimesOnly: true}, "[1 2]"},
	} {
		geocentred["TELESCOP"] = test.mission
		file := fileOf(t, eventsAt(times, geocentred,
			fits.Field{Name: "PI", Values: []int16{29, 30, 35, 200, 50, 201}},
			fits.Field{Name: "W", Values: []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6}},
		), goodTimes(test.mission, 100, 125), goodTimes(test.mission, 105, 130))
		events := fixture.Must(Reader{Weights: "w"}.Events(t.Context(), "a", strings.NewReader(file)))(t)
		selection := fixture.Must(test.cut.Apply(fold(t, sampleFile(t, "model.par"), events)))(t)
		if got := fmt.Sprint(selection.Rows); got != test.want {
			t.Errorf("%s, %+v keeps %s, want %s", test.mission, test.cut, got, test.want)
		}
		keptOutside := slices.Contains(selection.Rows, 5) || test.want == "[0 1]"
		if fixture.HasCode(selection.CutWarnings, diag.OutsideGoodTimes) != keptOutside {
			t.Errorf("%s, %+v warns %v", test.mission, test.cut, selection.CutWarnings)
		}
	}
}

func TestBadEventFilesNameTheCause(t *testing.T) {
	one := []float64{1}
	whole := sampleFile(t, "events.fits")
	for file, want := range map[string]string{
		whole[:len(whole)/2]:                                      "cut short",
		sampleFile(t, "model.par"):                                "it is text",
		sampleFile(t, "orbit.fits"):                               "goes after --orbit",
		fileOf(t, extension{name: "SUBINT"}):                      "the tool toas",
		fileOf(t, extension{name: "EVENTS"}):                      "no TIME column",
		fileOf(t, eventsAt(nil, nil)):                             "is empty",
		fileOf(t, eventsAt(one, keys{"MJDREFF": nil})):            "no MJDREF",
		fileOf(t, eventsAt(one, keys{"TIMEUNIT": "a"})):           "only seconds and days",
		fileOf(t, eventsAt(one, keys{"TIMESYS": "TCG"})):          "TIMESYS",
		fileOf(t, eventsAt(one, keys{"TIMEZERO": "oops"})):        "TIMEZERO",
		fileOf(t, eventsAt(one, keys{"TIMEREF": "HELIOCENTRIC"})): "TIMEREF",
	} {
		_, err := testReader().Events(t.Context(), "x.evt", strings.NewReader(file))
		fixture.WantError(t, err, "x.evt: ")
		fixture.WantError(t, err, want)
	}
	for column, want := range map[string]string{"PI": "a probability", "WIEGHT": "try WEIGHT"} {
		_, err := Reader{Weights: column}.Events(t.Context(), "x.evt", strings.NewReader(whole))
		fixture.WantError(t, err, want)
	}
}

// FuzzFiles checks that no file makes a panic, or a phase outside a turn.
func FuzzFiles(f *testing.F) {
	folder, orbit := folderOf(f, sampleFile(f, "model.par")), sampleFile(f, "orbit.fits")
	f.Add(fileOf(f, eventsAt([]float64{1.3e8, 1.30001e8}, nil)), orbit)
	f.Fuzz(func(t *testing.T, eventFile, orbitFile string) {
		events, err := testReader().Events(t.Context(), "a", strings.NewReader(eventFile))
		if err != nil {
			return
		}
		orbit, err := testReader().Orbit(t.Context(), "b", strings.NewReader(orbitFile))
		if err != nil {
			return
		}
		folded, err := folder.Fold(t.Context(), events, Orbits{orbit}, func(int) {})
		if err != nil {
			return
		}
		if selection, err := (Cut{}).Apply(folded); err == nil {
			for _, p := range Gather([]*Selection{selection}) {
				if !(p.Phase >= 0 && p.Phase < 1) {
					t.Errorf("a phase is %v", p.Phase)
				}
			}
		}
	})
}

func BenchmarkFold(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	times := mapped(make([]float64, 100000), func(float64) float64 { return 1.3e8 + 12000*random.Float64() })
	slices.Sort(times)
	file, orbit := fileOf(b, eventsAt(times, nil)), readOrbit(b, sampleFile(b, "orbit.fits"))
	m := (*timing.Model)(fixture.Model(b, sampleFile(b, "model.par")))
	folder := fixture.Must(NewFolder(b.Context(), (*timing.Data)(fixture.Data()), m))(b)
	for b.Loop() {
		fixture.Must(folder.Fold(b.Context(), readEvents(b, file), Orbits{orbit}, func(int) {}))(b)
	}
}
