package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/spectrum"
	"tactus/internal/base/format"
)

func spectralTool() Tool {
	return Tool{
		Name:    "spectral",
		Summary: "Search the residuals for periods: periodogram, CLEAN and autocorrelation",
		About: "The periodogram is the fraction of the variance that a sinusoid and an offset explain at each " +
			"frequency, using the fit's weights. Uneven sampling gives each true peak aliases, which CLEAN removes. " +
			"TOAs within a twentieth of the shortest period are averaged first.\n\n" +
			"The false-alarm probability (Baluev 2008) is the chance that white noise gives so high a peak anywhere " +
			"in the search. It does not allow for red noise, which makes long periods look real. The fit absorbs any " +
			"signal near one year, the orbital period or the whole span.",
		Example: "tactus spectral psr.par psr.tim --shortest 10 --plot spectrum.png",
		Needs:   OnePulsar,
		Options: []Option{
			{Name: "shortest", Kind: Number, Unit: "days", Min: 1e-4, Max: 1e5,
				Help: "the shortest period; by default twice the mean gap between observing days"},
			{Name: "oversample", Kind: Integer, Default: "8", Min: 2, Max: 100,
				Help: "frequencies to try in each interval of 1/span"},
			{Name: "peaks", Kind: Integer, Default: "5", Min: 1, Max: 100, Help: "how many peaks to list"},
			{Name: "gain", Kind: Number, Default: "0.2", Min: 0.01, Max: 1,
				Help: "the fraction of a peak that each step of CLEAN removes"},
			{Name: "steps", Kind: Integer, Default: "200", Min: 1, Max: 1e5, Help: "steps of CLEAN"},
			{Name: "lags", Kind: Integer, Default: "60", Min: 2, Max: 1e4, Help: "bins of the autocorrelation"},
			{Name: "longest-lag", Kind: Number, Unit: "days", Min: 1e-4, Max: 1e5,
				Help: "longest lag of the autocorrelation; by default half the span"},
			noFitOption(),
		},
		run: runSpectral,
	}
}

const (
	maxFrequencies = 500_000
	fewestEpochs   = 6
	significant    = 0.01 // a false-alarm probability
	headroom       = 1.08 // of an axis, over its highest value
)

