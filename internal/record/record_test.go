package record_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"tactus/engine"
	"tactus/engine/dd"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
	"tactus/internal/plan"
	"tactus/internal/record"
)

var onePair = []record.Pair{{Par: "psr.par", Tim: "psr.tim"}}

func file(content string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(content)} }

func pulsarFiles(par, toas string) fstest.MapFS {
	return fstest.MapFS{"psr.par": file(par), "psr.tim": file(toas)}
}

// makeRecord makes a record, and returns it as it reads back.
func makeRecord(t testing.TB, data *engine.Data, files fs.FS, job record.Job) *record.Record {
	t.Helper()
	made := fixture.Must(record.Make(t.Context(), data, files, job, nil))(t)
	return fixture.Must(record.Read("record.json", fixture.Must(made.Bytes())(t)))(t)
}

// example is 62 TOAs from Green Bank, MJD 53478 to 54188.
func example(t testing.TB, data *engine.Data) *record.Record {
	return makeRecord(t, data, pulsarFiles(fixture.Example(t, "NGC6440E")), record.Job{Pulsars: onePair})
}

// verify checks the outcome, and that the report has some words.
func verify(t *testing.T, r *record.Record, data *engine.Data, files fs.FS, agrees bool, parts ...string) *record.Verdict {
	t.Helper()
	v := fixture.Must(r.Verify(t.Context(), data, record.VerifyOptions{Files: files}))(t)
	report := strings.Join(v.Lines(), "\n")
	if v.Agrees != agrees {
		t.Errorf("Agrees is %t:\n%s", v.Agrees, report)
	}
	for _, part := range parts {
		if !strings.Contains(report, part) {
			t.Errorf("%q is not in\n%s", part, report)
		}
	}
	fixture.Must(json.Marshal(v))(t)
	return v
}

func TestLimits(t *testing.T) {
	move := func(r *record.Record, sigmas float64) {
		p := &r.Results[0].Parameters[2]
		p.Value = fixture.Must(dd.Parse(p.Value))(t).AddFloat(sigmas * p.Sigma).String()
	}
	for name, c := range map[string]struct {
		alter func(*record.Record)
		want  string // empty if it still agrees
	}{
		"0.9 ps":            {func(r *record.Record) { r.Results[0].Post[5] += 0.9e-12 }, ""},
		"1.1 ps":            {func(r *record.Record) { r.Results[0].Post[5] += 1.1e-12 }, "post-fit residuals differ by over 1 ps at 1 TOA, and most at psr.tim:6, by 1.1 ps"},
		"1.1 ps before":     {func(r *record.Record) { r.Results[0].Pre[0] -= 1.1e-12 }, "pre-fit residuals differ"},
		"0.0009 σ":          {func(r *record.Record) { move(r, 0.0009) }, ""},
		"0.0011 σ":          {func(r *record.Record) { move(r, -0.0011) }, "a change of 0.0011 σ"},
		"uncertainty":       {func(r *record.Record) { r.Results[0].Parameters[0].Sigma *= 1.002 }, "the uncertainty of RAJ"},
		"no uncertainty":    {func(r *record.Record) { r.Results[0].Parameters[0].Sigma = 0 }, "the uncertainty of RAJ"},
		"a TOA fewer":       {func(r *record.Record) { r.Results[0].Post = r.Results[0].Post[1:] }, "has 61 TOAs, and this run has 62"},
		"a parameter fewer": {func(r *record.Record) { r.Results[0].Parameters = r.Results[0].Parameters[1:] }, "RAJ is fitted now"},
		"one more":          {func(r *record.Record) { r.Job.Hold = []string{"DM"} }, "DM was fitted, and is not now"},
		"χ²":                {func(r *record.Record) { r.Results[0].Chi2 *= 1.01 }, "No input or table accounts for it"},
		"rounding":          {func(r *record.Record) { r.Results[0].Post[0], r.Program.Fused = 1, !r.Program.Fused }, "fuses multiplications"},
		"escape":            {func(r *record.Record) { r.Results[0].Parameters[0].Name = "\x1b[2J" }, "\ufffd[2J was fitted"},
		"convergence":       {func(r *record.Record) { r.Results[0].Converged = false }, "converges"},
	} {
		t.Run(name, func(t *testing.T) {
			r := example(t, fixture.Data())
			c.alter(r)
			verify(t, r, fixture.Data(), nil, c.want == "", c.want)
		})
	}
}

