package tools

import (
	"context"
	"math"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/internal/base/format"
	"tactus/internal/base/text"
)

func delaysTool() Tool {
	return Tool{
		Name:    "delays",
		Summary: "Show the size of each clock correction and delay",
		About: "One figure has a panel for each correction or delay that is not zero. A second has a panel for each step of the clock correction. The term clock_fine is the clock correction without " +
			"its leap seconds and the 32.184 s from TAI to TT, which would hide the rest. --x takes the same axes as plk.",
		Example: "tactus delays psr.par psr.tim --only shapiro_sun,ipm --x solar_elongation --plot sun.png",
		Needs:   OnePulsar,
		Options: []Option{{Name: "only", Help: "the terms to show, separated by commas"}, abscissaOption(), prefitOption()},
		run:     runDelays,
	}
}

// delayTerm is one correction or delay at each TOA, in seconds.
type delayTerm struct {
	engine.Column
	values []float64
}

func (s *sample) delayTerms() ([]delayTerm, error) {
	var terms []delayTerm
	var names []string
	for _, c := range engine.Columns() {
		if c.Delay {
			terms, names = append(terms, delayTerm{Column: c}), append(names, c.Name)
		}
	}
	columns, err := s.Table(names...)
	if err != nil {
		return nil, err
	}
	for k, column := range columns {
		for _, value := range column {
			terms[k].values = append(terms[k].values, value.Float64())
		}
	}
	clock := slices.Index(names, "clock")
	fine := delayTerm{Column: engine.Column{Name: "clock_fine", Description: "The same, less leap seconds and 32.184 s", Decimals: terms[clock].Decimals}}
	const taiToTT = 32.184 // s
	for _, correction := range terms[clock].values {
		if correction != 0 { // a barycentric TOA has none
			correction = math.Remainder(correction-taiToTT, 1)
		}
		fine.values = append(fine.values, correction)
	}
	return slices.Insert(terms, clock+1, fine), nil
}

func chooseTerms(terms []delayTerm, list string) (chosen []delayTerm, err error) {
	var names []string
	for _, term := range terms {
		names = append(names, term.Name)
	}
	for _, name := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		if !slices.Contains(names, name) {
			return nil, optionErrorf("only", "%.40q is not one of %s%s", name, strings.Join(names, ", "), text.Suggest(name, names))
		}
		chosen = append(chosen, terms[slices.Index(names, name)])
	}
	if chosen == nil {
		return terms, nil
	}
	return chosen, nil
}

func runDelays(ctx context.Context, in *input) (*Report, error) {
	report := &Report{Title: titleFor("Corrections and delays", in.Model)}
	s, err := in.sample(ctx, in.pulsar(), report)
	if err != nil {
		return nil, err
	}
	x, axis, err := s.abscissa(in.text("x"))
	if err != nil {
		return nil, err
	}
	terms, err := s.delayTerms()
	if err != nil {
		return nil, err
	}
	if terms, err = chooseTerms(terms, in.text("only")); err != nil {
		return nil, err
	}
	table := Table{Name: "terms", Columns: []Column{
		wordColumn("name", "Term"), unitColumn("min", "Least", "s"), unitColumn("max", "Greatest", "s"), wordColumn("range", "Range"), wordColumn("description", "Meaning"),
	}}
	figure := Figure{Name: "delays", Title: report.Title}
	for _, term := range terms {
		low, high := slices.Min(term.values), slices.Max(term.values)
		extent := "none"
		if high > low {
			extent = format.Duration(high - low)
		}
		table.addRow(term.Name, cellDigits(low, 6), cellDigits(high, 6), extent, term.Description)
		if scale, unit := timeUnitFor(largest(term.values)); in.has("only") || largest(term.values) > 0 {
			figure.Panels = append(figure.Panels, Panel{Title: term.Name, X: axis, Y: Axis{Label: withUnit("Value", unit)},
				Series: []Series{{Style: Points, X: x, Y: scaledBy(term.values, scale)}}})
		}
	}
	const mostStacked = 4
	figure.SharedX = len(figure.Panels) <= mostStacked
	if figure.Panels != nil {
		report.Figures = []Figure{figure}
	}
	listing := delayListing(s, terms)
	listing.Long = true
	report.Tables, report.Notes = []Table{table, listing}, setupNotes(s.pulsar.Setup())
	if !slices.ContainsFunc(terms, func(term delayTerm) bool { return term.Name == "clock" }) {
		return report, nil
	}
	links, err := s.clockLinks()
	if err != nil {
		return nil, err
	}
	addClockLinks(report, links, x, axis)
	return report, nil
}

func delayListing(s *sample, terms []delayTerm) Table {
	table := Table{Name: "delays", Title: "Corrections and delays", Columns: []Column{unitColumn("toa", "TOA", ""), unitColumn("mjd", "MJD", "")}}
	for _, term := range terms {
		table.Columns = append(table.Columns, unitColumn(term.Name, term.Name, "s"))
	}
	for row, index := range s.Index {
		cells := []string{cellFixed(float64(index+1), 0), cellFixed(s.dates[row], 6)}
		for _, term := range terms {
			cells = append(cells, cellFixed(term.values[row], 12))
		}
		table.addRow(cells...)
	}
	return table
}

func setupNotes(setup engine.Setup) []string {
	notes := []string{"Ephemeris " + setup.Ephemeris + "; time scale " + setup.TimeScale + ", by the time ephemeris " + setup.TimeEphemeris + "."}
	for _, chain := range setup.Chains {
		notes = append(notes, "Clock chain of "+format.Count(chain.TOAs, "TOA")+": "+strings.Join(chain.Clocks, " → ")+".")
	}
	return notes
}
