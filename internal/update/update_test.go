package update_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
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

const ttMinusUTC = 32.184 + 37 // since 2017

func TestUpdatedTablesTakeOver(t *testing.T) {
	t.Parallel()
	last := updatetest.BuiltInLast(t) + 600
	result, bundle := run(t, updatetest.Upstream{Last: last, Leap: last - 100}.Files(t), nil)
	if len(result.Warnings) > 0 {
		t.Errorf("warnings: %q", result.Warnings)
	}
	data, gbt := dataWith(bundle), ttMinusUTC+updatetest.GBT+updatetest.GPS
	wantCorrection(t, data, "gbt", 58000, "TT(TAI)", gbt, "") // where a built-in table would serve too
	wantCorrection(t, data, "gbt", last-102, "TT(TAI)", gbt, "")
	wantCorrection(t, data, "gbt", last-98, "TT(TAI)", gbt+1, "")
	wantCorrection(t, data, "gbt", last-2, "TT(TAI)", gbt+1, "gps2utc.clk ends at") // the site's own table still counts
	wantCorrection(t, data, "gbt", last+2, "TT(TAI)", ttMinusUTC+1, "clock-outdated")
	paris, _ := correction(t, fixture.Data(), "ncyobs", 52000, "TT(TAI)")
	wantCorrection(t, data, "ncyobs", 52000, "TT(TAI)", paris+updatetest.Paris, "")
	nist, _ := correction(t, data, "coe", last-102, "UTC(NIST)")
	wantCorrection(t, data, "coe", last-98, "UTC(NIST)", nist+1, "nist2utc.clk ends at") // the new leap second
	wantCorrection(t, data, "meerkat", 60000, "TT(TAI)", ttMinusUTC+updatetest.MeerKAT, "")
	wantCorrection(t, data, "pks", 60000, "TT(BIPM2025)", 37+updatetest.BIPM+updatetest.Parkes+updatetest.GPS, "")
	wantCorrection(t, data, "coe", 60000, "TT(BIPM)", 37+updatetest.BIPM, "")
	wantCorrection(t, data, "coe", 38000, "TT(TAI)", 32.184+1.8458580+(38000-37665)*0.0011232, "") // the IERS's formula for 1962

	// What the update lacks is still built in, and no sentinel hides it.
	for site, mjd := range map[string]int{"pks": 50000, "gb140": 50000} {
		want, _ := correction(t, fixture.Data(), site, mjd, "TT(BIPM2019)")
		if got, _ := correction(t, data, site, mjd, "TT(BIPM2019)"); got-want > 2e-9 || want-got > 2e-9 {
			t.Errorf("%s: the correction was %v, and is %v", site, want, got)
		}
	}
	for name, want := range map[string]int{"gps2utc.clk": last - 20, "gbt2gps.clk": last, "utc2tai.clk": last - 100, "EOP": last, "tai2tt_bipm2025.clk": 61040, "chime2gps.clk": 0} {
		if got := status(t, bundle, name); got.Last != float64(want) || got.Source != "updated" || !strings.HasPrefix(got.Origin, "up/") {
			t.Errorf("want %s to end at %d: %+v", name, want, got)
		}
	}

	again, _ := run(t, updatetest.Upstream{Last: last, Leap: last - 100}.Files(t), bundle)
	if !bytes.Equal(again.Bundle, result.Bundle) || slices.ContainsFunc(again.Changes, func(c update.Change) bool { return c.Outcome != update.Unchanged }) {
		t.Errorf("a second update changes something: %v", again.Changes)
	}
}

func TestRuntimeFolderReplacesTheUpdate(t *testing.T) {
	t.Parallel()
	files, _ := upstream(t, 100)
	_, bundle := run(t, files, nil)
	runtime := fstest.MapFS{"clock/a.clk": {Data: []byte("# UTC TT(TAI)\n0 5\n99999 5\n")}}
	data := engine.NewData(ephemslim.FS, engine.DataOptions{Runtime: runtime, Updated: bundle.FS()})
	got, warnings := correction(t, data, "gbt", 58000, "TT(TAI)")
	if got != 5 || !strings.Contains(warnings, "no clock table") || strings.Contains(warnings, "outdated") {
		t.Errorf("the correction is %v, with the warnings %q", got, warnings)
	}
}

