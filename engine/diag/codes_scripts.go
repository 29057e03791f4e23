package diag

// The codes of warnings about tempo2's command line, and about the TOA of phase zero.
const (
	FlagOverruled  Code = "flag-overruled"     // a line of the par file stands against a flag
	ZeroTOAAssumed Code = "zero-toa-assumed"   // TZRMJD, TZRFRQ or TZRSITE is missing, and a default stands in
	UnknownName    Code = "unknown-name"       // a format string has a name that means nothing
	OutputLimited  Code = "output-limited"     // an output holds less than the command line may suggest
	BelowHorizon   Code = "fake-below-horizon" // some simulated observations could not have been made
)
