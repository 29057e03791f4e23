package convert_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/tim"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
)

const roundPar = "RAJ 04:00:00\nDECJ -47:00:00\nPMRA 60\nPMDEC -70\nPX 5\nF0 173\nF1 -1e-15\nPEPOCH 55000\nDM 3\n" +
	"PB 5.7 1 1e-9\nA1 3.4 1 1e-7\nT0 55001.2 1 0.01\nOM 130 1 0.6\nECC 2e-5 1 2e-7\n"

// checkConversions logs the figures of docs/transform.md.
func checkConversions(t *testing.T, name string, p *engine.Pulsar) {
	scale, frame := "units=tdb", "frame=ecliptic"
	if p.Setup().TimeScale == "TDB" {
		scale = "units=tcb"
	}
	if _, ecliptic := p.Model().Parameter("ELONG"); ecliptic {
		frame = "frame=equatorial"
	}
	first := p.TOAs().TOAs[0].MJD.Float64()
	for _, options := range []string{scale, frame, "epoch=centre", "epoch=" + p.TOAs().TOAs[0].MJD.String()[:5], "binary=ell1", "binary=dd", "binary=bt"} {
		next, report, err := transformed(t, p, options)
		if err != nil && strings.HasPrefix(options, "binary") {
			continue
		} else if err != nil {
			t.Fatalf("%s %s: %v", name, options, err)
		}
		gap, reported := fixture.PhaseGap(t, p, next), agreementOf(t, report)
		t.Logf("%-22s %-17s %12.3f ns", name, options, gap)
		if (options == scale || options == frame) && gap > 1 {
			t.Errorf("%s %s moves the pulses by %.3f ns", name, options, gap)
		}
		if reported < gap*0.9-0.001 {
			t.Errorf("%s %s reports %.3f ns, for a true %.3f from MJD %.0f", name, options, reported, gap, first)
		}
	}
}

func TestTransformKeepsThePhaseOfSimulatedPulsars(t *testing.T) {
	for _, name := range fixture.SimulatedNames(t) {
		checkConversions(t, name, fixture.LoadSimulated(t, name))
	}
}

func TestTransformKeepsThePhaseOfRealPulsars(t *testing.T) {
	root := fixture.Reference(t)
	data := engine.NewData(ephemslim.FS, engine.DataOptions{Runtime: os.DirFS(filepath.Join(root, "runtime"))})
	for _, entry := range fixture.Must(os.ReadDir(filepath.Join(root, "real")))(t) {
		folder := filepath.Join(root, "real", entry.Name())
		m := fixture.Model(t, string(fixture.Must(os.ReadFile(filepath.Join(folder, "model.par")))(t)))
		toas := fixture.Must(tim.Read(os.DirFS(folder), "toas.tim"))(t)
		checkConversions(t, entry.Name(), fixture.Must(engine.Load(t.Context(), data, m, toas, engine.Options{}))(t))
	}
}

// IAU 2006 resolution B3: TDB = TCB − L_B (TCB − T₀) + TDB₀.
func TestTransformToTCBFollowsTheIAU(t *testing.T) {
	const lb = 1.550519768e-8
	report := transformPar(t, "# made by hand\nF0 100 1 1e-9 # spin\nPEPOCH 55000\nSTART   54000.0\nRAJ 01:00:00\nDECJ 10:00:00\n", "units=tcb assume=tdb")
	fixture.WantClose(t, "F0", parameterIn(t, report, "F0").Number.AddFloat(-100).Float64(), -100*lb, 1e-15)
	fixture.WantClose(t, "its uncertainty", parameterIn(t, report, "F0").Sigma, 1e-9, 1e-14)
	fixture.WantClose(t, "PEPOCH", parameterIn(t, report, "PEPOCH").Number.AddFloat(-55000).Float64()*86400, lb/(1-lb)*(55000-43144.0003725)*86400+6.55e-5, 1e-7)
	for _, kept := range []string{"# made by hand\n", "# spin\n", "START   54000.0\n", "RAJ 01:00:00\n", "TCB\n"} {
		if !strings.Contains(report.Files[0].Content, kept) {
			t.Errorf("no %q in\n%s", kept, report.Files[0].Content)
		}
	}
}

