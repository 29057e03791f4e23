package param

// LineError is a fault in a parameter's own line, which the Set therefore lacks.
type LineError struct {
	Key string // as Decl.Key gives it
	Err error
}

func (e *LineError) Error() string { return e.Err.Error() }
func (e *LineError) Unwrap() error { return e.Err }

// MissingError is a fault that giving some parameters would mend.
type MissingError struct {
	Keys []string // as Decl.Key gives them
	Err  error
}

func (e *MissingError) Error() string { return e.Err.Error() }
func (e *MissingError) Unwrap() error { return e.Err }

// Missing marks an error as one that comes from the lack of any of the keys.
func Missing(err error, keys ...string) error { return &MissingError{Keys: keys, Err: err} }
