package model_test

import (
	"testing"

	"tactus/engine/dd"
	"tactus/internal/dev/fixture"
)

// The proper motion counts to the barycentric arrival time, which dispersion makes earlier. So a
// dispersion delay changes the Roemer delay as a POSEPOCH that is later by as much does.
func TestProperMotionCountsToTheDedispersedTime(t *testing.T) {
	const toa = "FORMAT 1\na 400 55300 1 coe\n"
	moving := bareTCB + "PMRA 9000\nPMDEC -7000\n"
	dispersed := fixture.Load(t, moving+"DM 1000\n", toa)
	epoch := dd.NewMJD(55000, 0).AddSeconds(fixture.Column(t, dispersed, "ism")[0])
	later := fixture.Load(t, moving+"POSEPOCH "+epoch.String(), toa)
	got, want := fixture.Column(t, dispersed, "roemer")[0], fixture.Column(t, later, "roemer")[0]
	fixture.WantClose(t, "the Roemer delay", got, want, 1e-12)
}
