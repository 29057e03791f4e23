package state

import (
	"math"
	"strconv"

	"tactus/app/internal/residualplot"
	"tactus/internal/base/format"
	"tactus/internal/base/numeric"
	"tactus/internal/figure"
)

// StatisticsTable sums up the active pulsar's TOAs that are selected, or in view.
type StatisticsTable struct {
	Title string
	Unit  string          // of the means and the rms
	Rows  []StatisticsRow // all the TOAs, and then each group if there are several
}

// StatisticsRow is some TOAs, summed up.
type StatisticsRow struct {
	residualplot.Tally
	Cells  [5]string // the count, mean, rms, χ², and χ² per TOA
	Stands bool      // it stands out from the others by its χ²
}

// Statistics returns a table of the selection, if there is one, and one of the view. Only TOAs in use count.
func (pg *Page) Statistics() (tables []StatisticsTable) {
	f := pg.Frame()
	if f == nil || !pg.HasResiduals() || pg.chart.Sources[pg.activePanel()].Result != pg.Result() {
		return nil
	}
	panel := pg.activePanel()
	if len(pg.Selected()) > 0 {
		tables = append(tables, statisticsTable("Selected", pg.chart, panel, pg.Selected()))
	}
	var inView []int
	for _, point := range f.Within(panel, f.Area(panel)) {
		inView = append(inView, pg.chart.TOAs(panel, point)...)
	}
	return append(tables, statisticsTable("In view", pg.chart, panel, inView))
}

func statisticsTable(title string, c *residualplot.Chart, panel int, toas []int) StatisticsTable {
	all, groups := c.Statistics(panel, toas)
	table := StatisticsTable{Title: title}
	if len(all.TOAs) == 0 || math.IsNaN(all.RMS) {
		return table
	}
	size, unit := figure.TimeUnit(max(all.RMS, math.Abs(all.Mean)))
	table.Unit = unit
	all.Label = "All"
	table.Rows = []StatisticsRow{statisticsRow(all, size)}
	if len(groups) < 2 {
		return table
	}
	for _, group := range groups {
		row := statisticsRow(group, size)
		row.Stands = standsOut(group, all)
		table.Rows = append(table.Rows, row)
	}
	return table
}

func statisticsRow(t residualplot.Tally, unit float64) StatisticsRow {
	count := len(t.TOAs)
	return StatisticsRow{Tally: t, Cells: [...]string{
		format.Thousands(count), brief(t.Mean / unit), brief(t.RMS / unit), brief(t.Chi2), brief(t.Chi2 / float64(count)),
	}}
}

// brief keeps a number to the width of a narrow column.
func brief(x float64) string {
	switch size := math.Abs(x); {
	case !numeric.Finite(x):
		return "–"
	case size < 10:
		return format.Minus(format.Fixed(x, 2))
	case size < 100:
		return format.Minus(format.Fixed(x, 1))
	case size < 1e6:
		return format.Minus(format.Fixed(x, 0))
	}
	return format.Typeset(strconv.FormatFloat(x, 'e', 1, 64))
}

// standsOut reports whether a group's χ² per TOA is above that of the rest by half, and by five times
// its own standard deviation, which is √(2/n) of it.
func standsOut(group, all residualplot.Tally) bool {
	count, others := float64(len(group.TOAs)), float64(len(all.TOAs)-len(group.TOAs))
	usual := max((all.Chi2-group.Chi2)/others, 1)
	return group.Chi2/count > usual*max(1.5, 1+5*math.Sqrt(2/count))
}
