package diag

// The codes of warnings about a tim file.
const (
	IgnoredLine Code = "ignored-line"  // a tim line is neither a TOA nor a command (caution)
	DoubtedLine Code = "doubted-line"  // a malformed tim line is read as most likely meant (caution)
	NamedWithC  Code = "named-with-c"  // a comment may be a TOA (caution; serious if its site has no other TOA)
	StruckOut   Code = "struck-out"    // a TOA is left out by a C before its name (note)
	TakenAsTOAs Code = "taken-as-toas" // every TOA's name starts with C, and they are used (caution)
)