// A later release has the bundle of day 600 built in, and finds the user's of day 100.
func TestNewerReleaseOvertakesAnOldUpdate(t *testing.T) {
	t.Parallel()
	files, early := upstream(t, 100)
	_, old := run(t, files, nil)
	_, later := run(t, updatetest.Upstream{Last: early + 500, Leap: early + 400}.Files(t), nil)
	release := fstest.MapFS{}
	for _, source := range []fs.FS{ephemslim.FS, later} {
		for _, name := range fixture.Must(fs.Glob(source, "*/*"))(t) {
			release[name] = &fstest.MapFile{Data: fixture.Must(fs.ReadFile(source, name))(t)}
		}
	}
	edit(release, "clock/index.txt", func(index string) string { return index + "tai2tt_tai.clk TAI TT(TAI) 1 0 99999\n" })
	data := engine.NewData(release, engine.DataOptions{Updated: old.FS()})
	wantCorrection(t, data, "coe", early+450, "TT(TAI)", ttMinusUTC+1, "")
}

// The first release's update has readings for MeerKAT to 2023, and the built-in ones run to 2024.
func TestAnOldUpdateDoesNotMaskNewerBuiltInReadings(t *testing.T) {
	t.Parallel()
	old := open(t, []byte(fixture.Read(t, "testdata", "formats", "data-folder-v1", "update.zip")))
	want, _ := correction(t, fixture.Data(), "meerkat", 60000, "TT(TAI)")
	wantCorrection(t, dataWith(old), "meerkat", 60000, "TT(TAI)", want, "")
	if got := status(t, old, "mk2utc.clk"); got.Source != "built-in" || got.Shadowed {
		t.Errorf("the table in use is %+v", got)
	}
}

func TestNoLossInSilence(t *testing.T) {
	t.Parallel()
	files, last := upstream(t, 200)
	_, current := run(t, files, nil)

	older, _ := upstream(t, 100)
	result, bundle := run(t, older, current)
	for _, name := range []string{"gbt2gps.clk", "pks2gps.clk", "EOP"} {
		wantText(t, result.Warnings, fmt.Sprintf("%s on offer ends on %s, so the one in use, which ends on %s, is kept",
			name, update.Date(float64(last-100)), update.Date(float64(last))))
		if got := status(t, bundle, name); got.Last != float64(last) {
			t.Errorf("%s ends at %v", name, got.Last)
		}
	}

	stale, _ := upstream(t, -3000) // older than even the built-in tables
	result, bundle = run(t, stale, nil)
	wantText(t, result.Warnings, "gps2utc.clk on offer", "EOP on offer")
	if got := status(t, bundle, "EOP"); got.Source != "built-in" {
		t.Errorf("EOP is %+v", got)
	}

	edit(files, pksFile, func(s string) string { return "# UTC(PKS) UTC(GPS)\n" + s[strings.Index(s, "55000.00000"):] })
	edit(files, gpsFile, swap("56000.00000 0.000000007", "56000.00000 0.000000010"))
	edit(files, "ipta/index.txt", swap("T2runtime/clock/mk2utc", "#"))
	delete(files, "ipta/T2runtime/clock/obspm2utc.clk")
	result, bundle = run(t, files, current)
	wantText(t, result.Warnings, "pks2gps.clk now starts on 2009-06-18, where it started on 1998-01-31", "4,156 rows fewer",
		"gps2utc.clk has been revised on 1 earlier date, by up to 3")
	if got := status(t, bundle, "obspm2utc.clk"); got.Source != "updated" {
		t.Errorf("a table that has left the repository is %+v", got)
	}
	if got := status(t, bundle, "mk2utc.clk"); got.Last != float64(last) {
		t.Errorf("a table that the index no longer lists is %+v", got)
	}
}

