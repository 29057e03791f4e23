// Package hook lets package tools reach parts of package engine that are not public.
// Package engine sets each function as it is initialised, and nothing changes it afterwards.
package hook

import (
	"tactus/engine/internal/clock"
	"tactus/engine/internal/earth"
	"tactus/engine/internal/model"
)

// Clocks returns the clock graph of an *engine.Data.
var Clocks func(data any) (*clock.Graph, error)

// Orientation returns the table of Earth orientation of an *engine.Data.
var Orientation func(data any) (*earth.Orientation, error)

// Source returns the *engine.Pulsar of an *engine.Residuals, and the TOAs of its rows.
var Source func(residuals any) (pulsar any, rows *model.Dataset)

// Offset returns the constant that an *engine.Fit took off the pre-fit residuals, in seconds.
var Offset func(fit any) (value, sigma float64)
