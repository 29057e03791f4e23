package tools

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/predict"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

func polytestTool() Tool {
	return Tool{
		Name:    "polytest",
		Summary: "Compare a predictor with the full timing model",
		About: "Reads polycos or Chebyshev series, made by any program. It gives the rms and the extremes of the " +
			"difference in phase, model − predictor, ignoring whole turns. A polyco is tested at its own frequency, " +
			"and across a band with the usual correction for dispersion.\n\n" +
			"Two maps show one segment, against time and observing frequency. The first is the difference in phase. " +
			"The second is how the apparent pulse frequency differs from its value in the middle of the band, which " +
			"smears a binary pulsar's profile when a whole band is folded with one polyco.",
		Example: "tactus polytest psr.par --predictor t2pred.dat\n" +
			"tactus polytest psr.par --predictor polyco.dat --band 600,700 --plot maps.png",
		Needs: OneModel,
		Options: []Option{
			{Name: "predictor", Kind: InputFile, Required: true, Offers: []string{".dat"}, Help: "the file to test"},
			{Name: "band", Kind: Numbers, Unit: "MHz", Min: 1, Max: 1e12,
				Help: "the edges of the band; if not given, the predictor's own, or ±1/13 of a polyco's frequency"},
			{Name: "segment", Kind: Integer, Min: 1, Max: 1e9,
				Help: "the segment to map, counting from 1; the worst if not given"},
			{Name: "site", Kind: Site, Help: "the observatory, in place of the one that the file names"},
		},
		run: runPolytest,
	}
}

func runPolytest(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Predictor against the full model", in.Model)}
	test, err := newPolytest(ctx, in, report)
	if err != nil {
		return nil, err
	}
	ranges := test.predictor.Ranges()
	if in.integer("segment") > len(ranges) {
		return nil, optionErrorf("segment", "the file has %s", format.Count(len(ranges), "segment"))
	}
	table := Table{Name: "segments", Title: "Segments", Long: true, Columns: slices.Concat([]Column{
		numberColumn("segment", "Segment", ""),
		numberColumn("start", "Start", "MJD"), numberColumn("end", "End", "MJD"),
	}, errorColumns())}
	var band, own, low errorStats
	var mapped *polytestGrid
	for i, r := range ranges {
		in.Progress("Testing the predictor", i, len(ranges))
		grid, err := test.grid(ctx, r, report)
		if err != nil {
			return nil, err
		}
		grid.number = i + 1
		band = band.merged(grid.band)
		own = own.merged(grid.own)
		low = low.merged(grid.low)
		worstYet := mapped == nil || grid.band.worst() > mapped.band.worst()
		if in.integer("segment") == grid.number || !in.has("segment") && worstYet {
			mapped = grid
		}
		row := []string{strconv.Itoa(grid.number), dd.Float(r.Start).Fixed(6), dd.Float(r.End).Fixed(6)}
		table.addRow(append(row, grid.band.cells()...)...)
	}
	test.summarise(report, band, own, low)
	report.Tables = append(report.Tables, table)
	mapped.draw(report)
	return report, nil
}

// polytest is a predictor, and the model to test it against.
type polytest struct {
	predictor *predict.Predictor
	polyco    bool
	forecast  *engine.Forecast
	band      []float64 // nil for the predictor's own
}

func newPolytest(ctx context.Context, in *input, report *Report) (*polytest, error) {
	test := &polytest{band: in.numbers("band")}
	if test.band != nil && (len(test.band) != 2 || test.band[0] == test.band[1]) {
		return nil, optionErrorf("band", "give two different frequencies")
	}
	content, err := in.file("predictor")
	if err != nil {
		return nil, err
	}
	file := diag.Pos{File: in.text("predictor")}
	if test.predictor, err = predict.ReadPulsar(file.File, content, in.Model.Name()); err != nil {
		if test.predictor, err = predict.Read(file.File, content); err != nil {
			return nil, err
		}
		report.Warnings.Add(file.Warn(diag.NotComparable,
			"the predictor is for %s, and the model for %s", test.predictor.Pulsar(), in.Model.Name()))
	}
	test.polyco = test.predictor.Polycos() != nil
	site := cmp.Or(in.text("site"), test.predictor.Site())
	if _, err := in.Data.Site(site); err != nil {
		return nil, optionErrorf("site", "%v", err)
	}
	test.forecast, err = engine.NewForecast(ctx, in.Data, in.Model, site)
	if err != nil || len(in.Without) == 0 {
		return test, err
	}
	report.Title = titleFor("Predictor against the model without "+text.List(in.Without), in.Model)
	test.forecast, err = test.forecast.Without(ctx, in.Without)
	return test, err
}