// Each option must be in the record, and must matter: without it the record does not verify.
func TestOptions(t *testing.T) {
	files := pulsarFiles(fixture.Simulated(t, "isolated"))
	par, toas := fixture.Simulated(t, "ell1")
	files["b.par"], files["b.tim"] = file(par), file(toas)
	both := append(slices.Clone(onePair), record.Pair{Par: "b.par", Tim: "b.tim"})
	for name, c := range map[string]struct{ with, without record.Job }{
		"set":     {with: record.Job{Edits: plan.Edits{Set: []string{"NE_SW=9"}}}},
		"fit":     {with: record.Job{Edits: plan.Edits{Fit: []string{"F2"}}}},
		"hold":    {with: record.Job{Edits: plan.Edits{Hold: []string{"all"}}}},
		"without": {with: record.Job{Edits: plan.Edits{Without: []string{"shapiro_sun"}}}},
		"tempo1":  {with: record.Job{Edits: plan.Edits{Tempo1: true}}},
		"seed":    {record.Job{Method: plan.Method{Bootstrap: 8, Seed: 1<<63 + 1}}, record.Job{Method: plan.Method{Bootstrap: 8, Seed: 1 << 63}}},
		"epochs":  {with: record.Job{Method: plan.Method{DMEpochs: 200, DMOrder: 1}}},
		"common":  {record.Job{Pulsars: both, Method: plan.Method{Common: []string{"DM"}}}, record.Job{Pulsars: both}},
		"clock":   {record.Job{Pulsars: both, Method: plan.Method{CommonClock: 400}}, record.Job{Pulsars: both}},
	} {
		t.Run(name, func(t *testing.T) {
			if c.with.Pulsars == nil {
				c.with.Pulsars, c.without.Pulsars = onePair, onePair
			}
			r := makeRecord(t, fixture.Data(), files, c.with)
			if v := verify(t, r, fixture.Data(), nil, true); v.Residual != 0 || v.Parameter != 0 || len(v.Changes) != 0 {
				t.Errorf("a second run is not the same: %+v", v)
			}
			r.Job = c.without
			verify(t, r, fixture.Data(), nil, false)
		})
	}
}

func TestInputs(t *testing.T) {
	par, toas := fixture.Example(t, "NGC6440E")
	files := pulsarFiles(par+"# caf\xe9\r\n", "INCLUDE parts/all.tim\n")
	files["parts/all.tim"], files["parts/gbt.tim"], files["unused.tim"] = file("INCLUDE gbt.tim\n"), file(toas), file(toas)
	r := makeRecord(t, fixture.Data(), files, record.Job{Pulsars: onePair})
	if len(r.Inputs) != 4 {
		t.Errorf("the record has %d inputs", len(r.Inputs))
	}
	for _, in := range r.Inputs {
		if !bytes.Equal(in.Content(), files[in.Name].Data) {
			t.Errorf("%s has changed on its way through the record", in.Name)
		}
	}
	verify(t, r, fixture.Data(), nil, true)

	lines := strings.SplitAfter(toas, "\n")
	files["parts/gbt.tim"] = file(toas + "C a remark\n")
	verify(t, r, fixture.Data(), files, true, "the input parts/gbt.tim has changed")
	files["parts/gbt.tim"] = file(strings.Join(slices.Delete(lines, 9, 10), ""))
	verify(t, r, fixture.Data(), files, false, "the input parts/gbt.tim has changed, first at line 10")
	delete(files, "parts/gbt.tim")
	verify(t, r, fixture.Data(), files, false, "cannot be run again", "parts/gbt.tim")

	r.Inputs[3].Text = strings.Replace(toas, "53478.2858714", "53478.2858715", 1)
	verify(t, r, fixture.Data(), nil, false, "the input parts/gbt.tim has been altered within the record")
}

func withAdded(files fstest.MapFS) *engine.Data {
	return engine.NewData(ephemslim.FS, engine.DataOptions{Added: files})
}

func TestTables(t *testing.T) {
	clock := func(early, during, late float64) *engine.Data {
		table := fmt.Sprintf("# UTC(GBT) UTC(GPS)\n52000 %g\n53000 0\n53800 %g\n54500 0\n55000 %g\n", early, during, late)
		return withAdded(fstest.MapFS{"clock/gbt2gps.clk": file(table)})
	}
	r := example(t, clock(0, 1e-6, 0))
	verify(t, r, clock(1e-6, 1e-6, 1e-6), nil, true, "gbt2gps.clk (added) has changed, but not on the dates of these TOAs")
	v := verify(t, r, clock(0, 1.0001e-6, 0), nil, false)
	if want := (record.Change{Kind: "clock", Name: "gbt2gps.clk", What: "(added) has changed"}); !slices.Equal(v.Changes, []record.Change{want}) {
		t.Errorf("the changes are %v", v.Changes)
	}
	verify(t, r, fixture.Data(), nil, false, "gbt2gps.clk (added then, built-in now) has changed")

	direct := withAdded(fstest.MapFS{"clock/gbt2utc.clk": file("# UTC(GBT) UTC\n0 0\n99999 0\n")})
	verify(t, r, direct, nil, false, "gpst2utc.clk (built-in) was used, and is not now", "gbt2utc.clk (added) is used now, and was not")
}

