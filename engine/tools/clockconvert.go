package tools

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"tactus/engine/internal/clocktable"
	"tactus/internal/base/format"
)

// The actions of the tool clock that make a new table.

const maxClockRows = 2_000_000

// resampleClockTable makes a table with a row every step days, for the actions average and resample.
func resampleClockTable(t *clocktable.Table, action string, step float64, report *Report) error {
	first, last := t.Span()
	if action == "resample" && (last-first)/step > maxClockRows {
		return optionErrorf("step", "it would make over %s", format.Count(maxClockRows, "row"))
	}
	rebuild, remark := t.Averaged, "averaged over"
	if action == "resample" {
		rebuild, remark = t.Resampled, "resampled every"
	}
	rebuilt := rebuild(step)
	if len(rebuilt.Rows) < 2 {
		return optionErrorf("step", "it leaves fewer than two rows of a table that spans %.3g days", last-first)
	}
	report.Title = fmt.Sprintf("%s, %s %g d", path.Base(t.Name), remark, step)
	lost := clockSeries(t.Less(rebuilt), "", 2)
	report.note("The new table has %s. It is within %s of the old one.",
		format.Count(len(rebuilt.Rows), "row"), format.Duration(maxAbs(lost.Y)))
	rebuilt.Name = strings.TrimSuffix(path.Base(t.Name), ".clk") + "-" + action + "d.clk"
	report.Files = []File{{rebuilt.Name, rebuilt.Text(report.Title)}}
	report.Tables = []Table{clockSummary(rebuilt, t)}
	report.Figures = []Figure{{Name: "offsets", Title: report.Title, SharedX: true, Panels: []Panel{
		offsetPanel(clockLabel(t), clockSeries(t, "Old", Grey), clockSeries(rebuilt, "New", 0)),
		offsetPanel("Old less new", lost),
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
	measured, err := in.withinDates(t)
	if err != nil {
		return nil, err
	}
	if in.has("start") || in.has("end") {
		t = measured
	}
	measured.Name = shortClockName(t.From) + "2" + shortClockName(t.To) + ".clk"
	plotClockTables([]*clocktable.Table{measured}, report)
	report.Title = clockLabel(t) + ", from " + path.Base(in.text("file"))
	report.note("The table has %s, and takes %s to %s.", format.Count(len(t.Rows), "row"), t.From, t.To)
	report.Files = []File{{measured.Name, t.Text("Converted from " + path.Base(in.text("file")))}}
	return report, nil
}

// shortClockName is the clock's part of a table's file name: "pks" for UTC(PKS).
func shortClockName(clock string) string {
	separates := func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') }
	words := strings.FieldsFunc(strings.ToLower("utc "+clock), separates)
	return words[len(words)-1]
}

func readTempo1Clock(in *input, content []byte) (*clocktable.Table, error) {
	t, code, err := clocktable.ParseTempo1(in.text("file"), content, in.text("code"))
	if err != nil {
		return nil, err
	}
	site, _ := in.Data.Site(code)
	t.From = cmp.Or(in.text("from"), strings.ToUpper(site.Clock))
	t.To = in.text("to")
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
