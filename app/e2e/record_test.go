//go:build !js

package e2e

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"testing"

	"tactus/engine"
	ephemslim "tactus/ephem-slim"
	"tactus/internal/record"
)

// recordOfEditedFit deletes a TOA of B1855+09, switches a correction off, fits, and saves the record.
func recordOfEditedFit(tb *tab) []byte {
	tb.hover(tb.highestPoint())
	tb.press("d")
	tb.click("#tab-corrections")
	tb.click(`.corrections [data-name="shapiro_sun"]`)
	tb.press("x")
	return tb.save("json")
}

func TestRecords(t *testing.T) {
	tb := visitB1855(t)
	content := recordOfEditedFit(tb)
	shown := csvColumn(t, tb.save("csv"), "residual")
	r := must(record.Read("saved", content))(t)
	if post := r.Results[0].Post; r.Program.Platform != "js/wasm" || len(post) != 4004 || largestGap(post, shown) > 1e-12 {
		t.Errorf("the record, from %s, has %d residuals that are up to %g s from those shown", r.Program.Platform, len(post), largestGap(post, shown))
	}
	if verdict := must(r.Verify(t.Context(), engine.NewData(ephemslim.FS, engine.DataOptions{}), record.VerifyOptions{}))(t); !verdict.Agrees {
		t.Error(verdict.Lines())
	}

	dir := t.TempDir()
	tb.openExample("NGC6440E", false)
	tb.drop(write(t, dir, "fit.json", content))
	tb.expect("#notice", "The record is verified")
	tb.expect("#fit-status", "1 correction switched off")
	if gap := largestGap(csvColumn(t, tb.save("csv"), "residual"), shown); gap > 1e-12 {
		t.Errorf("the record opens with residuals up to %g s from its own", gap)
	}

	tb.drop(write(t, dir, "ao.clk", []byte("# UTC(AO) UTC(GPS)\n50000 0\n60000 0\n")))
	tb.drop(filepath.Join(dir, "fit.json"))
	tb.expect("#notice", "The results differ from the record")
	tb.expect("#notice", "ao.clk")
	tb.snapshot("record-differs")
	tb.click("#tab-notes")
	tb.click(".tables button")

	tb.drop(write(t, dir, "cut.json", content[:len(content)/2]))
	tb.expect("#notice", "cut.json: the record is damaged")
	tb.drop(write(t, dir, "later.json", bytes.Replace(content, []byte(`"version": 2,`), []byte(`"version": 99,`), 1)))
	tb.expect("#notice", "it needs a newer Tactus")

	tb.drop(write(t, dir, "v1.json", must(os.ReadFile(filepath.Join(checkout, "testdata", "formats", "record-v1.json")))(t)))
	tb.expect("#notice", "The record is verified")
}

func largestGap(a, b []float64) (gap float64) {
	if len(a) != len(b) {
		return math.Inf(1)
	}
	for i := range a {
		gap = max(gap, math.Abs(a[i]-b[i]))
	}
	return gap
}
