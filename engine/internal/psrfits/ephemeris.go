package psrfits

// Older archives, and those that GUPPI and its kin write, carry their model as the table PSREPHEM. It has a column for
// each parameter, in the par file's unit, and a row for each model that has been installed.
// A zero or a blank is no value.

import (
	"fmt"
	"strings"

	"tactus/engine/dd"
	"tactus/engine/internal/fits"
)

// readEphemeris returns the last model of a PSREPHEM table as a par file, or "" if it has no spin frequency.
func readEphemeris(t *fits.Table) string {
	hasRow := false
	for range t.Rows {
		hasRow = t.Next()
		if !hasRow {
			break
		}
	}
	if !hasRow {
		return ""
	}
	var par strings.Builder
	stated := map[string]bool{}
	for _, c := range t.Columns {
		key, value := ephemerisLine(t, c)
		if value != "" {
			fmt.Fprintf(&par, "%-14s %s\n", key, value)
			stated[key] = true
		}
	}
	if !stated["F0"] {
		return ""
	}
	if !stated["UNITS"] && !stated["EPHVER"] { // the table was made for tempo's models
		fmt.Fprintf(&par, "%-14s %s\n", "UNITS", "TDB")
	}
	return par.String()
}

// ephemerisLine returns the par file's key and value for a column, or no value.
func ephemerisLine(t *fits.Table, c *fits.Column) (key, value string) {
	const decimals, mHz = 18, 1000
	key = strings.ToUpper(c.Name)
	number := cell(t, c)
	if c.Type == 'A' {
		value, _, _ = strings.Cut(strings.TrimSpace(t.Text(c)), " ")
		value = strings.Trim(value, "*")
	} else if number != 0 {
		value = fmt.Sprint(number)
	}
	joined := func(fraction string) dd.Float { return dd.New(number).AddFloat(cell(t, t.Column(fraction))) }
	switch key {
	case "", "DATE_PRO", "PROC_CMD", "FF0", "TZRFMJD", "NTOA", "TRES":
		return key, ""
	case "PSR_NAME":
		return "PSR", value
	case "CORRECT_TROPO":
		return "CORRECT_TROPOSPHERE", value
	case "EPHVER": // anything else is the version of the table
		if value != "5" && value != "TEMPO2" {
			return key, ""
		}
	case "IF0":
		if spin := joined("FF0").DivFloat(mHz); isPeriod(1 / spin.Float64()) {
			return "F0", spin.Fixed(decimals)
		}
		return key, ""
	case "TZRIMJD":
		if value != "" {
			return "TZRMJD", joined("TZRFMJD").Fixed(decimals)
		}
	}
	return key, value
}
