package cli

import "tactus/engine/diag"

// advice is what a user of the command can do about a kind of warning.
func advice(code diag.Code) string {
	switch code {
	case diag.ClockOutdated, diag.TimeScaleOutdated, diag.EarthOutdated:
		return "`tactus data update` fetches the latest tables"
	case diag.ClockMissing, diag.ClockStandIn:
		return "if you have the table, give its folder with --clock, or keep it with `tactus data add clock FILE`"
	case diag.EphemerisStandIn:
		return "if you have the ephemeris, keep it with `tactus data add ephemeris FILE`"
	case diag.LooksTempo1:
		return "if it is tempo1's, add --tempo1; if not, add the line UNITS TCB to the file"
	case diag.LooksTDB:
		return "add the line UNITS TDB to the file, or add --tempo1 if tempo1 made it"
	case diag.PulsesMiscount:
		return "if the model is only rough, `tactus connect PAR TIM` looks for the right count"
	case diag.NamedWithC:
		return "to use such lines, indent them: sed 's/^C[^ ]/ &/' FILE"
	}
	return ""
}

// adviser gives each piece of advice once, and none for a note.
type adviser map[string]bool

func (given adviser) line(w diag.Warning) string {
	text := advice(w.Code)
	if text == "" || given[text] || w.Severity == diag.Note {
		return ""
	}
	given[text] = true
	return "         → " + text + "\n"
}
