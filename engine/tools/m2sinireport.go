package tools

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/diag"
	"tactus/engine/internal/param"
	"tactus/internal/base/format"
)

// The report of the tool m2sini: limits and contours from the grid of χ².

func describeGrid(best *engine.Fit, sides [2]*gridSide, chi2 [][]float64, report *Report) {
	const negligibleGain, largestUndershoot = 0.1, 0.3 // in scaled χ²
	reduced := best.Chi2 / float64(best.Dof)
	least := best.Chi2
	for _, row := range chi2 {
		least = min(least, slices.Min(row))
	}
	if (best.Chi2-least)/reduced > negligibleGain {
		report.Warnings.Add(warn(diag.RoughGrid,
			"a point of the grid fits better than the fit did, and Δχ² counts from there; start a fit from it"))
	}
	grid := Table{Name: "grid", Title: "The grid", Long: true, Columns: []Column{
		numberColumn("x", sides[0].Label(), sides[0].Unit),
		numberColumn("y", sides[1].Label(), sides[1].Unit),
		numberColumn("chi2", "χ²", ""),
		numberColumn("delta_chi2", "Δχ², scaled", ""),
	}}
	for y, row := range chi2 {
		for x, value := range row {
			row[x] = (value - least) / reduced
			grid.addRow(
				sides[0].text(sides[0].offsets[x]),
				sides[1].text(sides[1].offsets[y]),
				fmt.Sprintf("%.9g", value),
				fmt.Sprintf("%.4f", row[x]),
			)
		}
	}
	fine := &Map{
		X: interpolated(sides[0].offsets),
		Y: interpolated(sides[1].offsets),
		Z: interpolatedAcross(interpolatedAcross(chi2)),
	}
	profiles := profilesOf(fine)
	if slices.Min(profiles[1]) < -largestUndershoot {
		report.Warnings.Add(warn(diag.RoughGrid,
			"χ² changes too sharply for this grid, so the contours are rough; raise --steps or narrow the ranges"))
	}
	limits := Table{Name: "limits", Title: "Limits of each parameter", Columns: []Column{
		textColumn("parameter", "Parameter"),
		numberColumn("best", "Best", ""),
		numberColumn("sigma", "Fit's σ", ""),
		numberColumn("low_68", "68% from", ""),
		numberColumn("high_68", "to", ""),
		numberColumn("low_95", "95% from", ""),
		numberColumn("high_95", "to", ""),
	}}
	for k, offsets := range [][]float64{fine.X, fine.Y} {
		row := slices.Concat([]string{sides[k].Label(), sides[k].text(0), format.Sigma(sides[k].Sigma)},
			sides[k].limits(offsets, profiles[k], 1), sides[k].limits(offsets, profiles[k], 4))
		limits.Rows = append(limits.Rows, row)
		if slices.Contains(row, "") {
			report.Notes = append(report.Notes,
				"A limit of "+sides[k].Label()+" is blank because the map ends before it.")
		}
	}
	report.Notes = slices.Insert(report.Notes, 0, fmt.Sprintf(
		"%s, each of %s. The best has χ² = %.6g for %d degrees of freedom.",
		format.Count(len(grid.Rows), "fit"), format.Count(len(best.Post.Index), "TOA"), best.Chi2, best.Dof))
	report.Tables = []Table{limits, grid}
	report.Figures = []Figure{gridFigure(report.Title, sides, fine)}
}

// interpolated interpolates evenly spaced values to about 130, by the cubic through the nearest four.
func interpolated(values []float64) (fine []float64) {
	factor := max(128/(len(values)-1), 1)
	for k := range factor*(len(values)-1) + 1 {
		first := min(max(k/factor-1, 0), len(values)-4)
		v := values[first:]
		x := float64(k)/float64(factor) - float64(first)
		// Newton's forward differences.
		fine = append(fine, v[0]+x*(v[1]-v[0]+(x-1)/2*(v[2]-2*v[1]+v[0]+(x-2)/3*(v[3]-3*v[2]+3*v[1]-v[0]))))
	}
	return fine
}

// interpolatedAcross refines each row, and returns the result with rows and columns exchanged.
func interpolatedAcross(grid [][]float64) [][]float64 {
	across := make([][]float64, len(interpolated(grid[0])))
	for _, row := range grid {
		for k, value := range interpolated(row) {
			across[k] = append(across[k], value)
		}
	}
	return across
}

// profilesOf returns a map's least value in each column, and in each row.
func profilesOf(m *Map) [2][]float64 {
	ofColumns := slices.Repeat([]float64{math.Inf(1)}, len(m.X))
	var ofRows []float64
	for _, row := range m.Z {
		for x, value := range row {
			ofColumns[x] = min(ofColumns[x], value)
		}
		ofRows = append(ofRows, slices.Min(row))
	}
	return [2][]float64{ofColumns, ofRows}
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
		crossing := func() string {
			return s.text(offsets[k-1] + (level-before)/(after-before)*(offsets[k]-offsets[k-1]))
		}
		falls := before >= level && after < level
		rises := before < level && after >= level
		if falls && limits[0] == "" && profile[0] >= level {
			limits[0] = crossing()
		}
		if rises && profile[len(profile)-1] >= level {
			limits[1] = crossing()
		}
	}
	return limits
}

// axis turns offsets into what an axis shows: values, or differences where those would need many digits.
func (s *gridSide) axis(offsets []float64) (axis Axis, values []float64, best float64) {
	d := declOf(s.Name)
	width := offsets[len(offsets)-1] - offsets[0]
	shownAs := map[string]string{"h:m:s": "s", "d:m:s": "arcsec", "MJD": "d", "Msun": "solar masses"}
	unit := cmp.Or(shownAs[s.Unit], s.Unit)
	label, origin := s.Label(), s.Number.Float64()
	narrow := width < 1e-4*math.Abs(origin)
	if narrow || d.Form == param.Hours || d.Form == param.Degrees {
		label = strings.Replace(label+" − "+s.text(0), "− -", "+ ", 1)
		origin = 0
	}
	factor, suffix := axisScale(maxAbs([]float64{origin + offsets[0], origin + offsets[0] + width}), unit)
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
		panel.Series = append(panel.Series, fine.contour(level, Series{
			Name: share, Style: []Style{Line, Dashed, Dotted}[k],
		})...)
	}
	panel.Series = append(panel.Series, Series{
		Name: "Best fit", Style: Marker, Colour: 1, X: []float64{x}, Y: []float64{y},
	})
	return Figure{Name: "contours", Title: title, Panels: []Panel{panel}}
}
