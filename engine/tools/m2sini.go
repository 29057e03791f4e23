package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/param"
)

func m2siniTool() Tool {
	return Tool{
		Name:    "m2sini",
		Summary: "Map χ² over two parameters, refitting the rest",
		About: "Holds two parameters at each point of a grid, and fits all the other free ones. The contours show " +
			"what two error bars cannot: curved, lopsided or open-ended limits. By default the two are those of the " +
			"Shapiro delay, such as M2 and SINI.\n\n" +
			"Δχ² is divided by the best fit's reduced χ², to match the scaling of the fit's uncertainties. The " +
			"contours at 2.30, 6.18 and 11.83 enclose 68.3%, 95.4% and 99.7% for the two together. The table gives " +
			"the limits of each one alone: where Δχ², minimised over the other, reaches 1 and 4. Between the grid's " +
			"points, χ² is interpolated by cubics.",
		Example: "tactus m2sini pulsar.par pulsar.tim --plot contours.png",
		Needs:   OnePulsar,
		Slow:    true,
		Options: []Option{
			{Name: "x", Kind: Parameter, Help: "first parameter"},
			{Name: "y", Kind: Parameter, Help: "second parameter"},
			{Name: "x-range", Kind: Numbers,
				Help: "lowest and highest value of the first (RAJ in seconds of time, DECJ in arcseconds)"},
			{Name: "y-range", Kind: Numbers, Help: "lowest and highest value of the second"},
			{Name: "width", Kind: Number, Unit: "σ", Default: "5", Min: 0.1, Max: 1000,
				Help: "how far the grid reaches from the best fit, where no range is given"},
			{Name: "steps", Kind: Integer, Default: "15", Min: 4, Max: 200, Help: "points along each side"},
		},
		run: runM2Sini,
	}
}

// gridSide is one parameter of the grid.
type gridSide struct {
	engine.Parameter           // at the best fit
	offsets          []float64 // from that
}

func (s *gridSide) at(offset float64) dd.Float { return s.Number.AddFloat(offset) }

func runM2Sini(ctx context.Context, in *input) (*Report, error) {
	names, err := gridPair(in)
	if err != nil {
		return nil, err
	}
	report := &Report{Title: titleFor("χ² map", in.Model)}
	p, err := withPair(ctx, in, in.pulsar(), func(m *engine.Model, k int) (*engine.Model, error) {
		return m.SetFree(names[k], true)
	})
	if err != nil {
		return nil, err
	}
	best, err := in.fit(ctx, p, report)
	if err != nil {
		return nil, err
	}
	if best.Dof <= 0 || best.Chi2 <= 0 {
		return nil, errors.New("the fit leaves no scatter, so there is no χ² to map")
	}
	var sides [2]*gridSide
	for k, option := range []string{"x-range", "y-range"} {
		fitted, _ := best.Pulsar.Model().Parameter(names[k])
		if sides[k], err = newGridSide(in, fitted, option); err != nil {
			return nil, err
		}
	}
	held, err := withPair(ctx, in, best.Pulsar, func(m *engine.Model, k int) (*engine.Model, error) {
		return m.SetFree(names[k], false)
	})
	if err != nil {
		return nil, err
	}
	chi2, err := fitGrid(ctx, in, held, sides, report)
	if err != nil {
		return nil, err
	}
	describeGrid(best, sides, chi2, report)
	return report, nil
}

// withPair returns a pulsar whose model has been changed for the first parameter and then the second.
func withPair(
	ctx context.Context, in *input, p *engine.Pulsar, change func(m *engine.Model, k int) (*engine.Model, error),
) (*engine.Pulsar, error) {
	m, err := change(p.Model(), 0)
	if err == nil {
		m, err = change(m, 1)
	}
	if err != nil {
		return nil, err
	}
	return p.With(ctx, m, p.TOAs(), engine.Options{Off: in.Without})
}

func gridPair(in *input) (names [2]string, err error) {
	fittable := func(name string) bool {
		p, _ := in.Model.Parameter(name)
		return p.Fittable
	}
	if !in.has("x") && !in.has("y") {
		shapiroPairs := [][2]string{
			{"M2", "SINI"}, {"M2", "SHAPMAX"}, {"M2", "KIN"}, {"H3", "STIG"}, {"H3", "H4"}, {"M2", "MTOT"},
		}
		for _, pair := range shapiroPairs {
			if fittable(pair[0]) && fittable(pair[1]) {
				return pair, nil
			}
		}
		return names, optionErrorf("x",
			"the model has no Shapiro delay to map; add M2 and SINI to it, or name two parameters with --x and --y")
	}
	for k, option := range []string{"x", "y"} {
		if !in.has(option) {
			return names, optionErrorf(option, "name both parameters")
		}
		if _, err := in.Model.SetFree(in.text(option), true); err != nil {
			return names, optionErrorf(option, "%v", err)
		}
		p, _ := in.Model.Parameter(in.text(option))
		names[k] = p.Name
		if !p.Fittable || names[0] == names[1] {
			return names, optionErrorf(option, "name two different parameters that can be fitted")
		}
	}
	return names, nil
}

