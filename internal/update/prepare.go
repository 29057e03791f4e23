package update

import (
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
)

// prepare reads a file of the repository, and makes it agree with the other tables on names and dates.
func (r recipe) prepare(pos diag.Pos, content string) (t *clockTable, err error) {
	if r.site != "" {
		t, err = parseTempo1(pos, content, r.site)
	} else {
		t, err = parseClock(pos, content)
	}
	if err != nil {
		return nil, err
	}
	// The repository turns such tables away, so one that has come has been altered.
	for i, row := range t.rows[1:] {
		if row.mjd < t.rows[i].mjd {
			return nil, pos.Errorf("the row for MJD %v is out of order", row.mjd)
		}
	}
	if start := slices.IndexFunc(t.rows, func(row row) bool { return row.mjd >= r.from }); start > 0 {
		t.rows[start].remarks = t.rows[0].remarks + t.rows[start].remarks
		t.rows = t.rows[start:]
	}
	if strings.EqualFold(t.from, "UTC(MK)") { // as MeerKAT has at times called its clock
		t.from = "UTC(meerkat)"
	}
	return t, t.extendTimeScale(pos, r.name)
}

// extendTimeScale checks a table that many sites share, and extends it with its end values, as the
// built-in one is. Otherwise, on a day when it has no row, each site would lose its own correction too.
func (t *clockTable) extendTimeScale(pos diag.Pos, name string) error {
	var from string
	var nominal float64
	switch {
	case name == gpsTable:
		from = "UTC(GPS)"
		t.to = "UTC" // its header says UTC(USNO), but its rows are the BIPM's UTC − GPS
	case name == "nist2utc.clk":
		from = "UTC(NIST)"
	case strings.HasPrefix(name, "tai2tt_bipm"):
		from = "TAI"
		nominal = ttMinusTAI
	default:
		return nil
	}
	if !strings.EqualFold(t.from, from) {
		return pos.Errorf("it should lead from %s, but leads from %s", from, t.from)
	}
	for _, row := range t.rows {
		if math.Abs(row.offset-nominal) > 1e-4 {
			return pos.Errorf("the offset at MJD %v is %v s, and should be within 100 µs of %v s",
				row.mjd, row.offset, nominal)
		}
	}
	if nominal == 0 && t.rows[0].mjd > sentinelStart {
		t.rows = slices.Insert(t.rows, 0, row{mjd: sentinelStart, offset: t.rows[0].offset})
	}
	if t.last().mjd < sentinelEnd {
		t.rows = append(t.rows, row{mjd: sentinelEnd, offset: t.last().offset})
	}
	return nil
}
