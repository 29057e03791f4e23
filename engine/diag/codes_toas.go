package diag

// The codes of warnings about a tim file.
const (
	IgnoredLine Code = "ignored-line"  // a line is neither a TOA nor a command
	DoubtedLine Code = "doubted-line"  // a line is malformed, and is read as it was most likely meant
	NamedWithC  Code = "named-with-c"  // a line that starts with C may be a comment or a TOA
	StruckOut   Code = "struck-out"    // a TOA is left out by a C before its name
	TakenAsTOAs Code = "taken-as-toas" // every TOA's name starts with C, and they are not taken for comments
)
