package cli

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// wantOutcome runs a command line in a copy of testdata/tempo2. sign is a file that it must write,
// or words that it must print.
func wantOutcome(t *testing.T, status int, sign string, args []string) {
	t.Run(strings.Join(args, " "), func(t *testing.T) {
		inCopyOf(t, "tempo2")
		o := runCommand(t, status, args...)
		if content, _ := os.ReadFile(sign); len(content) > 0 {
			return
		}
		if status == 0 {
			wantParts(t, o.stdout, sign)
		} else {
			wantParts(t, o.stderr, sign)
		}
	})
}

func TestPublicScriptsRun(t *testing.T) {
	for _, words := range commandLines(t, "scripts.txt") {
		wantOutcome(t, fixture.Must(strconv.Atoi(words[0]))(t), words[1], words[2:])
	}
}

// The flags of these two tests, with those of cases.txt and scripts.txt, are all that tempo2 2025.02.1
// reads, in its main program and in the plug-ins that have a tool here.

func TestTempo2FlagsThatWork(t *testing.T) {
	const fit, fake = "-f psr.par psr.tim ", "-gr fake -f psr.par -times dates.txt -rms 1e-3 "
	for line, sign := range map[string]string{
		"-H": "-select", "-gr fake -h": "-ndobs", "-version": ".", "-allParTim": "Results for",

		fit + "-name J0000+0000":    "Results for PSR J0000+0000",
		fit + "-clock TT(BIPM2019)": "Time scale TT(BIPM2019)",
		fit + "-writetim":           "out.tim",
		fit + "-reminder":           "T2command.input",

		fit + "-clkdir clocks -nofit -output general2 -s <{clock0}>":                               "<0.25>",
		fit + "-machine Linux -qrfit -svdfit -noaccel -oldfit -newfit -veryfast -model -allglitch": "Fit Chisq = 50.96",
		fit + "-debug -tcheck -noWarnings -allInfo -displayVersion":                                "Fit Chisq = 50.96",

		fit + "-gr plk -grdev toas.png/png -xplot 4 -yplot 1":                 "toas.png",
		fit + "-gr plk -grdev toas.ps/cps -colour -none":                      "toas.pdf",
		fit + "-gr plk -saveonquit saved":                                     "saved.tim",
		fit + "-gr plk -newparS":                                              "new.par",
		fit + "-gr plk -showchisq -nophase -publish -image -nohead -period":   "plk.png",
		fit + "-gr plk -ms -us -ns -min -menu 0 -bands b -mode 1 -record log": "plk.png",
		fit + "-gr plk -lockx 54000 55000 -locky -1 1":                        "plk.png",
		fit + "-gr splk -overlay":                                             "splk.png",
		fit + "-output publish -efac 1 -nohead":                               "table.tex",
		fit + "-output matrix -tol 0.5":                                       "PMRA",
		fit + "-output matrix -param F0":                                      "F0",

		fake + "-format parkes -nit 2":                                       "psr.simulate",
		"-gr fake -f psr.par -times named.txt -readtim -rms 1e-3 -o out.tim": "out.tim",
	} {
		wantOutcome(t, 0, sign, strings.Fields(line))
	}
	wantOutcome(t, 0, "a_polyco_new.dat", []string{"-f", "psr.par", "-polyco", prestoSpec, "-polyco_file", "a_"})
}

func TestTempo2FlagsThatAreRefusedSayWhatToUse(t *testing.T) {
	for flags, advice := range map[string]string{
		"-dcf a": "TNRedAmp", "-dcm a": "TNRedAmp", "-chol a": "TNRedAmp", "-setdm a": "DMX", "-trimonly": "DMX",
		"-gr2 a": "Go", "-fitfunc a": "Go", "-splug a": "-select", "-list": "tactus list", "-pre": "-nofit",
		"-simulate": "-gr fake", "-jbo": "FORMAT 1", "-test": "--data", "-writeres": "tactus residuals",
		"-gr plk -replay a": "-saveonquit", "-output publish -compare a": "tactus compare",
		"-output publish -dist_tc 1": "table.tex", "-output publish -dist_cl 1": "table.tex",
		"-output matrix -result a": "--table", "-showchisq": "plk", "-ndobs 1": "fake", "-nofti": "did you mean -nofit",
	} {
		wantOutcome(t, 2, advice, strings.Fields("-f psr.par psr.tim "+flags))
	}
}

func TestFaultyFilesOfFlags(t *testing.T) {
	inCopyOf(t, "tempo2")
	const fit = "-f psr.par psr.tim -newpar "
	for _, c := range []struct{ line, content, want string }{
		{fit + "-select", "PASS MJD 5 6\nREJECT FREQ 600 x\n", "given:2"},
		{fit + "-select", "PASS MJD 5 6\n", "leaves no TOA"},
		{fit + "-del", "54000\nx\n", "given:2"},
		{fit + "-modify", "-be A 1 2\n", "given:1"},
		{fit + "-global", "\nF0 x\n", "given:2"},
		{"-gr fake -f psr.par -rms 1 -times", "54000\n5400\n", "given:2"},
	} {
		writeInput(t, "given", c.content)
		wantParts(t, runLine(t, 1, c.line+" given").stderr, c.want)
	}
	for _, name := range []string{"new.par", "psr.simulate"} {
		if _, err := os.Stat(name); err == nil {
			t.Errorf("a command that failed wrote %s", name)
		}
	}
	writeInput(t, "given", "KEEP MJD 5 6\n")
	wantParts(t, runLine(t, 0, fit+"-select given").stderr, "given:1")
}
