package model_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/internal/base/text"
	"tactus/internal/dev/fixture"
)

// For each case in testdata/terms, changes that must each spoil its agreement with the peer.
var termChanges = map[string]string{
	"chromgauss": "CHROMGAUSS_FREF; CHROMGAUSS_EPOCH_1 54900.1; CHROMGAUSS_LOGAMP_1 -4.301; " +
		"CHROMGAUSS_LOGSIG_1 2.101; CHROMGAUSS_CHROMIDX_1 2.501; CHROMGAUSS_SIGN_1",
	"chromx":           "CHROMX_0001 0; CHROMX_0002 0; CHROMXR2_0001 54900; TNChromIdx 3.501",
	"cm-pint":          "CM 0; CM1 0; CM2; CMEPOCH 54700.1; TNCHROMIDX",
	"cm-tempo2":        "CM 0; CM1 0; CM2; DMEPOCH 55101; DM_SERIES POLY; TNChromIdx 4",
	"cmwavex":          "CMWXEPOCH; CMWXFREQ_0001 0.0012; CMWXSIN_0001 0; CMWXCOS_0002 0",
	"cmx":              "CMX_0001 0; CMX_0002 0; CMXR2_0001 54900; TNCHROMIDX",
	"dmmodel":          "DMMODEL; DMOFF 54400 0.011 0",
	"dmwavex":          "DMWXEPOCH; DMWXFREQ_0001 0.0012; DMWXSIN_0001 0; DMWXCOS_0002 0",
	"ell1-third-order": "#; H4",
	"ell1k":            "BINARY ELL1; OMDOT 41.61; LNEDOT 0.0201; M2 0.2",
	"expdip": "EXPDIPEPS; EXPDIPFREF; EXPDIPEP_1 54760.1; EXPDIPAMP_1 0; EXPDIPIDX_1; " +
		"EXPDIPTAU_1 112.1",
	"fdjumpdm":       "FDJUMPDM",
	"gauss":          "GAUSEP_1 54900.1; GAUSAMP_1 0; GAUSSIG_1 130.1; GAUSINDEX_1",
	"interpulse":     "IPERHARM; IPERHARM 2",
	"orbit-waves":    "ORBWAVE_OM 6.5001e-8; ORBWAVE_EPOCH 54900.501; ORBWAVEC0; ORBWAVES0; ORBWAVEC1; ORBWAVES1",
	"orbit-waves-dd": "ORBWAVEC0 0.013601; ORBWAVES1 0.037001; FB1",
	"orbit-pieces":   "BINARY BT; T0X_0000; A1X_0000; T0X_0001 55000.299981; XR1_0001 55200; XR2_0000 54600",
	"size-rates":     "A1DOT2; A1DOT2 3.01e-20",
	"triple":         "BINARY2; BINARY2 DD; BINARY T2",
	"piecewise":      "PWEP_1 54600.1; PWSTART_2 55000; PWSTOP_1 54900; PWPH_1; PWF0_2; PWF1_1; PWF2_1",
	"swx":            "SWXDM_0001 0; SWXDM_0002 0; SWXP_0001 2.1; SWXP_0002; SWXR2_0001 54500",
	"wavex":          "WXEPOCH 54800.001; WXFREQ_0001 0.0012; WXSIN_0001 0; WXCOS_0002 0",
	"wind-power":     "SWM 0; SWP 2.61; NE_SW 29",
	"wind-rates":     "NE_SW1 0; NE_SW2; SWEPOCH",
	"wind-shallow":   "SWP 1.151",
}

// peerColumns returns a case's residuals and, if PINT made it, its DMs.
func peerColumns(t *testing.T, name string) (residuals, dms []float64) {
	for line := range strings.Lines(fixture.Read(t, "testdata", "terms", name, "residuals.txt")) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		cells := strings.Fields(line)
		residuals = append(residuals, fixture.Must(text.Number(cells[0]))(t))
		if len(cells) > 1 {
			dms = append(dms, fixture.Must(text.Number(cells[1]))(t))
		}
	}
	return residuals, dms
}

