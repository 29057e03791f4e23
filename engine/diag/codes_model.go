package diag

// The codes of warnings about a par file.
const (
	UnknownKey   Code = "unknown-key"   // a par file's key is not known (note, caution or serious)
	IdleKey      Code = "idle-key"      // a key is known, but has no effect (note, caution or serious)
	HeldKey      Code = "held-key"      // a fit flag is on a parameter that cannot be fitted (caution)
	RepeatedKey  Code = "repeated-key"  // a key is given twice, and both lines or the later apply (caution)
	ValueClamped Code = "value-clamped" // a value is moved to the nearer end of its range (caution)
	LooksTempo1  Code = "looks-tempo1"  // a par file has no UNITS, and seems to be tempo1's (serious)
	LooksTDB     Code = "looks-tdb"     // a par file has no UNITS, and seems to be in TDB (serious)
)
