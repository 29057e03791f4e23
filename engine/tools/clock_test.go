package tools_test

import (
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"tactus/engine"
	"tactus/engine/tools"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
)

func clockFiles() fstest.MapFS {
	return fstest.MapFS{
		"time.dat": {Data: []byte(" 57000.00       1.000       3.000 7\n 58000.00       1.000       5.000 7\n")},
		"back.clk": {Data: []byte("# UTC UTC(PKS)\n57000 -2e-6\n58000 -4.5e-6\n")},
		"cirt":     {Data: []byte("1 - UTC\n MJD 57004 57009\nAUS (Sydney) 100.0 110.0\n")},
	}
}

func runClock(t *testing.T, data *engine.Data, files fs.FS, options string) *tools.Report {
	t.Helper()
	return fixture.Must(tryTool(t, "clock", tools.Request{Data: data, Files: files}, options))(t)
}

// In 2017, TAI − UTC was 37 s; and TT(TAI) − TAI is 32.184 s.
func TestClockChainUsesAConvertedTable(t *testing.T) {
	files := clockFiles()
	made := runClock(t, nil, files, "action=tempo1 file=time.dat to=UTC").Files[0]
	if made.Name != "pks2utc.clk" || !strings.HasPrefix(made.Content, "# UTC(PKS) UTC\n") {
		t.Fatalf("got %v", made)
	}
	for _, c := range []struct {
		table  tools.File
		offset float64
	}{{made, 3.8e-6}, {tools.File{Name: "back.clk", Content: string(files["back.clk"].Data)}, 4.25e-6}} {
		own := fstest.MapFS{c.table.Name: {Data: []byte(c.table.Content)}}
		data := engine.NewData(ephemslim.FS, engine.DataOptions{Clocks: []fs.FS{own}})
		chain := tableOf(t, runClock(t, data, nil, "site=parkes mjd=57900"), "chain")
		wantClose(t, "the site's offset", numberIn(t, chain, c.table.Name, "offset"), c.offset, 1e-10)
		wantClose(t, "the sum", numberIn(t, chain, "tai2tt_tai.clk", "total"), 69.184+c.offset, 1e-10)
	}
	files[made.Name] = &fstest.MapFile{Data: []byte(made.Content)}
	summary := tableOf(t, runClock(t, nil, files, "action=compare file=pks2utc.clk second-file=back.clk"), "summary")
	wantClose(t, "the least difference", numberIn(t, summary, "difference", "least"), -0.5, 1e-4)
}

func TestClockFindsTheLeapSeconds(t *testing.T) {
	flaws := tableOf(t, runClock(t, nil, nil, "action=check name=utc2tai start=41400 end=58000"), "flaws")
	if len(flaws.Rows) != 27 || numberIn(t, flaws, "jump", "size") != 1e6 {
		t.Errorf("there were 27 leap seconds from 1972 to 2016, not %v", flaws.Rows)
	}
}

func TestClockActions(t *testing.T) {
	for options, want := range map[string]string{
		"action=circular-t file=cirt lab=aus": "# UTC(AUS) UTC\n", "action=resample file=back.clk step=500": "57500 -0.0000032500000\n",
		"action=average name=gbt2gps step=30": "# UTC(GBT) UTC(GPS)\n",
	} {
		wantParts(t, runClock(t, nil, clockFiles(), options).Files[0].Content, want)
	}
	if chains := tableOf(t, runClock(t, nil, nil, "site=ao"), "chains"); len(chains.Rows) < 2 {
		t.Errorf("Arecibo changed from NIST to GPS, but has the chains %v", chains.Rows)
	}
	wantClose(t, "the start of ao2gps", numberIn(t, tableOf(t, runClock(t, nil, nil, ""), "tables"), "ao2gps.clk", "first"), 50155, 1)
	for options, want := range map[string]string{
		"mjd=55000": "observatory", "site=@": "barycentre", "site=pks target=X": "no clock table", "name=nothing": "no clock table", "action=compare name=ao2gps": "two tables",
		"action=compare name=ao2nist,fast2gps": "in common", "file=time.dat": "must start", "action=tempo1 file=back.clk": "no row", "action=circular-t file=cirt": "AUS",
		"action=resample name=ao2gps step=1e-4": "rows", "action=average file=back.clk step=1e4": "fewer than two", "name=ao2gps start=70000": "no reading",
	} {
		_, err := tryTool(t, "clock", tools.Request{Files: clockFiles()}, options)
		wantFault(t, err, want)
	}
}