func TestEachTermMatchesItsPeer(t *testing.T) {
	const tolerance, spoiled = 2e-9, 10e-9
	for _, name := range fixture.TermNames(t) {
		t.Run(name, func(t *testing.T) {
			p := fixture.LoadTerm(t, name)
			for _, warning := range p.Model().Warnings() {
				if warning.Code != diag.PINTMeaning {
					t.Errorf("it warns: %v", warning)
				}
			}
			want, _ := peerColumns(t, name)
			gap := fixture.LargestGap(fixture.Residuals(t, p), want, true)
			t.Logf("%.3f ns", gap*1e9)
			if !(gap < tolerance) {
				t.Errorf("the residuals differ by %.3f ns", gap*1e9)
			}
			for change := range strings.SplitSeq(termChanges[name], ";") {
				gap := fixture.LargestGap(fixture.Residuals(t, fixture.Remodelled(t, p, change)), want, true)
				if !(gap > spoiled) {
					t.Errorf("with the change %q they still agree to %.3f ns", change, gap*1e9)
				}
			}
		})
	}
}

func TestWidebandDMsSeeEachTerm(t *testing.T) {
	const tolerance = 5e-8 // pc/cm³: a nanosecond at the lowest frequency
	for _, name := range fixture.TermNames(t) {
		_, dms := peerColumns(t, name)
		if dms == nil {
			continue
		}
		p := fixture.Altered(t, fixture.LoadTerm(t, name), func(_ int, toa *tim.TOA) { toa.Flags += " -pp_dm 0 -pp_dme 1" })
		for i, residual := range fixture.Column(t, p, "dm_residual") {
			if !(math.Abs(residual+dms[i]) < tolerance) {
				t.Errorf("%s: the DM of TOA %d is %.9f; want %.9f", name, i, -residual, dms[i])
				break
			}
		}
	}
}

func TestAFitFindsEachTerm(t *testing.T) {
	// Where each fit starts from.
	for name, starts := range map[string]map[string]string{
		"chromgauss":  {"CHROMGAUSS_EPOCH_1": "54930", "CHROMGAUSS_LOGAMP_1": "-4.6", "CHROMGAUSS_LOGSIG_1": "2"},
		"cmx":         {"CMX_0001": "0", "CMX_0002": "0"},
		"dmwavex":     {"DMWXSIN_0001": "0", "DMWXCOS_0002": "0"},
		"ell1k":       {"OMDOT": "35", "LNEDOT": "0"},
		"expdip":      {"EXPDIPEP_1": "54750", "EXPDIPAMP_1": "5e-5", "EXPDIPTAU_1": "60", "EXPDIPIDX_1": "-1"},
		"gauss":       {"GAUSEP_1": "54870", "GAUSAMP_1": "1e-5", "GAUSSIG_1": "100", "GAUSINDEX_1": "0"},
		"orbit-waves": {"ORBWAVEC0": "0.0135", "ORBWAVES1": "0.0371"},
		"piecewise":   {"PWPH_1": "0", "PWF0_2": "0"},
		"swx":         {"SWXDM_0001": "0", "SWXDM_0002": "1e-3", "SWXP_0002": "2"},
		"wind-power":  {"NE_SW": "20", "SWP": "2"},
	} {
		t.Run(name, func(t *testing.T) {
			p := fixture.LoadTerm(t, name)
			var changes string
			for key, start := range starts {
				changes += key + " " + start + " 1;"
			}
			f := fixture.Fit(t, fixture.Remodelled(t, p, changes))
			for key, start := range starts {
				truth, _ := p.Model().Parameter(key)
				distance := math.Abs(truth.Number.Float64() - fixture.Must(text.Number(start))(t))
				fixture.WantRecovered(t, f, key, truth.Number.Float64(), distance/3)
			}
		})
	}
}

