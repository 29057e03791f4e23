package diag

// The codes of warnings about tempo2's command line, and about the TOA of phase zero.
const (
	FlagOverruled  Code = "flag-overruled"     // a line of the par file stands against a flag (caution)
	ZeroTOAAssumed Code = "zero-toa-assumed"   // a default stands in for TZRMJD, TZRFRQ or TZRSITE (caution or note)
	IdleRule       Code = "idle-rule"          // a line of a -select file is no rule (caution)
	UnknownName    Code = "unknown-name"       // a name in a format string means nothing, and prints nothing (caution)
	OutputLimited  Code = "output-limited"     // an output holds fewer TOAs or pulsars than were given (caution)
	OwnUnit        Code = "own-unit"           // a derivative in a format string may not be in tempo2's unit (caution)
	BelowHorizon   Code = "fake-below-horizon" // some simulated observations could not have been made (caution)
)
