package engine_test

import (
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
)

func TestFlagsAndSelectors(t *testing.T) {
	const perDM = 1 / (2.41e-4 * 3102.763561158 * 3102.763561158) // at the second TOA
	p := variant(t, "isolated", "")
	period := 1 / p.Model().F0()
	for _, c := range []struct {
		flags, lines string
		want         float64
	}{
		{"-padd 0.1 -padd 0.1", "", 0.2 * period},
		{"-radd 1e-5", "", 1e-5},
		{"-dmo 0.01", "", -0.01 * perDM},
		{"-dm 16", "", -0.01 * perDM},
		{"-g x -g y -g y", "JUMP -g y 1e-5", 1e-5},
		{"", "JUMP NAME s001 1e-5", 1e-5},
		{"", "JUMP MJD 53327.1613825969822533 53365.04146241288059614 1e-5", 1e-5},
		{"", "DMX_1 0.01; DMXR1_1 53266.45048765903689841; DMXR2_1 53328; DMX_2 0.01; DMXR1_2 53327; DMXR2_2 53327.2", -0.02 * perDM},
		{"-g x", "FDJUMP2 -g x 1e-5", -1e-5 * math.Pow(math.Log(3.102763561), 2)},
		{"-g x", "FDJUMPDM -g x 0.01", -0.01 * perDM},
		{"", "EXPEP_1 53327; EXPPH_1 1e-4; EXPTAU_1 0.5", 1e-4 * math.Exp(-0.158684752/0.5) * math.Pow(3102.763561/1400, -2)},
	} {
		flagged := altered(t, p, func(i int, toa *tim.TOA) {
			if i == 1 {
				toa.Flags = tim.Flags(c.flags)
			}
		})
		want := make([]float64, 120)
		want[1] = c.want
		if got := change(t, p, remodelled(t, flagged, c.lines)); largestGap(got, want, false) > 1e-12 {
			t.Errorf("%q with %q moves the TOAs by %g …; want %g …", c.flags, c.lines, got[:3], want[:3])
		}
	}
	for i, got := range change(t, p, remodelled(t, p, "JUMP TEL Hartebeesthoek -1e-5")) {
		if (math.Abs(got-1e-5) < 1e-12) != (p.TOAs().TOAs[i].Site == "lap") {
			t.Errorf("JUMP TEL moves TOA %d by %g", i, got)
		}
	}
}

func TestTheDispersionConstantCanBeOne(t *testing.T) {
	p := variant(t, "isolated", "")
	scaled := remodelled(t, p, fmt.Sprintf("KD 1; DM %.17g 1", 15.99/2.41e-16))
	if gap := largestGap(residualsOf(t, p), residualsOf(t, scaled), false); gap > 1e-12 {
		t.Errorf("the residuals move by %g s", gap)
	}
	recovered(t, fitOf(t, scaled), "DM", 15.99/2.41e-16, 1e-5/2.41e-16)
}

func TestModelsThatMustAgree(t *testing.T) {
	for _, c := range []struct {
		name, a, b string
		limit      float64
	}{
		{"ddgr", "", "BP 0; BPP 0", 1e-13},
		{"ddgr", "", "BINARY T2", 0},
		{"mss", "X2DOT 3", "BINARY T2; X2DOT 3e-20", 1e-13},
		{"ddh", "", "BINARY T2", 0},
		{"dds", "", fmt.Sprint("SHAPMAX; SINI ", 1-math.Exp(-5.1)), 1e-13},
		{"ell1h", "STIG 0.5", "STIG; H4 4e-7; NHARM 60", 1e-13},
		{"btx", "", "FB0; PB 12.327171818389004324814", 1e-10},
		// The two conventions for the orbit's orientation; T2 also has the orbital parallax.
		{"t2-kopeikin", "", "BINARY DDK; KIN 108.3; KOM -1.2", 1e-9},
	} {
		if gap := largestGap(columnOf(t, variant(t, c.name, c.a), "binary"), columnOf(t, variant(t, c.name, c.b), "binary"), true); !(gap <= c.limit) {
			t.Errorf("%s with %q is %g s away", c.name, c.b, gap)
		}
	}
}

