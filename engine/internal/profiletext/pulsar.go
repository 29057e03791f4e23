package profiletext

import (
	"strings"

	"tactus/internal/base/text"
)

// pulsarOf returns the name and the period that the heading of a .bestprof or of pdv's output gives, if it does:
//
//	# Candidate        =  PSR_1824-2452A
//	# P_topo (ms)      =  3.05431  +/- 1e-07
//	File: a.std Src: J1640+2224 Nsub: 1
func pulsarOf(content string) (name string, period float64) {
	for line := range strings.Lines(content) {
		_, source, _ := strings.Cut(line, " Src: ")
		key, value, _ := strings.Cut(line, "=")
		word, _ := text.Field(strings.TrimSpace(source + value))
		key = strings.TrimSpace(key)
		switch {
		case source != "" || key == "# Candidate":
			if isPulsarName(word) {
				name = strings.TrimPrefix(word, "PSR_")
			}
		case key == "# P_topo (ms)" || key == "# P_bary (ms)":
			milliseconds, err := text.Number(word)
			if err == nil && milliseconds > 0 {
				period = milliseconds / 1000
			}
		}
	}
	return name, period
}

// isPulsarName tells a name such as J1640+2224 from a label such as ACCEL_Cand_2.
func isPulsarName(word string) bool {
	position := strings.TrimLeft(word, "PSR_JB")
	afterHours := strings.TrimLeft(position, "0123456789")
	hasSign := strings.HasPrefix(afterHours, "+") || strings.HasPrefix(afterHours, "-")
	return hasSign && len(position)-len(afterHours) == len("hhmm")
}