func TestLateDelaysCountInTheirColumns(t *testing.T) {
	for _, c := range []struct{ name, delay, removal string }{
		{"dmwavex", "ism", "DM; DMWXFREQ_0001; DMWXFREQ_0002"},
		{"cmx", "ism", "DM; CMX_0001; CMX_0002"},
		{"swx", "ipm", "SWXDM_0001; SWXDM_0002"},
	} {
		p := fixture.LoadTerm(t, c.name)
		without := fixture.Must(p.With(t.Context(), p.Model(), p.TOAs(), engine.Options{Off: []string{c.delay}}))(t)
		gap := fixture.LargestGap(fixture.Residuals(t, without), fixture.Residuals(t, fixture.Remodelled(t, p, c.removal)), false)
		if !(gap < 1e-12) {
			t.Errorf("%s without %s differs by %.3g s from a model that lacks the term", c.name, c.delay, gap)
		}
	}
}

func TestIncompleteTermsAreRefused(t *testing.T) {
	for _, c := range []struct{ name, change, want string }{
		{"chromgauss", "CHROMGAUSS_LOGSIG_1", "CHROMGAUSS_EPOCH_1 needs"},
		{"cmx", "CMXR2_0002", "CMX_0002 needs its range, CMXR1_0002 and CMXR2_0002"},
		{"expdip", "EXPDIPTAU_1 12", "longer than EXPDIPEPS"},
		{"gauss", "GAUSSIG_1", "needs a positive GAUSSIG_1"},
		{"orbit-waves", "ORBWAVE_EPOCH", "need ORBWAVE_OM and ORBWAVE_EPOCH"},
		{"piecewise", "PWSTOP_2 54000", "PWEP_2 needs PWSTART_2, and a later PWSTOP_2"},
		{"swx", "SWXR1_0001", "SWXDM_0001 needs its range"},
		{"swx", "RAJ 18:00:00; DECJ 66:33:38.5", "pole of the ecliptic"},
		{"wind-power", "SWP 1", "SWP: the value must lie between"},
	} {
		par := fixture.Edited(string(fixture.LoadTerm(t, c.name).Model().Par()), c.change)
		_, err := engine.ReadModel("model.par", []byte(par))
		fixture.WantError(t, err, c.want)
	}
}

func TestPartsOfTermsThatHaveNoEffectAreReported(t *testing.T) {
	for _, c := range []struct{ name, change, idle string }{
		{"chromx", "TNChromIdx", "CHROMX_0001"},
		{"cmx", "CHROMX_1 1e-6; CHROMXR1_1 54000; CHROMXR2_1 55000", "CHROMX_1"},
		{"ell1k", "EPS1DOT 1e-15", "EPS1DOT"},
		{"orbit-waves", "PBDOT 1e-12", "PBDOT"},
		{"piecewise", "PWEP_2", "PWPH_2"},
		{"wavex", "WXFREQ_0002", "WXSIN_0002"},
		{"wind-power", "SWM 0", "SWP"},
		{"wind-power", "SWP", "SWM"}, // which is then tempo2's
	} {
		warnings := fixture.Remodelled(t, fixture.LoadTerm(t, c.name), c.change).Model().Warnings()
		reports := func(w diag.Warning) bool { return w.Code == diag.IdleKey && strings.Contains(w.Message, c.idle) }
		if !slices.ContainsFunc(warnings, reports) {
			t.Errorf("%s with %q does not report %s: %v", c.name, c.change, c.idle, warnings)
		}
	}
}

func TestOnlyPINTsRangesIncludeTheirEnds(t *testing.T) {
	for name, want := range map[string]bool{"cmx": true, "chromx": false} {
		p := fixture.Altered(t, fixture.LoadTerm(t, name), func(i int, toa *tim.TOA) {
			if i == 0 {
				toa.MJD = dd.NewMJD(54300, 0) // the start of the first range
			}
		})
		without := fixture.Remodelled(t, p, strings.ToUpper(name)+"_0001 0")
		inside := fixture.Column(t, p, "ism")[0] != fixture.Column(t, without, "ism")[0]
		if inside != want {
			t.Errorf("%s: a TOA at the start of a range is inside it: %t", name, inside)
		}
	}
}

