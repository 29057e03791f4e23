package diag

// The codes of warnings about a par file.
const (
	UnknownKey Code = "unknown-key" // a line is not understood
	IdleKey    Code = "idle-key"    // a line is understood, but is not modelled
)