func TestPulseNumbersHoldAModelThatIsTurnsOut(t *testing.T) {
	p := variant(t, "isolated", "")
	pulses := columnOf(t, p, "pulse")
	numbered := altered(t, p, func(i int, toa *tim.TOA) {
		if toa.Flags += tim.Flags(fmt.Sprintf(" -pn %.0f", pulses[i]+1000-2*float64(min(i/60, 1)))); i == 60 {
			toa.Flags += " -pnadd 2"
		}
	})
	f := fitOf(t, remodelled(t, numbered, "TRACK -2; F0 218.811844 1; RAJ 12:00:33 1"))
	if want := fitOf(t, p).Chi2; f.Pre.RMS*p.Model().F0() < 5 || math.Abs(f.Chi2-want) > 1e-3 {
		t.Errorf("from %g turns, χ² falls to %g; want %g", f.Pre.RMS*p.Model().F0(), f.Chi2, want)
	}
	wantWarning(t, remodelled(t, p, "TRACK -2").Warnings(), "no -pn flag", "120 TOAs")
}

func TestTurnsAreAddedAfterTheNearestPulse(t *testing.T) {
	p := variant(t, "isolated", "")
	wrapped := must(p.With(t.Context(), p.Model(), p.TOAs().Edited(map[int]tim.Edit{5: {Turns: 2}}), engine.Options{}))(t)
	if got := change(t, p, wrapped)[5] * p.Model().F0(); math.Abs(got-2) > 1e-9 {
		t.Errorf("the TOA moves by %g turns", got)
	}
}

func TestAbsolutePhase(t *testing.T) {
	// The second TOA, as the site saw it and as the barycentre did at infinite frequency.
	p := variant(t, "isolated", "")
	for _, zero := range []string{"TZRMJD 53327.16138259698225330; TZRFRQ 3103; TZRSITE hart", "TZRMJD 53327.1586847518573645435; TZRFRQ 0; TZRSITE @"} {
		r := must(remodelled(t, p, zero+"; REFPHS TZR").Residuals(t.Context()))(t)
		phase, residual := must(r.Phases())(t)[1].Float64(), must(r.Column("residual"))(t)[1]
		if math.Abs(phase/p.Model().F0()) > 1e-10 || math.Abs(residual) > 1e-10 {
			t.Errorf("with %s, that TOA has phase %g and residual %g", zero, phase, residual)
		}
	}
}

func TestStartAndFinishCutOnlyWithTheirFlag(t *testing.T) {
	for lines, want := range map[string]int{"START 53400; FINISH 54000": 120, "START 53365.04146241288059614 1": 118, "FINISH 53400 1": 3} {
		p := variant(t, "isolated", lines)
		r := must(p.Residuals(t.Context()))(t)
		if len(r.Index) != want {
			t.Errorf("%s leaves %d TOAs; want %d", lines, len(r.Index), want)
		}
		if left := must(r.Excluded(t.Context()))(t); len(left.Index) != 120-want || len(must(left.Column("roemer"))(t)) != 120-want {
			t.Errorf("%s excludes %d TOAs", lines, len(left.Index))
		}
	}
}

func TestExcludedTOAsShareTheZero(t *testing.T) {
	p := variant(t, "isolated", "")
	all := residualsOf(t, p)
	r := must(altered(t, p, func(i int, toa *tim.TOA) {
		if toa.Deleted = i < 3; i == 1 {
			toa.Site = "nowhere"
		}
	}).Residuals(t.Context()))(t)
	excluded := must(r.Excluded(t.Context()))(t)
	got := slices.Concat(must(excluded.Column("residual"))(t), must(r.Column("residual"))(t))
	if gap := largestGap(got, slices.Delete(all, 1, 2), true); gap > 1e-15 || !slices.Equal(excluded.Index, []int{0, 2}) {
		t.Errorf("the TOAs %v are %g s off", excluded.Index, gap)
	}
}