func newGridSide(in *input, p engine.Parameter, option string) (*gridSide, error) {
	low, high := -in.number("width")*p.Sigma, in.number("width")*p.Sigma
	offset := func(value float64) float64 { return dd.New(value).Sub(p.Number).Float64() }
	if given := in.numbers(option); len(given) == 2 && given[0] < given[1] {
		low, high = offset(given[0]), offset(given[1])
	} else if in.has(option) {
		return nil, optionErrorf(option, "give the lowest value and then the highest, with a comma between")
	}
	physical := map[string]*param.Range{
		"M2": {Max: math.Inf(1)}, "SINI": {Max: 1}, "STIG": {Max: 1, Open: true}, "KIN": {Max: 180, Open: true},
	}
	valid := declOf(p.Name).Valid
	if !in.has(option) || p.Name == "SINI" {
		valid = cmp.Or(physical[p.Name], valid)
	}
	if valid != nil {
		margin := 0.0
		if valid.Open {
			margin = min(high-low, valid.Max-valid.Min) / 100
		}
		low = max(low, offset(valid.Min)+margin)
		high = min(high, valid.Max-p.Number.Float64()-margin)
	}
	if !(low < high) {
		return nil, optionErrorf(option,
			"the fit gives %s = %s ± %.2g, which leaves no possible values to map; give a range",
			p.Name, p.Value, p.Sigma)
	}
	side := &gridSide{Parameter: p}
	for k := range in.integer("steps") {
		side.offsets = append(side.offsets, low+(high-low)*float64(k)/float64(in.integer("steps")-1))
	}
	return side, nil
}

// fitGrid returns χ² by row and column.
func fitGrid(
	ctx context.Context, in *input, held *engine.Pulsar, sides [2]*gridSide, report *Report,
) (chi2 [][]float64, err error) {
	n := len(sides[0].offsets)
	var mutex sync.Mutex
	fitted := make([]int, n) // the points of each row that done counts
	var done, unconverged int
	reach := func(row, points int) {
		mutex.Lock()
		defer mutex.Unlock()
		done += points - fitted[row]
		fitted[row] = points
		in.Progress("Fitting the grid", done, n*n)
	}
	fit := func(ctx context.Context, row int) (gridRow, error) {
		return fitRow(ctx, in, held, sides, row, func(points int) { reach(row, points) })
	}
	rows, err := parallel.Map(ctx, n, fit, func(row int) { reach(row, n) })
	for _, row := range rows {
		chi2 = append(chi2, row.chi2)
		unconverged += row.unconverged
	}
	if unconverged > 0 {
		report.Warnings.Add(warn(diag.RoughGrid,
			"%d of the grid's %d fits did not converge, so χ² there is too high", unconverged, n*n))
	}
	return chi2, err
}

// gridRow is the fits of one row of a grid.
type gridRow struct {
	chi2        []float64
	unconverged int
}

// fitRow starts each fit from the one before.
func fitRow(
	ctx context.Context, in *input, held *engine.Pulsar, sides [2]*gridSide, row int, progress func(points int),
) (fits gridRow, err error) {
	p := held
	for _, offset := range sides[0].offsets {
		point := [2]dd.Float{sides[0].at(offset), sides[1].at(sides[1].offsets[row])}
		start, err := withPair(ctx, in, p, func(m *engine.Model, k int) (*engine.Model, error) {
			return withNumber(m, sides[k].Name, point[k])
		})
		var fit *engine.Fit
		if err == nil {
			fit, err = start.Fit(ctx, engine.FitOptions{})
		}
		if err != nil {
			return fits, fmt.Errorf("at %s = %s and %s = %s (a narrower range may help): %w",
				sides[0].Name, point[0].Text(8), sides[1].Name, point[1].Text(8), err)
		}
		p = fit.Pulsar
		fits.chi2 = append(fits.chi2, fit.Chi2)
		if !fit.Converged {
			fits.unconverged++
			p = held
		}
		progress(len(fits.chi2))
	}
	return fits, nil
}
