package tools

import (
	"fmt"
	"path"
	"strings"

	"tactus/engine/internal/clocktable"
	"tactus/internal/base/format"
)

// The action check of the tool clock: gaps, jumps, spikes and the Allan deviation.

func checkClockTable(t *clocktable.Table, report *Report) {
	report.Title = "Check of " + path.Base(t.Name)
	flaws := t.Check()
	list := Table{Name: "flaws", Title: "Where interpolation may mislead", Columns: []Column{
		textColumn("kind", "Kind"),
		numberColumn("first", "From", "MJD"),
		numberColumn("last", "To", "MJD"),
		numberColumn("size", "Change", "µs"),
	}}
	const maxListed = 40
	list.Long = len(flaws) > maxListed
	series := []Series{clockSeries(t, "", Grey)}
	var counts []string
	for k, kind := range []clocktable.Kind{clocktable.Gap, clocktable.Jump, clocktable.Spike} {
		marks := Series{Name: strings.ToUpper(string(kind[:1])) + string(kind[1:]), Style: Points, Colour: k}
		for _, f := range flaws {
			if middle := (f.Start + f.End) / 2; f.Kind == kind {
				marks.addPoint(middle, t.At(middle))
			}
		}
		counts = append(counts, format.Count(len(marks.X), string(kind)))
		if marks.X != nil {
			series = append(series, marks)
		}
	}
	for _, f := range flaws {
		list.addRow(string(f.Kind), fmt.Sprintf("%.3f", f.Start), fmt.Sprintf("%.3f", f.End),
			fmt.Sprintf("%.3f", f.Size*1e6))
	}
	report.note("It has %s, %s and %s.", counts[0], counts[1], counts[2])
	report.Tables = []Table{list, clockSummary(t)}
	figure := Figure{Name: "check", Title: report.Title, Panels: []Panel{offsetPanel(clockLabel(t), series...)}}
	times, deviations := t.Stability(flaws)
	if times != nil {
		allan := Table{
			Name:    "stability",
			Title:   "Stability between the flaws",
			Columns: []Column{numberColumn("time", "Time", "d"), numberColumn("allan", "Allan deviation", "")},
		}
		for k, time := range times {
			allan.addRow(fmt.Sprintf("%.4g", time), fmt.Sprintf("%.2e", deviations[k]))
		}
		report.Tables = append(report.Tables, allan)
		figure.Panels = append(figure.Panels, Panel{
			X: Axis{Label: "Averaging time (d)", Log: true}, Y: Axis{Label: "Allan deviation", Log: true},
			Series: []Series{{Style: Line, X: times, Y: deviations}, {Style: Points, X: times, Y: deviations}},
		})
	}
	report.Figures = []Figure{figure}
}
