package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine/internal/clock"
	"tactus/engine/internal/units"
	"tactus/internal/base/format"
)

func clockTool() Tool {
	return Tool{
		Name: "clock", Summary: "Show a site's clock corrections; plot, check and convert clock tables", Needs: Nothing, run: runClock,
		About: "A clock table starts \"# FROM TO\" and lists an MJD and an offset in seconds, with TO = FROM + offset. Name tables at hand " +
			"with --name, or give your own with --file. What it does depends on --action; by default chain if you give a site, plot if " +
			"you give a table, and otherwise list.\n\n" +
			"    list        the tables at hand\n" +
			"    chain       the tables that take --site to --target, at --mjd or through the years\n" +
			"    plot        one or more tables\n" +
			"    compare     the first table less the second\n" +
			"    check       gaps, jumps and spikes, and the Allan deviation between them\n" +
			"    average     a new table of means over --step days, with any jumps kept sharp\n" +
			"    resample    a new table, interpolated every --step days\n" +
			"    tempo1      a new table from tempo1's time.dat\n" +
			"    circular-t  a new table from the text of the BIPM's Circular T; join issues end to end\n\n" +
			"A gap is over 10 days and 10 times the local spacing. A jump or a spike is over 20 ns and 10 times the local scatter. " +
			"To use a new table, save it as a .clk file in a folder that you give to --clock.",
		Example: "tactus clock --site pks --mjd 54000",
		Options: []Option{
			{Name: "action", Kind: Choice, Choices: []string{"list", "chain", "plot", "compare", "check", "average", "resample", "tempo1", "circular-t"}, Help: "what to do"},
			{Name: "site", Kind: Site, Help: "observatory, for chain"},
			{Name: "mjd", Kind: Number, Unit: "MJD", Min: 30000, Max: 80000, Help: "date, for chain"},
			{Name: "target", Kind: Text, Default: "TT(TAI)", Help: "realisation of Terrestrial Time, as a par file's CLK"},
			{Name: "name", Kind: Text, Help: "tables at hand, with commas between"},
			{Name: "file", Kind: InputFile, Offers: []string{".clk"}, Help: "a table of your own, or the file to convert"},
			{Name: "second-file", Kind: InputFile, Offers: []string{".clk"}, Help: "another table of your own"},
			{Name: "start", Kind: Number, Unit: "MJD", Min: 30000, Max: 80000, Help: "first date to use"},
			{Name: "end", Kind: Number, Unit: "MJD", Min: 30000, Max: 80000, Help: "last date to use"},
			{Name: "step", Kind: Number, Unit: "d", Default: "1", Min: 1e-4, Max: 1e4, Help: "spacing, for average and resample"},
			{Name: "code", Kind: Text, Help: "tempo1's one-character site code, if the file has several"},
			{Name: "lab", Kind: Text, Help: "laboratory in Circular T, such as NIST; GPS for its C0, GPS-USNO for its C0′"},
			{Name: "from", Kind: Text, Help: "clock that a tempo1 table corrects; by default the site's"},
			{Name: "to", Kind: Text, Default: "UTC(NIST)", Help: "clock that it corrects to; many observatories use UTC(GPS)"},
		},
	}
}

func runClock(_ context.Context, in *input) (*Report, error) {
	graph, err := tablesOf(in.Data).Clocks()
	if err != nil {
		return nil, err
	}
	action := in.text("action")
	switch {
	case action != "":
	case in.has("site") || in.has("mjd"):
		action = "chain"
	case in.has("name") || in.has("file"):
		action = "plot"
	default:
		action = "list"
	}
	switch action {
	case "list":
		return listClockTables(graph)
	case "chain":
		return clockChain(in, graph)
	case "tempo1", "circular-t":
		return convertClockFile(in, action)
	}
	return workOnClockTables(in, graph, action)
}

