package cli

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"tactus/engine/dd"
	"tactus/engine/predict"
	"tactus/internal/dev/fixture"
)

// These tests run the command lines of testdata/tempo2/cases.txt, and compare with what tempo2 gave.

// inCopyOf goes to a new folder that is a copy of one in testdata.
func inCopyOf(t *testing.T, folder ...string) {
	t.Helper()
	source := os.DirFS(fixture.Path(append([]string{"testdata"}, folder...)...))
	t.Chdir(t.TempDir())
	if err := os.CopyFS(".", source); err != nil {
		t.Fatal(err)
	}
}

// commandLines reads a file of testdata/tempo2 as a shell would split it.
func commandLines(t *testing.T, name string) [][]string {
	reader := csv.NewReader(strings.NewReader(fixture.Read(t, "testdata", "tempo2", name)))
	reader.Comma, reader.Comment, reader.FieldsPerRecord = ' ', '#', -1
	return fixture.Must(reader.ReadAll())(t)
}

// bothAnswers returns what we and tempo2 give for a case.
func bothAnswers(t *testing.T, name string) (ours, theirs string) {
	t.Helper()
	cases := commandLines(t, "cases.txt")
	words := cases[slices.IndexFunc(cases, func(words []string) bool { return words[0] == name })]
	theirs = fixture.Read(t, "testdata", "tempo2", "answers", name+".gz")
	faults := os.DirFS(fixture.Path("testdata", "faults"))
	inCopyOf(t, "tempo2")
	if err := os.CopyFS("faults", faults); err != nil {
		t.Fatal(err)
	}
	ours = runCommand(t, 0, words[2:]...).stdout
	if words[1] != "-" {
		ours = contentOf(t, words[1])
	}
	return ours, theirs
}

func linesOfWords(text string) (lines [][]string) {
	for line := range strings.Lines(text) {
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\n,", r) })
		if len(words) > 0 {
			lines = append(lines, words)
		}
	}
	return lines
}

// tolerance says how far a number may be from tempo2's, given tempo2's line and the number's place on it.
type tolerance func(line []string, place int) float64

// wantSameWords checks that two texts have the same words in the same places, and numbers that are close.
func wantSameWords(t *testing.T, ours, theirs string, allowed tolerance) {
	t.Helper()
	got, want := linesOfWords(ours), linesOfWords(theirs)
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%d lines, and tempo2 has %d:\n%.3000s", len(got), len(want), ours)
	}
	for i := range want {
		same := len(got[i]) == len(want[i])
		for place := 0; same && place < len(want[i]); place++ {
			same = sameWord(got[i][place], want[i][place], allowed(want[i], place))
		}
		if !same {
			t.Fatalf("line %d is\n%v, and tempo2's\n%v", i+1, got[i], want[i])
		}
	}
}

// sameWord takes a word such as 50.96/49 or 12:00:31.2 part by part.
func sameWord(got, want string, allowed float64) bool {
	parts := func(word string) []string {
		return strings.FieldsFunc(word, func(r rune) bool { return strings.ContainsRune("/:()", r) })
	}
	return slices.EqualFunc(parts(got), parts(want), func(got, want string) bool {
		x, gotErr := dd.Parse(got)
		y, wantErr := dd.Parse(want)
		if gotErr != nil || wantErr != nil {
			return got == want
		}
		return math.Abs(x.Sub(y).Float64()) <= allowed
	})
}

// sizeOf returns the magnitude of the number that a word starts with, or 0.
func sizeOf(word string) float64 {
	first, _, _ := strings.Cut(word, "/")
	x, _ := dd.Parse(first)
	return math.Abs(x.Float64())
}

