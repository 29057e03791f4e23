package engine_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine"
	"tactus/engine/diag"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
)

// sitePar is the model of the fault reports on sites and clocks.
const sitePar = "RAJ 12:00:00\nDECJ 10:00:00\nF0 100\nPEPOCH 55000\nDM 10\nEPHEM DE440\nCLK TT(TAI)\nUNITS TCB\n"

func atSite(t *testing.T, site string, mjd float64) *engine.Pulsar {
	t.Helper()
	return fixture.Load(t, sitePar, fmt.Sprintf("FORMAT 1\nt 1400 %v 1 %s\n", mjd, site))
}

func firstOf(t *testing.T, p *engine.Pulsar, column string) float64 {
	t.Helper()
	return fixture.Must(fixture.Must(p.Residuals(t.Context()))(t).Column(column))(t)[0]
}

func TestSitesThatKeepGPSTimeHaveNoWarning(t *testing.T) {
	sites := []string{"gmrt", "chime", "ncy", "ort", "lofar", "DE603HBA"}
	for _, station := range []string{"IE613", "PL610", "PL611", "PL612", "LV614"} {
		sites = append(sites, station, station+"HBA", station+"LBA", station+"LBH")
	}
	for _, site := range sites {
		p := atSite(t, site, 57000.1)
		if len(p.Warnings()) > 0 || p.Setup().Chains[0].Clocks[0] == "UTC" {
			t.Errorf("%s takes %v, with the warnings %v", site, p.Setup().Chains, p.Warnings())
		}
	}
}

func TestASiteWithNoReadingsHasOneWarning(t *testing.T) {
	warnings := atSite(t, "NRAO20", 57000.1).Warnings()
	if len(warnings) != 1 || warnings[0].Code != diag.ClockMissing || warnings[0].Severity != diag.Serious {
		t.Errorf("got %#v", warnings)
	}
}

func TestAnotherCountrysStationIsNotSuggested(t *testing.T) {
	for _, name := range []string{"IE614HBA", "PL613", "DE606HBA"} {
		_, err := fixture.Data().Site(name)
		if err == nil || strings.Contains(err.Error(), "did you mean") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// tempo2 gives −0.00029345 s.
func TestNancayBefore2003(t *testing.T) {
	const ttMinusUTC = 64.184
	p := atSite(t, "ncyobs", 52000.1)
	if got := firstOf(t, p, "clock") - ttMinusUTC; math.Abs(got+0.00029345) > 1e-8 || len(p.Warnings()) > 0 {
		t.Errorf("the correction is %g s, with the warnings %v", got, p.Warnings())
	}
}

// tempo2's table for Parkes has a sentinel at MJD 0, which must not win against real readings.
func TestParkesBefore1998TakesItsReadings(t *testing.T) {
	p := atSite(t, "pks", 50000.1)
	if chain := p.Setup().Chains[0]; chain.Tables[0] != "pks2tid.clk" || len(p.Warnings()) > 0 {
		t.Errorf("the chain is %v, with the warnings %v", chain.Tables, p.Warnings())
	}
}

func TestTheStepThatJodrellBanksDFBTableLacks(t *testing.T) {
	for mjd, want := range map[float64]int{59100: 0, 59200: 1, 59300: 0} {
		if got := withCode(atSite(t, "jbdfb", mjd).Warnings(), diag.ClockOutdated); len(got) != want {
			t.Errorf("at MJD %v: %v", mjd, got)
		}
	}
}

func TestALetterThatTempo2GivesToAnotherSite(t *testing.T) {
	warnings := map[string]int{"2": 1, "5": 1, "6": 1, "k": 1, "p": 1, "y": 1, "Y": 1, "1": 0, "7": 0, "chime": 0}
	for letter, want := range warnings {
		if got := withCode(atSite(t, letter, 57000.1).Warnings(), diag.SiteAmbiguous); len(got) != want {
			t.Errorf("%s: %v", letter, got)
		}
	}
	toas := fixture.TOAs(t, "FORMAT 1\nt 1400 57000.1 1 y\n")
	added := fstest.MapFS{"observatory/y.dat": {Data: []byte("3822626.04 -154105.65 5086486.04 MINE y UTC\n")}}
	data := engine.NewData(ephemslim.FS, engine.DataOptions{Added: added})
	p := fixture.Must(engine.Load(t.Context(), data, fixture.Model(t, sitePar), toas, engine.Options{}))(t)
	if len(p.Warnings()) > 0 {
		t.Errorf("the user's own site has the warnings %v", p.Warnings())
	}
}

func TestEveryYearOfTTBIPMIsBuiltIn(t *testing.T) {
	years := strings.Fields("92 01 2003 2004 2005 2006")
	for year := 2010; year <= 2023; year++ {
		years = append(years, fmt.Sprint(year))
	}
	for _, year := range years {
		clock := "TT(BIPM" + year + ")"
		p := fixture.Load(t, strings.Replace(sitePar, "TT(TAI)", clock, 1), "FORMAT 1\nt 1400 48000 1 coe\n")
		if p.Setup().Clock != clock || len(p.Warnings()) > 0 {
			t.Errorf("%s gives %s, with the warnings %v", clock, p.Setup().Clock, p.Warnings())
		}
	}
}

func TestAnEphemerisNamedByItsFile(t *testing.T) {
	const toas = "FORMAT 1\nt 1400 57000.1 1 gbt\n"
	want := firstOf(t, fixture.Load(t, strings.Replace(sitePar, "DE440", "DE430", 1), toas), "roemer")
	for _, line := range []string{"EPHEM_FILE ../runtime/ephemeris/DE430.1950.2050", "EPH_FILE /kernels/de430.bsp"} {
		p := fixture.Load(t, sitePar+line, toas)
		notes := withCode(p.Warnings(), diag.EphemerisStandIn)
		if firstOf(t, p, "roemer") != want || len(notes) != 1 || notes[0].Line != 9 {
			t.Errorf("%s gives %s, with the warnings %v", line, p.Setup().Ephemeris, p.Warnings())
		}
	}
}

func TestATableThatIsNotAtHandComesWithTheRemedy(t *testing.T) {
	toas := fixture.TOAs(t, "FORMAT 1\nt 1400 55000 1 pks\n")
	for par, want := range map[string][]string{
		sitePar + "CLK_CORR_CHAIN pks2gps.mine.clk\n":   {"model.par:9: ", "--clock", "data add clock"},
		sitePar + "EPHEM_FILE /kernels/mine.bsp\n":      {"model.par:9: ", "not at hand"},
		strings.Replace(sitePar, "DE440", "INPOP06", 1): {"model.par:6: ", "SPK"},
	} {
		_, err := engine.Load(t.Context(), fixture.Data(), fixture.Model(t, par), toas, engine.Options{})
		for _, part := range want {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("the error is %v, and lacks %q", err, part)
			}
		}
	}
}