func TestSites(t *testing.T) {
	moved := withAdded(fstest.MapFS{"observatory/a.dat": file("882590 -4924872 3943729 GBT gbt\n882590 -4924872 3943729 DISH dish UTC(GPS)\n")})
	verify(t, example(t, fixture.Data()), moved, nil, false, "the site GBT (built-in then, added now) has changed")

	par, _ := fixture.Example(t, "NGC6440E")
	job := record.Job{Pulsars: onePair, Edits: plan.Edits{Hold: []string{"all"}}}
	r := makeRecord(t, moved, pulsarFiles(par, "FORMAT 1\na 1400 53500.2 1 dish\nb 1400 53501.2 1 dish\n"), job)
	verify(t, r, fixture.Data(), nil, false, "cannot be run again", "the site DISH (added) is not at hand")
}

func TestCancel(t *testing.T) {
	r := example(t, fixture.Data())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Verify(ctx, fixture.Data(), record.VerifyOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
}

// The samples are barycentric, so they rest on no table that a later release may renew.
func sample(t testing.TB) string { return fixture.Read(t, "testdata", "formats", "record-v1.json") }

func TestEveryVersion(t *testing.T) {
	for version := 1; version <= record.Version; version++ {
		content := fixture.Read(t, "testdata", "formats", fmt.Sprintf("record-v%d.json", version))
		r := fixture.Must(record.Read("sample", []byte("\ufeff"+content)))(t)
		v := verify(t, r, fixture.Data(), nil, true)
		if r.Version != version || v.Residuals == 0 || v.Parameters == 0 || r.Job.Bootstrap == 0 {
			t.Errorf("version %d: too little was compared: %+v", version, v)
		}
	}
}

func TestBadRecords(t *testing.T) {
	good := sample(t)
	swap := func(old, new string) string { return strings.Replace(good, old, new, 1) }
	for content, want := range map[string]string{
		"":                                   "not a record",
		"PSRJ J0000\n":                       "not a record",
		`{"chi2": 1}`:                        "not a record",
		good[:len(good)/2]:                   "damaged",
		good + good:                          "more after the end",
		good + "}":                           "more after the end",
		swap(`"version": 1`, `"version": 3`): "needs a newer Tactus",
		swap(`"version": 1`, `"version": 3, "new": 1`):                "needs a newer Tactus",
		swap(`"version": 1,`, ""):                                     "lacks its format or its version",
		swap(`"seed"`, `"robust": true, "seed"`):                      `unknown field "robust"`,
		swap(`"program": {`, `"program": {,`):                         "r.json:4: the record is damaged",
		swap(`"value": "`, `"value": "x`):                             "no proper value",
		swap(`"pulsars": [`, `"pulsars": [{},`):                       "1 result for 2 pulsars",
		swap(`"inputs": [`, `"inputs": [{},{},`):                      "twice",
		swap(`"seed"`, `"dm_epochs": 1, "seed"`):                      "cannot be combined",
		swap(`"inputs": [`, `"inputs": [`+strings.Repeat("{},", 3e6)): "objects",
	} {
		if _, err := record.Read("r.json", []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(sample(f)))
	f.Add([]byte(`{"format":"tactus record","version":1,"job":{"pulsars":[{"par":"a","tim":"b"}],"seed":"1"},
"results":[{"parameters":[{"name":"F0","value":"1","sigma":1}],"pre_fit_residuals":[0,0,0],"post_fit_residuals":[0,0,1e308]}],
"inputs":[{"name":"a","text":"F0 1 1\nPEPOCH 55000\n"},{"name":"b","text":"FORMAT 1\na 0 55000 1 @\na 0 55001 1 @\na 0 55002.1 1 @\n"}]}`))
	f.Fuzz(func(t *testing.T, content []byte) {
		r, err := record.Read("fuzz", content)
		if err != nil {
			return
		}
		written := fixture.Must(r.Bytes())(t)
		if again := fixture.Must(fixture.Must(record.Read("again", written))(t).Bytes())(t); !bytes.Equal(written, again) {
			t.Errorf("writing and reading changes it:\n%s\n%s", written, again)
		}
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second) // it may ask for a million resamples
		defer cancel()
		if v, err := r.Verify(ctx, fixture.Data(), record.VerifyOptions{}); err == nil {
			fixture.Must(json.Marshal(v))(t)
			if v.Agrees != (len(v.Differences) == 0) || len(v.Lines()) == 0 {
				t.Errorf("the verdict is %+v", v)
			}
		}
	})
}