func runSpectral(ctx context.Context, in *input) (*Report, error) {
	report := &Report{}
	res, err := in.residualTable(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	span := slices.Max(res.dates) - slices.Min(res.dates)
	shortest := in.number("shortest")
	if shortest == 0 {
		days := len(res.epochs(res.rows(), min(0.5, span/100)))
		shortest = 2 * span / float64(days)
	}
	var dates, times, weights []float64
	for _, rows := range res.epochs(res.rows(), shortest/20) {
		dates = append(dates, res.mean(res.dates, rows))
		times = append(times, res.mean(res.residuals, rows))
		weights = append(weights, floats.Sum(atRows(res.weights, rows)))
	}
	step := 1 / (span * in.number("oversample"))
	switch count := 1 / shortest / step; {
	case in.has("shortest") && shortest > span/2:
		return nil, optionErrorf("shortest", "it must be under half the span of %.4g days", span)
	case len(dates) < fewestEpochs || !(rmsAboutMean(times, weights) > 0):
		return nil, errors.New("spectral needs residuals that differ, at six dates or more")
	case count > maxFrequencies:
		return nil, optionErrorf("shortest", "that needs %.0f frequencies, and the most is %d", count, maxFrequencies)
	}
	series := spectrum.New(dates, times, weights)
	grid, err := series.Transform(ctx, step, int(1/shortest/step))
	if err != nil {
		return nil, err
	}
	clean, err := grid.Clean(ctx, in.number("gain"), in.integer("steps"))
	if err != nil {
		return nil, err
	}
	report.Title = res.title("spectrum")
	report.note("%s, averaged to %d points, searched down to a period of %.4g days.",
		res.describeSpan(), len(dates), shortest)
	peaks := grid.Peaks(in.integer("peaks"))
	addPeaks(report, grid, peaks, clean)
	addSpectrum(report, grid, clean)
	longestLag := cmp.Or(in.number("longest-lag"), span/2)
	return report, addAutocorrelation(ctx, report, res, series, longestLag, in.integer("lags"))
}

func addPeaks(report *Report, grid *spectrum.Grid, peaks []spectrum.Sinusoid, clean []float64) {
	table := Table{Name: "peaks", Columns: []Column{
		numberColumn("period", "Period", "days"),
		numberColumn("period_sigma", "±", "days"),
		numberColumn("power", "Power", ""),
		numberColumn("amplitude", "Amplitude", "µs"),
		numberColumn("amplitude_sigma", "±", "µs"),
		numberColumn("clean_amplitude", "After CLEAN", "µs"),
		numberColumn("false_alarm", "False alarm", ""),
	}}
	for _, peak := range peaks {
		period := 1 / peak.Frequency
		sigma := peak.FrequencySigma * period * period
		table.addRow(
			format.ToSigma(strconv.FormatFloat(period, 'g', 12, 64), sigma),
			format.SigmaCell(sigma),
			format.Fixed(peak.Power, 4),
			format.Micro(peak.Amplitude),
			format.Micro(peak.AmplitudeSigma),
			format.Micro(clean[grid.Nearest(peak.Frequency)]),
			format.Digits(grid.FalseAlarm(peak.Power), 2),
		)
	}
	verdict := "No peak stands out from white noise: each has a false-alarm probability above 1%."
	if len(peaks) > 0 && grid.FalseAlarm(peaks[0].Power) < significant {
		verdict = fmt.Sprintf(
			"The highest peak, of %s at %s days, is too high for white noise: its false-alarm probability is %s.",
			format.Duration(peaks[0].Amplitude), table.Rows[0][0], probabilityText(grid.FalseAlarm(peaks[0].Power)))
	}
	report.Tables = append(report.Tables, table)
	report.Notes = append(report.Notes, verdict)
}

func addSpectrum(report *Report, grid *spectrum.Grid, clean []float64) {
	table := Table{Name: "spectrum", Title: "The spectrum", Long: true, Columns: []Column{
		numberColumn("frequency", "Frequency", "1/day"),
		numberColumn("power", "Power", ""),
		numberColumn("amplitude", "Amplitude", "µs"),
		numberColumn("clean_amplitude", "After CLEAN", "µs"),
		numberColumn("window", "Window", ""),
	}}
	var perYear, power, dirty, window []float64
	for k := 1; k <= grid.Len(); k++ {
		at := grid.At(k)
		perYear = append(perYear, at.Frequency*365.25)
		power = append(power, at.Power)
		dirty = append(dirty, grid.Dirty(k))
		window = append(window, grid.Window(k))
		table.addRow(
			format.Digits(at.Frequency, 8),
			format.Fixed(at.Power, 6),
			format.Micro(at.Amplitude),
			format.Micro(clean[k]),
			format.Fixed(grid.Window(k), 4),
		)
	}
	axis := Axis{Label: "Frequency (cycles per year)", Max: perYear[len(perYear)-1]}
	scale, unit := format.TimeUnit(maxAbs(dirty))
	level := grid.PowerFor(significant)
	report.Tables = append(report.Tables, table)
	periodogram := Panel{X: axis, Y: Axis{Label: "Power", Max: headroom * max(level, maxAbs(power))}}
	periodogram.Series = []Series{
		{Name: "periodogram", Style: Line, X: perYear, Y: power},
		{Name: "1% false alarm", Style: Dashed, Colour: black, X: []float64{0, axis.Max}, Y: []float64{level, level}},
	}
	highest := max(maxAbs(dirty), maxAbs(clean))
	amplitudes := Panel{X: axis, Y: Axis{Label: withUnit("Amplitude", unit), Max: headroom * scale * highest}}
	amplitudes.Series = []Series{
		{Name: "Fourier transform", Style: Line, Colour: Grey, X: perYear, Y: scaledBy(dirty, scale)},
		{Name: "after CLEAN", Style: Line, Colour: 1, X: perYear, Y: scaledBy(clean[1:], scale)},
	}
	sampling := Panel{X: axis, Y: Axis{Label: "Window", Max: 1}}
	sampling.Series = []Series{{Name: "transform of the sampling", Style: Line, Colour: 2, X: perYear, Y: window}}
	report.Figures = append(report.Figures, Figure{
		Name: "spectrum", Title: report.Title, SharedX: true, Panels: []Panel{periodogram, amplitudes, sampling},
	})
}

func addAutocorrelation(
	ctx context.Context, report *Report, res *residualTable, series *spectrum.Series, longest float64, bins int,
) error {
	lags, err := series.Autocorrelation(ctx, longest, bins)
	if err != nil {
		return err
	}
	table := Table{Name: "autocorrelation", Title: "Autocorrelation", Long: true, Columns: []Column{
		numberColumn("lag", "Lag", "days"),
		numberColumn("pairs", "Pairs", ""),
		numberColumn("correlation", "Correlation", ""),
		numberColumn("sigma", "±", ""),
	}}
	points := Series{Style: Points}
	for _, lag := range lags {
		table.addRow(
			format.Digits(lag.Days, 6),
			strconv.Itoa(lag.Pairs),
			format.Fixed(lag.Correlation, 4),
			format.Fixed(lag.Sigma, 4),
		)
		points.addMeasurement(lag.Days, lag.Correlation, lag.Sigma)
	}
	report.Tables = append(report.Tables, table)
	report.Figures = append(report.Figures, Figure{
		Name: "autocorrelation", Title: res.title("autocorrelation"), Panels: []Panel{
			{
				X:      Axis{Label: "Lag (days)", Max: longest},
				Y:      Axis{Label: "Correlation"},
				Series: []Series{zeroLine(0, longest), points},
			},
		},
	})
	return nil
}
