package state

import (
	"strings"
	"testing"

	"tactus/app/internal/remedy"
	"tactus/internal/dev/fixture"
)

func openedRig(t *testing.T, par, toas string) *rig {
	r := emptyRig(t)
	r.OpenFiles(map[string][]byte{"a.par": []byte(par), "a.tim": []byte(toas)}, false)
	r.settle()
	return r
}

func (r *rig) offers(command string) bool {
	for _, problem := range r.Problems(Serious) {
		if problem.Remedy.Command == command {
			return true
		}
	}
	return false
}

func TestAWrongTimeScaleOutlastsTheFitUntilItIsMended(t *testing.T) {
	r := openedRig(t, fixture.Read(t, "testdata", "tempo1-unstated", "a.par"), fixture.Read(t, "testdata", "tempo1-unstated", "a.tim"))
	for range 3 {
		r.want("the offer to read it as tempo1's", r.offers(remedy.ReadAsTempo1), true)
		r.Fit()
		r.settle()
		r.SetFree(true, "F1") // which loads the fitted text anew
		r.settle()
	}
	r.Reread("EPHVER 2")
	r.settle()
	r.want("the offer", r.offers(remedy.ReadAsTempo1), false)
	r.want("an rms under 2 µs", r.Result().Stats.RMS < 2e-6, true)
}

func TestTOAsNamedWithCCanBeUsed(t *testing.T) {
	par, toas := fixture.Simulated(t, "isolated")
	r := openedRig(t, par, toas+strings.Repeat("CHIME_1 600 55000.5 2 chime\n", 2))
	r.want("the offer", r.offers(remedy.UseNamedWithC), true)
	r.UseNamedWithC()
	r.settle()
	r.want("the TOAs", r.Result().Stats.Used, 122)
	r.want("the offer", r.offers(remedy.UseNamedWithC), false)
}
