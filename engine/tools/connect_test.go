package tools_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/tim"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

const (
	newCommon = "PSRJ J1910-5959\nPEPOCH 56000\nUNITS TDB\nEPHEM DE440\nMODE 1\nDM 33.7\n"
	newTruth  = newCommon + "RAJ 19:10:42.7\nDECJ -59:58:26.9\nF0 119.6487328451\nF1 -7.2e-16\n"
	newRough  = newCommon + "RAJ 19:10:51\nDECJ -59:59:40\nF0 119.648739\n"
	newOrbit  = "BINARY ELL1\nPB 0.837113489\nA1 1.2060418\nTASC 56000.2\n"
	// The days of the observations, from PEPOCH.
	newDays = "0 1 3 6 10 17 27 41 60 85 115 150 190 235 280 330 375 420 470 520"
)

// campaign is simulated TOAs, and their true pulse numbers.
type campaign struct {
	*testing.T
	truth  *engine.Model
	toas   *tim.File
	pulses []float64
}

// observeNew takes three TOAs on each of some sidereal days, up to so many hours from one hour angle.
func observeNew(t *testing.T, truth, days string, hours float64, change func(i int, toa *tim.TOA)) *campaign {
	random := rand.New(rand.NewPCG(1, 16))
	plan := &tim.File{Name: "new.tim"}
	for _, day := range strings.Fields(days) {
		turns := fixture.Must(strconv.ParseFloat(day, 64))(t) + hours*(2*random.Float64()-1)/24
		for k := range 3 {
			date := 56000.9 + turns/1.00273790935 + float64(k)*min(hours, 0.15)/24
			toa := tim.TOA{Name: fmt.Sprint("t", len(plan.TOAs)), Freq: 1400, Site: "pks", Err: 15, MJD: dd.NewMJD(date, 0)}
			if change != nil {
				change(len(plan.TOAs), &toa)
			}
			plan.TOAs = append(plan.TOAs, toa)
		}
	}
	m := fixture.Model(t, truth)
	s := fixture.Must(engine.Simulate(t.Context(), fixture.Data(), m, plan, engine.SimulateOptions{White: true, Seed: 3}))(t)
	return &campaign{t, m, s.TOAs, s.Pulses}
}

// delay makes the TOAs in a range late by some turns.
func (c *campaign) delay(from, to int, turns float64) {
	for i := from; i < to; i++ {
		c.toas.TOAs[i].MJD = c.toas.TOAs[i].MJD.AddSeconds(turns / c.truth.F0())
	}
}

func (c *campaign) run(tool, par, options string) *tools.Report {
	c.Helper()
	p := fixture.Load(c, par, string(c.toas.Bytes()))
	report := fixture.Must(tryTool(c, tool, tools.Request{Pulsars: []*engine.Pulsar{p}}, options))(c)
	checkReport(c.T, report)
	return report
}

func verdictOf(t testing.TB, report *tools.Report) string {
	return tableOf(t, report, "verdict").Rows[0][0]
}

// rankIn returns the place of the true count among the solutions, or 0. It passes over TOAs that they leave out.
func (c *campaign) rankIn(report *tools.Report) int {
	offsets := map[string][]float64{}
	for _, row := range tableOf(c, report, "pulses").Rows {
		i := fixture.Must(strconv.Atoi(row[1][1:]))(c)
		if row[5] == "yes" {
			offsets[row[0]] = append(offsets[row[0]], fixture.Must(strconv.ParseFloat(row[3], 64))(c)-c.pulses[i])
		}
	}
	for rank := 1; rank <= len(offsets); rank++ {
		if all := offsets[strconv.Itoa(rank)]; slices.Min(all) == slices.Max(all) {
			return rank
		}
	}
	return 0
}

