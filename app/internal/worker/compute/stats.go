package compute

import (
	"fmt"
	"strings"

	"tactus/app/internal/document"
	"tactus/app/internal/protocol"
	"tactus/engine"
	"tactus/internal/base/format"
	"tactus/internal/base/numeric"
)

func stats(now *snapshot, r *protocol.Result, fit *document.Fit) protocol.Stats {
	setup := now.pulsar.Setup()
	s := protocol.Stats{Used: len(now.used.Index), RMS: now.used.RMS, Chi2: now.used.Chi2, Weighted: setup.Weighted}
	if !s.Weighted {
		s.Chi2 = plainChi2(now)
	}
	for _, status := range r.TOAs.Status {
		if status == protocol.Deleted {
			s.Deleted++
		}
	}
	for _, p := range r.Parameters {
		if p.Free {
			s.Free++
		}
	}
	s.Dof = s.Used + setup.WidebandDMs - s.Free - 1
	if fit != nil && !fit.Stale {
		s.Dof = fit.Dof // which allows for parameters that had to be held
	}
	return s
}

// plainChi2 measures an unweighted fit against the TOAs' uncertainties. It is 0 if some have none.
func plainChi2(now *snapshot) (chi2 float64) {
	residuals, errs := now.columns["residual"], now.columns["err"]
	for _, i := range now.used.Index {
		sigmas := residuals[i] / (errs[i] * microsecond)
		chi2 += sigmas * sigmas
	}
	if !numeric.Finite(chi2) {
		return 0
	}
	return chi2
}

func setupFacts(setup engine.Setup) []protocol.Fact {
	method := "unweighted least squares"
	switch {
	case setup.Correlated:
		method = "generalised least squares"
	case setup.Weighted:
		method = "weighted least squares"
	}
	facts := []protocol.Fact{
		{Label: "Fit", Value: method},
		{Label: "Ephemeris", Value: setup.Ephemeris},
		{Label: "Time scale", Value: fmt.Sprintf("%s, by %s", setup.TimeScale, setup.TimeEphemeris)},
		{Label: "Clock", Value: setup.Clock},
	}
	if setup.Tempo1 {
		facts = append(facts, protocol.Fact{Label: "Defaults", Value: "tempo1’s"})
	}
	if setup.WidebandDMs > 0 {
		facts = append(facts, protocol.Fact{Label: "Wideband DMs", Value: format.Thousands(setup.WidebandDMs)})
	}
	for _, chain := range setup.Chains {
		facts = append(facts, protocol.Fact{
			Label: format.Count(chain.TOAs, "TOA"), Value: strings.Join(chain.Clocks, " → "),
		})
	}
	return facts
}
