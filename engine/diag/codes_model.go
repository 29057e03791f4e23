package diag

// The codes of warnings about a par file.
const (
	UnknownKey   Code = "unknown-key"   // a line is not understood
	IdleKey      Code = "idle-key"      // a line is understood, but is not modelled
	HeldKey      Code = "held-key"      // a fit flag is on a parameter that cannot be fitted
	RepeatedKey  Code = "repeated-key"  // two lines select the same TOAs, and both apply
	ValueClamped Code = "value-clamped" // a value is outside its range, and the nearer end is taken
	LooksTempo1  Code = "looks-tempo1"  // the file states no time scale, and seems to be tempo1's
	LooksTDB     Code = "looks-tdb"     // the file states no time scale, and seems to be in TDB
)
