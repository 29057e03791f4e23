package engine

import (
	"context"
)

// Component is what the change in one parameter took out of the residuals.
type Component struct {
	Name   string
	Values []float64 // seconds, for each row of the fit's residuals
}

// Components splits the pre-fit less the post-fit residuals among the fitted parameters,
// to first order in their changes. The rest is a constant.
func (f *Fit) Components(ctx context.Context) ([]Component, error) {
	places := f.fitted()
	components := make([]Component, len(places))
	for k, j := range places {
		components[k] = Component{f.Parameters[f.system.Slots[j]].Name, make([]float64, len(f.Post.Index))}
	}
	err := f.system.Partials(f.state.Values, func(toa int, partials []float64) {
		for k, j := range places {
			components[k].Values[toa] = -partials[j] * f.Parameters[f.system.Slots[j]].Change
		}
	})
	if err != nil {
		return nil, err
	}
	return components, ctx.Err()
}
