package param

import "strings"

// Dialect is the program whose meanings a par file has. They differ on a few keys: CM and
// TNDMAmp are in other units in PINT than in tempo2.
type Dialect int

// The dialects.
const (
	Tempo2 Dialect = iota
	PINT
	MPTA // the version of PINT that MeerKAT's timing array uses; it has ECORR in log10 s
)

// Dialect tells the programs apart by PINT's header, and by keys that only one of them has.
func (s *Set) Dialect() Dialect {
	dialect := Tempo2
	for _, line := range s.file.Lines {
		switch {
		case line.Key == "SWGAM", line.Key == "TNGWGAM":
			return MPTA
		case line.Key == "" && strings.Contains(line.Text, "PINT_version"):
			dialect = PINT
		case onlyInPINT(line.Key):
			dialect = PINT
		}
	}
	return dialect
}

// onlyInPINT reports whether a key is one of PINT's own that goes with CM or TNDMAmp.
func onlyInPINT(key string) bool {
	for _, stem := range [...]string{"CMEPOCH", "CMX_", "CMWX", "TNDMTSPAN", "TNSW"} {
		if strings.HasPrefix(key, stem) {
			return true
		}
	}
	return false
}
