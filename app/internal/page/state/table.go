package state

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/internal/base/format"
)

// Group is a section of the parameter table.
type Group struct {
	Title    string
	Rows     []Row
	Fittable []string // names
	Free     int
	Count    string // stands for the rows while they are folded away
	Folded   bool   // until the user says otherwise
}

// Row is a parameter, ready to show.
type Row struct {
	protocol.Parameter
	Heading string // the label, less what the title of its group says
	Short   string // the value, to the digits that its uncertainty warrants
	Precise string // every digit, and the uncertainty
	Shift   string // what the last fit did to it
	Before  string
	Large   bool // the shift is significant
}

// Groups returns the active pulsar's parameters. Long groups start folded, as do those with nothing to fit.
func (pg *Page) Groups() (groups []Group) {
	const longest = 14
	for _, parameter := range pg.Result().Parameters {
		i := slices.IndexFunc(groups, func(g Group) bool { return g.Title == parameter.Group })
		if i < 0 {
			i = len(groups)
			groups = append(groups, Group{Title: parameter.Group})
		}
		g := &groups[i]
		g.Rows = append(g.Rows, newRow(parameter, pg.Pulsar().Fit))
		if parameter.Fittable {
			g.Fittable = append(g.Fittable, parameter.Name)
		}
		if parameter.Free {
			g.Free++
		}
	}
	for i := range groups {
		g := &groups[i]
		g.Folded = len(g.Rows) > longest || len(g.Fittable) == 0
		g.Count = strconv.Itoa(len(g.Rows))
		if len(g.Fittable) > 0 {
			g.Count = strconv.Itoa(g.Free) + " of " + strconv.Itoa(len(g.Fittable)) + " ticked"
		}
	}
	return groups
}

const significantShift = 3 // sigmas

func newRow(p protocol.Parameter, fit *document.Fit) Row {
	row := Row{
		Parameter: p,
		Heading:   strings.TrimPrefix(p.Label, p.Group+" "),
		Short:     format.TwoDigits().Measured(p.Value, p.Sigma),
		Precise:   p.Value,
	}
	if p.Sigma > 0 {
		row.Precise += " ± " + format.Significant(p.Sigma, 3)
	}
	if fit == nil {
		return row
	}
	if shift, ok := fit.Shifts[p.Name]; ok {
		row.Shift = format.Sigmas(shift.Sigmas)
		row.Large = math.Abs(shift.Sigmas) >= significantShift
		row.Before = "Before the fit: " + shift.Before
	}
	return row
}
