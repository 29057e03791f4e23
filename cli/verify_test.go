package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"tactus/internal/base/version"
	"tactus/internal/dev/fixture"
)

// inFolder moves the test to a folder that holds psr.par and psr.tim, with the TOAs in an INCLUDE.
func inFolder(t *testing.T, example string) {
	par, toas := fixture.Example(t, example)
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"psr.par": par, "psr.tim": "INCLUDE all.tim\n", "all.tim": toas} {
		fixture.Must(0, os.WriteFile(name, []byte(content), 0o666))(t)
	}
}

func TestRecordHoldsEveryOption(t *testing.T) {
	inFolder(t, "NGC6440E")
	otherPar, otherTim := simulatedPaths("ell1")
	for _, flags := range [][]string{
		{"--set", "DM=224", "--hold", "all", "--fit", "F0,F2", "--without", "shapiro_sun", "--tempo1"},
		{"--bootstrap", "8", "--seed", "18446744073709551615"},
		{"--dm-epochs", "100", "--dm-order", "0"},
		{otherPar, otherTim, "--set", "MODE=1", "--common", "PX", "--common-clock", "500"},
	} {
		made := filepath.Join(t.TempDir(), "r.json")
		runCommand(t, 0, append([]string{"fit", "psr.tim", "./psr.par", "--record", made}, flags...)...)
		t.Run("elsewhere", func(t *testing.T) {
			t.Chdir(t.TempDir())
			wantParts(t, runCommand(t, 0, "verify", made, "--strict").stdout, "agree to 0 ps", "to 0 σ")
		})
	}
}

// A flag that is added to fit must be added to the record, or else to the list here.
func TestNoFlagEscapesTheRecord(t *testing.T) {
	known := " set fit hold without bootstrap seed dm-epochs dm-order common common-clock " + // in the record
		" out format record " // no effect on the results
	fitCommand(&session{}).Flags().VisitAll(func(flag *pflag.Flag) {
		if !strings.Contains(known, " "+flag.Name+" ") {
			t.Errorf("is --%s in the record?", flag.Name)
		}
	})
}

func TestVerify(t *testing.T) {
	freshHome(t)
	inFolder(t, "NGC6440E")
	runCommand(t, 0, "fit", "psr.par", "psr.tim", "--record", "r.json")
	for _, input := range []string{"psr.par", "psr.tim", "./all.tim"} {
		wantParts(t, runCommand(t, 2, "fit", "psr.par", "psr.tim", "--record", input).stderr, "not overwritten")
	}
	runCommand(t, 2, "fit", "psr.par", "psr.tim", "--record", "a", "--out", "./a")
	wantParts(t, runCommand(t, 1, "verify", "psr.par").stderr, "psr.par: this is not a record")
	wantParts(t, runCommand(t, 0, "verify", "r.json", "--inputs", ".", "--format", "json").stdout, `"agrees": true`, `"changes": []`)

	toas := string(fixture.Must(os.ReadFile("all.tim"))(t))
	fixture.Must(0, os.WriteFile("all.tim", []byte(strings.Replace(toas, "53478.2858714", "53478.2858715", 1)), 0o666))(t)
	runCommand(t, 0, "verify", "r.json")
	wantParts(t, runCommand(t, 1, "verify", "r.json", "--inputs", ".").stdout, "most at all.tim:1,", "the input all.tim has changed, first at line 1")

	runCommand(t, 0, "data", "add", "clock", fixture.Write(t, "gbt2gps.clk", "# UTC(GBT) UTC(GPS)\n53000 0\n55000 1e-6\n"))
	failed := runCommand(t, 1, "verify", "r.json")
	wantParts(t, failed.stdout+failed.stderr, "the clock table gbt2gps.clk (built-in then, added now) has changed", "try --built-in")
	runCommand(t, 0, "verify", "r.json", "--built-in")
}

func TestVersion(t *testing.T) {
	wantParts(t, runCommand(t, 0, "--version").stdout, "tactus version "+version.Number)
}

func TestCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"ver":                           "verify",
		"fit ":                          "par eph tim toa gz :8",
		"fit a.par a.tim b.par ":        "par eph tim toa gz :8",
		"residuals a.par a.tim ":        ":4",
		"verify ":                       "json :8",
		"data add clock ":               "clk dat :8",
		"data add ephemeris ":           ":0",
		"data up":                       "update",
		"data update --from ":           ":16",
		"fit --data ":                   ":16",
		"fit --format ":                 "text json :4",
		"residuals --format ":           "text tsv csv json :4",
		"residuals --columns sat,res":   "sat,residual",
		"residuals --without shapiro_p": "shapiro_planets",
		"fit --fit F0,PMR":              "F0,PMRA",
		"ftest a.par a.tim PX ":         "PMRA",
		"transform --units ":            "tdb",
		"predict --plot ":               "svg png pdf :8",
	} {
		offered := runCommand(t, 0, append([]string{"__completeNoDesc"}, strings.Split(line, " ")...)...).stdout
		if wantParts(t, offered, want); want[0] == ':' && strings.TrimSpace(offered) != want {
			t.Errorf("%q offers %q", line, offered)
		}
	}
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		wantParts(t, runCommand(t, 0, "completion", shell).stdout, "__complete")
	}
}
