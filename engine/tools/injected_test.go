package tools_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// At the barycentre this pulsar's pulses come on every thousandth of a day, so whatever is
// added to such a date is the residual.
const steadyPar = "PSRJ J0000+00\nF0 100\nPEPOCH 55000\nMODE 1\n"

// injection is one TOA of the steady pulsar.
type injection struct {
	day, late float64 // days from PEPOCH, and µs
	err, freq float64 // 1 µs and 1400 MHz if 0
	flags     string
}

func injectedTOAs(count int, at func(i int, random *rand.Rand) injection) string {
	random, lines := rand.New(rand.NewPCG(1, 2)), []string{"FORMAT 1"}
	for i := range count {
		toa := at(i, random)
		mjd := dd.New(math.Round(toa.day * 1000)).DivFloat(1000).AddFloat(55000).AddFloat(toa.late / 86400e6)
		lines = append(lines, fmt.Sprintf(" toa%d %g %s %g @ %s", i, cmp.Or(toa.freq, 1400), mjd.Fixed(20), cmp.Or(toa.err, 1), toa.flags))
	}
	return strings.Join(lines, "\n") + "\n"
}

func injected(t testing.TB, count int, at func(i int, random *rand.Rand) injection) *engine.Pulsar {
	return fixture.Load(t, steadyPar, injectedTOAs(count, at))
}

func reportOf(t testing.TB, name, options string, pulsars ...*engine.Pulsar) *tools.Report {
	t.Helper()
	return fixture.Must(tryTool(t, name, tools.Request{Pulsars: pulsars}, options))(t)
}

func faultOf(t testing.TB, name, options string, pulsars ...*engine.Pulsar) error {
	_, err := tryTool(t, name, tools.Request{Pulsars: pulsars}, options)
	return err
}

func floatsOf(t testing.TB, table tools.Table, column string) (values []float64) {
	t.Helper()
	k := slices.IndexFunc(table.Columns, func(c tools.Column) bool { return c.Name == column })
	if k < 0 {
		t.Fatalf("%s has no column %s", table.Name, column)
	}
	for _, row := range table.Rows {
		values = append(values, fixture.Must(strconv.ParseFloat(row[k], 64))(t))
	}
	return values
}

func wantNote(t testing.TB, report *tools.Report, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(report.Notes, "\n"), part) {
		t.Errorf("no %q in %q", part, report.Notes)
	}
}

// tempo2Terms returns a column of tempo2's answers for a simulated case.
func tempo2Terms(t testing.TB, name, column string) (values []dd.Float) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(fixture.Read(t, "testdata", "simulated", name, "terms.tsv.gz")), "\n")
	k := slices.Index(strings.Fields(lines[0]), column)
	for _, line := range lines[1:] {
		values = append(values, fixture.Must(dd.Parse(strings.Fields(line)[k]))(t))
	}
	return values
}
