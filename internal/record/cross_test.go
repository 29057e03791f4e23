//go:build cross

package record_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"tactus/engine"
	"tactus/internal/dev/fixture"
	"tactus/internal/dev/recordtest"
	"tactus/internal/plan"
	"tactus/internal/record"
)

func TestRecordsVerifyOnEveryPlatform(t *testing.T) {
	records := map[string][]byte{}
	add := func(name, par, toas string, method plan.Method) {
		job := record.Job{Pulsars: onePair, Method: method}
		records[name] = fixture.Must(makeRecord(t, fixture.Data(), pulsarFiles(par, toas), job).Bytes())(t)
	}
	for _, name := range fixture.SimulatedNames(t) {
		par, toas := fixture.Simulated(t, name)
		add(name, par, toas, plan.Method{})
	}
	for name, method := range map[string]plan.Method{"B1855+09": {}, "J1614-2230": {}, "J0209-7427": {}, "NGC6440E": {Bootstrap: 50, Seed: 7}} {
		par, toas := fixture.Example(t, name)
		add(name, par, toas, method)
	}
	verifyAll := func(t *testing.T, command recordtest.Command) {
		for name, content := range records {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				command.Verify(t, content)
			})
		}
	}
	// A plain go build fuses multiplications and additions, which these pulsars can bear.
	t.Run("arm64-fused", func(t *testing.T) { verifyAll(t, recordtest.BuildWith(t, "arm64")) })

	add("wide-orbit", wideOrbit, wideOrbitTOAs(t), plan.Method{})
	magnetar := firstRelease(t, "noisy").Inputs // its fit magnifies the last bit
	parText := fixture.Must(fs.ReadFile(magnetar, "noisy.par"))(t)
	timText := fixture.Must(fs.ReadFile(magnetar, "noisy.tim"))(t)
	add("magnetar", string(parText), string(timText), plan.Method{})
	for _, arch := range []string{"amd64", "arm64", "wasm"} {
		t.Run(arch, func(t *testing.T) { verifyAll(t, recordtest.Build(t, arch)) })
	}
}

// wideOrbit is like PSR J2032+4127's. One unit in the last place of its delay is 0.9 ps.
const wideOrbit = `RAJ 20:32:13.1 1
DECJ 41:27:24.3 1
F0 6.98 1
F1 -1e-12 1
PEPOCH 55000
DM 114
EPHEM DE440
MODE 1
BINARY BT
PB 16800
A1 7138 1
ECC 0.96
T0 58069
OM 40
`

func wideOrbitTOAs(t *testing.T) string {
	dates := "FORMAT 1\n"
	for i := range 500 {
		dates += fmt.Sprintf("a 1400 %.1f 1 gbt\n", 53000+11.9*float64(i))
	}
	options := engine.SimulateOptions{White: true, Seed: 1}
	simulation := fixture.Must(engine.Simulate(t.Context(), fixture.Data(), fixture.Model(t, wideOrbit), fixture.TOAs(t, dates), options))(t)
	return string(simulation.TOAs.Bytes())
}

func TestRecordFromWasmVerifiesOnBoth(t *testing.T) {
	par, toas := fixture.Example(t, "B1855+09")
	made := filepath.Join(t.TempDir(), "record.json")
	recordtest.Build(t, "wasm").Run(t, "fit", fixture.Write(t, "psr.par", par), fixture.Write(t, "psr.tim", toas), "--record", made)
	content := fixture.Must(os.ReadFile(made))(t)
	if r := fixture.Must(record.Read(made, content))(t); r.Program.Platform != "js/wasm" {
		t.Errorf("it was made on %s", r.Program.Platform)
	}
	recordtest.VerifyOnBoth(t, content)
}
