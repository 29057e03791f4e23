package tools

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/engine"
	"tactus/engine/dd"
	"tactus/engine/internal/clock"
	"tactus/engine/internal/units"
	"tactus/internal/base/format"
)

// clockLink is one step of a TOA's clock correction.
type clockLink struct {
	from, to string
	seconds  float64
}

// clockLinks splits each row's clock correction into its steps. Of the pulsar's chains, a row
// took the one that starts at its site, or failing that at UTC, and adds up to its correction.
func (res *residualTable) clockLinks() ([][]clockLink, error) {
	graph, err := tablesOf(res.pulsar.Data()).Clocks()
	if err != nil {
		return nil, err
	}
	totals, err := res.Column("clock")
	if err != nil {
		return nil, err
	}
	links := make([][]clockLink, len(totals))
	for _, chain := range res.pulsar.Setup().Chains {
		tables := make([]*clock.Table, len(chain.Tables))
		for k, name := range chain.Tables {
			if tables[k], err = namedClockTable(graph, name); err != nil {
				return nil, err
			}
		}
		for row, total := range totals {
			const slackDays, slackSeconds = 1e-6, 1e-12
			if res.dates[row] < chain.First-slackDays || res.dates[row] > chain.Last+slackDays || len(tables) == 0 {
				continue
			}
			site, _ := res.pulsar.Data().Site(res.toa(row).Site) // the pulsar was loaded, so it is known
			if strings.EqualFold(chain.Clocks[0], site.Clock) || chain.Clocks[0] == "UTC" && links[row] == nil {
				if steps, sum := followChain(chain, tables, res.toa(row).Time()); math.Abs(sum-total) < slackSeconds {
					links[row] = steps
				}
			}
		}
	}
	for row, total := range totals {
		if links[row] == nil && total != 0 {
			return nil, res.toa(row).Pos.Errorf("no chain of clock tables adds up to the TOA's correction")
		}
	}
	return links, nil
}

func followChain(chain engine.Chain, tables []*clock.Table, mjd dd.MJD) (links []clockLink, sum float64) {
	day := dd.Float(mjd).Floor()
	fraction := dd.Float(mjd).Sub(day).Float64()
	for k, table := range tables {
		offset := table.Rows.At(day.Float64(), fraction+sum/units.Day, new(int))
		if !strings.EqualFold(table.From, chain.Clocks[k]) {
			offset = -offset
		}
		links = append(links, clockLink{chain.Clocks[k], chain.Clocks[k+1], offset})
		sum = sum + offset
	}
	return links, sum
}

// addClockLinks lists each step between two clocks that any TOA took, and draws those that vary.
func addClockLinks(report *Report, links [][]clockLink, x []float64, axis Axis) {
	var names []string
	steps := map[string]*Series{}
	for row, chain := range links {
		for _, link := range chain {
			name := link.from + " → " + link.to
			if steps[name] == nil {
				names = append(names, name)
				steps[name] = &Series{Style: Points}
			}
			steps[name].addPoint(x[row], link.seconds)
		}
	}
	table := Table{Name: "clocks", Columns: []Column{
		textColumn("step", "Clock step"),
		numberColumn("toas", "TOAs", ""),
		numberColumn("min", "Least", "s"),
		numberColumn("max", "Greatest", "s"),
	}}
	figure := Figure{Name: "clocks", Title: "Steps of the clock correction", SharedX: true}
	for _, name := range names {
		points := *steps[name]
		low, high := slices.Min(points.Y), slices.Max(points.Y)
		table.addRow(name, strconv.Itoa(len(points.Y)), format.Fixed(low, 10), format.Fixed(high, 10))
		if low == high {
			continue
		}
		if high-low < 0.1 && low > 1 { // TT(BIPM) is microseconds from TAI + 32.184 s
			whole := math.Round(low*1000) / 1000
			name = fmt.Sprintf("%s, less %g s", name, whole)
			points.Y = shiftedBy(points.Y, -whole)
		}
		scale, unit := format.TimeUnit(maxAbs(points.Y))
		points.Y = scaledBy(points.Y, scale)
		figure.Panels = append(figure.Panels, Panel{
			Title: name, X: axis, Y: Axis{Label: withUnit("Step", unit)}, Series: []Series{points},
		})
	}
	if names != nil {
		report.Tables = append(report.Tables, table)
	}
	if figure.Panels != nil {
		report.Figures = append(report.Figures, figure)
	}
}
