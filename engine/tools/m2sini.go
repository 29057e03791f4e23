package tools

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/diag"
	"tactus/engine/internal/parallel"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
)

func m2siniTool() Tool {
	return Tool{
		Name: "m2sini", Summary: "Map χ² over two parameters, refitting the rest", Needs: OnePulsar, Slow: true, run: runM2Sini,
		About: "Holds two parameters at each point of a grid and fits all the other free ones, which shows what a pair of error bars " +
			"cannot: curved, lopsided or open-ended limits. By default the pair is that of the Shapiro delay, such as M2 and SINI.\n\n" +
			"Δχ² is divided by the best fit's reduced χ², as the fit's own uncertainties are. The contours at 2.30, 6.18 and 11.83 " +
			"enclose 68.3%, 95.4% and 99.7% for the two together. The table gives each one's own limits, where the least Δχ² over the " +
			"other reaches 1 and 4. Between the grid's points χ² is interpolated by cubics.",
		Example: "tactus m2sini pulsar.par pulsar.tim --plot contours.png",
		Options: []Option{
			{Name: "x", Kind: Parameter, Help: "first parameter"},
			{Name: "y", Kind: Parameter, Help: "second parameter"},
			{Name: "x-range", Kind: Numbers, Help: "its lowest and highest value (RAJ in seconds of time, DECJ in arcseconds)"},
			{Name: "y-range", Kind: Numbers, Help: "the same for the second"},
			{Name: "width", Kind: Number, Unit: "σ", Default: "5", Min: 0.1, Max: 1000, Help: "how far the grid reaches from the best fit, where no range is given"},
			{Name: "steps", Kind: Integer, Default: "15", Min: 4, Max: 200, Help: "points along each side"},
		},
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
	p, err := withPair(ctx, in, in.pulsar(), func(m *engine.Model, k int) (*engine.Model, error) { return m.SetFree(names[k], true) })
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
	held, err := withPair(ctx, in, best.Pulsar, func(m *engine.Model, k int) (*engine.Model, error) { return m.SetFree(names[k], false) })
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
func withPair(ctx context.Context, in *input, p *engine.Pulsar, change func(m *engine.Model, k int) (*engine.Model, error)) (*engine.Pulsar, error) {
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
		for _, pair := range [][2]string{{"M2", "SINI"}, {"M2", "SHAPMAX"}, {"M2", "KIN"}, {"H3", "STIG"}, {"H3", "H4"}, {"M2", "MTOT"}} {
			if fittable(pair[0]) && fittable(pair[1]) {
				return pair, nil
			}
		}
		return names, optionErrorf("x", "the model has no Shapiro delay to map; add M2 and SINI to it, or name two parameters with --x and --y")
	}
	for k, option := range []string{"x", "y"} {
		if !in.has(option) {
			return names, optionErrorf(option, "name both parameters")
		}
		if _, err := in.Model.SetFree(in.text(option), true); err != nil {
			return names, optionErrorf(option, "%v", err)
		}
		p, _ := in.Model.Parameter(in.text(option))
		if names[k] = p.Name; !p.Fittable || names[0] == names[1] {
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
	physical := map[string]*param.Range{"M2": {Max: math.Inf(1)}, "SINI": {Max: 1}, "STIG": {Max: 1, Open: true}, "KIN": {Max: 180, Open: true}}
	valid := declOf(p.Name).Valid
	if !in.has(option) || p.Name == "SINI" {
		valid = cmp.Or(physical[p.Name], valid)
	}
	if valid != nil {
		margin := 0.0
		if valid.Open {
			margin = min(high-low, valid.Max-valid.Min) / 100
		}
		low, high = max(low, offset(valid.Min)+margin), min(high, valid.Max-p.Number.Float64()-margin)
	}
	if !(low < high) {
		return nil, optionErrorf(option, "the fit gives %s = %s ± %.2g, which leaves no possible values to map; give a range", p.Name, p.Value, p.Sigma)
	}
	side := &gridSide{Parameter: p}
	for k := range in.integer("steps") {
		side.offsets = append(side.offsets, low+(high-low)*float64(k)/float64(in.integer("steps")-1))
	}
	return side, nil
}

// fitGrid returns χ² by row and column. Each fit of a row starts from the one before.
func fitGrid(ctx context.Context, in *input, held *engine.Pulsar, sides [2]*gridSide, report *Report) ([][]float64, error) {
	n := len(sides[0].offsets)
	chi2 := make([][]float64, n)
	var mutex sync.Mutex
	var done, unconverged int
	err := parallel.Each(ctx, n, func(row int) error {
		p := held
		for column := range n {
			point := [2]dd.Float{sides[0].at(sides[0].offsets[column]), sides[1].at(sides[1].offsets[row])}
			start, err := withPair(ctx, in, p, func(m *engine.Model, k int) (*engine.Model, error) { return withNumber(m, sides[k].Name, point[k]) })
			var fit *engine.Fit
			if err == nil {
				fit, err = start.Fit(ctx, engine.FitOptions{})
			}
			if err != nil {
				return fmt.Errorf("at %s = %s and %s = %s (a narrower range may help): %w", sides[0].Name, point[0].Text(8), sides[1].Name, point[1].Text(8), err)
			}
			p, chi2[row] = fit.Pulsar, append(chi2[row], fit.Chi2)
			mutex.Lock()
			if done++; !fit.Converged {
				unconverged, p = unconverged+1, held
			}
			in.Progress("Fitting the grid", done, n*n)
			mutex.Unlock()
		}
		return nil
	})
	if unconverged > 0 {
		report.Warnings.Add(warn(diag.RoughGrid,
			"%d of the grid's %d fits did not converge, so χ² there is too high", unconverged, n*n))
	}
	return chi2, err
}

// refined interpolates evenly spaced values to about 130, by the cubic through the nearest four.
func refined(values []float64) (fine []float64) {
	factor := max(128/(len(values)-1), 1)
	for k := range factor*(len(values)-1) + 1 {
		first := min(max(k/factor-1, 0), len(values)-4)
		v, x := values[first:], float64(k)/float64(factor)-float64(first)
		fine = append(fine, v[0]+x*(v[1]-v[0]+(x-1)/2*(v[2]-2*v[1]+v[0]+(x-2)/3*(v[3]-3*v[2]+3*v[1]-v[0]))))
	}
	return fine
}

// refinedAcross refines each row, and returns the result with rows and columns exchanged.
func refinedAcross(grid [][]float64) [][]float64 {
	across := make([][]float64, len(refined(grid[0])))
	for _, row := range grid {
		for k, value := range refined(row) {
			across[k] = append(across[k], value)
		}
	}
	return across
}

func describeGrid(best *engine.Fit, sides [2]*gridSide, chi2 [][]float64, report *Report) {
	reduced, least := best.Chi2/float64(best.Dof), best.Chi2
	for _, row := range chi2 {
		least = min(least, slices.Min(row))
	}
	if (best.Chi2-least)/reduced > 0.1 {
		report.Warnings.Add(warn(diag.RoughGrid,
			"a point of the grid fits better than the fit did, and Δχ² counts from there; start a fit from it"))
	}
	grid := Table{Name: "grid", Title: "The grid", Long: true, Columns: []Column{
		{"x", sides[0].Label(), sides[0].Unit, true}, {"y", sides[1].Label(), sides[1].Unit, true}, {"chi2", "χ²", "", true}, {"delta_chi2", "Δχ², scaled", "", true},
	}}
	for y, row := range chi2 {
		for x, value := range row {
			row[x] = (value - least) / reduced
			grid.Rows = append(grid.Rows, []string{
				sides[0].text(sides[0].offsets[x]), sides[1].text(sides[1].offsets[y]), fmt.Sprintf("%.9g", value), fmt.Sprintf("%.4f", row[x]),
			})
		}
	}
	fine := &Map{X: refined(sides[0].offsets), Y: refined(sides[1].offsets), Z: refinedAcross(refinedAcross(chi2))}
	profiles := [2][]float64{slices.Repeat([]float64{math.Inf(1)}, len(fine.X)), nil}
	for _, row := range fine.Z {
		for x, value := range row {
			profiles[0][x] = min(profiles[0][x], value)
		}
		profiles[1] = append(profiles[1], slices.Min(row))
	}
	if slices.Min(profiles[1]) < -0.3 {
		report.Warnings.Add(warn(diag.RoughGrid,
			"χ² changes too sharply for this grid, so the contours are rough; raise --steps or narrow the ranges"))
	}
	limits := Table{Name: "limits", Title: "Limits of each parameter", Columns: []Column{
		{Name: "parameter", Title: "Parameter"}, {"best", "Best", "", true}, {"sigma", "Fit's σ", "", true},
		{"low_68", "68% from", "", true}, {"high_68", "to", "", true}, {"low_95", "95% from", "", true}, {"high_95", "to", "", true},
	}}
	for k, offsets := range [][]float64{fine.X, fine.Y} {
		row := slices.Concat([]string{sides[k].Label(), sides[k].text(0), format.Sigma(sides[k].Sigma)},
			sides[k].limits(offsets, profiles[k], 1), sides[k].limits(offsets, profiles[k], 4))
		if limits.Rows = append(limits.Rows, row); slices.Contains(row, "") {
			report.Notes = append(report.Notes, "A limit of "+sides[k].Label()+" is blank because the map ends before it.")
		}
	}
	report.Notes = slices.Insert(report.Notes, 0, fmt.Sprintf("%s, each of %s. The best has χ² = %.6g for %d degrees of freedom.",
		format.Count(len(grid.Rows), "fit"), format.Count(len(best.Post.Index), "TOA"), best.Chi2, best.Dof))
	report.Tables, report.Figures = []Table{limits, grid}, []Figure{gridFigure(report.Title, sides, fine)}
}

func (s *gridSide) text(offset float64) string {
	resolution := min(cmp.Or(s.Sigma, math.Inf(1)), s.offsets[1]-s.offsets[0])
	return format.ToSigma(declOf(s.Name).Format(s.at(offset)), resolution/3)
}

// limits returns the outermost values at which a profile of Δχ² crosses a level; "" where it does not.
func (s *gridSide) limits(offsets, profile []float64, level float64) []string {
	limits := []string{"", ""}
	for k := 1; k < len(profile); k++ {
		before, after := profile[k-1], profile[k]
		crossing := func() string { return s.text(offsets[k-1] + (level-before)/(after-before)*(offsets[k]-offsets[k-1])) }
		if before >= level && after < level && limits[0] == "" && profile[0] >= level {
			limits[0] = crossing()
		}
		if before < level && after >= level && profile[len(profile)-1] >= level {
			limits[1] = crossing()
		}
	}
	return limits
}

// axis turns offsets into what an axis shows: values, or differences where those would need many digits.
func (s *gridSide) axis(offsets []float64) (axis Axis, values []float64, best float64) {
	d, width := declOf(s.Name), offsets[len(offsets)-1]-offsets[0]
	unit := cmp.Or(map[string]string{"h:m:s": "s", "d:m:s": "arcsec", "MJD": "d", "Msun": "solar masses"}[s.Unit], s.Unit)
	label, origin := s.Label(), s.Number.Float64()
	if width < 1e-4*math.Abs(origin) || d.Form == param.Hours || d.Form == param.Degrees {
		label, origin = strings.Replace(label+" − "+s.text(0), "− -", "+ ", 1), 0
	}
	factor, suffix := scaledUnit(largest([]float64{origin + offsets[0], origin + offsets[0] + width}), unit)
	for _, offset := range offsets {
		values = append(values, (origin+offset)/factor)
	}
	return Axis{Label: label + suffix, Min: values[0], Max: values[len(values)-1]}, values, origin / factor
}

func gridFigure(title string, sides [2]*gridSide, fine *Map) Figure {
	var panel Panel
	var x, y float64
	panel.X, fine.X, x = sides[0].axis(fine.X)
	panel.Y, fine.Y, y = sides[1].axis(fine.Y)
	for k, share := range []string{"68.3%", "95.4%", "99.7%"} {
		level := -2 * math.Log(math.Erfc(float64(k+1)/math.Sqrt2))
		panel.Series = append(panel.Series, fine.contour(level, Series{Name: share, Style: []Style{Line, Dashed, Dotted}[k]})...)
	}
	panel.Series = append(panel.Series, Series{Name: "Best fit", Style: Marker, Colour: 1, X: []float64{x}, Y: []float64{y}})
	return Figure{Name: "contours", Title: title, Panels: []Panel{panel}}
}
