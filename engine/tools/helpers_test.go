package tools_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// tryTool runs a tool with options written as "name=value name=value".
func tryTool(t testing.TB, name string, request tools.Request, options string) (*tools.Report, error) {
	request.Options = map[string]string{}
	for _, option := range strings.Fields(options) {
		key, value, given := strings.Cut(option, "=")
		if request.Options[key] = value; !given {
			request.Options[key] = "true"
		}
	}
	if request.Data == nil && len(request.Pulsars) == 0 {
		request.Data = fixture.Data()
	}
	return fixture.Must(tools.Find(name))(t).Run(t.Context(), request)
}

func runOnPar(t testing.TB, name, par, options string) *tools.Report {
	t.Helper()
	return fixture.Must(tryTool(t, name, tools.Request{Model: fixture.Model(t, par)}, options))(t)
}

func wantClose(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g ± %g", what, got, want, tolerance)
	}
}

func wantFault(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want one with %q", err, part)
	}
}

func tableOf(t testing.TB, report *tools.Report, name string) tools.Table {
	t.Helper()
	i := slices.IndexFunc(report.Tables, func(table tools.Table) bool { return table.Name == name })
	if i < 0 {
		t.Fatalf("there is no table %s; the warnings are %v", name, report.Warnings)
	}
	return report.Tables[i]
}

// numberIn returns a cell of the row that starts with key, or of the first row if key is "".
func numberIn(t testing.TB, table tools.Table, key, column string) float64 {
	t.Helper()
	row := slices.IndexFunc(table.Rows, func(row []string) bool { return key == "" || row[0] == key })
	k := slices.IndexFunc(table.Columns, func(c tools.Column) bool { return c.Name == column })
	if row < 0 || k < 0 {
		t.Fatalf("%s has no %s for %q: %v", table.Name, column, key, table.Rows)
	}
	return fixture.Must(strconv.ParseFloat(table.Rows[row][k], 64))(t)
}