func TestJumpPairsSurviveSavingAndLoading(t *testing.T) {
	par, _ := fixture.Simulated(t, "barycentre")
	toas := "FORMAT 1\n"
	for i := range 903 {
		toas += fmt.Sprintf("a 0 %d.5 1 @\n", 54000+i)
		if i%3 == 0 && i < 900 || i%3 == 2 && i < 900 {
			toas += "JUMP\n"
		}
	}
	f := fitOf(t, noisy(t, noiseless(t, fixture.Load(t, par, toas)), 1))
	again := fitOf(t, fixture.Load(t, string(f.Pulsar.Model().Par()), string(f.Pulsar.TOAs().Bytes())))
	if jumps := strings.Count(string(again.Pulsar.Model().Par()), "JUMP_"); jumps != 300 || f.Dof != 903-303 || math.Abs(again.Pre.Chi2-f.Chi2) > 1e-3 {
		t.Errorf("there are %d jumps, and χ² went from %g to %g", jumps, f.Chi2, again.Pre.Chi2)
	}
}

func TestBarycentricTOAsWrittenOutGiveTheSameResiduals(t *testing.T) {
	p := variant(t, "dd", "")
	bats := must(must(p.Residuals(t.Context()))(t).Table("bat"))(t)[0]
	moved := altered(t, p, func(i int, toa *tim.TOA) { toa.MJD, toa.Site = dd.MJD(bats[i]), "@" })
	read := fixture.Load(t, string(p.Model().Par()), string(moved.TOAs().Bytes()))
	if gap := largestGap(residualsOf(t, p), residualsOf(t, read), false); gap > 1e-13 {
		t.Errorf("the residuals move by %g s", gap)
	}
}

func TestADelayCanBeSwitchedOff(t *testing.T) {
	p := variant(t, "isolated", "")
	off := must(p.With(t.Context(), p.Model(), p.TOAs(), engine.Options{Off: []string{"shapiro_sun"}}))(t)
	if gap := largestGap(change(t, p, off), columnOf(t, p, "shapiro_sun"), true); gap > 1e-12 || slices.Max(columnOf(t, off, "shapiro_sun")) != 0 {
		t.Errorf("the residuals are %g s from changing by the delay", gap)
	}
}

func TestPointingColumnsFollowSphericalTrigonometry(t *testing.T) {
	const degree = math.Pi / 180
	p := variant(t, "isolated", "")
	hours, elevations, angles := columnOf(t, p, "hour_angle"), columnOf(t, p, "elevation"), columnOf(t, p, "parallactic_angle")
	for i, toa := range p.TOAs().TOAs {
		site, dec := must(fixture.Data().Site(toa.Site))(t), -15.17*degree // precessed to 2009
		sidereal := 280.46061837*degree + 360.98564736629*degree*(toa.MJD.Float64()-51544.5) + site.Longitude
		hour := math.Remainder(sidereal-180.25*degree, 2*math.Pi)
		elevation := math.Asin(math.Sin(site.Latitude)*math.Sin(dec) + math.Cos(site.Latitude)*math.Cos(dec)*math.Cos(hour))
		angle := math.Atan2(math.Sin(hour), math.Tan(site.Latitude)*math.Cos(dec)-math.Sin(dec)*math.Cos(hour))
		if math.Abs(hours[i]*15-hour/degree) > 0.1 || math.Abs(elevations[i]-elevation/degree) > 0.1 || math.Abs(math.Remainder(angles[i]-angle/degree, 360)) > 0.5 {
			t.Fatalf("TOA %d: got %g h, %g°, %g°; want %g h, %g°, %g°", i, hours[i], elevations[i], angles[i], hour/degree/15, elevation/degree, angle/degree)
		}
	}
}

func TestUserTables(t *testing.T) {
	file := func(text string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(text)} }
	data := engine.NewData(ephemslim.FS, engine.DataOptions{
		Runtime: fstest.MapFS{"atmosphere/hart.sap": file("# hart\n50000 50.6625\n60000 50.6625\n"), "atmosphere/lap.zwd": file("# lap\n50000 1e-9\n60000 1e-9\n")},
		Clocks:  []fs.FS{fstest.MapFS{"good.clk": file("# UTC(hart) UTC\n50000 1e-6\n60000 1e-6\n"), "bad.clk": file("# UTC(hart) UTC 9\n50000 3e-6\n60000 3e-6\n")}},
	})
	p := variant(t, "isolated", "")
	clocks, air, elevations := columnOf(t, p, "clock"), columnOf(t, p, "tropo"), columnOf(t, p, "elevation")
	for lines, offset := range map[string]float64{"": 1e-6, "CLK_CORR_CHAIN bad.clk": 3e-6} {
		own := must(engine.Load(t.Context(), data, fixture.Model(t, edited(string(p.Model().Par()), lines)), p.TOAs(), engine.Options{}))(t)
		ownClocks, ownAir := columnOf(t, own, "clock"), columnOf(t, own, "tropo")
		for i, toa := range p.TOAs().TOAs {
			// Half the pressure halves the delay, and the wet delay grows about as the cosecant.
			wantClock, wantAir := clocks[i]+offset, air[i]/2
			if toa.Site == "lap" {
				wantClock, wantAir = clocks[i], air[i]+1e-9/math.Sin(elevations[i]*math.Pi/180)
			}
			if math.Abs(ownClocks[i]-wantClock) > 1e-13 || math.Abs(ownAir[i]/wantAir-1) > 5e-3 {
				t.Fatalf("%q, TOA %d: got %g and %g; want %g and %g", lines, i, ownClocks[i], ownAir[i], wantClock, wantAir)
			}
		}
	}
}

