package tools

import (
	"fmt"
	"math"
	"strings"

	"tactus/engine/internal/clock"
	"tactus/engine/internal/units"
	"tactus/internal/base/format"
)

// The action chain of the tool clock: the steps from a site's clock to TT.

func clockChain(in *input, graph *clock.Graph) (*Report, error) {
	if !in.has("site") {
		return nil, optionErrorf("site", "a chain starts at an observatory")
	}
	site, err := in.Data.Site(in.text("site"))
	if err != nil {
		return nil, optionErrorf("site", "%v", err)
	} else if site.Clock == "" {
		return nil, optionErrorf("site", "a TOA at the barycentre needs no clock correction")
	}
	site.Clock = strings.ToUpper(site.Clock)
	corrector, err := graph.Corrector(site.Clock, in.text("target"), nil)
	if err != nil {
		return nil, optionErrorf("target", "%v", err)
	}
	report := &Report{Title: fmt.Sprintf("Clock corrections from %s to %s", site.Clock, corrector.Target())}
	if in.has("mjd") {
		err = chainAtDate(graph, corrector, in.number("mjd"), report)
	} else {
		err = chainThroughTime(in, graph, site.Clock, corrector, report)
	}
	for _, warning := range clock.Warnings(corrector) {
		warning.TOAs = 0
		report.Warnings.Add(warning)
	}
	return report, err
}

func chainAtDate(graph *clock.Graph, corrector *clock.Corrector, mjd float64, report *Report) error {
	correction, err := corrector.At(math.Floor(mjd), mjd-math.Floor(mjd))
	if err != nil {
		return err
	}
	steps := Table{Name: "chain", Title: fmt.Sprintf("At MJD %v", mjd), Columns: []Column{
		textColumn("table", "Table"),
		textColumn("from", "From"),
		textColumn("to", "To"),
		numberColumn("offset", "Offset", "s"),
		numberColumn("total", "Sum", "s"),
	}}
	chain, total := corrector.Chains()[0], 0.0
	for k, name := range chain.Tables {
		table, err := namedClockTable(graph, name)
		if err != nil {
			return err
		}
		offset := table.Rows.At(math.Floor(mjd), mjd-math.Floor(mjd)+total/units.Day, new(int))
		if !strings.EqualFold(table.From, chain.Clocks[k]) {
			offset = -offset
		}
		total += offset
		steps.addRow(name, chain.Clocks[k], chain.Clocks[k+1], fmt.Sprintf("%.10f", offset), fmt.Sprintf("%.10f", total))
	}
	report.note("Add %.10f s to the site's time. Of that, %s takes it to UTC.",
		correction.ToTarget, format.Duration(correction.ToUTC))
	report.Tables = []Table{steps}
	return nil
}

// measuredSpan returns the dates for which any table has readings of a clock.
func measuredSpan(graph *clock.Graph, name string) (first, last float64, err error) {
	first, last = math.Inf(1), math.Inf(-1)
	for i, header := range graph.Tables() {
		if !strings.EqualFold(header.From, name) && !strings.EqualFold(header.To, name) {
			continue
		}
		table, err := graph.Table(i)
		if err != nil {
			return 0, 0, err
		}
		if n := len(table.Real); n > 0 {
			first, last = min(first, table.Real[0].MJD), max(last, table.Real[n-1].MJD)
		}
	}
	if !(last-first > 1) {
		return 50000, 60000, nil
	}
	return first, last, nil
}

func chainThroughTime(in *input, graph *clock.Graph, from string, corrector *clock.Corrector, report *Report) error {
	first, last, err := measuredSpan(graph, from)
	if err != nil {
		return err
	}
	if in.has("start") {
		first = in.number("start")
	}
	if in.has("end") {
		last = in.number("end")
	}
	if last <= first {
		return optionErrorf("end", "MJD %.0f is not after the start, %.0f", last, first)
	}
	const samples = 5000
	line := Series{Style: Line}
	for k := range samples {
		mjd := first + (last-first)*(float64(k)+0.5)/samples
		correction, err := corrector.At(math.Floor(mjd), mjd-math.Floor(mjd))
		if err != nil {
			return err
		}
		line.addPoint(mjd, correction.ToUTC)
	}
	chains := Table{Name: "chains", Title: "Chains", Columns: []Column{
		numberColumn("first", "First", "MJD"),
		numberColumn("last", "Last", "MJD"),
		textColumn("clocks", "Clocks"),
		textColumn("tables", "Tables"),
	}}
	for _, use := range corrector.Chains() {
		chains.addRow(
			fmt.Sprintf("%.0f", use.First),
			fmt.Sprintf("%.0f", use.Last),
			strings.Join(use.Clocks, " → "),
			strings.Join(use.Tables, " "),
		)
	}
	report.note("Sampled every %.2g days. Give --mjd to see each step at one date.", (last-first)/samples)
	report.Tables = []Table{chains}
	report.Figures = []Figure{{
		Name: "correction", Title: report.Title, Panels: []Panel{offsetPanel("UTC − "+from, line)},
	}}
	return nil
}
