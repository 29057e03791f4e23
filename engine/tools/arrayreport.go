package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/array"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/units"
	"tactus/internal/base/correlation"
	"tactus/internal/base/format"
)

// nullTrials is the S/N of each correlation in copies of the data that have none.
type nullTrials struct {
	option, name string
	null         array.Null
	ratios       map[correlation.Law][]float64
}

// describeCorrelations adds the optimal statistic, its significance and the pairs.
func (s *arraySearch) describeCorrelations(ctx context.Context, in *input, report *Report) (err error) {
	pairs := array.Pairs(s.withCommon)
	if len(pairs) == 0 {
		return nil
	}
	nulls := []nullTrials{
		{option: "shifts", name: "phase shifts", null: array.ShiftPhases},
		{option: "scrambles", name: "sky scrambles", null: array.ScrambleSky},
	}
	for i, trials := range nulls {
		count := in.integer(trials.option)
		progress := func(done int) { in.Progress("Trying "+trials.name, done, count) }
		nulls[i].ratios, err = trials.null.Trials(ctx, s.withCommon, count, uint64(in.number("seed")), progress)
		if err != nil {
			return err
		}
	}
	delete(nulls[1].ratios, correlation.Monopole) // which a scramble does not change

	hd := correlation.Optimal(pairs, correlation.HellingsDowns)
	report.note("Hellings–Downs correlations have an S/N of %s, with A² = %s.",
		format.Minus(format.Fixed(hd.SNR(), 2)), format.Significant(hd.A2, 3))
	for _, trials := range nulls {
		if ratios := trials.ratios[correlation.HellingsDowns]; len(ratios) > 0 {
			reaching, _ := array.FalseAlarm(ratios, hd.SNR())
			report.note("%s of %s %s reach that S/N.", format.Thousands(reaching), format.Thousands(len(ratios)), trials.name)
		}
	}
	report.Tables = append(report.Tables, statisticsTable(pairs, nulls))
	if joint := correlation.Joint(pairs, correlation.Laws()); joint != nil {
		table := Table{Name: "joint", Title: "The three fitted together", Columns: estimateColumns()}
		for k, c := range correlation.Laws() {
			table.addRow(estimateCells(c, joint[k])...)
		}
		report.Tables = append(report.Tables, table)
	}
	bins := correlation.Binned(pairs, in.integer("bins"))
	report.Tables = append(report.Tables, binsTable(bins), s.pairsTable(pairs))
	report.Figures = append(report.Figures, correlationsFigure(pairs, bins))
	if panel := significancePanel(nulls, hd.SNR()); panel.Series != nil {
		report.Figures = append(report.Figures, Figure{Name: "significance", Title: "Significance", Panels: []Panel{panel}})
	}
	return nil
}

func strainCell(x float64) string { return strconv.FormatFloat(x, 'e', 4, 64) }

func estimateColumns() []Column {
	return []Column{
		textColumn("correlation", "Correlation"),
		numberColumn("a2", "A²", ""), numberColumn("sigma", "Sigma", ""), numberColumn("snr", "S/N", ""),
	}
}

func estimateCells(c correlation.Law, e correlation.Estimate) []string {
	if math.IsInf(e.Sigma, 0) {
		return []string{c.String(), "", "", ""}
	}
	return []string{c.String(), strainCell(e.A2), strainCell(e.Sigma), format.Fixed(e.SNR(), 2)}
}

func statisticsTable(pairs []correlation.Pair, nulls []nullTrials) Table {
	table := Table{Name: "statistics", Title: "Optimal statistic, for each correlation alone", Columns: estimateColumns()}
	for _, trials := range nulls {
		table.Columns = append(table.Columns, numberColumn("p_"+trials.option, "p, "+trials.name, ""))
	}
	for _, c := range correlation.Laws() {
		estimate := correlation.Optimal(pairs, c)
		cells := estimateCells(c, estimate)
		for _, trials := range nulls {
			cell := ""
			if len(trials.ratios[c]) > 0 {
				_, probability := array.FalseAlarm(trials.ratios[c], estimate.SNR())
				cell = strconv.FormatFloat(probability, 'g', 2, 64)
			}
			cells = append(cells, cell)
		}
		table.addRow(cells...)
	}
	return table
}

