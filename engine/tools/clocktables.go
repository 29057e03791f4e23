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

// What the tool clock does with single tables.

const maxClockRows = 2_000_000

// chosenClockTables returns the user's own tables and then those at hand, cut to the dates asked for.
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
		tables = append(tables, &clocktable.Table{Name: t.Name, From: t.From, To: t.To, Rows: t.Real, Warnings: t.Warnings})
		if t.Caveat != "" {
			report.Warnings.Add(warn(diag.TableCaveat, "%s %s", t.Name, t.Caveat))
		}
	}
	for i, table := range tables {
		report.Warnings.Add(table.Warnings...)
		if tables[i], err = in.clockDates(table); err != nil {
			return nil, err
		}
	}
	return tables, nil
}

// clockDates cuts a table to --start and --end, and so drops any sentinel rows too.
func (in *input) clockDates(table *clocktable.Table) (*clocktable.Table, error) {
	first, last := cmp.Or(in.number("start"), 30000), cmp.Or(in.number("end"), 80000)
	if table = table.Between(first, last); len(table.Rows) == 0 {
		return nil, fmt.Errorf("%s has no reading from MJD %g to %g", table.Name, first, last)
	}
	return table, nil
}

func workOnClockTables(in *input, graph *clock.Graph, action string) (*Report, error) {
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
		return report, thinClockTable(tables[0], action, in.number("step"), report)
	}
	return report, nil
}

func clockSeries(t *clocktable.Table, name string, colour int) Series {
	s := Series{Name: name, Style: Line, Colour: colour}
	for _, row := range t.Rows {
		s.X, s.Y = append(s.X, row.MJD), append(s.Y, row.Value)
	}
	if len(t.Rows) == 1 {
		s.Style = Points
	}
	return s
}

func clockLabel(t *clocktable.Table) string { return t.To + " − " + t.From }

func clockSummary(tables ...*clocktable.Table) Table {
	summary := Table{Name: "summary", Title: "Summary", Columns: []Column{
		{Name: "table", Title: "Table"}, {"rows", "Rows", "", true}, {"first", "First", "MJD", true}, {"last", "Last", "MJD", true}, {"spacing", "Spacing", "d", true},
		{"mean", "Mean", "µs", true}, {"scatter", "Scatter", "µs", true}, {"least", "Least", "µs", true}, {"greatest", "Greatest", "µs", true},
	}}
	for _, t := range tables {
		first, last := t.Span()
		offsets := clockSeries(t, "", 0).Y
		row := []string{path.Base(t.Name), fmt.Sprint(len(t.Rows)), fmt.Sprintf("%.2f", first), fmt.Sprintf("%.2f", last), fmt.Sprintf("%.3g", t.Spacing())}
		for _, seconds := range []float64{stat.Mean(offsets, nil), stat.PopStdDev(offsets, nil), slices.Min(offsets), slices.Max(offsets)} {
			row = append(row, fmt.Sprintf("%.4f", seconds*1e6))
		}
		summary.Rows = append(summary.Rows, row)
	}
	return summary
}

func plotClockTables(tables []*clocktable.Table, report *Report) {
	report.Title, report.Tables = "Clock tables", []Table{clockSummary(tables...)}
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
	report.Title, report.Tables = path.Base(a.Name)+" less "+path.Base(b.Name), []Table{clockSummary(difference, a, b)}
	line := clockSeries(difference, "", 2)
	size := largest(line.Y)
	worst := slices.IndexFunc(line.Y, func(y float64) bool { return math.Abs(y) == size })
	report.Notes = []string{fmt.Sprintf("They differ most at MJD %.2f, by %s.", line.X[worst], format.Duration(line.Y[worst]))}
	if !strings.EqualFold(clockLabel(a), clockLabel(b)) {
		report.Notes = append(report.Notes, fmt.Sprintf("The first gives %s, and the second %s.", clockLabel(a), clockLabel(b)))
	}
	report.Figures = []Figure{{Name: "difference", Title: report.Title, SharedX: true, Panels: []Panel{
		offsetPanel("Offset", clockSeries(a, path.Base(a.Name), 0), clockSeries(b, path.Base(b.Name), 1)), offsetPanel("Difference", line),
	}}}
	return nil
}