// wantSolved checks the verdict and the count, and that the files give residuals at the noise and the true values.
func (c *campaign) wantSolved(report *tools.Report, names ...string) *engine.Pulsar {
	c.Helper()
	if verdict := verdictOf(c, report); verdict != "unique" || c.rankIn(report) != 1 {
		c.Fatalf("it is %s, and the truth is number %d: %v", verdict, c.rankIn(report), report.Notes)
	}
	solved := fixture.Load(c, report.Files[0].Content, report.Files[1].Content)
	if rms := fixture.Must(solved.Residuals(c.Context()))(c).RMS; rms > 20e-6 {
		c.Errorf("the files give an rms of %g s", rms)
	}
	for _, name := range append(names, "F0") {
		got, _ := solved.Model().Parameter(name)
		want, _ := c.truth.Parameter(name)
		wantClose(c, name+" less its true value", got.Number.Sub(want.Number).Float64(), 0, 4*got.Sigma)
		if !got.Free {
			c.Errorf("%s is not free", name)
		}
	}
	return solved
}

func TestConnectTakesEveryFormOfModel(t *testing.T) {
	const eccentric = "PB 8.3\nA1 7.1\nT0 56002\nOM 40\nECC 0.3\n"
	const roughEccentric = "PB 8.30001\nA1 7.101\nT0 56002.0002\nOM 40.01\nECC 0.3002\n"
	for name, c := range map[string]struct{ truth, rough, recovered string }{
		"no flags": {newTruth, newRough, "RAJ DECJ F1"},
		"period":   {newTruth, fixture.Edited(newRough, "F0") + "P0 0.0083577980\n", "F1"},
		"PRESTO":   {newTruth, fixture.Edited(newRough, "F0 119.648739 1 3e-8") + "F1 2e-10 1 3e-10\n", "F1"},
		"ecliptic": {newCommon + "ELONG 281.2\nELAT -37.2\nF0 119.6487328451\n",
			newCommon + "ELONG 281.23\nELAT -37.18\nF0 119.648739\n", "ELONG ELAT"},
		"ELL1": {newTruth + newOrbit, newRough + "BINARY ELL1\nPB 0.837116\nA1 1.207\nTASC 56000.2001\n", "PB A1 TASC"},
		"circular BT": {newTruth + newOrbit + "EPS1 2e-4\nEPS2 -1e-4\n",
			newRough + "BINARY BT\nPB 0.837116\nA1 1.207\nT0 56000.2001\nE 0\nOM 0\n", "TASC EPS1 EPS2"},
		"FB0": {newTruth + "BINARY ELL1\nFB0 1.38261708e-5\nA1 1.206\nTASC 56000.2\n",
			newRough + "BINARY ELL1\nFB0 1.382613e-5\nA1 1.207\nTASC 56000.2001\n", "FB0"},
		"BT":            {newTruth + "BINARY BT\n" + eccentric, newRough + "BINARY BT\n" + roughEccentric, "ECC OM T0"},
		"DD, advancing": {newTruth + "BINARY DD\nOMDOT 0.01\n" + eccentric, newRough + "BINARY DD\n" + roughEccentric, "OMDOT"},
		"far from linear": {newTruth + newOrbit,
			newRough + "BINARY ELL1\nPB 0.83741 1 2e-4\nA1 1.207 1 0.001\nTASC 56000.2001 1 2e-4\n", "PB"},
		"moving": {newTruth + "PMRA 90\nPMDEC -70\n", newRough, "PMRA PMDEC"},
		"young": {fixture.Edited(newTruth, "F0 11.2; F1 -1.5e-11") + "F2 1e-21\n",
			fixture.Edited(newRough, "F0 11.200004"), "F1 F2"},
	} {
		t.Run(name, func(t *testing.T) {
			data := observeNew(t, c.truth, newDays, 3, nil)
			data.wantSolved(data.run("connect", c.rough, ""), strings.Fields(c.recovered)...)
		})
	}
}

