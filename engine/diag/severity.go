package diag

import "fmt"

// Severity is how much a warning bears on the result. In JSON it is a word.
type Severity int

// The severities, least first.
const (
	Note    Severity = iota - 1 // the result stands
	Caution                     // worth a look
	Serious                     // the result may be wrong by more than its uncertainty
)

func (s Severity) String() string {
	switch {
	case s <= Note:
		return "note"
	case s >= Serious:
		return "serious"
	}
	return "caution"
}

// MarshalText returns the severity's word.
func (s Severity) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads a severity's word.
func (s *Severity) UnmarshalText(word []byte) error {
	for severity := Note; severity <= Serious; severity++ {
		if string(word) == severity.String() {
			*s = severity
			return nil
		}
	}
	return fmt.Errorf("%.20q is not a severity", word)
}