// At the equinox the two frames share a point, and their axes differ by the obliquity.
func TestTransformFrameAtTheEquinox(t *testing.T) {
	report := transformPar(t, "F0 1\nPEPOCH 55000\nELONG 0 1 1e-6\nELAT 0 0 0\nPMELONG 10 1 2\n", "frame=equatorial")
	sin, cos := math.Sincos(84381.4059 / 3600 * math.Pi / 180)
	for name, want := range map[string][2]float64{"RAJ": {0, 240e-6 * cos}, "DECJ": {0, 3600e-6 * sin}, "PMRA": {10 * cos, 2 * cos}, "PMDEC": {10 * sin, 2 * sin}} {
		p := parameterIn(t, report, name)
		fixture.WantClose(t, name, p.Number.Float64(), want[0], 1e-9)
		if fixture.WantClose(t, name+"'s uncertainty", p.Sigma, want[1], want[1]*1e-4); !p.Free {
			t.Errorf("%s is no longer free", name)
		}
	}
}

// ELL1 lacks a third harmonic, of at most 3xe²/8 + nx²e/2, and no more.
func TestTransformToELL1AndBack(t *testing.T) {
	const motion = 2 * math.Pi / (5.7 * 86400)
	limit := 1e9*(3*3.4*4e-10/8+motion*3.4*3.4*2e-5/2) + 0.1
	for _, extra := range []string{
		"BINARY DD\nM2 0.2\nSINI 0.9\nPBDOT 3e-12\nXDOT 1e-13\n", "BINARY DD\nOMDOT 0.016\nEDOT 1e-16\n", "BINARY DD\nGAMMA 1e-6\n",
		"BINARY DDH\nH3 2e-7\nSTIG 0.6\n", "BINARY DDS\nM2 0.2\nSHAPMAX 2\n", "BINARY T2\nKIN 137\nKOM 207\n",
	} {
		there := transformPar(t, roundPar+extra, "binary=ell1")
		back := transformPar(t, there.Files[0].Content, "binary=dd")
		if a, b := agreementOf(t, there), agreementOf(t, back); max(a, b) > limit {
			t.Errorf("%q: %.2f ns there and %.2f back, for a limit of %.2f", extra, a, b, limit)
		}
	}
	report := transformPar(t, roundPar+"BINARY BT\n", "binary=ell1")
	fixture.WantClose(t, "EPS1", parameterIn(t, report, "EPS1").Number.Float64(), 2e-5*math.Sin(130*math.Pi/180), 1e-14)
	fixture.WantClose(t, "TASC", parameterIn(t, report, "TASC").Number.Float64(), 55001.2-5.7*130/360, 1e-8)
	fixture.WantClose(t, "its uncertainty", parameterIn(t, report, "TASC").Sigma, 1e-7*5.7/(2*math.Pi), 1e-12)
}

func TestTransformEpoch(t *testing.T) {
	for _, extra := range []string{
		"BINARY DD\nOMDOT 17\nPBDOT -1e-11\nXDOT 1e-13\nEDOT 1e-15\n", "BINARY BT\nOMDOT 2\nPBDOT 1e-11\n", "BINARY BTX\nFB1 1e-19\nFB2 1e-28\n",
		"BINARY DDK\nKIN 42\nKOM 30\n", "BINARY T2\nKIN 137\nKOM 207\n", "BINARY MSS\nX2DOT 3\nOM2DOT 2\n",
		"DM1 1e-3\nDM3 1e-5\nDM_SERIES POLY\nDM_S1YR 1e-3\nPMRV 50\n", "F3 1e-31\nWAVE_OM 0.01\nWAVE1 0.1 0.2\nJUMP MJD 55000 56000 0.4\n", "DSHK 0.2\n",
	} {
		for _, options := range []string{"epoch=56234.5", "frame=ecliptic", "units=tdb"} {
			if gap := agreementOf(t, transformPar(t, roundPar+extra, options)); gap > 1 {
				t.Errorf("%q, %s: %.2f ns", extra, options, gap)
			}
		}
	}
	report := transformPar(t, "F0 10 1 3e-9\nF1 -1e-13 1 4e-16\nPEPOCH 55000\n", "epoch=55115.74074074074074074")
	fixture.WantClose(t, "F0 after 10⁷ s", parameterIn(t, report, "F0").Number.Float64(), 10-1e-6, 1e-14)
	fixture.WantClose(t, "its uncertainty", parameterIn(t, report, "F0").Sigma, 5e-9, 1e-13)
}

