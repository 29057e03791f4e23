package model

import (
	"slices"
	"strings"

	"tactus/engine/diag"
	"tactus/engine/par"
)

// warnUnstatedScale reports a file from PINT that leaves out UNITS: the two defaults differ.
func (c *Checked) warnUnstatedScale() {
	byPINT := func(line par.Line) bool { return line.Key == "" && strings.Contains(line.Text, "PINT_version") }
	if !StatesScale(c.Set) && slices.ContainsFunc(c.File().Lines, byPINT) {
		c.Warnings.Add(c.Pos().Warn(diag.LooksTDB,
			"there is no UNITS line, so the file counts as TCB; PINT wrote it, so you may need to add UNITS TDB").As(diag.Serious))
	}
}
