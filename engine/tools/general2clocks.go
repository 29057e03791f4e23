package tools

import (
	"math"
	"slices"
	"strings"
	"sync"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/units"
)

// The names of general2 for a TOA's clock correction.

func (l *general2Table) addClocks() {
	links := sync.OnceValue(func() [][]clockLink {
		return perRow(l, func(r *engine.Residuals) ([][]clockLink, error) {
			return newResidualTable(r.Pulsar(), r).clockLinks()
		})
	})
	steps := func(first, end int) quantity {
		chains := links()
		return func(row int) (sum dd.Float) {
			for step := first; step < min(end, len(chains[row])); step++ {
				sum = sum.AddFloat(chains[row][step].seconds)
			}
			return sum
		}
	}
	for name, step := range map[string]int{
		"clock0": 0, "clock1": 1, "clock2": 2, "clock3": 3, "clock4": 4, "clk_corr1": 0, "clk_corr2": 1,
	} {
		l.unformatted(name, func() quantity { return steps(step, step+1) })
	}
	l.unformatted("clk2", func() quantity { return steps(0, 3).times(1 / units.Day) })
	l.formatted("fmjdu", func() quantity { return l.column("sat").plus(1/units.Day, steps(0, 3)) })
	l.formatted("clock", func() quantity {
		return l.column("clock").plus(1, l.column("einstein")).plus(-1, steps(0, 3))
	})
	l.unformatted("ut1", func() quantity { return l.toUT1(links()) })
	l.builders["clk_corra"] = func() field {
		chains := links()
		return func(row int) string {
			var written []string
			for _, link := range chains[row] {
				written = append(written, asDouble(dd.New(link.seconds)))
			}
			return strings.Join(written, ",")
		}
	}
	l.builders["clkchain"] = func() field {
		chains := links()
		return func(row int) string {
			written := l.toa(row).Site
			for _, link := range chains[row] {
				written += "->" + link.to
			}
			return written
		}
	}
}

// toUT1 returns UT1 less the site's time, which tempo2 finds only for tempo1's model of the Earth.
func (l *general2Table) toUT1(chains [][]clockLink) quantity {
	dataset := datasetOf(l.residuals.Residuals)
	if dataset.Rotation != earth.Tempo {
		return alwaysZero
	}
	table, err := tablesOf(l.residuals.pulsar.Data()).Orientation()
	if err != nil {
		l.fail(err)
		return alwaysZero
	}
	seconds := make([]float64, len(chains))
	for row, chain := range chains {
		if len(chain) == 0 { // at the barycentre
			continue
		}
		leap := slices.IndexFunc(chain, func(link clockLink) bool { return math.Abs(link.seconds) > leastLeap })
		for _, link := range chain[:max(leap, 0)] {
			seconds[row] += link.seconds
		}
		ahead, err := table.UT1MinusUTC(l.toa(row).Time().AddSeconds(seconds[row]).Float64())
		l.fail(err)
		seconds[row] += ahead
	}
	return func(row int) dd.Float { return dd.New(seconds[row]) }
}

// leastLeap, in seconds, tells the step from UTC to TAI from those that lead to UTC.
const leastLeap = 5
