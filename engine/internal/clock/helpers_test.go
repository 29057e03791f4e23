package clock

import (
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"
	"testing/fstest"
)

var builtIn = os.DirFS("../../../ephem-slim/clock")

// folder holds pairs of a name and a text, in which ";" ends a line.
func folder(namesAndTexts ...string) fstest.MapFS {
	files := fstest.MapFS{}
	for i := 0; i < len(namesAndTexts); i += 2 {
		files[namesAndTexts[i]+".clk"] = &fstest.MapFile{Data: []byte(strings.ReplaceAll(namesAndTexts[i+1], ";", "\n"))}
	}
	return files
}

// withTT is folder, with the tables from UTC to TT(TAI) around the leap second of 2015.
func withTT(namesAndTexts ...string) fstest.MapFS {
	return folder(append(namesAndTexts,
		"utc2tai", "# UTC TAI;41317 35;57203.999999999 35;57204 36;99999 36",
		"tai2tt_tai", "# TAI TT(TAI);0 32.184;1000000 32.184")...)
}

// beforeLeap is TT(TAI) − UTC in withTT, until MJD 57204.
const beforeLeap = 67.184

func open(t testing.TB, folders ...fs.FS) *Graph {
	t.Helper()
	g, err := Open(folders...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func corrector(t testing.TB, g *Graph, from, to string, handPicked ...string) *Corrector {
	t.Helper()
	c, err := g.Corrector(from, to, handPicked)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// expect checks a correction to a picosecond.
func expect(t *testing.T, c *Corrector, day, fraction, toTarget, toUTC float64) {
	t.Helper()
	got, err := c.At(day, fraction)
	if err != nil || !(math.Abs(got.ToTarget-toTarget) < 1e-12 && math.Abs(got.ToUTC-toUTC) < 1e-12) {
		t.Errorf("At(%v, %v) = %+v, %v; want %v and %v", day, fraction, got, err, toTarget, toUTC)
	}
}

// expectWarnings checks for one warning per pattern, each holding its pattern's parts between "…".
func expectWarnings(t *testing.T, c *Corrector, patterns ...string) {
	t.Helper()
	warnings := Warnings(c)
	if len(warnings) != len(patterns) {
		t.Fatalf("got warnings %q, want %q", warnings, patterns)
	}
	for i, pattern := range patterns {
		for part := range strings.SplitSeq(pattern, "…") {
			if !strings.Contains(warnings[i].String(), part) {
				t.Errorf("no %q in the warning %q", part, warnings[i])
			}
		}
	}
}
