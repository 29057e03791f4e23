package binary_test

import (
	"slices"
	"strings"
	"testing"

	"tactus/engine/internal/model"
	"tactus/engine/internal/model/binary"
	"tactus/engine/internal/param"
	"tactus/engine/par"
	"tactus/internal/dev/fixture"
)

// setOf reads lines that semicolons separate, in the order given.
func setOf(t *testing.T, lines string) *param.Set {
	t.Helper()
	file := fixture.Must(par.Parse("a.par", []byte(strings.ReplaceAll(lines, ";", "\n"))))(t)
	return fixture.Must(model.Catalogue().Read(file))(t)
}

func orbitOf(t *testing.T, lines string) *binary.Orbit {
	t.Helper()
	set := setOf(t, lines)
	orbits, _, err := binary.Orbits(set.View(set.Values(), nil), binary.Pulsar{Spin: param.Ref{Value: 100}})
	if err != nil {
		t.Fatalf("%s: %v", lines, err)
	}
	return orbits[0]
}

func summaryOf(t *testing.T, lines string) binary.Summary { return orbitOf(t, lines).Summary() }

// rotations returns the same lines with each in turn as the first.
func rotations(lines string) (all []string) {
	each := strings.Split(lines, "; ")
	for i := range each {
		all = append(all, strings.Join(slices.Concat(each[i:], each[:i]), "; "))
	}
	return all
}
