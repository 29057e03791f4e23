package tools

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"tactus/internal/base/format"
)

func errorsTool() Tool {
	return Tool{
		Name:    "errors",
		Summary: "Test whether the residuals are Gaussian and white",
		About: "Makes the two tests of Ryba & Taylor (1991). Any correlated noise in the model is removed from each " +
			"residual, which is then divided by its uncertainty. The results should follow a Gaussian of width 1, " +
			"and their averages over N consecutive TOAs should shrink as 1/√N. A wider Gaussian means that the " +
			"uncertainties are too small; averages that shrink more slowly mean systematic errors.",
		Example: "tactus errors psr.par psr.tim --plot errors.png",
		Needs:   OnePulsar,
		Options: []Option{
			{Name: "bins", Kind: Integer, Min: 3, Max: 1000,
				Help: "bins of the histogram; by default chosen from the number of TOAs"},
			noFitOption(),
		},
		run: runErrors,
	}
}

// fewestToTest is the fewest values for which the Anderson–Darling probability is valid.
const fewestToTest = 8

func runErrors(ctx context.Context, in *input) (*Report, error) {
	report := &Report{}
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	if err := res.requireUncertainties(); err != nil {
		return nil, err
	}
	normalised := res.storedColumn("whitened")
	floats.Div(normalised, res.errs)
	if len(normalised) < fewestToTest || !(rmsAboutMean(normalised, nil) > 0) {
		return nil, fmt.Errorf("errors needs %d TOAs or more, with residuals that differ", fewestToTest)
	}
	report.Title = res.title("normalised residuals")
	addDistribution(report, res, normalised)
	report.Figures = []Figure{{
		Name: "histogram", Title: report.Title, Panels: []Panel{normalisedHistogram(normalised, in.integer("bins"))},
	}}
	addAveraging(report, res, atRows(normalised, sortedBy(res.rows(), res.dates)))
	addOutliers(report, res, normalised)
	return report, nil
}

func addDistribution(report *Report, res *residualTable, normalised []float64) {
	n := float64(len(normalised))
	expected := 1.0
	if res.fit != nil { // the fit takes up its share of the noise
		expected = math.Sqrt(min(float64(res.fit.Dof)/n, 1))
	}
	width := rmsAboutMean(normalised, nil)
	table := Table{Name: "distribution", Columns: []Column{
		textColumn("statistic", "Statistic"),
		numberColumn("value", "Value", ""),
		numberColumn("expected", "Expected", ""),
		numberColumn("sigma", "±", ""),
	}}
	add := func(name string, value, expected, variance float64) {
		table.addRow(name, format.Fixed(value, 3), format.Fixed(expected, 3), format.Fixed(math.Sqrt(variance), 3))
	}
	add("Mean", stat.Mean(normalised, nil), 0, 1/n)
	add("Standard deviation", width, expected, 1/(2*n))
	add("Skewness", stat.Skew(normalised, nil), 0, 6/n)
	add("Excess kurtosis", stat.ExKurtosis(normalised, nil), 0, 24/n)
	report.Tables = append(report.Tables, table)

	statistic, probability := andersonDarling(normalised)
	shape := "is consistent with a Gaussian"
	if probability < 0.01 {
		shape = "is not Gaussian"
	}
	report.note("The shape %s: Anderson–Darling A² = %.2f, probability %s.",
		shape, statistic, probabilityText(probability))
	withinThreeSigma := math.Abs(width-expected) <= 3/math.Sqrt(2*n)
	if withinThreeSigma || expected == 0 {
		report.note("The width is what the uncertainties predict.")
	} else {
		report.note("The width is %.2f times what the uncertainties predict.", width/expected)
	}
}

func probabilityText(probability float64) string {
	if probability < 1e-6 {
		return "below 1e-06"
	}
	return format.Digits(probability, 2)
}

// andersonDarling tests for a Gaussian of any mean and width (D'Agostino & Stephens 1986).
func andersonDarling(values []float64) (statistic, probability float64) {
	mean, width := stat.MeanStdDev(values, nil)
	sorted := slices.Sorted(slices.Values(values))
	n := float64(len(values))
	logBelow := func(z float64) float64 { return math.Log(max(distuv.UnitNormal.CDF(z), 1e-300)) }
	statistic = -n
	for i, low := range sorted {
		high := sorted[len(sorted)-1-i]
		statistic -= float64(2*i+1) / n * (logBelow((low-mean)/width) + logBelow((mean-high)/width))
	}
	switch a := min(statistic*(1+0.75/n+2.25/(n*n)), 13); {
	case a >= 0.6:
		return statistic, math.Exp(1.2937 - 5.709*a + 0.0186*a*a)
	case a >= 0.34:
		return statistic, math.Exp(0.9177 - 4.279*a - 1.38*a*a)
	case a >= 0.2:
		return statistic, 1 - math.Exp(-8.318+42.796*a-59.938*a*a)
	default:
		return statistic, 1 - math.Exp(-13.436+101.14*a-223.73*a*a)
	}
}

