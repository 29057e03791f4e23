package engine

import (
	"gonum.org/v1/gonum/floats"

	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/hook"
	"tactus/engine/internal/model"
)

func init() {
	hook.Clocks = func(data any) (*clock.Graph, error) { return data.(*Data).clockGraph() }
	hook.Orientation = func(data any) (*earth.Orientation, error) {
		table, err := data.(*Data).earthOrientation()
		return table.Orientation, err
	}
	hook.Source = func(residuals any) (any, *model.Dataset) {
		p := residuals.(*Residuals).pulsar
		return p, p.dataset
	}
	hook.Offset = func(fit any) (value, sigma float64) {
		f := fit.(*Fit)
		return -f.state.Offset - f.Pre.zero, floats.Norm(f.root[len(f.root)-1], 2)
	}
}