func TestConnectAddsNoTermThatIsNotNeeded(t *testing.T) {
	c := observeNew(t, newTruth+newOrbit, newDays, 3, nil)
	solved := c.wantSolved(c.run("connect", newRough+newOrbit, ""))
	for _, name := range []string{"F2", "PMRA", "EPS1", "PBDOT", "TRACK"} {
		if _, has := solved.Model().Parameter(name); has {
			t.Errorf("the model has %s", name)
		}
	}
}

func TestConnectSetsAsideAttemptsByHand(t *testing.T) {
	c := observeNew(t, newTruth, newDays, 3, nil)
	for i := range c.toas.TOAs {
		toa := &c.toas.TOAs[i]
		toa.Flags = tim.Flags(fmt.Sprintf("-pn %d -padd %d -session s%d", 7*i, i/9, i/3))
		toa.Turns = float64(i / 12)
		toa.Deleted = i == 7
		if i >= 30 {
			toa.Jump = i/3 - 9
		}
	}
	slices.Reverse(c.toas.TOAs[:30])
	const jumps = "TRACK -2\nJUMP -session s2 0.001 1\nJUMP MJD 56017 56018 -0.002 1\n"
	report := c.run("connect", newRough+jumps, "")
	c.wantSolved(report, "RAJ", "F1")
	if files := report.Files[0].Content + report.Files[1].Content; strings.Contains(files, "JUMP") || strings.Contains(files, "PHASE") {
		t.Errorf("the files keep a JUMP or a PHASE:\n%s", files)
	}
	if !strings.Contains(report.Files[1].Content, "\nC  t7 ") {
		t.Error("the TOA that was a comment is lost")
	}
}

func TestConnectAlignsTelescopesAndBands(t *testing.T) {
	twoSites := func(i int, toa *tim.TOA) {
		toa.Freq = []float64{1250, 1400, 1550}[i%3]
		if i/3%3 == 1 {
			toa.Site, toa.Freq, toa.Flags = "meerkat", toa.Freq-600, "-be PTUSE"
		}
	}
	c := observeNew(t, fixture.Edited(newTruth, "DM 33.9")+"JUMP -be PTUSE 0.0031\n", newDays, 3, twoSites)
	c.wantSolved(c.run("connect", newRough, ""), "DM", "RAJ")
	c.wantSolved(c.run("connect", newRough+"JUMP -be PTUSE 0 1\n", ""), "DM", "JUMP#1")
}

func TestConnectLeavesOutBadTOAs(t *testing.T) {
	for _, bad := range [][2]int{{0, 1}, {4, 5}, {3, 6}, {30, 33}, {57, 60}} {
		c := observeNew(t, newTruth, newDays, 3, nil)
		c.delay(bad[0], bad[1], 0.43)
		report := c.run("connect", newRough, "")
		c.wantSolved(report, "RAJ")
		if warned := fixture.WithCode(report.Warnings, diag.BadTOA); len(warned) != 1 || warned[0].TOAs != bad[1]-bad[0] {
			t.Errorf("TOAs %v are bad, and it warns of %v", bad, warned)
		}
	}
}

func TestConnectMindsTheSiderealAlias(t *testing.T) {
	const alias = 119.6487328451 + 1.00273790935/86400
	transits := observeNew(t, newTruth, newDays, 0.002, nil)
	for _, sigma := range []string{"", "1 1e-11", "1 1.2e-6"} {
		par := newCommon + "RAJ 19:10:42.7 1 0.1\nDECJ -59:58:26.9 1 1\n" + fmt.Sprintf("F0 %.10f %s\n", alias, sigma)
		report := transits.run("connect", par, "")
		if verdictOf(t, report) == "unique" || !fixture.HasCode(report.Warnings, diag.UncertainSolution) {
			t.Errorf("with F0 at the alias (%s), it says %v", sigma, report.Notes)
		}
	}

	// An observation when it says does decide, and one more at transit does not.
	report := transits.run("connect", newRough, "from=56600")
	if transits.rankIn(report) == 0 || len(report.Steps) < 2 {
		t.Fatalf("the truth is not among the %d solutions", len(report.Steps))
	}
	advised := numberIn(t, tableOf(t, report, "dates"), "", "mjd")
	if advised < 56600 {
		t.Errorf("it advises MJD %g", advised)
	}
	for date, want := range map[float64]string{advised: "unique", 56000.9 + 601/1.00273790935: "ambiguous"} {
		more := observeNew(t, newTruth, fmt.Sprint(newDays, " ", (date-56000.9)*1.00273790935), 0.002, nil)
		if got := verdictOf(t, more.run("connect", newRough, "")); got != want {
			t.Errorf("with an observation at MJD %.3f it is %s, want %s", date, got, want)
		}
	}
}