// inReport allows for residuals that differ by 2 ns in 1 µs: a twentieth of a sigma, or 0.2% of a statistic.
func inReport(line []string, place int) float64 {
	last, size := len(line)-1, sizeOf(line[place])
	switch label := line[0]; {
	case label == "Offset:":
		return sizeOf(line[2])/20 + size/500
	case label == "Jump" && place == last-3: // the fit flag of its line, which -nofit has cleared
		return 1
	case label == "Jump":
		return sizeOf(line[last-1]) / 20
	case label == "START" && line[last] == "S" && line[2] == "0": // we show the START of -last before the fit too
		return 1e5
	case label == "START" || label == "FINISH" || label == "TZRMJD":
		return 2e-8 // days; ours are rounded outward
	case label == "RAJ" && line[1] == "(hms)", label == "DECJ" && line[1] == "(dms)":
		return sizeOf(line[4])/20 + 1e-5 // tempo2 prints five decimals of an arcsecond
	case label == "P0" || label == "P1":
		return sizeOf(line[last])/20 + sizeOf(line[last-1])*1e-13
	case line[last] == "Y":
		return sizeOf(line[last-2])/20 + size*1e-14
	case line[last] == "N" && label != "TRES":
		return size * 1e-14
	case slices.Contains(line, "+/-") || slices.Contains(line, "+-"):
		// We carry the covariances into a derived quantity's uncertainty, and tempo2 does not.
		sigma := slices.IndexFunc(line, func(word string) bool { return word[0] == '+' }) + 1
		if place == sigma {
			return 5 * size
		}
		return sizeOf(line[sigma])/20 + size*1e-9
	}
	return size / 500
}

func TestTempo2ReportsAreTempo2s(t *testing.T) {
	for _, words := range commandLines(t, "cases.txt") {
		if words[1] != "-" {
			continue
		}
		t.Run(words[0], func(t *testing.T) {
			ours, theirs := bothAnswers(t, words[0])
			wantSameWords(t, ours, theirs, inReport)
		})
	}
}

// The expected numbers are those of tempo2 2025.02.1: after its fit for the glitch, and before it for SINI.
func TestTempo2ReportsOfGlitchesAndKIN(t *testing.T) {
	for _, c := range []struct {
		name, label, want string
		allowed           float64 // the last digit
	}{
		{"glitches", "glitch  0", "MJD for zero glitch 0 phase = 54400.234270 or 54400.782066, error = 2.43157e-06", 2e-6},
		{"t2-kopeikin", "SINI   ", "SINI 0.949425477641904 0.949425477641904 0 0 N", 1e-14},
	} {
		inFolderWith(t, c.name)
		line := "-f psr.par psr.tim"
		if c.name == "t2-kopeikin" {
			line += " -nofit"
		}
		got := strings.Join(grep(t, runLine(t, 0, line).stdout, c.label)[1:], " ")
		wantSameWords(t, got, c.want, func([]string, int) float64 { return c.allowed })
	}
}

// inListing allows a few nanoseconds, in the unit of each of general2's names.
func inListing(line []string, _ int) float64 {
	for names, allowed := range map[string]float64{
		"sat bat bbat pet Ttt fmjdu x": 3e-9 / 86400,
		"post posttn":                  1e-8, // a fit magnifies the differences, beyond START and FINISH
		"roemer pre tnrn tndm tnchrom tnrnerr tndmerr tnchromerr":     4e-9,
		"earth_ssb1 earth_ssb2 earth_ssb3 sun_ssb1 sun_ssb2 sun_ssb3": 3e-9,
		"sun_earth1 sun_earth2 sun_earth3":                            3e-9,
		"earth_ssb torb t2tb tt2tb clock binphase freqCOE":            2e-10,
		"earth_ssb4 earth_ssb5 earth_ssb6 telVel telEVel ism":         3e-12,
		"pre_phase post_phase":                                        1e-6,
		"freqSSB":                                                     0.01,
		"solarangle solar-theta elev":                                 1e-4,   // tempo2 leaves out the proper motion
		"telSSB":                                                      1.1e-8, // the last digit printed
		"zenith":                                                      1.1e-6,
	} {
		if slices.Contains(strings.Fields(names), line[0]) {
			return allowed
		}
	}
	return 1e-14
}