func TestFilesWithRareTermsFitAsInTempo2(t *testing.T) {
	// tempo2's χ². It has no ELL1k, so that file's is with BINARY ELL1: its OMDOT and LNEDOT are zero.
	for name, want := range map[string]float64{
		"dmmodel": 117.18, "ell1h-no-h3": 38.51, "ell1k": 38.51, "fb1-drops-pbdot": 41.85, "gauss-event": 1062.08,
	} {
		t.Run(name, func(t *testing.T) {
			read := func(file string) string { return fixture.Read(t, "testdata", "faults", name, file) }
			p := fixture.Load(t, read("a.par"), read("a.tim"))
			for _, warning := range p.Model().Warnings() {
				if warning.Severity == diag.Serious {
					t.Errorf("it warns: %v", warning)
				}
			}
			if f := fixture.Fit(t, p); !(math.Abs(f.Chi2-want) < 0.05) {
				t.Errorf("χ² is %.2f; want %.2f", f.Chi2, want)
			}
		})
	}
}

func TestALoneTwoIsAFlagWhereItCannotBeAnUncertainty(t *testing.T) {
	for lines, name := range map[string]string{
		"SIFUNC 2 2; IFUNC1 54000 0 0; IFUNC2 56000 0 0": "IFUNC2",
		"DMMODEL DM 2; DMOFF 54000 0 0":                  "DMOFF#1",
	} {
		if p, _ := fixture.Variant(t, "isolated", lines).Model().Parameter(name); !p.Free {
			t.Errorf("%s leaves %s held", lines, name)
		}
	}
	m := fixture.Variant(t, "isolated", "PX 1.5 2").Model()
	if p, _ := m.Parameter("PX"); p.Free || p.Sigma != 2 || !fixture.HasCode(m.Warnings(), diag.FlagOrSigma) {
		t.Errorf("PX 1.5 2 gives %+v, with the warnings %v", p, m.Warnings())
	}
}

func TestPINTsWholeShapiroDelayInELL1HIsReported(t *testing.T) {
	p := fixture.LoadTerm(t, "ell1-third-order")
	for changes, want := range map[string]bool{"": false, "H4; STIGMA 0.6": true, "#; H4; STIGMA 0.6": false} {
		if warnings := fixture.Remodelled(t, p, changes).Model().Warnings(); fixture.HasCode(warnings, diag.TermApproximate) != want {
			t.Errorf("with %q the warnings are %v", changes, warnings)
		}
	}
}

func TestAFileThatPINTWroteHasOnlyTheDelaysThatItNames(t *testing.T) {
	const header = "# PINT_version: 1.1.8\n"
	base, toas := fixture.Simulated(t, "isolated")
	for _, c := range []struct {
		header, changes   string
		wind, troposphere bool
	}{
		{"", "NE_SW; CORRECT_TROPOSPHERE", true, true},
		{header, "NE_SW; CORRECT_TROPOSPHERE", false, false},
		{header, "NE_SW 4; CORRECT_TROPOSPHERE Y; TIMEEPH FB90", true, true},
	} {
		p := fixture.Load(t, c.header+fixture.Edited(fixture.Edited(base, "NE_SW 1; CORRECT_TROPOSPHERE N"), c.changes), toas)
		wind, troposphere := slices.Max(fixture.Column(t, p, "ipm")) > 0, slices.Max(fixture.Column(t, p, "tropo")) > 0
		if wind != c.wind || troposphere != c.troposphere {
			t.Errorf("%q with %s: the wind applies: %t; the troposphere: %t", c.header, c.changes, wind, troposphere)
		}
		if noted := fixture.HasCode(p.Model().Warnings(), diag.PINTMeaning); noted == c.wind {
			t.Errorf("%q with %s: the warnings are %v", c.header, c.changes, p.Model().Warnings())
		}
	}
}

func TestAFileThatPINTWroteIsFittedWithWeights(t *testing.T) {
	base, toas := fixture.Simulated(t, "isolated")
	for header, want := range map[string]bool{"": false, "# PINT_version: 1.1.8\n": true} {
		if p := fixture.Load(t, header+fixture.Edited(base, "MODE"), toas); datasetOf(t, p).Weighted != want {
			t.Errorf("with the header %q, the fit is weighted: %t", header, !want)
		}
	}
}
