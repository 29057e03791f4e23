//go:build !js

package e2e

import (
	"fmt"
	"net/http"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"tactus/internal/dev/fixture"
)

// slowPulsar stays connected whatever its TOAs' sites, and names tables that no example uses.
const slowPulsar = "PSRJ J0000+00\nRAJ 12:00:00\nDECJ 10:00:00\nF0 0.5 1\nPEPOCH 57000\nDM 10\n" +
	"EPHEM DE436\nCLK TT(BIPM2021)\nUNITS TCB\n"

func toasAt(sites ...string) []byte {
	toas := []byte("FORMAT 1\n")
	for i := range 30 {
		toas = fmt.Appendf(toas, "t 1400 %d.25 1 %s\n", 56800+13*i, sites[i%len(sites)])
	}
	return toas
}

func TestPublishedSitesOffline(t *testing.T) {
	tb := visit(t)
	tb.storedOffline()
	tb.host.stop()
	tb.reload()
	for _, sites := range [][]string{{"mo"}, {"eff", "effix", "jbroach", "jbdfb", "ncy", "ncyobs", "wsrt", "leap"}} {
		dir, par, toas := t.TempDir(), []byte(slowPulsar), toasAt(sites...)
		tb.drop(write(t, dir, "psr.par", par), write(t, dir, "psr.tim", toas))
		tb.expect("#fit-status", "Not fitted yet")
		tb.click("#fit")
		sameToAPicosecond(t, csvColumn(t, tb.save("csv"), "residual"), nativeFit(t, par, toas).Post)
	}
	for name, want := range map[string]string{
		"clock-changed": "The record is verified", "ephemeris-stand-in": "The record is verified", "new-key": "only because",
	} {
		content := fixture.Read(t, filepath.Join("testdata", "formats", "first-release", name+".json.gz"))
		tb.openExample("NGC6440E", false)
		tb.drop(write(t, t.TempDir(), name+".json", []byte(content)))
		tb.expect("#notice", want)
	}
}

func TestOnlyTheTablesOfTheOpenTOAsAreFetched(t *testing.T) {
	tb, asked := newTab(t), ""
	tb.host.filter = func(r *http.Request) bool {
		tb.host.with(func() { asked += r.URL.Path + "\n" })
		return beforeOffline(r)
	}
	tb.load()
	tb.highestPoint()
	tb.host.with(func() { asked = "" })
	dir := t.TempDir()
	tb.drop(write(t, dir, "psr.par", []byte(slowPulsar)), write(t, dir, "psr.tim", toasAt("mo")))
	tb.expect("#toas", "30")
	needed := regexp.MustCompile(`mo2gps|gps_?.?unso|bipm2021|de436-53296|if99|eop|toolbox|sw\.js`)
	tb.host.with(func() {
		if !strings.Contains(asked, "mo2gps") {
			t.Errorf("Molonglo's table is not among\n%s", asked)
		}
		for path := range strings.Lines(asked) {
			if !needed.MatchString(path) {
				t.Errorf("the page fetched %s", path)
			}
		}
	})
}