func TestGeneral2KnowsTempo2sNames(t *testing.T) {
	for _, name := range []string{"names", "noise", "cutnoise", "design", "ecliptic"} {
		t.Run(name, func(t *testing.T) {
			ours, theirs := bothAnswers(t, name)
			largest := map[string]float64{}
			for _, line := range linesOfWords(theirs) {
				largest[line[0]] = max(largest[line[0]], sizeOf(line[1]))
			}
			wantSameWords(t, ours, theirs, func(line []string, place int) float64 {
				if strings.HasPrefix(line[0], "d_") { // tempo2's leave out the Doppler factors, of 1e-4 each
					return 3e-4 * largest[line[0]]
				}
				return inListing(line, place)
			})
		})
	}
}

func TestNoiseUncertaintiesAreScaledLikeTheRest(t *testing.T) {
	inCopyOf(t, "tempo2")
	first := func(line string) float64 {
		return sizeOf(linesOfWords(runLine(t, 0, line+" -f noise.par psr.tim").stdout)[1][0])
	}
	const listing = `-output general2 -s {tndmerr}\n`
	ratio := first(listing) / first(listing+" -norescale")
	reduced := linesOfWords(runLine(t, 0, "-f noise.par psr.tim").stdout)[2][8]
	if math.Abs(ratio*ratio-sizeOf(reduced)) > 1e-5 {
		t.Errorf("they are scaled by %g, with a reduced χ² of %s", ratio, reduced)
	}
}

func TestTempo2FilesAreTempo2s(t *testing.T) {
	const nanosecond, pulse = 1e-9 / 86400, 1 / 218.8 / 86400 // days
	for name, byColumn := range map[string][]float64{
		"pulses":    {2: nanosecond},
		"residuals": {1e-6, 3e-9, 0},
		"export":    {nanosecond, 2e-6, 0, 0, 0, 3e-9, 0, 3 * nanosecond, 0},
		"groups":    {2: 3 * nanosecond},
		// Without -setref, tempo2 times its pulses from the first date, and we from TZRMJD.
		"fake":  {2: pulse},
		"times": {2: pulse},
	} {
		t.Run(name, func(t *testing.T) {
			ours, theirs := bothAnswers(t, name)
			ours = strings.ReplaceAll(ours, " 0 0 0\n", "\n") // the noise, which later releases add to out.res
			wantSameWords(t, ours, theirs, func(_ []string, place int) float64 {
				if place >= len(byColumn) {
					return 0
				}
				return byColumn[place]
			})
		})
	}
}

func TestNewparIsTempo2s(t *testing.T) {
	for name, allowed := range map[string]map[string]float64{
		"newpar": {"START": 2e-8, "FINISH": 2e-8, "TZRMJD": 2e-9 / 86400, "TZRFRQ": 0, "TZRSITE": 0, "TRES": 0.002},
		"epoch":  {"PEPOCH": 0, "POSEPOCH": 0, "DMEPOCH": 0, "F0": 1e-15, "RAJ": 1e-7, "DECJ": 1e-5},
	} {
		ours, theirs := bothAnswers(t, name)
		for label, allowed := range allowed {
			wantWord(t, grep(t, ours, label+" ")[2], grep(t, theirs, label+" ")[2], allowed)
		}
	}
}

func TestPrestosLineGivesTempo2sPhases(t *testing.T) {
	_, text := bothAnswers(t, "presto")
	ours, _ := predictorIn(t, "polyco_new.dat")
	theirs := fixture.Must(predict.Read("polyco_new.dat", []byte(text)))(t)
	if apart := furthestApart(t, ours, theirs); apart > 80e-9 { // as for any of tempo2's polycos
		t.Errorf("they are %.3g ns apart", apart*1e9)
	}
}
