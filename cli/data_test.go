package cli

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	ephemslim "tactus/ephem-slim"
	"tactus/internal/dev/fixture"
)

func TestFindHome(t *testing.T) {
	for _, c := range [][3]string{
		{"linux", "HOME=/h", "/h/.local/share/tactus"},
		{"linux", "HOME=/h XDG_DATA_HOME=/x", "/x/tactus"},
		{"linux", "HOME=/h XDG_DATA_HOME=relative", "/h/.local/share/tactus"},
		{"darwin", "HOME=/h XDG_DATA_HOME=/x", "/h/Library/Application Support/tactus"},
		{"windows", "HOME=/h LocalAppData=/l", "/l/tactus"},
		{"windows", "TACTUS_HOME=/t LocalAppData=/l", "/t"},
		{"linux", "", ""},
	} {
		environment := map[string]string{}
		for _, setting := range strings.Fields(c[1]) {
			name, value, _ := strings.Cut(setting, "=")
			environment[name] = value
		}
		if got := findHome(c[0], func(name string) string { return environment[name] }); filepath.ToSlash(string(got)) != c[2] {
			t.Errorf("%q gives %s", c, got)
		}
	}
}

func TestStatusIsNotFooledBySentinels(t *testing.T) {
	h := freshHome(t)
	table := fixture.Write(t, "x2gps.clk", "# UTC(X) UTC(GPS)\n0 0\n55000 1e-6\n55001 2e-6\n55002.5 3e-6\n60000 0\n99999 0\n")
	if got := statusOf(t, "x2gps.clk", "--clock", filepath.Dir(table)); got.First != 55000 || got.Last != 55002.5 || got.LastDate != "2009-06-20" || got.Source != "extra" {
		t.Errorf("its status is %+v", got)
	}
	wantParts(t, runCommand(t, 0, "data", "status").stdout,
		"gps2utc.clk UTC(GPS) → UTC built-in (BIPM) 1993-01-01 2024-12-30", "1961-01-01 2017-01-01 steps only", "predicted to", string(h))
	if _, err := os.Stat(string(h)); err == nil {
		t.Error("reading has made the data folder")
	}
	t.Setenv(homeVariable, filepath.Join(table, "workingFolder-a-file"))
	runCommand(t, 0, "data", "status")
	wantParts(t, runCommand(t, 2, "data").stderr, "status, update, add, remove")
}

func clockAt(t *testing.T, site string, flags ...string) string {
	t.Helper()
	par, _ := simulatedPaths("isolated")
	toas := fixture.Write(t, "a.tim", "FORMAT 1\na 1400 58000.5 1 "+site+"\n")
	return runCommand(t, 0, append([]string{"residuals", par, toas, "--columns", "clock", "--format", "tsv"}, flags...)...).stdout
}