func checkClockTable(t *clocktable.Table, report *Report) {
	report.Title = "Check of " + path.Base(t.Name)
	flaws := t.Check()
	list := Table{Name: "flaws", Title: "Where interpolation may mislead", Columns: []Column{
		{Name: "kind", Title: "Kind"}, {"first", "From", "MJD", true}, {"last", "To", "MJD", true}, {"size", "Change", "µs", true},
	}}
	const maxListed = 40
	list.Long = len(flaws) > maxListed
	series := []Series{clockSeries(t, "", Grey)}
	var counts []string
	for k, kind := range []clocktable.Kind{clocktable.Gap, clocktable.Jump, clocktable.Spike} {
		marks := Series{Name: strings.ToUpper(string(kind[:1])) + string(kind[1:]), Style: Points, Colour: k}
		for _, f := range flaws {
			if middle := (f.Start + f.End) / 2; f.Kind == kind {
				marks.X, marks.Y = append(marks.X, middle), append(marks.Y, t.At(middle))
			}
		}
		if counts = append(counts, format.Count(len(marks.X), string(kind))); marks.X != nil {
			series = append(series, marks)
		}
	}
	for _, f := range flaws {
		list.Rows = append(list.Rows, []string{string(f.Kind), fmt.Sprintf("%.3f", f.Start), fmt.Sprintf("%.3f", f.End), fmt.Sprintf("%.3f", f.Size*1e6)})
	}
	report.Notes = []string{fmt.Sprintf("It has %s, %s and %s.", counts[0], counts[1], counts[2])}
	report.Tables = []Table{list, clockSummary(t)}
	figure := Figure{Name: "check", Title: report.Title, Panels: []Panel{offsetPanel(clockLabel(t), series...)}}
	if times, deviations := t.Stability(flaws); times != nil {
		allan := Table{Name: "stability", Title: "Stability between the flaws", Columns: []Column{{"time", "Time", "d", true}, {"allan", "Allan deviation", "", true}}}
		for k, time := range times {
			allan.Rows = append(allan.Rows, []string{fmt.Sprintf("%.4g", time), fmt.Sprintf("%.2e", deviations[k])})
		}
		report.Tables = append(report.Tables, allan)
		figure.Panels = append(figure.Panels, Panel{X: Axis{Label: "Averaging time (d)", Log: true}, Y: Axis{Label: "Allan deviation", Log: true},
			Series: []Series{{Style: Line, X: times, Y: deviations}, {Style: Points, X: times, Y: deviations}}})
	}
	report.Figures = []Figure{figure}
}

func thinClockTable(t *clocktable.Table, action string, step float64, report *Report) error {
	first, last := t.Span()
	if action == "resample" && (last-first)/step > maxClockRows {
		return optionErrorf("step", "it would make over %s", format.Count(maxClockRows, "row"))
	}
	thin, remark := t.Averaged, "averaged over"
	if action == "resample" {
		thin, remark = t.Resampled, "resampled every"
	}
	thinned := thin(step)
	if len(thinned.Rows) < 2 {
		return optionErrorf("step", "it leaves fewer than two rows of a table that spans %.3g days", last-first)
	}
	report.Title = fmt.Sprintf("%s, %s %g d", path.Base(t.Name), remark, step)
	lost := clockSeries(t.Less(thinned), "", 2)
	report.Notes = []string{fmt.Sprintf("The new table has %s. It is within %s of the old one.", format.Count(len(thinned.Rows), "row"), format.Duration(largest(lost.Y)))}
	thinned.Name = strings.TrimSuffix(path.Base(t.Name), ".clk") + "-" + action + "d.clk"
	report.Files, report.Tables = []File{{thinned.Name, thinned.Text(report.Title)}}, []Table{clockSummary(thinned, t)}
	report.Figures = []Figure{{Name: "offsets", Title: report.Title, SharedX: true, Panels: []Panel{
		offsetPanel(clockLabel(t), clockSeries(t, "Old", Grey), clockSeries(thinned, "New", 0)), offsetPanel("Old less new", lost),
	}}}
	return nil
}

func convertClockFile(in *input, action string) (*Report, error) {
	if !in.has("file") {
		return nil, optionErrorf("file", "give the file to convert")
	}
	content, err := in.file("file")
	if err != nil {
		return nil, err
	}
	var t *clocktable.Table
	if action == "tempo1" {
		t, err = readTempo1Clock(in, content)
	} else {
		t, err = clocktable.ParseCircularT(in.text("file"), content, in.text("lab"))
	}
	if err != nil {
		return nil, err
	}
	report := &Report{Warnings: t.Warnings}
	measured, err := in.clockDates(t)
	if err != nil {
		return nil, err
	}
	if in.has("start") || in.has("end") {
		t = measured
	}
	short := func(clock string) string {
		words := strings.FieldsFunc(strings.ToLower("utc "+clock), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
		return words[len(words)-1]
	}
	measured.Name = short(t.From) + "2" + short(t.To) + ".clk"
	plotClockTables([]*clocktable.Table{measured}, report)
	report.Title = clockLabel(t) + ", from " + path.Base(in.text("file"))
	report.Notes = []string{fmt.Sprintf("The table has %s, and takes %s to %s.", format.Count(len(t.Rows), "row"), t.From, t.To)}
	report.Files = []File{{measured.Name, t.Text("Converted from " + path.Base(in.text("file")))}}
	return report, nil
}

func readTempo1Clock(in *input, content []byte) (*clocktable.Table, error) {
	t, code, err := clocktable.ParseTempo1(in.text("file"), content, in.text("code"))
	if err != nil {
		return nil, err
	}
	site, _ := in.Data.Site(code)
	t.From, t.To = cmp.Or(in.text("from"), strings.ToUpper(site.Clock)), in.text("to")
	if t.From == "" {
		return nil, optionErrorf("from", "the site code %q is not known, so name its clock, such as UTC(PKS)", code)
	}
	for _, option := range [][2]string{{"from", t.From}, {"to", t.To}} {
		if words := strings.Fields(option[1]); len(words) != 1 || words[0] != option[1] {
			return nil, optionErrorf(option[0], "a clock's name is one word")
		}
	}
	return t, nil
}
