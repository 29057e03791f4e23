package tools

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tactus/engine/dd"
	"tactus/internal/base/format"
)

func compareresTool() Tool {
	return Tool{
		Name:    "compareres",
		Summary: "Compare two sets of TOAs under one model",
		About: "Compares TOAs from two templates, pipelines or backends, A and B. The model is fitted to each set. " +
			"TOAs that are close in time and frequency are paired, the closest first, and their residuals " +
			"subtracted: B − A. Residuals have their mean removed, so the mean offset between the sets is found " +
			"separately, from the pulse phases under the model as given.",
		Example: "tactus compareres psr.par old.tim new.tim --plot difference.png",
		Needs:   TwoTOASets,
		Options: []Option{
			{Name: "within", Kind: Number, Default: "300", Unit: "s", Min: 0, Max: 86400,
				Help: "pair TOAs that are this close in time"},
			{Name: "freq-within", Kind: Number, Default: "1", Unit: "%", Min: 0, Max: 100,
				Help: "pair TOAs that are this close in frequency"},
			xAxisOption(), noFitOption(),
		},
		run: runCompareres,
	}
}

func runCompareres(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Two sets of TOAs", in.Model)}
	c, err := newComparison(ctx, in, report)
	if err != nil {
		return nil, err
	}
	if err := c.pair(ctx, in.number("within")/86400, in.number("freq-within")/100); err != nil {
		return nil, err
	}
	report.Tables = []Table{c.summary()}
	report.note("%s; %d in A and %d in B have no partner.",
		format.Count(len(c.rowsA), "pair")+" of TOAs", len(c.a.Index)-len(c.rowsA), len(c.b.Index)-len(c.rowsB))
	if c.rowsA != nil {
		offset, err := c.meanOffset()
		if err != nil {
			return nil, err
		}
		report.note("On average a pulse is %s later in B than in A, leaving out whole periods.",
			format.Duration(offset))
	}
	if c.a.fit != nil {
		c.addParameters(report)
	}
	if err := c.addResiduals(in, report); err != nil {
		return nil, err
	}
	report.Tables = append(report.Tables, c.unpaired())
	return report, nil
}

// pair matches TOAs one to one, by frequency and then by time. They may differ by so many days,
// and by a share of the frequency.
func (c *comparison) pair(ctx context.Context, days, share float64) error {
	const mostKept = 8 // candidates for each TOA, to bound the memory
	type candidate struct {
		a, b       int
		freq, days float64 // apart
	}
	closer := func(x, y candidate) int { return cmp.Or(cmp.Compare(x.freq, y.freq), cmp.Compare(x.days, y.days)) }
	var candidates []candidate
	byDate := sortedBy(c.b.rows(), c.b.dates)
	dates := atRows(c.b.dates, byDate)
	for a, date := range c.a.dates {
		if err := ctx.Err(); err != nil {
			return err
		}
		var near []candidate
		for k, _ := slices.BinarySearch(dates, date-days); k < len(dates) && dates[k] <= date+days; k++ {
			if apart := math.Abs(c.b.freqs[byDate[k]] - c.a.freqs[a]); apart <= share*c.a.freqs[a] {
				near = append(near, candidate{a, byDate[k], apart, math.Abs(dates[k] - date)})
			}
		}
		slices.SortStableFunc(near, closer)
		candidates = append(candidates, near[:min(len(near), mostKept)]...)
	}
	slices.SortStableFunc(candidates, closer)
	partners, taken := map[int]int{}, map[int]bool{}
	for _, pair := range candidates {
		if _, has := partners[pair.a]; !has && !taken[pair.b] {
			partners[pair.a], taken[pair.b] = pair.b, true
		}
	}
	for a := range c.a.dates {
		if b, has := partners[a]; has {
			c.rowsA = append(c.rowsA, a)
			c.rowsB = append(c.rowsB, b)
		}
	}
	return nil
}

// meanOffset returns how much later the pulses are in B, in seconds.
func (c *comparison) meanOffset() (float64, error) {
	a, err := c.a.prefit().Phases()
	if err != nil {
		return 0, err
	}
	b, err := c.b.prefit().Phases()
	if err != nil {
		return 0, err
	}
	var sum float64
	var first dd.Float // each pair is taken within half a turn of the first, so that all wrap alike
	for k, row := range c.rowsA {
		turns := b[c.rowsB[k]].Sub(a[row])
		if k == 0 {
			first = turns.Sub(turns.Round())
		}
		sum += turns.Sub(turns.Sub(first).Round()).Float64()
	}
	return sum / float64(len(c.rowsA)) / c.a.pulsar.Model().F0(), nil
}

func (c *comparison) unpaired() Table {
	table := Table{Name: "unpaired", Title: "TOAs with no partner", Long: true, Columns: []Column{
		textColumn("set", "Set"),
		textColumn("line", "Line"),
		numberColumn("mjd", "MJD", ""),
		numberColumn("freq", "Frequency", "MHz"),
	}}
	add := func(set string, res *residualTable, paired []int) {
		paired = slices.Sorted(slices.Values(paired))
		for row := range res.Index {
			if _, has := slices.BinarySearch(paired, row); !has {
				table.addRow(
					set,
					res.toa(row).Pos.String(),
					format.Fixed(res.dates[row], 6),
					format.Fixed(res.freqs[row], 3),
				)
			}
		}
	}
	add("A", c.a, c.rowsA)
	add("B", c.b, c.rowsB)
	return table
}
