package tools

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tactus/internal/base/format"
)

func matrixTool() Tool {
	return Tool{
		Name:    "matrix",
		Summary: "Show the correlations between the fitted parameters",
		About: "The global correlation, gcor, is a parameter's strongest correlation with any combination of the " +
			"others. dp = −log₁₀ √(1 − gcor²) is how many digits of it to quote, beyond those that its uncertainty " +
			"justifies, so that rounding does not spoil the model. That is the TEMPO2 paper's formula; the paper's " +
			"table prints −log₁₀(1 − gcor), about twice as much.",
		Example: "tactus matrix psr.par psr.tim --parameters F0,T0,A1,OM,ECC --plot matrix.pdf",
		Needs:   OnePulsar,
		Options: []Option{
			{Name: "parameters", Kind: Parameters, Help: "show only these; gcor still counts all that are fitted"},
			{Name: "above", Kind: Number, Default: "0.9", Min: 0, Max: 1,
				Help: "list the pairs that are correlated more than this"},
		},
		run: runMatrix,
	}
}

// correlations is a covariance matrix, scaled to a diagonal of ones.
type correlations struct {
	labels      []string
	root        [][]float64 // its product with its transpose is the matrix
	unexplained []float64   // 1 − gcor²: the share of each variance that no other parameter explains
}

// newCorrelations works on the covariance's root, since 1 − gcor² may be far below the rounding of the matrix itself.
func newCorrelations(labels []string, root [][]float64) (*correlations, error) {
	c, n := &correlations{labels: labels}, len(root)
	transposed := mat.NewDense(len(root[0]), n, nil)
	for i, row := range root {
		norm := floats.Norm(row, 2)
		if !(norm > 0) {
			return nil, fmt.Errorf("the fit gives %s no uncertainty, and so no correlations", labels[i])
		}
		c.root = append(c.root, scaledBy(row, 1/norm))
		transposed.SetCol(i, c.root[i])
	}
	var qr mat.QR
	var upper mat.Dense
	qr.Factorize(transposed)
	qr.RTo(&upper)
	var inverse mat.TriDense
	err := inverse.InverseTri(mat.NewTriDense(n, mat.Upper, upper.RawMatrix().Data[:n*n]))
	if condition, ill := errors.AsType[mat.Condition](err); ill && math.IsInf(float64(condition), 0) {
		return nil, errors.New("some of the parameters are wholly correlated")
	}
	for i := range n {
		c.unexplained = append(c.unexplained, min(1, math.Pow(floats.Norm(mat.Row(nil, i, &inverse), 2), -2)))
	}
	return c, nil
}

func (c *correlations) between(i, j int) float64 {
	return min(max(floats.Dot(c.root[i], c.root[j]), -1), 1)
}

func (c *correlations) global(i int) float64 { return math.Sqrt(1 - c.unexplained[i]) }
func (c *correlations) digits(i int) float64 { return -math.Log10(c.unexplained[i]) / 2 }

func runMatrix(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Parameter correlations", in.Model)}
	f, err := in.fit(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	names, root := f.Covariance()
	if len(names) < 2 {
		return nil, errors.New("matrix needs a fit of two parameters or more")
	}
	shown, err := in.chosenAmongFitted("parameters", f, names)
	if err != nil {
		return nil, err
	}
	var labels []string
	for _, name := range names {
		p, _ := f.Pulsar.Model().Parameter(name)
		labels = append(labels, p.Label())
	}
	c, err := newCorrelations(labels, root)
	if err != nil {
		return nil, err
	}
	pairs := c.pairTable(shown, in.number("above"))
	report.Tables = []Table{c.globalTable(shown), c.matrixTable(shown, names), pairs}
	report.Figures = []Figure{{Name: "matrix", Title: report.Title, Panels: []Panel{c.panel(shown)}}}
	worst := sortedBy(shown, c.unexplained)[0]
	report.note(
		"%s correlated by more than %g. The least independent parameter is %s: with the others held, its "+
			"uncertainty would be %s times smaller.",
		format.Count(len(pairs.Rows), "pair"), in.number("above"),
		labels[worst], format.Digits(1/math.Sqrt(c.unexplained[worst]), 2))
	return report, nil
}

func (c *correlations) globalTable(shown []int) Table {
	table := Table{Name: "global", Columns: []Column{
		textColumn("name", "Parameter"), numberColumn("gcor", "gcor", ""), numberColumn("dp", "dp", ""),
		textColumn("closest", "Most correlated with"), numberColumn("correlation", "Correlation", ""),
	}}
	for _, i := range shown {
		closest := (i + 1) % len(c.labels)
		for j := range c.labels {
			if j != i && math.Abs(c.between(i, j)) > math.Abs(c.between(i, closest)) {
				closest = j
			}
		}
		table.addRow(
			c.labels[i],
			format.Fixed(c.global(i), 8),
			format.Fixed(c.digits(i), 1),
			c.labels[closest],
			format.Fixed(c.between(i, closest), 8),
		)
	}
	return table
}

func (c *correlations) matrixTable(shown []int, names []string) Table {
	const fitsAScreen = 8
	table := Table{
		Name:    "matrix",
		Title:   "The matrix",
		Long:    len(shown) > fitsAScreen,
		Columns: []Column{textColumn("name", "Parameter")},
	}
	for _, i := range shown {
		table.Columns = append(table.Columns, numberColumn(names[i], c.labels[i], ""))
		row := []string{c.labels[i]}
		for _, j := range shown {
			row = append(row, format.Fixed(c.between(i, j), 8))
		}
		table.addRow(row...)
	}
	return table
}

func (c *correlations) pairTable(shown []int, above float64) Table {
	table := Table{Name: "pairs", Title: "Strongly correlated pairs", Long: true, Columns: []Column{
		textColumn("first", "Parameter"), textColumn("second", "With"), numberColumn("correlation", "Correlation", ""),
	}}
	var strengths []float64
	for k, i := range shown {
		for _, j := range shown[k+1:] {
			if r := c.between(i, j); math.Abs(r) > above {
				table.addRow(c.labels[i], c.labels[j], format.Fixed(r, 8))
				strengths = append(strengths, -math.Abs(r))
			}
		}
	}
	order := make([]int, len(strengths))
	floats.ArgsortStable(strengths, order)
	table.Rows = atRows(table.Rows, order)
	return table
}

func (c *correlations) panel(shown []int) Panel {
	const mostLabelled = 20
	labels := atRows(c.labels, shown)
	panel := Panel{
		X:   Axis{Categories: labels},
		Y:   Axis{Categories: labels, Reversed: true},
		Map: &Map{Label: "Correlation", Diverging: true},
	}
	for y, i := range shown {
		var row []float64
		for x, j := range shown {
			row = append(row, c.between(i, j))
			if len(shown) <= mostLabelled && x != y {
				panel.Labels = append(panel.Labels, Label{
					float64(x), float64(y), format.Minus(format.Fixed(row[x], 2)),
				})
			}
		}
		panel.Map.X = append(panel.Map.X, float64(y))
		panel.Map.Z = append(panel.Map.Z, row)
	}
	panel.Map.Y = slices.Clone(panel.Map.X)
	return panel
}
