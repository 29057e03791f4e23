package convert_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"tactus/engine"
	"tactus/engine/tools"
	"tactus/internal/dev/fixture"
)

// transform runs the tool that makes the conversions, with options such as "units=tdb epoch=55000".
func transform(t *testing.T, request tools.Request, options string) (*tools.Report, error) {
	request.Options = map[string]string{}
	for option := range strings.FieldsSeq(options) {
		key, value, _ := strings.Cut(option, "=")
		request.Options[key] = value
	}
	return fixture.Must(tools.Find("transform"))(t).Run(t.Context(), request)
}

// transformPar converts a par file that has no TOAs.
func transformPar(t *testing.T, par, options string) *tools.Report {
	t.Helper()
	return fixture.Must(transform(t, tools.Request{Model: fixture.Model(t, par), Data: fixture.Data()}, options))(t)
}

// agreementOf returns the largest change of a pulse that the tool reports, in ns.
func agreementOf(t *testing.T, report *tools.Report) float64 {
	t.Helper()
	for _, table := range report.Tables {
		column := slices.IndexFunc(table.Columns, func(c tools.Column) bool { return c.Name == "largest" })
		if table.Name == "agreement" && column >= 0 {
			return fixture.Must(strconv.ParseFloat(table.Rows[0][column], 64))(t)
		}
	}
	t.Fatalf("there is no table of agreement; the warnings are %v", report.Warnings)
	return 0
}

func transformed(t *testing.T, p *engine.Pulsar, options string) (*engine.Pulsar, *tools.Report, error) {
	report, err := transform(t, tools.Request{Pulsars: []*engine.Pulsar{p}}, options)
	if err != nil {
		return nil, nil, err
	}
	toas := p.TOAs()
	if len(report.Files) > 1 {
		toas = fixture.TOAs(t, report.Files[1].Content)
	}
	next, err := p.With(t.Context(), fixture.Model(t, report.Files[0].Content), toas, engine.Options{})
	return next, report, err
}

func parameterIn(t *testing.T, report *tools.Report, name string) engine.Parameter {
	t.Helper()
	p, ok := fixture.Model(t, report.Files[0].Content).Parameter(name)
	if !ok {
		t.Fatalf("no %s in\n%s", name, report.Files[0].Content)
	}
	return p
}
