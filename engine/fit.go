package engine

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"tactus/engine/diag"
	"tactus/engine/internal/lsq"
)

// FitOptions are choices for a fit.
type FitOptions struct {
	Progress Progress
	// Pre, if it is what the pulsar's Residuals returned, spares the fit from finding them again.
	Pre *Residuals
}

// Fit is the result of a least-squares fit.
type Fit struct {
	Pulsar     *Pulsar // with the fitted model
	Pre, Post  *Residuals
	Parameters []FitParameter // all of the fitted model's, in file order

	// Chi2 is Post's. Dof counts the TOAs and wideband DMs, less the parameters that
	// were fitted and the offset. In a joint fit both are for all the pulsars.
	Chi2       float64
	Dof        int
	Converged  bool
	Iterations int
	Warnings   diag.Warnings // about the fit; AllWarnings adds those of the Pulsar and the Residuals

	given  *Pulsar // the caller's, before any DMX ranges or common parameters were added
	system *lsq.System
	state  lsq.State
	root   [][]float64 // of the covariance, by system.Slots and then the offset
}

// FitParameter is a parameter after a fit. Its Sigma is scaled by √(χ²/dof).
type FitParameter struct {
	Parameter
	Fitted bool
	Before string  // its value before the fit
	Change float64 // in the unit of Sigma
	Shift  float64 // Change in sigmas
}

// Fit adjusts the free parameters and a constant offset until χ² is least. It uses
// generalised least squares if the model has correlated noise.
//
// A fit that does not converge is no error: see Converged and Warnings. Of parameters
// that the data cannot separate, one is held, with a warning that names them.
//
// If some TOAs have Turns, the fit keeps the pulses that those give, and the Turns of its
// own Pulsar's TOAs are the ones that the fitted model still needs.
func (p *Pulsar) Fit(ctx context.Context, options FitOptions) (*Fit, error) {
	fits, err := fitTogether(ctx, []*Pulsar{p}, links{}, options)
	if err != nil {
		return nil, err
	}
	return fits[0], nil
}

// Parameter finds one of Parameters by any spelling of its name.
func (f *Fit) Parameter(name string) (FitParameter, bool) {
	slot, err := f.Pulsar.set().Named(name)
	if err != nil {
		return FitParameter{}, false
	}
	return f.Parameters[slot], true
}

// Offset returns the constant that the fit took off the pre-fit residuals, and its uncertainty, in seconds.
func (f *Fit) Offset() (value, sigma float64) {
	return -f.state.Offset - f.Pre.zero, floats.Norm(f.root[len(f.root)-1], 2)
}
