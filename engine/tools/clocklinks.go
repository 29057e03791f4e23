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
)

// clockLink is one step of a TOA's clock correction.
type clockLink struct {
	from, to string
	seconds  float64
}

// clockLinks splits each row's clock correction into its steps. Of the pulsar's chains, a row
// took the one that starts at its site, or failing that at UTC, and adds up to its correction.
func (s *sample) clockLinks() ([][]clockLink, error) {
	graph, err := tablesOf(s.pulsar.Data()).Clocks()
	if err != nil {
		return nil, err
	}
	totals, err := s.Column("clock")
	if err != nil {
		return nil, err
	}
	links := make([][]clockLink, len(totals))
	for _, chain := range s.pulsar.Setup().Chains {
		tables := make([]*clock.Table, len(chain.Tables))
		for k, name := range chain.Tables {
			if tables[k], err = namedClockTable(graph, name); err != nil {
				return nil, err
			}
		}
		for row, total := range totals {
			const slackDays, slackSeconds = 1e-6, 1e-12
			if s.dates[row] < chain.First-slackDays || s.dates[row] > chain.Last+slackDays || len(tables) == 0 {
				continue
			}
			site, _ := s.pulsar.Data().Site(s.toa(row).Site) // the pulsar was loaded, so it is known
			if strings.EqualFold(chain.Clocks[0], site.Clock) || chain.Clocks[0] == "UTC" && links[row] == nil {
				if steps, sum := followChain(chain, tables, s.toa(row).Time()); math.Abs(sum-total) < slackSeconds {
					links[row] = steps
				}
			}
		}
	}
	for row, total := range totals {
		if links[row] == nil && total != 0 {
			return nil, s.toa(row).Pos.Errorf("no chain of clock tables adds up to the TOA's correction")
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
		links, sum = append(links, clockLink{chain.Clocks[k], chain.Clocks[k+1], offset}), sum+offset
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
				names, steps[name] = append(names, name), &Series{Style: Points}
			}
			steps[name].X, steps[name].Y = append(steps[name].X, x[row]), append(steps[name].Y, link.seconds)
		}
	}
	table := Table{Name: "clocks", Columns: []Column{
		wordColumn("step", "Clock step"), unitColumn("toas", "TOAs", ""), unitColumn("min", "Least", "s"), unitColumn("max", "Greatest", "s"),
	}}
	figure := Figure{Name: "clocks", Title: "Steps of the clock correction", SharedX: true}
	for _, name := range names {
		points := *steps[name]
		low, high := slices.Min(points.Y), slices.Max(points.Y)
		if table.addRow(name, strconv.Itoa(len(points.Y)), cellFixed(low, 10), cellFixed(high, 10)); low == high {
			continue
		}
		if high-low < 0.1 && low > 1 { // TT(BIPM) is microseconds from TAI + 32.184 s
			whole := math.Round(low*1000) / 1000
			name, points.Y = fmt.Sprintf("%s, less %g s", name, whole), shiftedBy(points.Y, -whole)
		}
		scale, unit := timeUnitFor(largest(points.Y))
		points.Y = scaledBy(points.Y, scale)
		figure.Panels = append(figure.Panels, Panel{Title: name, X: axis, Y: Axis{Label: withUnit("Step", unit)}, Series: []Series{points}})
	}
	if names != nil {
		report.Tables = append(report.Tables, table)
	}
	if figure.Panels != nil {
		report.Figures = append(report.Figures, figure)
	}
}
