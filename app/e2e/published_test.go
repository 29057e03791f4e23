//go:build !js

package e2e

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
)

// backend is a telescope's recorder, and the dates on which an invented pulsar is seen with it.
type backend struct {
	site        string
	first, last float64
}

// inventPulsar writes a par file, and a tim file that includes one for each backend from a folder.
func inventPulsar(t testing.TB, settings string, backends ...backend) (dir string) {
	const each = 30
	par := "PSRJ J0000+0000\nRAJ 17:38:00 1\nDECJ 03:33:00 1\nF0 170.9 1\nF1 -7e-16 1\nPEPOCH 57000\nDM 33.7\n" +
		"UNITS TCB\nMODE 1\nCORRECT_TROPOSPHERE N\n" + settings
	dir, all := filepath.Join(t.TempDir(), "invented"), "FORMAT 1\n"
	for seed, b := range backends {
		plan := "FORMAT 1\n"
		for i := range each {
			plan += fmt.Sprintf("obs 1400 %.3f 2 %s\n", b.first+(b.last-b.first)*float64(i)/each, b.site)
		}
		options := engine.SimulateOptions{White: true, Seed: uint64(seed)}
		made := must(engine.Simulate(t.Context(), fixture.Data(), fixture.Model(t, par), fixture.TOAs(t, plan), options))(t)
		write(t, dir, "tims/"+b.site+".tim", made.TOAs.Bytes())
		all += "INCLUDE tims/" + b.site + ".tim\n"
	}
	write(t, dir, "model.par", []byte(par))
	write(t, dir, "toas.tim", []byte(all))
	return dir
}

// Files as their authors published them need no network, and no table but the built-in ones.
func TestPublishedPulsarsOffline(t *testing.T) {
	program := must(builtCommand())(t)
	for name, folder := range map[string]func(t testing.TB) string{
		"epta-j1738":   func(t testing.TB) string { return realData(t, "published/epta-j1738") },
		"utmost-j0134": func(t testing.TB) string { return realData(t, "published/utmost-j0134") },
		"invented-europe": func(t testing.TB) string {
			return inventPulsar(t, "EPHEM DE440\nCLK TT(BIPM2021)\n", backend{"effix", 55700, 59000},
				backend{"jbroach", 55800, 58400}, backend{"ncyobs", 55900, 59200}, backend{"wsrt", 55300, 57100})
		},
		"invented-molonglo": func(t testing.TB) string {
			return inventPulsar(t, "EPHEM DE430\n", backend{"mo", 57400, 58400})
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := folder(t)
			tb := visit(t)
			tb.storedOffline()
			tb.host.stop()
			tb.reload()
			tb.drop(dir)
			tb.press("x")
			tb.snapshot(name)
			if tb.visible("#doubt") {
				t.Errorf("the page doubts its result: %s", tb.text("#doubt"))
			}
			sameAsCommand(tb, program, filepath.Join(dir, "model.par"), filepath.Join(dir, "toas.tim"))
		})
	}
}

// sameAsCommand compares the page's fit with the one that the command makes of the original files.
func sameAsCommand(tb *tab, program, par, toas string) {
	output := func(args ...string) []byte {
		command := exec.Command(program, args...)
		command.Env = append(os.Environ(), "TACTUS_HOME="+tb.TempDir())
		return must(command.Output())(tb)
	}
	var report struct {
		Doubtful   bool
		Parameters []struct {
			Name, Value string
			Sigma       float64
			Fitted      bool
		}
	}
	fitted := filepath.Join(tb.TempDir(), "fitted.par")
	check(tb, json.Unmarshal(output("fit", par, toas, "--format", "json", "--out", fitted), &report))
	if report.Doubtful {
		tb.Error("the command doubts its result")
	}
	saved, compared := fixture.Model(tb, string(tb.save("par"))), 0
	for _, p := range report.Parameters {
		if !p.Fitted {
			continue
		}
		inPage, _ := saved.Parameter(p.Name)
		inCommand, _ := must(saved.Set(p.Name, p.Value))(tb).Parameter(p.Name)
		shift := inCommand.Number.Sub(inPage.Number).Float64() / p.Sigma
		if !(math.Abs(shift) < 1e-3 && math.Abs(inPage.Sigma/p.Sigma-1) < 1e-3) {
			tb.Errorf("%s is %s ± %g in the page and %s ± %g in the command", p.Name, inPage.Value, inPage.Sigma, p.Value, p.Sigma)
		}
		compared++
	}
	tb.expect("#fit-status", strconv.Itoa(compared)+" parameters fitted")

	want := csvColumn(tb, output("residuals", fitted, toas, "--format", "csv"), "residual")
	got := csvColumn(tb, tb.save("csv"), "residual")
	if len(got) != len(want) {
		tb.Fatalf("the page has %d residuals, and the command %d", len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) < 1e-12) {
			tb.Fatalf("residual %d is %g s in the page and %g s in the command", i, got[i], want[i])
		}
	}
}
