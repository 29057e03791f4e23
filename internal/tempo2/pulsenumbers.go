package tempo2

import "tactus/engine/tim"

// NumberPulse gives a TOA the flag -pn, in place of any -pn or -pnadd that it had.
func NumberPulse(toa *tim.TOA, number string) {
	var kept tim.Flags
	for name, value := range toa.Flags.All() {
		if name != "pn" && name != "pnadd" {
			kept = kept.With(tim.Flag{Name: name, Value: value})
		}
	}
	toa.Flags = kept.With(tim.Flag{Name: "pn", Value: number})
}
