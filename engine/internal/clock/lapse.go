package clock

import (
	"fmt"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
)

// A table of steps counts as sound after its last row. This one is known not to be: the IPTA's
// repository has a later step in the clock of Jodrell Bank's DFB, which no packaged table holds.
const (
	lapsedTable          = "jbdfb2jb.clk"
	lapseFrom, lapseTill = 59145, 59268 // MJD
	lapseSize            = 11e-6        // seconds
)

func (t *Table) hasLapse() bool { return t.Name == lapsedTable && t.LastMeasured < lapseFrom }

func (c *Corrector) lapse(toas int) doubt {
	reason := fmt.Sprintf("clock table %s lacks a step that lasted from %s to %s",
		lapsedTable, series.Date(lapseFrom), series.Date(lapseTill))
	d := doubt{subject: c.from, reasons: []string{reason}, code: diag.ClockMissing, effect: lapseSize, toas: toas}
	if c.graph.Updatable {
		d.code = diag.ClockOutdated
	}
	return d
}