func correlationColumns() []Column {
	return []Column{
		numberColumn("angle_deg", "Angle", "deg"), numberColumn("hd", "Hellings–Downs Γ", ""),
		numberColumn("rho", "A²Γ", ""), numberColumn("sigma", "Sigma", ""),
	}
}

func correlationCells(angle, curve, rho, sigma float64) []string {
	return []string{format.Fixed(angle, 3), format.Fixed(curve, 5), strainCell(rho), strainCell(sigma)}
}

func binsTable(bins []correlation.Bin) Table {
	table := Table{Name: "bins", Title: "Pairs, binned by angle", Long: true}
	table.Columns = append(correlationColumns(), numberColumn("pairs", "Pairs", ""))
	for _, b := range bins {
		table.addRow(append(correlationCells(b.Angle, b.Curve, b.Rho, b.Sigma), strconv.Itoa(b.Pairs))...)
	}
	return table
}

func (s *arraySearch) pairsTable(pairs []correlation.Pair) Table {
	table := Table{Name: "pairs", Title: "Pairs", Long: true}
	table.Columns = append([]Column{textColumn("a", "Pulsar"), textColumn("b", "Pulsar")}, correlationColumns()...)
	for _, p := range pairs {
		cells := correlationCells(p.Angle(), correlation.HellingsDowns.At(p.Cos), p.Rho, p.Sigma)
		table.addRow(append([]string{s.names[p.A], s.names[p.B]}, cells...)...)
	}
	return table
}

// correlationsFigure shows the bins against each correlation, at the amplitude that fits it alone.
func correlationsFigure(pairs []correlation.Pair, bins []correlation.Bin) Figure {
	factor, unit := axisScale(bins[0].Sigma, "")
	panel := Panel{X: Axis{Label: "Angle between the pulsars (degrees)", Max: 180}, Y: Axis{Label: "A²Γ" + unit}}
	panel.Series = []Series{zeroLine(0, 180)}
	curves := []Series{
		{Name: "Hellings–Downs", Style: Line, Colour: black},
		{Name: "Monopole", Style: Dashed, Colour: 1},
		{Name: "Dipole", Style: Dotted, Colour: 2},
	}
	for k, c := range correlation.Laws() {
		height := correlation.Optimal(pairs, c).A2 / factor
		for degrees := 0.0; degrees <= 180; degrees += 2 {
			curves[k].addPoint(degrees, height*c.At(math.Cos(degrees*units.Degree)))
		}
	}
	points := Series{Name: "Binned pairs", Style: Points}
	for _, b := range bins {
		points.addMeasurement(b.Angle, b.Rho/factor, b.Sigma/factor)
	}
	panel.Series = slices.Concat(panel.Series, curves, []Series{points})
	title := "Correlations of " + format.Count(len(pairs), "pair")
	return Figure{Name: "correlations", Title: title, Panels: []Panel{panel}}
}

// significancePanel shows the share of the trials that reach each S/N.
func significancePanel(nulls []nullTrials, snr float64) Panel {
	panel := Panel{X: Axis{Label: "Hellings–Downs S/N"}, Y: Axis{Label: "Share of trials that reach it", Log: true}}
	least := 1.0
	for k, trials := range nulls {
		ratios := slices.Sorted(slices.Values(trials.ratios[correlation.HellingsDowns]))
		line := Series{Name: "With " + trials.name, Style: Line, Colour: k}
		for reaching := len(ratios); reaching > 0; reaching -= 1 + reaching/50 {
			line.addPoint(ratios[len(ratios)-reaching], float64(reaching)/float64(len(ratios)))
		}
		if len(ratios) > 0 {
			least = min(least, 1/float64(len(ratios)))
			panel.Series = append(panel.Series, line)
		}
	}
	if panel.Series != nil {
		data := Series{Name: "The data", Style: Dashed, Colour: black, X: []float64{snr, snr}, Y: []float64{least, 1}}
		panel.Series = append(panel.Series, data)
	}
	return panel
}

