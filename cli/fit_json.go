package cli

import (
	"tactus/engine"
	"tactus/engine/diag"
)

// The names in these documents are promised to scripts: add to them, but change none.

type fitJSON struct {
	doubtsJSON
	Chi2       float64 `json:"chi2"`
	Dof        int     `json:"dof"`
	Converged  bool    `json:"converged"`
	Iterations int     `json:"iterations"`
	*pulsarJSON
	Pulsars []*pulsarJSON `json:"pulsars,omitempty"` // in place of the one pulsar's fields
}

type pulsarJSON struct {
	Pulsar   string  `json:"pulsar"`
	TOAs     int     `json:"toas"`
	PreRMS   float64 `json:"pre_rms"`
	PostRMS  float64 `json:"post_rms"`
	PreChi2  float64 `json:"pre_chi2"`
	PostChi2 float64 `json:"post_chi2"`
	engine.Setup
	Parameters []parameterJSON  `json:"parameters"`
	DMEpochs   []engine.DMEpoch `json:"dm_epochs,omitempty"`
}

type parameterJSON struct {
	Name           string  `json:"name"`
	Selector       string  `json:"selector,omitempty"`
	Value          string  `json:"value"`
	Sigma          float64 `json:"sigma"`
	Fitted         bool    `json:"fitted"`
	Before         string  `json:"before"`
	Unit           string  `json:"unit"`
	BootstrapSigma float64 `json:"bootstrap_sigma,omitempty"`
}

func fitDocument(results []fitResult, warnings diag.Warnings) fitJSON {
	first := results[0]
	document := fitJSON{
		Chi2: first.Chi2, Dof: first.Dof, Converged: first.Converged, Iterations: first.Iterations,
		doubtsJSON: doubtsDocument(warnings),
	}
	for _, r := range results {
		document.Pulsars = append(document.Pulsars, pulsarDocument(r))
	}
	if len(results) == 1 {
		document.pulsarJSON = document.Pulsars[0]
		document.Pulsars = nil
	}
	return document
}

func pulsarDocument(r fitResult) *pulsarJSON {
	document := &pulsarJSON{
		Pulsar: r.Pulsar.Model().Name(), TOAs: len(r.Post.Index), Setup: r.Pulsar.Setup(), DMEpochs: r.Epochs,
		PreRMS: r.Pre.RMS, PostRMS: r.Post.RMS, PreChi2: r.Pre.Chi2, PostChi2: r.Post.Chi2,
	}
	for _, p := range r.Parameters {
		if p.Group != "Settings" && p.Group != "Notes" {
			document.Parameters = append(document.Parameters, parameterJSON{
				Name:           p.Name,
				Selector:       p.Selector,
				Value:          p.Value,
				Sigma:          p.Sigma,
				Fitted:         p.Fitted,
				Before:         p.Before,
				Unit:           p.Unit,
				BootstrapSigma: r.BootstrapSigma(p.Name),
			})
		}
	}
	return document
}
