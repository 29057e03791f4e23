package tools

import (
	"cmp"
	"fmt"
	"math"
	"path"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"tactus/engine/diag"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/clocktable"
	"tactus/internal/base/format"
)

// The actions of the tool clock that list, plot and compare tables.

// chosenClockTables returns the user's own tables and then those that --name gives, cut to the dates asked for.
func chosenClockTables(in *input, graph *clock.Graph, report *Report) (tables []*clocktable.Table, err error) {
	for _, option := range []string{"file", "second-file"} {
		if !in.has(option) {
			continue
		}
		content, err := in.file(option)
		if err != nil {
			return nil, err
		}
		table, err := clocktable.Parse(in.text(option), content)
		if err != nil {
			return nil, err
		}
		tables = append(tables, table)
	}
	for _, name := range strings.Fields(strings.ReplaceAll(in.text("name"), ",", " ")) {
		t, err := namedClockTable(graph, name)
		if err != nil {
			return nil, optionErrorf("name", "%v; --action list shows them", err)
		}
		tables = append(tables,
			&clocktable.Table{Name: t.Name, From: t.From, To: t.To, Rows: t.Real, Warnings: t.Warnings})
		if t.Caveat != "" {
			report.Warnings.Add(warn(diag.TableCaveat, "%s %s", t.Name, t.Caveat))
		}
	}
	for i, table := range tables {
		report.Warnings.Add(table.Warnings...)
		if tables[i], err = in.withinDates(table); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// withinDates cuts a table to --start and --end, and so drops any sentinel rows too.
func (in *input) withinDates(table *clocktable.Table) (*clocktable.Table, error) {
	const earliest, latest = 30000, 80000 // MJD
	first := cmp.Or(in.number("start"), earliest)
	last := cmp.Or(in.number("end"), latest)
	table = table.Between(first, last)
	if len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s has no reading from MJD %g to %g", table.Name, first, last)
	}
	return table, nil
}

func runTableAction(in *input, graph *clock.Graph, action string) (*Report, error) {
	report := &Report{}
	tables, err := chosenClockTables(in, graph, report)
	if err != nil {
		return nil, err
	}
	switch n := len(tables); {
	case action == "compare" && n != 2:
		return nil, optionErrorf("name", "compare takes two tables, by name or as files")
	case action == "compare":
		return report, compareClockTables(tables[0], tables[1], report)
	case action == "plot" && n > 0:
		plotClockTables(tables, report)
	case n != 1:
		return nil, optionErrorf("name", "%s takes one table, by name or as --file", action)
	case action == "check":
		checkClockTable(tables[0], report)
	default:
		return report, resampleClockTable(tables[0], action, in.number("step"), report)
	}
	return report, nil
}

func clockSeries(t *clocktable.Table, name string, colour int) Series {
	s := Series{Name: name, Style: Line, Colour: colour}
	for _, row := range t.Rows {
		s.addPoint(row.MJD, row.Value)
	}
	if len(t.Rows) == 1 {
		s.Style = Points
	}
	return s
}

func clockLabel(t *clocktable.Table) string { return t.To + " − " + t.From }

func clockSummary(tables ...*clocktable.Table) Table {
	summary := Table{Name: "summary", Title: "Summary", Columns: []Column{
		textColumn("table", "Table"),
		numberColumn("rows", "Rows", ""),
		numberColumn("first", "First", "MJD"),
		numberColumn("last", "Last", "MJD"),
		numberColumn("spacing", "Spacing", "d"),
		numberColumn("mean", "Mean", "µs"),
		numberColumn("scatter", "Scatter", "µs"),
		numberColumn("least", "Least", "µs"),
		numberColumn("greatest", "Greatest", "µs"),
	}}
	for _, t := range tables {
		first, last := t.Span()
		offsets := clockSeries(t, "", 0).Y
		row := []string{
			path.Base(t.Name), fmt.Sprint(len(t.Rows)), fmt.Sprintf("%.2f", first), fmt.Sprintf("%.2f", last),
			fmt.Sprintf("%.3g", t.Spacing()),
		}
		for _, seconds := range []float64{
			stat.Mean(offsets, nil), stat.PopStdDev(offsets, nil), slices.Min(offsets), slices.Max(offsets),
		} {
			row = append(row, fmt.Sprintf("%.4f", seconds*1e6))
		}
		summary.addRow(row...)
	}
	return summary
}

func plotClockTables(tables []*clocktable.Table, report *Report) {
	report.Title = "Clock tables"
	report.Tables = []Table{clockSummary(tables...)}
	figure := Figure{Name: "offsets", Title: report.Title, SharedX: true}
	for k, t := range tables {
		panel := offsetPanel(clockLabel(t), clockSeries(t, "", k))
		panel.Title = strings.TrimSuffix(path.Base(t.Name)+". "+panel.Title, ". ")
		figure.Panels = append(figure.Panels, panel)
	}
	report.Figures = []Figure{figure}
}

func compareClockTables(a, b *clocktable.Table, report *Report) error {
	difference := a.Less(b)
	if len(difference.Rows) == 0 {
		return fmt.Errorf("%s and %s have no date in common", a.Name, b.Name)
	}
	difference.Name = "difference"
	report.Title = path.Base(a.Name) + " less " + path.Base(b.Name)
	report.Tables = []Table{clockSummary(difference, a, b)}
	line := clockSeries(difference, "", 2)
	size := maxAbs(line.Y)
	worst := slices.IndexFunc(line.Y, func(y float64) bool { return math.Abs(y) == size })
	report.note("They differ most at MJD %.2f, by %s.", line.X[worst], format.Duration(line.Y[worst]))
	if !strings.EqualFold(clockLabel(a), clockLabel(b)) {
		report.note("The first gives %s, and the second %s.", clockLabel(a), clockLabel(b))
	}
	report.Figures = []Figure{{Name: "difference", Title: report.Title, SharedX: true, Panels: []Panel{
		offsetPanel("Offset", clockSeries(a, path.Base(a.Name), 0), clockSeries(b, path.Base(b.Name), 1)),
		offsetPanel("Difference", line),
	}}}
	return nil
}

func listClockTables(graph *clock.Graph) (*Report, error) {
	list := Table{Name: "tables", Title: "Tables, in order of priority", Columns: []Column{
		textColumn("name", "Table"), textColumn("from", "From"), textColumn("to", "To"),
		numberColumn("first", "First", "MJD"), numberColumn("last", "Last", "MJD"), numberColumn("rows", "Rows", ""),
	}}
	report := &Report{
		Title: "Clock tables",
		Notes: []string{"The dates leave out rows that only keep a table in use; a table with none is a constant."},
	}
	for i, header := range graph.Tables() {
		table, err := graph.Table(i)
		if err != nil {
			return nil, err
		}
		row := []string{header.Name, header.From, header.To, "", "", fmt.Sprint(len(table.Real))}
		if n := len(table.Real); n > 0 {
			row[3] = fmt.Sprintf("%.1f", table.Real[0].MJD)
			row[4] = fmt.Sprintf("%.1f", table.Real[n-1].MJD)
		}
		list.addRow(row...)
	}
	report.Tables = []Table{list}
	return report, nil
}

func namedClockTable(graph *clock.Graph, name string) (*clock.Table, error) {
	i, err := graph.Find(name)
	if err != nil {
		return nil, err
	}
	return graph.Table(i)
}
