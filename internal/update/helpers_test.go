package update_test

import (
	"bytes"
	"fmt"
	"io/fs"
	"math"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"tactus/engine"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
	"tactus/internal/dev/updatetest"
	"tactus/internal/update"
)

const (
	pksFile    = "ipta/T2runtime/clock/pks2gps.clk"
	gpsFile    = "ipta/T2runtime/clock/gps2utc.clk"
	gbtFile    = "ipta/tempo/clock/time_gbt.dat"
	c04File    = "iers/eopc04.1962-now"
	finalsFile = "iers/finals2000A.all"
	leapFile   = "iers/Leap_Second.dat"
)

// upstream returns the sources as they are some days after the built-in data were measured.
func upstream(t testing.TB, days int) (files fstest.MapFS, last int) {
	last = updatetest.BuiltInLast(t) + days
	return updatetest.Upstream{Last: last}.Files(t), last
}

func options(t testing.TB, files fs.FS, current *update.Bundle) update.Options {
	source := fixture.Must(update.Folder(files, "up"))(t)
	return update.Options{Source: source, Builtin: ephemslim.FS, Current: current, Now: time.Date(2059, 1, 1, 0, 0, 0, 0, time.UTC)}
}

func run(t testing.TB, files fs.FS, current *update.Bundle) (*update.Result, *update.Bundle) {
	t.Helper()
	result := fixture.Must(update.Run(t.Context(), options(t, files, current)))(t)
	return result, open(t, result.Bundle)
}

func open(t testing.TB, stored []byte) *update.Bundle {
	t.Helper()
	return fixture.Must(update.Open(bytes.NewReader(stored), int64(len(stored))))(t)
}

func dataWith(b *update.Bundle) *engine.Data {
	return engine.NewData(ephemslim.FS, engine.DataOptions{Updated: b.FS()})
}

// edit replaces a file with a changed copy.
func edit(files fstest.MapFS, name string, change func(string) string) {
	files[name] = &fstest.MapFile{Data: []byte(change(string(files[name].Data)))}
}

func swap(old, new string) func(string) string {
	return func(content string) string { return strings.Replace(content, old, new, 1) }
}

// correction returns TT less a site's time, and the warnings about tables.
func correction(t *testing.T, data *engine.Data, site string, mjd int, realisation string) (seconds float64, warnings string) {
	t.Helper()
	model := fixture.Model(t, "RAJ 1:0:0\nDECJ 1:0:0\nF0 1\nPEPOCH 55000\nDM 1\nEPHEM DE440\nCORRECT_TROPOSPHERE N\nCLK "+realisation+"\n")
	toas := fixture.TOAs(t, fmt.Sprintf("FORMAT 1\na 1400 %d 1 %s\n", mjd, site))
	p := fixture.Must(engine.Load(t.Context(), data, model, toas, engine.Options{}))(t)
	for _, w := range p.Warnings() {
		warnings += string(w.Code) + ": " + w.Message + "\n"
	}
	return fixture.Must(fixture.Must(p.Residuals(t.Context()))(t).Column("clock"))(t)[0], warnings
}

func wantCorrection(t *testing.T, data *engine.Data, site string, mjd int, realisation string, want float64, warning string) {
	t.Helper()
	got, warnings := correction(t, data, site, mjd, realisation)
	if math.Abs(got-want) > 2e-12 {
		t.Errorf("%s at MJD %d: the correction is %.12f s, want %.12f", site, mjd, got, want)
	}
	if !strings.Contains(warnings, warning) || warning == "" && warnings != "" {
		t.Errorf("%s at MJD %d: the warnings are %q, want %q", site, mjd, warnings, warning)
	}
}

func status(t *testing.T, b *update.Bundle, name string) update.Table {
	t.Helper()
	for _, table := range update.Status(dataWith(b), b) {
		if table.Name == name {
			return table
		}
	}
	t.Fatalf("there is no %s", name)
	return update.Table{}
}

func wantText(t *testing.T, got any, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(fmt.Sprint(got), part) {
			t.Errorf("%q is not in %v", part, got)
		}
	}
}
