package text

import (
	"strings"
	"testing"
)

func TestDecodeMissesNothingAtAnyPlace(t *testing.T) {
	for odd, want := range map[string]string{"\r": "\n", "\u2212": "-", "\xe9": "é", "\t": "\t"} {
		for before := range 20 {
			for after := range 20 {
				start, end := strings.Repeat("a", before), strings.Repeat("b", after)
				if got := Decode([]byte(start + odd + end)); got != start+want+end {
					t.Fatalf("%q is decoded as %q", start+odd+end, got)
				}
			}
		}
	}
}