// freqs returns the frequencies at which to test a segment, and the one that they are compared with.
func (test *polytest) freqs(r predict.Range) (freqs []float64, reference float64) {
	const rows = 21
	low, high := r.Low, r.High
	switch {
	case test.band != nil:
		low, high = slices.Min(test.band), slices.Max(test.band)
	case test.polyco && r.Low == 0: // infinite, so there is no band about it
		return []float64{0}, 0
	case test.polyco:
		low, high = r.Low*12/13, r.Low*14/13
	}
	for k := range rows {
		freqs = append(freqs, low+(high-low)*float64(k)/(rows-1))
	}
	if test.polyco {
		return freqs, r.Low
	}
	return freqs, (low + high) / 2
}

// grid compares one segment with the model.
func (test *polytest) grid(ctx context.Context, r predict.Range, report *Report) (*polytestGrid, error) {
	const columns = 61
	seconds := r.End.Since(r.Start).Float64()
	inset := min(1e-3, seconds/4) // the clock tables spread a leap second over the last 86 µs of its day
	g := &polytestGrid{Range: r}
	times := make([]dd.MJD, columns)
	for i := range times {
		offset := inset + (seconds-2*inset)*float64(i)/(columns-1)
		times[i] = r.Start.AddSeconds(offset)
		g.minutes = append(g.minutes, (offset-seconds/2)/60)
	}
	g.freqs, g.reference = test.freqs(r)
	freqs := append(slices.Clone(g.freqs), g.reference)
	outlooks, warnings, err := test.forecast.At(ctx, times, freqs...)
	if err != nil {
		return nil, err
	}
	report.Warnings.Add(warnings...)
	middle, _ := test.predictor.Phase(times[columns/2], g.reference) // the loop below reports an error
	wholeTurns := outlooks[columns/2][len(g.freqs)].Phase.Sub(middle).Round()
	for k, freq := range freqs {
		errors, shifts := make([]float64, columns), make([]float64, columns)
		for i, t := range times {
			phase, err := test.predictor.Phase(t, freq)
			if err != nil {
				return nil, optionErrorf("band", "%g MHz is outside the predictor's band, %g to %g MHz",
					freq, r.Low, r.High)
			}
			model := outlooks[i][k]
			errors[i] = model.Phase.Sub(phase).Sub(wholeTurns).Float64() / model.Frequency
			shifts[i] = model.Frequency/outlooks[i][len(g.freqs)].Frequency - 1
			weight := edgeWeight(i, columns) * seconds
			switch {
			case k == len(g.freqs) && !model.Low:
				g.own.add(errors[i], weight)
			case k < len(g.freqs) && model.Low:
				g.low.add(errors[i], weight*edgeWeight(k, len(g.freqs)))
			case k < len(g.freqs):
				g.band.add(errors[i], weight*edgeWeight(k, len(g.freqs)))
			}
		}
		if k < len(g.freqs) {
			g.errors = append(g.errors, errors)
			g.shifts = append(g.shifts, shifts)
		}
	}
	return g, nil
}

// edgeWeight is the trapezoid rule's, for the i-th of n points.
func edgeWeight(i, n int) float64 {
	if i == 0 || i == n-1 {
		return 0.5
	}
	return 1
}

func (test *polytest) summarise(report *Report, band, own, low errorStats) {
	columns := append([]Column{textColumn("where", "Where")}, errorColumns()...)
	table := Table{Name: "errors", Title: "The model less the predictor", Columns: columns}
	add := func(where string, tally errorStats) {
		if tally.weight > 0 {
			table.Rows = append(table.Rows, slices.Concat([]string{where}, tally.cells()))
			report.note("%s, the rms error is %s and the greatest %s.",
				where, format.Duration(tally.rms()), format.Duration(tally.worst()))
		}
	}
	if test.polyco {
		add("At the polyco's frequency", own)
	}
	add("Across the band", band)
	add("Below 3° of elevation", low) // where programs differ over the troposphere
	report.Tables = append(report.Tables, table)
}

// errorStats is the weighted statistics of some errors, in seconds.
type errorStats struct{ weight, sum, squares, least, most float64 }

func (t *errorStats) add(seconds, weight float64) {
	*t = t.merged(errorStats{weight, weight * seconds, weight * seconds * seconds, seconds, seconds})
}

func (t errorStats) merged(u errorStats) errorStats {
	if t.weight == 0 || u.weight == 0 {
		return cmp.Or(t, u)
	}
	t.weight += u.weight
	t.sum += u.sum
	t.squares += u.squares
	t.least, t.most = min(t.least, u.least), max(t.most, u.most)
	return t
}

func (t errorStats) rms() float64   { return math.Sqrt(t.squares / t.weight) }
func (t errorStats) worst() float64 { return max(-t.least, t.most) }

func errorColumns() []Column {
	column := func(name, title string) Column { return numberColumn(name, title, "ns") }
	return []Column{column("rms", "RMS"), column("mean", "Mean"), column("min", "Least"), column("max", "Greatest")}
}

func (t errorStats) cells() []string {
	cells := make([]string, len(errorColumns()))
	if t.weight > 0 {
		for i, seconds := range []float64{t.rms(), t.sum / t.weight, t.least, t.most} {
			cells[i] = fmt.Sprintf("%.3f", seconds*1e9)
		}
	}
	return cells
}