func TestAMissingEphemerisIsReplacedAndNamed(t *testing.T) {
	p := variant(t, "isolated", "EPHEM DE441")
	wantWarning(t, withCode(p.Warnings(), diag.EphemerisStandIn), "model.par:15", "DE441", "DE440")
	if written, _ := fitOf(t, p).Pulsar.Model().Parameter("EPHEM"); written.Value != "DE440" {
		t.Errorf("the fitted model names %s", written.Value)
	}
}

func TestTOAsBeyondTheTables(t *testing.T) {
	const toas = "FORMAT 1\na 1400 70000.5 1 gbt\nb 1400 70001.5 1 gbt\n"
	warnings := fixture.Load(t, bare, toas).Warnings()
	wantWarning(t, warnings, "gbt2gps", "error", "(2 TOAs)")
	wantWarning(t, warnings, "orientation", "error", "(2 TOAs)")
	for c, want := range map[[2]string]string{
		{"", "c 1400 99000.5 1 gbt"}:   "toas.tim:4: ",
		{"", "c 1400 55000.5 1 parks"}: `toas.tim:4: the site "parks" is not known; did you mean PARKES?`,
		{"MODE 1", "c 1 55000.5 0 @"}:  "toas.tim:4: this TOA's uncertainty is 0",
		{"", "c 1 55000 1 @ -padd x"}:  `toas.tim:4: the flag -padd: "x" is not a number`,
		{"EPHEM INPOP", ""}:            "model.par:5: the ephemeris INPOP is not at hand",
		{"CLK TT(MOON)", ""}:           "model.par:5: ",
		{"START 80000 1", ""}:          "every TOA is deleted, cut, or outside",
	} {
		_, err := engine.Load(t.Context(), fixture.Data(), fixture.Model(t, bare+c[0]), fixture.TOAs(t, toas+c[1]), engine.Options{})
		wantError(t, err, want)
	}
}

func TestAFitTakesUpWrapsThatAreRight(t *testing.T) {
	// With this F0, the last TOAs are 1.4 turns from the first.
	truth := variant(t, "barycentre", "")
	spoilt := remodelled(t, truth, "F0 218.81184392023821 1")
	right, found := columnOf(t, truth, "pulse"), columnOf(t, spoilt, "pulse")
	f := fitOf(t, altered(t, spoilt, func(i int, toa *tim.TOA) { toa.Turns, toa.Deleted = found[i]-right[i], i == 100 }))
	wantWarning(t, f.Warnings, "taken up the phase wraps")
	if f.Post.RMS > 1e-6 || slices.ContainsFunc(f.Pulsar.TOAs().TOAs, func(toa tim.TOA) bool { return toa.Turns != 0 }) {
		t.Errorf("the rms is %g s, with turns left over", f.Post.RMS)
	}
	// A wrong wrap stays in the residuals, and in the TOAs.
	f = fitOf(t, altered(t, truth, func(i int, toa *tim.TOA) { toa.Turns = float64(min(i%100, 1) - 1) }))
	if again := must(f.Pulsar.Residuals(t.Context()))(t); f.Pulsar.TOAs().TOAs[100].Turns != -1 || again.Chi2 != f.Chi2 || f.Chi2 > f.Pre.Chi2 {
		t.Errorf("χ² went from %g to %g, and is %g again", f.Pre.Chi2, f.Chi2, again.Chi2)
	}
}