func TestWrongDateDoesNotShutOutUpdates(t *testing.T) {
	t.Parallel()
	files, last := upstream(t, 100)
	wrong := maps.Clone(files)
	edit(wrong, pksFile, func(s string) string { return s + "79123.4 0\n" })
	_, current := run(t, wrong, nil)
	result, bundle := run(t, files, current)
	if wantText(t, result.Warnings, "pks2gps.clk now reaches only to"); status(t, bundle, "pks2gps.clk").Last != float64(last) {
		t.Error("the table with the wrong date is kept")
	}
}

func TestDamagedSources(t *testing.T) {
	t.Parallel()
	last := updatetest.BuiltInLast(t) + 100
	sound := updatetest.Upstream{Last: last, Leap: last - 50}.Files(t)
	page := func(string) string { return "<!DOCTYPE html>\n<html>Please sign in</html>\n" }
	cut := func(bytes int) func(string) string { return func(s string) string { return s[:len(s)-bytes] } }
	until := func(word string) func(string) string {
		return func(s string) string { return s[:strings.LastIndexByte(s[:strings.Index(s, word)], '\n')+1] }
	}
	for _, c := range []struct {
		file   string
		change func(string) string
		want   string
	}{
		{"ipta/index.txt", page, "index.txt:1: expected a path"},
		{"ipta/index.txt", cut(3), "expected a path"},
		{"ipta/index.txt", swap("T2runtime/clock/gps2utc.clk", "../../gps2utc.clk"), "index.txt:2"},
		{"ipta/index.txt", until("T2runtime"), "does not list gps2utc.clk"},
		{"ipta/index.txt", swap("chime2gps", "absent2gps"), "absent2gps.clk: file does not exist"},
		{pksFile, page, `pks2gps.clk:1: a clock table must start with "# FROM TO"`},
		{pksFile, cut(5), "cut off"},
		{pksFile, cut(20), "only 1 column"},
		{pksFile, until("50844"), "fewer than two rows"},
		{pksFile, swap("50846.00000", "5084G.00000"), `pks2gps.clk:5: expected an MJD and an offset in seconds: "5084G.00000"`},
		{pksFile, swap("50846.00000 -0.000000400000", "50846 NaN"), "not a number"},
		{pksFile, swap("50846.00000", "58846.00000"), "out of order"},
		{pksFile, swap("50846.00000", "\x00\x00\x00"), "not text"},
		{gpsFile, swap("0.000000007", "7.000000007"), "within 100 µs"},
		{gpsFile, swap("UTC(GPS)", "UTC(PKS)"), "should lead from UTC(GPS)"},
		{"ipta/T2runtime/clock/tai2tt_bipm2025.clk", swap("32.184", "33.184"), "within 100 µs of 32.184"},
		{gbtFile, cut(20), "as tempo1 writes them"},
		{gbtFile, swap("2.500 1", "2.500 3"), "more than one site"},
		{c04File, page, "eopc04.1962-now:1"},
		{c04File, cut(3), "cut off"},
		{c04File, until("55000.00"), "seems to be cut off"},
		{c04File, swap("55000.00", "55001.00"), "a row for each day"},
		{c04File, swap("0.0326338", "0.0526338"), "than the Earth can move"},
		{finalsFile, until(" P "), "seems to be cut off"},
		{finalsFile, cut(100), "expected a row"},
		{leapFile, page, "Leap_Second.dat:1"},
		{leapFile, until(fmt.Sprint(last - 50)), "jumps by 1 s, where Leap_Second.dat has a leap of 0 s"},
		{leapFile, swap("57754.0", "57755.0"), "not the date beside it"},
		{leapFile, swap("2017       37", "2017       38"), "not one leap second"},
	} {
		files := maps.Clone(sound)
		edit(files, c.file, c.change)
		o := options(t, files, nil)
		if strings.HasPrefix(c.file, "ipta") {
			o.Skip = []string{"EOP"} // for speed
		}
		if result, err := update.Run(t.Context(), o); result != nil || !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s: the error is %v, want %q", c.file, err, c.want)
		}
	}
}