func TestAddSiteAndClock(t *testing.T) {
	freshHome(t)
	const position = "--itrf=3822846.76,-153802.28,5086285.90"
	wantParts(t, runCommand(t, 0, "data", "add", "site", "Dish", "--code", "x", position).stderr, "x meant the site LWA1")
	wantParts(t, runCommand(t, 0, "data", "add", "clock", fixture.Write(t, "dish.clk", "# UTC(x) UTC\r\n58000 0.25\r\n58001 0.75\r\n")).stdout,
		"dish.clk, UTC(x) → UTC, 2017-09-04 to 2017-09-05")
	wantParts(t, clockAt(t, "dish")+clockAt(t, "X"), "clock 69.684 clock 69.684")

	tempo1 := fixture.Write(t, "time_gbt.dat", " MJD EECO-REF NIST-REF NS\n==== ====\n58000.0 -200000.0 300000.0 1\n58001.0 -200000.0 300000.0 1\n")
	wantParts(t, runCommand(t, 1, "data", "add", "clock", tempo1).stderr, "tempo1's format")
	runCommand(t, 0, "data", "add", "clock", tempo1, "--site", "gb")
	if added, builtIn := clockAt(t, "gbt"), clockAt(t, "gbt", "--built-in"); !strings.Contains(added, "69.68") || !strings.Contains(builtIn, "69.18") {
		t.Errorf("the correction is %s, and built in %s", added, builtIn)
	}
	runCommand(t, 0, "data", "remove", "gbt2gps")
	wantParts(t, clockAt(t, "gbt"), "69.18")

	for want, args := range map[string][]string{
		"from the Earth's centre": {"add", "site", "a", "--itrf=53.2,-2.3,77"},
		"cannot be moved":         {"add", "site", "bat", position},
		"only letters":            {"add", "site", "../a", position},
		"bad.clk:3: expected":     {"add", "clock", fixture.Write(t, "bad.clk", "# A B\n1 2\n3 x\n")},
		"neither an ephemeris":    {"add", "ephemeris", tempo1},
		"de999.bsp":               {"add", "ephemeris", fixture.Write(t, "de999.bsp", "DAF/SPK and no more")},
		"dish.clk, dish.dat":      {"remove", "dish"},
	} {
		wantParts(t, runCommand(t, 1, append([]string{"data"}, args...)...).stderr, want)
	}
	if added := fixture.Must(filepath.Glob(userHome().path("added/*/*")))(t); len(added) != 2 {
		t.Errorf("the folder holds %q", added)
	}
}

func TestAddEphemeris(t *testing.T) {
	freshHome(t)
	const name = "DE421-53296-57392.slim"
	content := string(fixture.Must(fs.ReadFile(ephemslim.FS, "ephemeris/"+name))(t))
	wantParts(t, runCommand(t, 1, "data", "add", "ephemeris", fixture.Write(t, name, content[:9000])).stderr, "cut short")
	wantParts(t, runCommand(t, 0, "data", "add", "ephemeris", fixture.Write(t, name, content)).stderr,
		"covers 2004-10-18 to 2016-01-05, and takes the place of the built-in DE421")
	if got := statusOf(t, "DE421"); got.Source != "added" {
		t.Errorf("its status is %+v", got)
	}
}

// tempo2's answers come with a DE430 in JPL's format.
func TestAddFullEphemeris(t *testing.T) {
	freshHome(t)
	full := filepath.Join(fixture.Reference(t), "runtime", "ephemeris", "DE430.1950.2050")
	content := fixture.Must(os.ReadFile(full))(t)
	runCommand(t, 1, "data", "add", "ephemeris", fixture.Write(t, "DE430.1950.2050", string(content[:len(content)/2])))
	runCommand(t, 0, "data", "add", "ephemeris", full)
	par, _ := simulatedPaths("isolated")
	toas := fixture.Write(t, "a.tim", "FORMAT 1\na 1400 55000.5 1 coe\n")
	runCommand(t, 0, "residuals", par, toas, "--set", "EPHEM=DE430", "--strict")
	if got := statusOf(t, "DE430"); got.Source != "added" {
		t.Errorf("its status is %+v", got)
	}
}

func TestDataFolderVersions(t *testing.T) {
	h := freshHome(t)
	fixture.Must(0, os.CopyFS(string(h), os.DirFS(fixture.Path("testdata", "formats", "data-folder-v1"))))(t)
	wantParts(t, clockAt(t, "dish"), "69.684")
	listed := runCommand(t, 0, "data", "status").stdout
	wantParts(t, listed, "2023-02-24 2023-02-26 only where the one above has no rows") // the built-in one is newer
	fixture.Must(0, os.WriteFile(h.path(formatFile), []byte("tactus data folder 2\n"), 0o666))(t)
	wantParts(t, runCommand(t, 1, "data", "status").stderr, "use a newer Tactus")
	wantParts(t, runCommand(t, 1, "data", "remove", "update").stderr, "use a newer Tactus")
}