func TestTransformConvertsWhatTheTOAsHold(t *testing.T) {
	spin := "F0 30\nF1 -3e-10\nPEPOCH 55000\nUNITS TDB\nRAJ 05:34:00\nDECJ 22:00:00\nDM 56\n"
	for _, c := range [][2]string{
		{spin + "START 55100.5 1\nJUMP MJD 55200.5 55300 1e-3\n", "a 0 55100.5 1 @\nb 0 55200.4999 1 @\nTIME 0.25\nc 0 55200.5 1 @\n"},
		{spin + "TZRMJD 55000.1\nTZRSITE @\n", "a 100 55100.5 1 coe -dm 57\nb 100 55200.5 1 coe -dmo 2\nc 100 55300.5 1 coe -radd 3\nd 0 55400.5 1 @\n"},
	} {
		p := fixture.Load(t, c[0], "FORMAT 1\n"+c[1])
		next, _, err := transformed(t, p, "units=tcb")
		if err != nil {
			t.Fatal(err)
		}
		fixture.WantClose(t, "the gap in ns", fixture.PhaseGap(t, p, next), 0, 0.05)
	}
}

func TestTransformWritesWhatOtherProgramsRead(t *testing.T) {
	for _, c := range []struct {
		fault, options string
		has, lacks     []string // lines, by how they start
		note           diag.Code
	}{
		{"transform-tdb-omits-settings", "units=tdb", []string{"NE_SW 4", "PLANET_SHAPIRO Y", "CORRECT_TROPOSPHERE Y"}, nil, ""},
		{"dds-to-ell1-writes-t2", "binary=ell1", []string{"BINARY ELL1", "SINI 0.9"}, []string{"SHAPMAX"}, ""},
		{"equatorial-keeps-ecl", "frame=equatorial", []string{"RAJ"}, []string{"ECL"}, ""},
		{"fb-to-dd-nan-in-tempo2", "binary=dd", []string{"BINARY DD"}, nil, diag.Tempo2Refuses},
		{"fb-to-dd-nan-in-tempo2", "binary=bt", []string{"BINARY BTX"}, nil, diag.PINTRefuses},
	} {
		read := func(name string) string { return fixture.Read(t, "testdata", "faults", c.fault, name) }
		p := fixture.Load(t, read("a.par"), read("a.tim"))
		next, report, err := transformed(t, p, c.options)
		if err != nil {
			t.Fatal(err)
		}
		var lines string
		for line := range strings.Lines(report.Files[0].Content) {
			lines += "\n" + strings.Join(strings.Fields(line), " ")
		}
		for _, start := range slices.Concat(c.has, c.lacks) {
			if strings.Contains(lines, "\n"+start) != slices.Contains(c.has, start) {
				t.Errorf("%s: look for %s in%s", c.fault, start, lines)
			}
		}
		var note diag.Code
		for _, w := range report.Warnings {
			if strings.HasPrefix(string(w.Code), "tempo2-") || strings.HasPrefix(string(w.Code), "pint-") {
				note += w.Code
			}
		}
		if gap := fixture.PhaseGap(t, p, next); note != c.note || gap > 1 {
			t.Errorf("%s %s: %.2f ns, and %v", c.fault, c.options, gap, report.Warnings)
		}
	}
}

func TestOnlyAChangeToTCBLeavesTempo1sMode(t *testing.T) {
	for options, want := range map[[2]string]string{{"TCB", "units=tdb"}: "2", {"TDB", "units=tcb"}: "5"} {
		report := transformPar(t, "F0 1\nPEPOCH 55000\nEPHVER 2\nUNITS "+options[0], options[1])
		if got := parameterIn(t, report, "EPHVER").Value; got != want {
			t.Errorf("%s gives EPHVER %s; want %s", options[1], got, want)
		}
	}
}
