package cli

import (
	"encoding/binary"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

func wordsAsNumbers(t *testing.T, line string) (numbers []float64) {
	t.Helper()
	for _, word := range strings.Fields(line) {
		numbers = append(numbers, fixture.Must(strconv.ParseFloat(word, 64))(t))
	}
	return numbers
}

func TestTempo2Fit(t *testing.T) {
	inFolderWith(t, "isolated")
	const chi2 = "Chisqr/nfree = 93.73/111" // tempo2's
	for _, line := range []string{"psr.tim", "-f psr.par psr.tim -nobs 50000 -npsr 1", "--strict=false -f psr.par -newpar psr.tim", "-f psr.par psr.tim -epoch 54000"} {
		wantParts(t, runLine(t, 0, line).stdout, chi2)
	}
	wantParts(t, contentOf(t, "new.par"), "RAJ 12:00:31.2345687")
	if got := strings.Count(runLine(t, 0, "-f psr.par psr.tim -f new.par psr.tim").stdout, chi2); got != 2 {
		t.Errorf("%d pulsars were fitted alone", got)
	}
	wantParts(t, runLine(t, 0, "-fit F2 -f psr.par psr.tim -nofit -fit f0 -set PX 2.5 -set DECJ -0.5 -tempo1 -outpar b.par").stdout, "/117 =", "EPHVER TEMPO2")
	wantParts(t, contentOf(t, "b.par"), "PX 2.5 0", "DECJ -28:38:52.4031")
	runLine(t, 0, "-f psr.par psr.tim -epoch left -outpar psr.par")
	wantParts(t, contentOf(t, "psr.par"), "PEPOCH 53266 ")
}

func TestTempo2ResidualFiles(t *testing.T) {
	inFolderWith(t, "dd")
	runLine(t, 0, "-f psr.par psr.tim -residuals -output resid2")
	answers := strings.Split(fixture.Read(t, "testdata", "simulated", "dd", "terms.tsv.gz"), "\n")[1:121]
	lines, file := strings.Split(contentOf(t, "residuals.dat"), "\n"), strings.NewReader(contentOf(t, "resid2.tmp"))
	var weights float64
	for i, line := range answers {
		answer, text := wordsAsNumbers(t, line), wordsAsNumbers(t, lines[i])
		err, bat, freq, pre, post, spin := answer[2], answer[13], answer[14], answer[15], answer[16], 218.8118439
		var record struct {
			Before                                                uint32
			Bat, Turns, Seconds, Orbit, Freq, Weight, Err, Pre, _ float64
			After                                                 uint32
		}
		if err := binary.Read(file, binary.LittleEndian, &record); err != nil || record.Before != 72 || record.After != 72 {
			t.Fatalf("record %d is %+v: %v", i, record, err)
		}
		weights += record.Weight
		orbit := math.Remainder(record.Orbit-(bat-55000.90097844)/0.322997448911, 1)
		for k, c := range [][3]float64{
			{text[0], bat - 55000, 1e-6}, {text[1], post, 2e-9}, {text[2], err * 1e-6, 1e-15}, {record.Bat, bat, 1e-10}, {record.Turns / spin, post, 2e-9},
			{record.Seconds, post, 2e-9}, {orbit, 0, 1e-4}, {record.Freq, freq, 1e-6}, {record.Err, err, 1e-9}, {record.Pre / spin, pre, 1e-9},
		} {
			if math.Abs(c[0]-c[1]) > c[2] {
				t.Fatalf("quantity %d of TOA %d is %g, want %g", k, i, c[0], c[1])
			}
		}
	}
	if file.Len() != 0 || math.Abs(weights-120) > 1e-9 {
		t.Errorf("%d bytes are left, and the weights add up to %g", file.Len(), weights)
	}
}

func TestTempo2Plugins(t *testing.T) {
	inFolderWith(t, "isolated")
	printed := runLine(t, 0, "-output general2 -f psr.par psr.tim -s", `{file} {freq}\n`).stdout
	if !strings.HasPrefix(printed, "Starting general2 plugin\nobs000 1431\n") || !strings.HasSuffix(printed, "\nFinished general2 plugin\n") {
		t.Errorf("general2 printed %q", printed)
	}
	runLine(t, 0, "-output general2 -f psr.par psr.tim -outfile out.txt -s", `-{freq}\n`)
	wantParts(t, contentOf(t, "out.txt"), "-1431 -3103")
	wantParts(t, runLine(t, 0, "-output general -f psr.par psr.tim -s", `{PX_p}\n`).stdout, "chisq = 93.7")
	wantParts(t, runLine(t, 0, "-output stats -f psr.par psr.tim --by flag:be --format csv").stdout, "group,toas", " B,")
	if runLine(t, 0, "-gr splk -f psr.par psr.tim -f psr.par psr.tim"); !strings.HasPrefix(contentOf(t, "splk.png"), "\x89PNG") {
		t.Error("splk.png is no PNG")
	}

	// TDB is slower than TCB by L_B = 1.550519768e-8.
	runLine(t, 0, "-gr transform psr.par tdb.par tdb")
	wantParts(t, contentOf(t, "tdb.par"), "UNITS TDB", "F0 218.81184730845")
	runLine(t, 0, "-gr transform tdb.par tcb.par")
	wantParts(t, contentOf(t, "tcb.par"), "UNITS TCB", "F0 218.81184391573821")
	runLine(t, 0, "-gr transform psr.par old.par back")
	wantParts(t, contentOf(t, "old.par"), "UNITS TDB", "EPHVER 2", "TIMEEPH FB90", "NE_SW 9.961")

	runLine(t, 0, "-npsr 1 -f psr.par -pred", "hart 54300.875 54300.9 600 700 12 4 3600")
	wantParts(t, contentOf(t, "t2pred.dat"), "ChebyModelSet")
	runLine(t, 0, "-tempo1 -f psr.par -polyco", "54300 54301 120 12 4 hart 650")
	wantParts(t, contentOf(t, "polyco_new.dat"), "1200-0500")
}

func TestTempo2Refusals(t *testing.T) {
	inFolderWith(t, "isolated")
	for line, want := range map[string]string{
		"-f psr.par psr.tim -newpar -dcf model.dat": "flag -dcf is not supported",
		"-f psr.par psr.tim -set F0":                "-set needs 2 values",
		"-f psr.par psr.tim extra":                  `"extra" follows no flag`,
		"-f psr.par -newpar":                        "needs a tim file",
		"-nofit":                                    "give -f PAR TIM",
		"-gr plks -f psr.par psr.tim":               "did you mean",
		"-f psr.par psr.tim -s {sat}":               "go with -output general",
		"-f psr.par psr.tim -outpar psr.tim":        "holds the TOAs",
		"-gr transform psr.par psr.tim":             "holds TOAs",
		"-gr transform psr.par":                     "OLD.par NEW.par",
		"-gr transform psr.par b.par -newpar":       "no other output",
		"-f psr.par psr.tim -pred x -newpar":        "no other output",
		"-gr compare -f psr.par psr.tim":            "two",
	} {
		wantParts(t, runLine(t, 2, line).stderr, want)
	}
	if entries := fixture.Must(os.ReadDir("."))(t); len(entries) != 2 {
		t.Errorf("a refused command wrote a file: %v", entries)
	}
}