func TestConnectIsNotUniqueIfCutShort(t *testing.T) {
	c := observeNew(t, newTruth, newDays, 3, nil)
	foundButCut := false
	for _, effort := range []string{"1e-6", "1e-4", "3e-4", "1e-3"} {
		report := c.run("connect", newRough, "effort="+effort)
		isCut := tableOf(t, report, "verdict").Rows[0][3] == "true"
		if isCut == (verdictOf(t, report) == "unique") {
			t.Errorf("with an effort of %s it says %v", effort, report.Notes)
		}
		foundButCut = foundButCut || isCut && c.rankIn(report) == 1
	}
	if !foundButCut {
		t.Error("no effort both found the solution and cut the search short")
	}
}

func TestConnectSaysWhereItStopped(t *testing.T) {
	c := observeNew(t, newTruth+"GLEP_1 56260\nGLF0_1 3.1e-6\nGLPH_1 0.3\n", newDays, 3, nil)
	report := c.run("connect", newRough, "effort=0.1")
	if verdictOf(t, report) != "unsolved" || len(tableOf(t, report, "pulses").Rows) > 0 {
		t.Fatalf("across a glitch it says %v", report.Notes)
	}
	wantClose(t, "the date that stopped it", numberIn(t, tableOf(t, report, "stops"), "", "mjd"), 56280, 1)
	part := fixture.Load(t, report.Steps[0].Par, report.Steps[0].Tim)
	if r := fixture.Must(part.Residuals(t.Context()))(t); len(r.Index) != 42 || r.RMS > 20e-6 {
		t.Errorf("the part has %d TOAs, with an rms of %g s", len(r.Index), r.RMS)
	}
}

func TestConnectKeepsAKnownSolution(t *testing.T) {
	for _, name := range []string{"NGC6440E", "J1614-2230"} {
		p := fixture.LoadExample(t, name)
		report := fixture.Must(tryTool(t, "connect", tools.Request{Pulsars: []*engine.Pulsar{p}}, ""))(t)
		solved := fixture.Load(t, report.Files[0].Content, report.Files[1].Content)
		got, want := fixture.Must(solved.Residuals(t.Context()))(t).RMS, fixture.Fit(t, p).Post.RMS
		if verdictOf(t, report) != "unique" || got > 1.1*want {
			t.Errorf("%s has an rms of %g s, and a plain fit %g: %v", name, got, want, report.Notes)
		}
	}
}

func TestConnectDoesNotSearchALongSolution(t *testing.T) {
	const truth = "RAJ 12:00:00 1\nDECJ -30:00:00 1\nF0 100 1\nF1 -1e-15 1\nPEPOCH 56500\nDM 20\nMODE 1\n"
	var days string
	for k := range 110 {
		days += fmt.Sprint(" ", 9*k+k%4)
	}
	c := observeNew(t, truth, days, 3, nil)
	isSaid := func(note string) bool { return strings.Contains(note, "already connected") }
	for par, given := range map[string]bool{truth: true, fixture.Edited(truth, "F0 100.00000002 1"): false} {
		report := c.run("connect", par, "")
		c.wantSolved(report, "F1")
		if slices.ContainsFunc(report.Notes, isSaid) != given {
			t.Errorf("from %q the notes are %v", par, report.Notes)
		}
	}
}

