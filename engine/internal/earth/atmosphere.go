package earth

import (
	"cmp"
	"fmt"
	"io/fs"
	"math"
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/internal/clock/series"
)

const standardPressure = 101.325 // kPa

// Atmosphere is what is known of the weather at each site. It is safe for
// concurrent use, and its zero value is a standard, dry atmosphere.
type Atmosphere struct {
	pressure, wetDelay []weatherTable
	warnings           diag.Warnings
}

type weatherTable struct {
	file     string
	code     string // of the site
	rows     series.Series
	fallback string // the warning for a date outside the rows
}

// OpenAtmosphere reads a folder's tables of surface pressure (*.sap, kPa) and
// zenith wet delay (*.zwd, seconds). Each starts with "# code" and lists "MJD
// value". The folder may be nil, missing or empty.
func OpenAtmosphere(folder fs.FS) (*Atmosphere, error) {
	a := &Atmosphere{}
	if folder == nil {
		return a, nil
	}
	var err error
	a.pressure, err = a.readTables(folder, "[^.]*.sap", standardPressure,
		"standard pressure is assumed, which may be 0.3 ns out at the zenith")
	if err != nil {
		return nil, err
	}
	a.wetDelay, err = a.readTables(folder, "[^.]*.zwd", 0, "the wet delay, up to 1.5 ns at the zenith, is left out")
	if err != nil {
		return nil, err
	}
	return a, nil
}

func (a *Atmosphere) readTables(folder fs.FS, pattern string, standard float64, remedy string) ([]weatherTable, error) {
	var tables []weatherTable
	names, _ := fs.Glob(folder, pattern) // a missing folder matches nothing
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		header := series.Header(text)
		if len(header) == 0 {
			return nil, diag.Pos{File: name, Line: 1}.Errorf(`an atmosphere table must start with "#" and the site's code`)
		}
		rows, warnings, err := series.Parse(name, text)
		if err != nil {
			return nil, err
		}
		a.warnings = append(a.warnings, warnings...)
		// A table of standard values is only a sample of the format: no TOA lacks it.
		if slices.ContainsFunc(rows, func(row series.Row) bool { return row.Value != standard }) {
			first, last := series.Date(rows[0].MJD), series.Date(rows[len(rows)-1].MJD)
			fallback := fmt.Sprintf("outside %s, %s to %s, %s", name, first, last, remedy)
			tables = append(tables, weatherTable{name, header[0], rows, fallback})
		}
	}
	return tables, nil
}

// Warnings lists the faults in the form of the tables.
func (a *Atmosphere) Warnings() diag.Warnings { return slices.Clone(a.warnings) }

// Files lists the tables that a site has.
func (a *Atmosphere) Files(site *Site) (files []string) {
	for _, table := range slices.Concat(a.pressure, a.wetDelay) {
		if strings.EqualFold(table.code, site.Code) {
			files = append(files, table.file)
		}
	}
	return files
}

// lookUp returns a site's value on a date, or else the standard one, with a
// warning if the site has a table for other dates.
func lookUp(tables []weatherTable, site *Site, mjd, standard float64) (value float64, gap string) {
	for _, table := range tables {
		if !strings.EqualFold(table.code, site.Code) {
			continue
		}
		if table.rows.Covers(mjd) {
			var hint int
			return table.rows.At(mjd, 0, &hint), ""
		}
		gap = table.fallback
	}
	return standard, gap
}

// Column is the air above a site on one date.
type Column struct {
	hydrostatic, wet               float64 // zenith delays, seconds
	hydrostaticMapping, wetMapping mapping
	kilometres                     float64 // above the ellipsoid
}

// Column returns the air above a site at a UTC MJD. There is none at the
// geocentre or the barycentre.
//
// gap is a warning for the user if the site has a weather table that does
// not cover the date, and is otherwise empty. It is the same for all such dates.
func (a *Atmosphere) Column(site *Site, mjd float64) (column Column, gap string) {
	if site.Geocentre || site.Barycentre {
		return Column{}, ""
	}
	pressure, pressureGap := lookUp(a.pressure, site, mjd, standardPressure)
	wet, gap := lookUp(a.wetDelay, site, mjd, 0)
	gap = cmp.Or(gap, pressureGap) // the wet delay's is the larger
	// Davis et al. (1985) have cos 2φ. This is tempo2's form, 0.04 ns away at most.
	gravity := 1 - 0.00266*math.Cos(site.Latitude) - 2.8e-7*site.Height
	hydrostatic := 0.02268 * pressure / (speedOfLight * gravity)
	column = Column{hydrostatic: hydrostatic, wet: wet, kilometres: site.Height / 1000}
	column.hydrostaticMapping, column.wetMapping = niell(site.Latitude, mjd)
	return column, gap
}

// Delay returns the extra light time, in seconds, from a source at an
// elevation above the GRS80 horizon. Niell's functions are fitted down to 3°;
// lower, and below the horizon, they are applied as they stand.
func (c *Column) Delay(sinElevation float64) float64 {
	if c.hydrostatic == 0 && c.wet == 0 {
		return 0
	}
	heightCorrection := c.kilometres * (1/sinElevation - niellHeightAtZenith/niellHeight.denominator(sinElevation))
	delay := c.hydrostatic * (c.hydrostaticMapping.at(sinElevation) + heightCorrection)
	if c.wet != 0 {
		delay += c.wet * c.wetMapping.at(sinElevation)
	}
	return delay
}
