package tools

import (
	"tactus/engine"
	"tactus/engine/internal/model"
	"tactus/engine/internal/timing"
)

// The engine's Data, Model and Pulsar are package timing's types, so the tools reach their parts by conversion.

// tablesOf returns the clock tables, Earth orientation and sites.
func tablesOf(data *engine.Data) *timing.Data { return (*timing.Data)(data) }

// parametersOf returns a model's parameters.
func parametersOf(m *engine.Model) *model.Checked { return (*timing.Model)(m).Checked() }

// modelOf is the inverse of parametersOf.
func modelOf(set *model.Checked) *engine.Model { return (*engine.Model)(timing.ModelOf(set)) }

// datasetOf returns the TOAs of the rows of some residuals, bound to their model.
func datasetOf(r *engine.Residuals) *model.Dataset { return (*timing.Pulsar)(r.Pulsar()).Dataset() }