// describeCommonProcess adds its amplitude, its likelihood with each correlation, and each pulsar's part in it.
func (s *arraySearch) describeCommonProcess(ctx context.Context, in *input, report *Report) error {
	a := s.likeliest
	if a.Gain < commonSeen {
		report.note("With no correlations, ln L falls as log₁₀ A rises beyond %s.", format.Minus(format.Fixed(a.High, 2)))
	} else {
		report.note("With no correlations, the likeliest log₁₀ A is %s (+%.3f, −%.3f).",
			format.Minus(format.Fixed(a.Best, 3)), a.High-a.Best, a.Best-a.Low)
	}
	s.noteAssumptions(report)

	panel, err := s.amplitudePanel(ctx, in)
	if err != nil {
		return err
	}
	report.Figures = append(report.Figures, Figure{Name: "amplitude", Title: "Common process", Panels: []Panel{panel}})
	report.Tables = append(report.Tables, s.likelihoodTable(), s.pulsarsTable())
	return nil
}

func (s *arraySearch) noteAssumptions(report *Report) {
	report.note("The tables are for log₁₀ A = %s and an index of %.3g, at %d frequencies over %.2f years.",
		format.Minus(format.Fixed(s.amplitude, 3)), s.spectrum.Index, s.spectrum.Harmonics,
		s.spectrum.Span*units.Day/units.Year)
}

func (s *arraySearch) likelihoodTable() Table {
	table := Table{Name: "likelihood", Title: "Likelihood of the common process", Columns: []Column{
		textColumn("correlation", "Correlation"),
		numberColumn("log10_a", "log₁₀ A", ""),
		numberColumn("gamma", "Index", ""),
		numberColumn("lnl", "ln L, less that with none", ""),
		numberColumn("dlnl", "Less uncorrelated", ""),
	}}
	uncorrelated := array.Gain(s.bare, correlation.Uncorrelated, s.amplitude)
	for _, c := range append([]correlation.Law{correlation.Uncorrelated}, correlation.Laws()...) {
		if gain := array.Gain(s.bare, c, s.amplitude); !math.IsInf(gain, 0) {
			table.addRow(c.String(), format.Fixed(s.amplitude, 3), format.Fixed(s.spectrum.Index, 3),
				format.Fixed(gain, 3), format.Fixed(gain-uncorrelated, 3))
		}
	}
	return table
}

// amplitudePanel shows ln L around the likeliest amplitude.
func (s *arraySearch) amplitudePanel(ctx context.Context, in *input) (Panel, error) {
	const points, sigmas, widest = 13, 3, 1.5
	a := s.likeliest
	high := a.High + min((sigmas-1)*(a.High-a.Best), widest/3)
	low := max(a.Best-sigmas*(a.Best-a.Low), high-widest)
	amplitudes := floats.Span(make([]float64, points), low, high)
	panel := Panel{X: Axis{Label: "log₁₀ A"}, Y: Axis{Label: "ln L, less the best with no correlations"}}
	for k, name := range []string{"Uncorrelated", "Hellings–Downs"} {
		in.Progress("Scanning the amplitude", k, 2)
		c := []correlation.Law{correlation.Uncorrelated, correlation.HellingsDowns}[k]
		gains := make([]float64, points)
		err := parallel.Each(ctx, points, func(i int) error {
			gains[i] = array.Gain(s.bare, c, amplitudes[i]) - a.Gain
			return nil
		})
		if err != nil {
			return panel, err
		}
		line := Series{Name: name, Style: Line, Colour: k}
		for i, gain := range gains {
			if !math.IsInf(gain, 0) {
				line.addPoint(amplitudes[i], gain)
			}
		}
		panel.Series = append(panel.Series, line)
	}
	return panel, nil
}

func (s *arraySearch) pulsarsTable() Table {
	table := Table{Name: "pulsars", Title: "Pulsars", Long: true, Columns: []Column{
		textColumn("pulsar", "Pulsar"),
		numberColumn("toas", "TOAs", ""),
		numberColumn("first", "First", "MJD"),
		numberColumn("last", "Last", "MJD"),
		numberColumn("reduced_chi2", "Reduced χ²", ""),
		numberColumn("lnl", "ln L gained by the common process", ""),
	}}
	for i, m := range s.members {
		gain := array.Gain(s.bare[i:i+1], correlation.Uncorrelated, s.amplitude)
		table.addRow(s.names[i], fmt.Sprint(len(m.Dates)),
			format.Fixed(slices.Min(m.Dates), 1), format.Fixed(slices.Max(m.Dates), 1),
			format.Fixed(s.reducedChi2(i), 3), format.Fixed(gain, 2))
	}
	return table
}