func TestFallsBackOnTheMirror(t *testing.T) {
	t.Parallel()
	files, _ := upstream(t, 100)
	o := options(t, files, nil)
	// This stands in for the network, so the default addresses are only names.
	o.Source = update.Online(func(_ context.Context, address string) (io.ReadCloser, error) {
		if name, ok := strings.CutPrefix(address, update.Mirror); ok {
			return files.Open("iers/" + name)
		}
		if name, ok := strings.CutPrefix(address, "mock://me:secret@copy/"); ok {
			return files.Open("ipta/" + name)
		}
		return nil, errors.New("it is down")
	}, "mock://me:secret@copy", "")
	done := 0
	o.Progress = func(_ string, count, total int) { done = count - total }
	result := fixture.Must(update.Run(t.Context(), o))(t)
	wantText(t, result.Warnings, "finals2000A.all: it is down; "+update.Mirror+"finals2000A.all is used instead")
	if done != 0 || bytes.Contains(result.Bundle, []byte("secret")) {
		t.Errorf("progress ends %d short, or the bundle holds the password", -done)
	}
}

func TestFolders(t *testing.T) {
	t.Parallel()
	files, _ := upstream(t, 100)
	result, bundle := run(t, fixture.Must(fs.Sub(files, "iers"))(t), nil)
	wantText(t, result.Warnings, "the clock tables are left")
	result, bundle = run(t, fixture.Must(fs.Sub(files, "ipta"))(t), bundle)
	wantText(t, result.Warnings, "the Earth's orientation and the leap seconds are left")
	if status(t, bundle, "EOP").Source != "updated" || status(t, bundle, "pks2gps.clk").Source != "updated" {
		t.Error("two updates by halves do not make a whole one")
	}
	delete(files, leapFile)
	_, partial := update.Folder(files, "up")
	_, empty := update.Folder(fstest.MapFS{}, "up")
	wantText(t, []error{partial, empty}, "only some of", "neither")
}

func TestBundleVersions(t *testing.T) {
	t.Parallel()
	stored := []byte(fixture.Read(t, "testdata", "formats", "data-folder-v1", "update.zip"))
	sample := open(t, stored)
	editions := fixture.Must(dataWith(sample).Earlier())(t) // in the first, no newer table is built in
	wantCorrection(t, editions[len(editions)-1], "meerkat", 60000, "TT(TAI)", ttMinusUTC+updatetest.MeerKAT, "")
	if got := sample.Tables["mk2utc.clk"]; got.Fetched.Before(time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)) {
		t.Errorf("its status is %+v", got)
	}

	var newer bytes.Buffer
	archive := zip.NewWriter(&newer)
	fixture.Must(0, errors.Join(archive.AddFS(fstest.MapFS{"manifest.json": {Data: []byte(`{"version": 2, "tables": []}`)}}), archive.Close()))(t)
	if _, err := update.Open(bytes.NewReader(newer.Bytes()), int64(newer.Len())); !errors.Is(err, update.ErrNewer) {
		t.Errorf("the error is %v", err)
	}

	damaged := bytes.Clone(stored)
	damaged[bytes.Index(damaged, []byte("clock/mk2utc.clk.gz"))+60] ^= 1
	if got := status(t, open(t, damaged), "mk2utc.clk"); got.Error == "" {
		t.Errorf("a flipped bit goes unseen: %+v", got)
	}
	files, _ := upstream(t, 100)
	result, mended := run(t, files, open(t, damaged))
	if wantText(t, result.Warnings, "mk2utc.clk from the last update is damaged"); status(t, mended, "mk2utc.clk").Error != "" {
		t.Error("an update does not mend it")
	}
}
