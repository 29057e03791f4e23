package cli

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"tactus/engine/dd"
	"tactus/internal/dev/fixture"
)

// Each of these tests takes the folder of its name in testdata/faults. The expected values are tempo2's.

// grep returns the words of the first line that has a label, as awk numbers them: from 1.
func grep(t *testing.T, text, label string) []string {
	t.Helper()
	for line := range strings.Lines(text) {
		if strings.Contains(line, label) {
			return strings.Fields("$0 " + line)
		}
	}
	t.Fatalf("%q is not in\n%s", label, text)
	return nil
}

func wantWord(t *testing.T, got, want string, allowed float64) {
	t.Helper()
	if !sameWord(got, want, allowed) {
		t.Errorf("got %s, want %s to within %g", got, want, allowed)
	}
}

func writeInput(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestReportNotParsed(t *testing.T) {
	inCopyOf(t, "faults", "report-not-parsed")
	report := runLine(t, 0, "-f psr.par psr.tim -nofit -fit dm").stdout
	wantWord(t, grep(t, report, "DM (cm^-3 pc)")[5], "15.9900356316771", 1e-7)
	wantWord(t, grep(t, report, "DM (cm^-3 pc)")[6], "3.7049e-05", 1e-8)
	wantWord(t, grep(t, report, "Fit Chisq")[9], "1.03536", 5e-4)
	wantWord(t, grep(t, runLine(t, 0, "-f psr.par psr.tim").stdout, "residual")[11], "0.932", 0)
}

func TestFakeFlagsRefused(t *testing.T) {
	inCopyOf(t, "faults", "fake-flags-refused")
	runLine(t, 0, "-gr fake -f psr.par -nobsd 1 -ndobs 30 -randha y -ha 8 -start 54000 -end 55000 -rms 1e-3 -idum 5")
	report := runLine(t, 0, "-nofit -f psr.par psr.simulate").stdout
	wantWord(t, grep(t, report, "points in fit")[7], "35", 0)
	wantWord(t, grep(t, report, "residual")[11], "1", 3/math.Sqrt(2*35))
}

func TestFlagsAndNamesRefused(t *testing.T) {
	inCopyOf(t, "faults", "flags-and-names-refused")
	writeInput(t, "rules", "REJECT FREQ 600 800\n")
	wantParts(t, runLine(t, 0, "-f psr.par psr.tim -select rules -norescale").stdout, "points in fit = 42")
	wantParts(t, runLine(t, 0, "-f psr.par psr.tim -gr plk -showchisq").stdout, "Fit Chisq = 54.7")
	runLine(t, 0, "-f psr.par psr.tim -output add_pulseNumber")
	wantParts(t, strings.Join(grep(t, contentOf(t, "withpn.tim"), "fake1"), " ")+"$", "-pn 0$")

	// tempo2 has no {res} or {phaseJ} either, and prints nothing for them.
	const format = `row {pet} <{res}{phaseJ}> {posttn} {tndm}\n`
	listed := runLine(t, 0, "-nofit -f psr.par psr.tim -output general2 -s", format)
	row := grep(t, listed.stdout, "row")
	wantWord(t, row[2], "53500.472437139381388", 3e-9/86400)
	wantParts(t, strings.Join(row[3:], " "), "<> 0 0")
	wantParts(t, listed.stderr, "{res}", "{phaseJ}")
}

func TestGeneral2DropsRows(t *testing.T) {
	inCopyOf(t, "faults", "general2-drops-rows")
	listed := runLine(t, 0, "-nofit -output general2 -f p.par psr.tim -s", `row {bat} {pre} {post}\n`).stdout
	if rows := strings.Count(listed, "row "); rows != 63 {
		t.Errorf("%d rows for 63 TOAs", rows)
	}
}

const prestoSpec = "54599 54601 60 12 12 pks 1400.00000"

func TestTzrmjdWithoutSite(t *testing.T) {
	inCopyOf(t, "faults", "tzrmjd-without-site")
	wantParts(t, runLine(t, 0, "-tempo1 -f p.par -polyco", prestoSpec).stderr, "TZRSITE pks")
	p, assumed := predictorIn(t, "polyco_new.dat")
	writeInput(t, "p.par", contentOf(t, "p.par")+"TZRSITE pks\n")
	runLine(t, 0, "-tempo1 -f p.par -polyco", prestoSpec)
	if len(p.Ranges()) != 72 || assumed != contentOf(t, "polyco_new.dat") {
		t.Errorf("there are %d sets, or they are not those of TZRSITE pks", len(p.Ranges()))
	}
}

func TestTempo1FlagOverridesEphver5(t *testing.T) {
	inCopyOf(t, "faults", "tempo1-flag-overrides-ephver5")
	runLine(t, 0, "-tempo1 -f p.par -polyco", prestoSpec)
	p, _ := predictorIn(t, "polyco_new.dat")
	for date, want := range map[string]string{"54599.30": ".99397", "54599.35": ".25956", "54599.40": ".14866"} {
		phase := fixture.Must(p.Phase(dd.MJD(fixture.Must(dd.Parse(date))(t)), 1400))(t)
		wantWord(t, fmt.Sprint(phase.Sub(phase.Floor()).Float64()), want, 1e-4)
	}
	for _, line := range []string{"-f p.par psr.tim -tempo1 -outpar n.par", "fit p.par psr.tim --tempo1 --out n.par"} {
		runLine(t, 0, line)
		wantParts(t, contentOf(t, "n.par"), "TRES 0.932", "EPHVER 5", "UNITS TCB")
	}
}

// PRESTO runs this line for each of its sites, and then removes three files from the folder.
func TestPrestosSites(t *testing.T) {
	inCopyOf(t, "faults", "tempo1-flag-overrides-ephver5")
	const sites = "gbt 12 ao 3 vla 6 pks 12 jb 12 gb140 12 ncy 4 eff 12 ata 12 lofar 12 wsrt 12 fast 5 " +
		"gmrt 12 chime 1 mwa 12 lwa1 12 srt 12 meerkat 12 k7 12 coe 12 @ 12"
	for words := strings.Fields(sites); len(words) > 0; words = words[2:] {
		freq := "1400.00000"
		if words[0] == "coe" || words[0] == "@" {
			freq = "0.00000"
		}
		runLine(t, 0, "-tempo1 -f p.par -polyco", fmt.Sprintf("54599 54600 60 12 %s %s %s", words[1], words[0], freq))
		for _, name := range []string{"polyco_new.dat", "newpolyco.dat", "polyco.tim"} {
			if err := os.Remove(name); err != nil {
				t.Errorf("%s: %v", words[0], err)
			}
		}
	}
}

// wantResiduals compares the residuals of a command line with those of one of tempo2's cases.
func wantResiduals(t *testing.T, line, name string, allowed float64) {
	t.Helper()
	_, theirs := bothAnswers(t, name)
	runLine(t, 0, line+" -nofit -output general2 -outfile ours.txt -s", `pre {pre}\n`)
	wantSameWords(t, contentOf(t, "ours.txt"), theirs, func([]string, int) float64 { return allowed })
}

// tempo2's BT passes over EDOT, which is worth 1.6 µs here, and its DD does not.
func TestBTEdot(t *testing.T) {
	const files = "-f faults/bt-edot/a.par faults/bt-edot/a.tim"
	wantResiduals(t, files+" -set EDOT 0", "edot-bt", 3e-9)
	wantResiduals(t, files, "edot-dd", 15e-9) // BT lacks DD's terms in A1 (2π A1 / PB)², of 6 ns each
}

// tempo2 is right once the same pulsar is in equatorial coordinates.
func TestTempoEclipticSitevel(t *testing.T) {
	const folder = "faults/tempo-ecliptic-sitevel/"
	wantResiduals(t, "-f "+folder+"a.par "+folder+"a.tim", "sitevel", 5e-9)
}

// Our fit is tempo2's with TNsubtractPoly 0.
func TestSubtractPoly(t *testing.T) {
	_, theirs := bothAnswers(t, "poly")
	runLine(t, 0, "-norescale -newpar -f faults/subtract-poly/a.par faults/subtract-poly/a.tim")
	for _, name := range []string{"F0 ", "F1 "} {
		got, want := grep(t, contentOf(t, "new.par"), name), grep(t, theirs, name)
		wantWord(t, got[2], want[2], sizeOf(want[4])/100)
		wantWord(t, got[4], want[4], sizeOf(want[4])/100)
	}
}

// tempo2 ignores tempo1's flag if the file has an EPHVER, and otherwise overrides the file.
func TestTempo1FlagAgainstOtherLines(t *testing.T) {
	inCopyOf(t, "faults", "tempo1-flag-overrides-ephver5")
	bare := strings.Replace(contentOf(t, "p.par"), "EPHVER", "# EPHVER", 1)
	for _, c := range []struct {
		lines, units string
		warns        bool
	}{{"", "TDB", false}, {"EPHVER 2\n", "TDB", false}, {"EPHVER 5\n", "TCB", true}, {"UNITS TCB\n", "TCB", true}} {
		writeInput(t, "p.par", bare+c.lines)
		o := runLine(t, 0, "-tempo1 -nofit -f p.par psr.tim")
		wantParts(t, o.stdout, "Units: "+c.units)
		if strings.Contains(o.stderr, "-tempo1 ") != c.warns {
			t.Errorf("with %q it prints %q", c.lines, o.stderr)
		}
	}
}

func TestFakeAsksForWhatItsFlagsLeaveOut(t *testing.T) {
	inCopyOf(t, "tempo2")
	runLine(t, 0, "-gr fake -f psr.par -ndobs 30 -nobsd 3 -ha 4 -randha n -start 54000 -end 54300 -rms 1e-3 -idum 1")
	want := contentOf(t, "psr.simulate")
	writeInput(t, "replies", "30\n3\n4\nn\n54000 54300\n1e-3\n")
	stdin := os.Stdin
	defer func() { os.Stdin = stdin }()
	os.Stdin = fixture.Must(os.Open("replies"))(t)
	defer os.Stdin.Close()
	runLine(t, 0, "-gr fake -f psr.par -idum 1 -o asked.tim")
	if contentOf(t, "asked.tim") != want {
		t.Error("the answers give other TOAs than the flags")
	}
	wantParts(t, runLine(t, 2, "-gr fake -f psr.par -ndobs 30").stderr, "-nobsd")
}
