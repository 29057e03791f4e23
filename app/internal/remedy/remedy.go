// Package remedy is the page's advice on a warning: a button, chosen by the warning's code.
package remedy

import "tactus/engine/diag"

// Doubt heads the serious warnings.
const Doubt = "This result may be wrong by more than its uncertainty"

// Remedy is a button. Its Label is empty if there is nothing to offer.
type Remedy struct {
	Label   string
	Command string // its data-command
}

// The commands that only a remedy gives.
const (
	ReadAsTempo1  = "read-as-tempo1"
	ReadAsTDB     = "read-as-tdb"
	UseNamedWithC = "use-named-with-c"
)

// For returns what a user of the page can do about a warning. A note needs nothing done.
func For(w diag.Warning) Remedy {
	if w.Severity == diag.Note {
		return Remedy{}
	}
	switch w.Code {
	case diag.ClockOutdated, diag.TimeScaleOutdated, diag.EarthOutdated:
		return Remedy{"Update the tables…", "data"}
	case diag.ClockMissing, diag.ClockStandIn:
		return Remedy{"Open a clock table…", "pick-files"}
	case diag.EphemerisStandIn:
		return Remedy{"Open an ephemeris…", "pick-files"}
	case diag.LooksTempo1:
		return Remedy{"Read it as tempo1’s", ReadAsTempo1}
	case diag.LooksTDB:
		return Remedy{"Read it in TDB", ReadAsTDB}
	case diag.NamedWithC:
		return Remedy{"Use these lines as TOAs", UseNamedWithC}
	}
	return Remedy{}
}
