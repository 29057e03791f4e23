package flagscan_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"tactus/engine/internal/flagscan"
	"tactus/engine/tim"
)

func TestAFilterFindsWhatReadingEveryFlagDoes(t *testing.T) {
	pieces := []string{
		" ", " ", " ", "\t", "-", "-f", "-fe", "-to", "-tobs", "-pp_dm", "-é", "-1", "-.5", "L-f", "430", "\xad", "x",
	}
	names := []string{"f", "to", "pp_dm", "é", "-f", "1"}
	filter := flagscan.For(names...)
	random := rand.New(rand.NewPCG(1, 2))
	found := 0
	for range 20000 {
		var flags strings.Builder
		for range random.IntN(20) {
			flags.WriteString(pieces[random.IntN(len(pieces))])
		}
		var got, want []tim.Flag
		for name, value := range tim.Flags(flags.String()).All() {
			if slices.Contains(names, name) {
				want = append(want, tim.Flag{Name: name, Value: value})
			}
		}
		for name, value := range filter.In(flags.String()) {
			if slices.Contains(names, name) {
				got = append(got, tim.Flag{Name: name, Value: value})
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("in %q it finds %q, want %q", flags.String(), got, want)
		}
		found += len(want)
	}
	if found < 1000 {
		t.Errorf("the samples had only %d of the flags", found)
	}
}