func listClockTables(graph *clock.Graph) (*Report, error) {
	list := Table{Name: "tables", Title: "Tables, in order of priority", Columns: []Column{
		{Name: "name", Title: "Table"}, {Name: "from", Title: "From"}, {Name: "to", Title: "To"},
		{"first", "First", "MJD", true}, {"last", "Last", "MJD", true}, {"rows", "Rows", "", true},
	}}
	report := &Report{Title: "Clock tables", Notes: []string{"The dates leave out rows that only keep a table in use; a table with none is a constant."}}
	for i, header := range graph.Tables() {
		table, err := graph.Table(i)
		if err != nil {
			return nil, err
		}
		row := []string{header.Name, header.From, header.To, "", "", fmt.Sprint(len(table.Real))}
		if n := len(table.Real); n > 0 {
			row[3], row[4] = fmt.Sprintf("%.1f", table.Real[0].MJD), fmt.Sprintf("%.1f", table.Real[n-1].MJD)
		}
		list.Rows = append(list.Rows, row)
	}
	report.Tables = []Table{list}
	return report, nil
}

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
		{Name: "table", Title: "Table"}, {Name: "from", Title: "From"}, {Name: "to", Title: "To"}, {"offset", "Offset", "s", true}, {"total", "Sum", "s", true},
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
		steps.Rows = append(steps.Rows, []string{name, chain.Clocks[k], chain.Clocks[k+1], fmt.Sprintf("%.10f", offset), fmt.Sprintf("%.10f", total)})
	}
	report.Notes = []string{fmt.Sprintf("Add %.10f s to the site's time. Of that, %s takes it to UTC.", correction.ToTarget, format.Duration(correction.ToUTC))}
	report.Tables = []Table{steps}
	return nil
}

func namedClockTable(graph *clock.Graph, name string) (*clock.Table, error) {
	i, err := graph.Find(name)
	if err != nil {
		return nil, err
	}
	return graph.Table(i)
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
		line.X, line.Y = append(line.X, mjd), append(line.Y, correction.ToUTC)
	}
	chains := Table{Name: "chains", Title: "Chains", Columns: []Column{
		{"first", "First", "MJD", true}, {"last", "Last", "MJD", true}, {Name: "clocks", Title: "Clocks"}, {Name: "tables", Title: "Tables"},
	}}
	for _, use := range corrector.Chains() {
		chains.Rows = append(chains.Rows, []string{fmt.Sprintf("%.0f", use.First), fmt.Sprintf("%.0f", use.Last), strings.Join(use.Clocks, " → "), strings.Join(use.Tables, " ")})
	}
	report.Notes = []string{fmt.Sprintf("Sampled every %.2g days. Give --mjd to see each step at one date.", (last-first)/samples)}
	report.Tables = []Table{chains}
	report.Figures = []Figure{{Name: "correction", Title: report.Title, Panels: []Panel{offsetPanel("UTC − "+from, line)}}}
	return nil
}

// offsetPanel draws series of seconds against MJD, in the unit that suits them. It takes off
// a large constant, and lets a few wild rows leave the frame rather than flatten the rest.
func offsetPanel(label string, series ...Series) Panel {
	var all []float64
	for _, s := range series {
		if s.Style == Line || len(series) == 1 {
			all = append(all, s.Y...)
		}
	}
	panel := Panel{X: Axis{Label: "Date (MJD)"}}
	if len(all) == 0 {
		return panel
	}
	slices.Sort(all)
	low, high, tail := all[0], all[len(all)-1], len(all)/100
	usual := all[len(all)-1-tail] - all[tail]
	cut := usual > 0 && high-low > 20*usual
	if cut {
		low, high = all[tail]-usual/2, all[len(all)-1-tail]+usual/2
		panel.Title = "Some points are off the scale; they reach " + format.Duration(largest(all))
	}
	zero := 0.0
	if high-low < 1e-3 && math.Abs(low) > 0.1 {
		zero = math.Round(low*1000) / 1000
		label += fmt.Sprintf(", less %g s", zero)
	}
	scale, unit := timeUnitFor(largest([]float64{low - zero, high - zero, 1e-9}))
	if panel.Y.Label = label + " (" + unit + ")"; cut {
		panel.Y.Min, panel.Y.Max = (low-zero)*scale, (high-zero)*scale
	}
	for _, s := range series {
		s.Y = slices.Clone(s.Y)
		for i := range s.Y {
			s.Y[i] = (s.Y[i] - zero) * scale
		}
		panel.Series = append(panel.Series, s)
	}
	return panel
}