func TestConnectShowsItsProgressAndStops(t *testing.T) {
	c := observeNew(t, newTruth, newDays, 3, nil)
	tool := fixture.Must(tools.Find("connect"))(t)
	request := tools.Request{Pulsars: []*engine.Pulsar{fixture.Load(t, newRough, string(c.toas.Bytes()))}}
	var connected []int
	request.Interim = func(build func() *tools.Report) {
		interim := build()
		checkReport(t, interim)
		connected = append(connected, len(interim.Figures[0].Panels[0].Series[0].X))
	}
	report := fixture.Must(tool.Run(t.Context(), request))(t)
	if len(connected) < 3 || connected[0] >= 20 || connected[len(connected)-1] != 20 {
		t.Errorf("the span grows as %v", connected)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if again := fixture.Must(tool.Run(t.Context(), request))(t); !reflect.DeepEqual(report, again) {
		t.Error("the report differs on one core")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	request.Interim = func(func() *tools.Report) { cancel() }
	if _, err := tool.Run(ctx, request); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func TestConnectRefusesWhatItCannotDo(t *testing.T) {
	for _, c := range []struct{ days, options, fault string }{
		{"0", "", "one observation"}, {newDays, "solution=2", "only 1 solution"}, {newDays, "from=soon", "--from"},
	} {
		p := fixture.Load(t, newRough, string(observeNew(t, newTruth, c.days, 3, nil).toas.Bytes()))
		_, err := tryTool(t, "connect", tools.Request{Pulsars: []*engine.Pulsar{p}}, c.options)
		wantFault(t, err, c.fault)
	}
}

// With F0 alone unknown, the uncertainty is that of a straight line's extrapolation.
func TestAheadAgreesWithAStraightLine(t *testing.T) {
	const truth = "F0 100\nPEPOCH 56000\nMODE 1\n"
	c := observeNew(t, truth, "0 1 2 3 4 400", 0, func(_ int, toa *tim.TOA) { toa.Site = "@" })
	const sure = "F0 100.00000004 1 1e-5\nF1 0 1 1e-25\nF2 0 1 1e-40\nPEPOCH 56000\nMODE 1\nFINISH 56010 1\n"
	next := tableOf(t, c.run("ahead", sure, "trust"), "next")
	const sigma = 15e-6 * 100
	wantClose(t, "the uncertainty", numberIn(t, next, "", "sigma"), sigma*math.Sqrt(1+1.0/15+398*398/30.0), 0.006)
	// The model is 1.38 turns ahead by then, and so takes the pulse after the true one.
	wantClose(t, "the wraps", numberIn(t, next, "", "wraps"), 1, 0)
}

func TestAheadAllowsForWhatIsHeld(t *testing.T) {
	c := observeNew(t, newTruth, newDays, 3, nil)
	for i := 9; i < len(c.toas.TOAs); i++ {
		c.toas.TOAs[i].Jump = i/3 - 2
	}
	rough := fixture.Edited(newRough, "RAJ 19:10:44; DECJ -59:58:40; F0 119.6487328 1")
	next := tableOf(t, c.run("ahead", rough, ""), "next")
	if len(next.Rows) != 17 {
		t.Fatalf("%d observations are not connected, want 17", len(next.Rows))
	}
	wantClose(t, "the best predicted date", numberIn(t, next, "", "mjd"), 56006.9, 0.3)
	sigma := numberIn(t, next, "", "sigma")
	wantClose(t, "its miss", numberIn(t, next, "", "miss"), 0, 3*sigma)
	if last := fixture.Must(strconv.ParseFloat(next.Rows[16][3], 64))(t); sigma > 1.0/6 || last < 10 {
		t.Errorf("the uncertainty grows from %g to %g turns", sigma, last)
	}
}