func normalisedHistogram(normalised []float64, bins int) Panel {
	n := float64(len(normalised))
	mean, width := stat.PopMeanStdDev(normalised, nil)
	limit := max(4, min(maxAbs(normalised), math.Abs(mean)+6*width))
	if bins == 0 { // Scott's rule
		bins = min(int(2*limit/(3.5*width/math.Cbrt(n))), 200) | 1
	}
	bars, binWidth := histogramOf(normalised, -limit, limit, bins)
	gaussian := func(name string, style Style, colour int, of distuv.Normal) Series {
		curve := Series{Name: name, Style: style, Colour: colour, X: floats.Span(make([]float64, 301), -limit, limit)}
		for _, x := range curve.X {
			curve.Y = append(curve.Y, n*binWidth*of.Prob(x))
		}
		return curve
	}
	return Panel{X: Axis{Label: "Residual / uncertainty"}, Y: Axis{Label: "TOAs"}, Series: []Series{bars,
		gaussian("Gaussian of width 1", Dashed, black, distuv.UnitNormal),
		gaussian(fmt.Sprintf("Gaussian of the measured width, %.2f",
			width), Line, 1, distuv.Normal{Mu: mean, Sigma: width}),
	}}
}

// addAveraging takes the values in order of date.
func addAveraging(report *Report, res *residualTable, values []float64) {
	const fewestSets = 4
	table := Table{Name: "averaging", Columns: []Column{
		numberColumn("averaged", "TOAs averaged", ""), numberColumn("sets", "Sets", ""), numberColumn("rms", "RMS", ""),
		numberColumn("expected", "If white", ""), numberColumn("ratio", "Ratio", ""), numberColumn("sigma", "±", ""),
	}}
	measured := Series{Name: "measured", Style: Points}
	white := Series{Name: "white noise, 1/√N", Style: Dashed, Colour: black}
	verdict := "Averaging shows no excess over white noise."
	worst := 3.0 // σ: a smaller excess is not reported
	for size := 1; len(values)/size >= fewestSets; size *= 2 {
		var means []float64
		for set := range slices.Chunk(values[:len(values)/size*size], size) {
			means = append(means, stat.Mean(set, nil))
		}
		rms := stat.StdDev(means, nil)
		expected := stat.StdDev(values, nil) / math.Sqrt(float64(size))
		spread := 1 / math.Sqrt(2*float64(len(means)-1))
		table.addRow(
			strconv.Itoa(size),
			strconv.Itoa(len(means)),
			format.Digits(rms, 4),
			format.Digits(expected, 4),
			format.Fixed(rms/expected, 2),
			format.Fixed(spread, 2),
		)
		measured.addMeasurement(float64(size), rms, rms*spread)
		white.X = measured.X
		white.Y = append(white.Y, expected)
		if excess := (rms/expected - 1) / spread; excess > worst {
			verdict = fmt.Sprintf(
				"The noise is not white: averages of %d TOAs scatter %.2f times as much as they would if it were.",
				size, rms/expected)
			worst = excess
		}
	}
	report.Tables = append(report.Tables, table)
	report.Notes = append(report.Notes, verdict)
	report.Figures = append(report.Figures, Figure{
		Name: "averaging", Title: res.title("averaged residuals"), Panels: []Panel{{
			X:      Axis{Label: "Consecutive TOAs averaged, N", Log: true},
			Y:      Axis{Label: "RMS of the normalised averages", Log: true},
			Series: []Series{white, measured},
		}},
	})
}

// addOutliers lists the TOAs beyond a limit that Gaussian noise would pass in one data set in twenty.
func addOutliers(report *Report, res *residualTable, normalised []float64) {
	const mostShown = 12
	sizes := make([]float64, len(normalised))
	for i, z := range normalised {
		sizes[i] = math.Abs(z)
	}
	width := max(medianOf(sizes)/distuv.UnitNormal.Quantile(0.75), 1) // from the median, so robust to outliers
	limit := -width * distuv.UnitNormal.Quantile(0.025/float64(len(sizes)))
	table := Table{Name: "outliers", Title: "Outliers", Columns: []Column{
		textColumn("line", "Line"),
		numberColumn("mjd", "MJD", ""),
		numberColumn("freq", "Frequency", "MHz"),
		numberColumn("normalised", "Residual", "σ"),
	}}
	for _, row := range slices.Backward(sortedBy(res.rows(), sizes)) {
		if sizes[row] > limit {
			table.addRow(
				res.toa(row).Pos.String(),
				format.Fixed(res.dates[row], 4),
				format.Fixed(res.freqs[row], 1),
				format.Fixed(normalised[row], 2),
			)
		}
	}
	table.Long = len(table.Rows) == 0 || len(table.Rows) > mostShown
	report.Tables = append(report.Tables, table)
	report.note("%s beyond %.1fσ. By chance alone, one data set in twenty would have any.",
		format.Count(len(table.Rows), "TOA"), limit)
}
