package tools

import (
	"fmt"

	"tactus/engine/diag"
)

// Report is a tool's result, as data that the command and the page each present their own way.
type Report struct {
	Title    string        `json:"title"`
	Notes    []string      `json:"notes,omitempty"` // sentences that state the finding
	Tables   []Table       `json:"tables,omitempty"`
	Figures  []Figure      `json:"figures,omitempty"`
	Files    []File        `json:"files,omitempty"`
	Warnings diag.Warnings `json:"warnings,omitempty"`
	// TableFirst says that the first table is the finding, and so goes above the figures.
	TableFirst bool `json:"table_first,omitempty"`
	// FilesOnRequest says that the tables and notes are the product, and the files go only where the
	// user asks: the command's --out takes the first that has the same ending.
	FilesOnRequest bool `json:"files_on_request,omitempty"`
	// Steps are the changes to the pulsar that the result suggests.
	Steps []Step `json:"steps,omitempty"`
	// Next names the tools that a user may want after this one.
	Next []string `json:"next,omitempty"`
}

// Step is a change to the pulsar that a tool ran on. The page applies it as one that can be undone.
type Step struct {
	Name     string `json:"name"`                // for a button and the history: "Apply the noise model"
	Par      string `json:"par,omitempty"`       // the text of the new model; "" keeps the old
	Tim      string `json:"tim,omitempty"`       // the text of the new TOAs; "" keeps the old
	AddsTOAs bool   `json:"adds_toas,omitempty"` // Tim joins the old TOAs, and does not replace them
}

// note adds a sentence to the report's notes.
func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Table is rows under named columns. The first table of a report is its main one.
type Table struct {
	Name    string     `json:"name"` // a key for scripts: lower case with underscores
	Title   string     `json:"title"`
	Columns []Column   `json:"columns"`
	Rows    [][]string `json:"rows"` // each cell with the digits that it deserves; "" where there is no value
	// Long marks a listing, such as a row for each TOA, that people see only when they ask.
	Long bool `json:"-"`
	// Keyed marks a first column that only names each row for scripts. The page leaves it out.
	Keyed bool `json:"-"`
}

// Column is one column of a Table.
type Column struct {
	Name    string `json:"name"` // a key for scripts
	Title   string `json:"title"`
	Unit    string `json:"unit,omitempty"`
	Numeric bool   `json:"numeric"`
}

// Figure is one or more panels, stacked or in a grid. All its numbers are finite.
type Figure struct {
	Name    string  `json:"name"` // a key for scripts
	Title   string  `json:"title"`
	Panels  []Panel `json:"panels"`
	SharedX bool    `json:"shared_x,omitempty"` // the panels have one x axis
	// Columns, if above 1, lays the panels out in rows of so many. One with nothing to draw is a gap.
	// With SharedX, each column has one x axis.
	Columns int `json:"columns,omitempty"`
}

// Panel is one pair of axes. The map is drawn first, then the series in order.
type Panel struct {
	Title  string   `json:"title,omitempty"`
	X      Axis     `json:"x"`
	Y      Axis     `json:"y"`
	Map    *Map     `json:"map,omitempty"`
	Series []Series `json:"series,omitempty"`
	Labels []Label  `json:"labels,omitempty"`
}

// Axis is one axis of a Panel. With Min equal to Max, it fits the data.
type Axis struct {
	Label      string   `json:"label"` // with the unit: "Residual (µs)"
	Log        bool     `json:"log,omitempty"`
	Clock      bool     `json:"clock,omitempty"` // values are hours since a midnight, marked as times of day
	Reversed   bool     `json:"reversed,omitempty"`
	Min        float64  `json:"min,omitempty"`
	Max        float64  `json:"max,omitempty"`
	Categories []string `json:"categories,omitempty"` // names for 0, 1, 2, … in place of numbers
}

// Series is points that are drawn alike.
type Series struct {
	Name   string    `json:"name,omitempty"` // for the legend; "" keeps it out
	Style  Style     `json:"style"`
	Colour int       `json:"colour"` // an index into a colour-blind-safe palette, or Grey
	X      []float64 `json:"x"`
	Y      []float64 `json:"y"`
	Err    []float64 `json:"err,omitempty"` // 1σ bars on Y
	// TOAs gives each point's place among a pulsar's TOAs, where the points are TOAs.
	TOAs   []int `json:"toas,omitempty"`
	Pulsar int   `json:"pulsar,omitempty"` // the place of that pulsar among the request's
	// Averaged stands in for TOAs where each point is the mean of several.
	Averaged [][]int `json:"averaged,omitempty"`
}

// Grey is the Colour of guides and backgrounds.
const Grey = -1

// Style is how a Series is drawn.
type Style string

// The styles.
const (
	Points Style = "points"
	Marker Style = "marker" // large, to single a point out
	Line   Style = "line"
	Dashed Style = "dashed"
	Dotted Style = "dotted"
	Bars   Style = "bars" // a histogram: X holds evenly spaced centres
	Band   Style = "band" // a line through Y, and shading from Y − Err to Y + Err
)

// Map is values on an even grid, drawn as colours.
type Map struct {
	Label     string      `json:"label"` // of the colour scale
	X         []float64   `json:"x"`     // centres of the cells
	Y         []float64   `json:"y"`
	Z         [][]float64 `json:"z"`                   // Z[row for Y][column for X]
	Diverging bool        `json:"diverging,omitempty"` // the scale is centred on zero
}

// Label is text at a point.
type Label struct {
	X    float64 `json:"x"`
	Y    float64 `json:"y"`
	Text string  `json:"text"`
}
