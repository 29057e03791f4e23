package model

import (
	"math"

	"tactus/engine/internal/param"
)

// What the declarations of several effects share.

// The dimensions by which values change between TDB and TCB.
var (
	inSeconds  = param.Dimension{Time: 1}
	perTime    = param.Dimension{Time: -1}
	dispersive = param.Dimension{Dispersive: true}
	chromatic  = param.Dimension{Chromatic: true}
	siteTime   = param.Dimension{SiteTime: true}
)

// numbered declares a family such as GLF0_k. timePower is its dimension.
func numbered(name, unit, about string, timePower int) *param.Decl {
	return &param.Decl{
		Name: name, Numbering: param.Indexed, Unit: unit,
		Dimension: param.Dimension{Time: timePower},
		About:     about,
	}
}

func decayTime(name, about string) *param.Decl {
	d := numbered(name, "d", about, 1)
	d.Valid = &param.Range{Max: math.Inf(1)}
	d.StepLimit = param.Proportional
	return d
}

// onset declares the epochs at which events start.
func onset(name, about string) *param.Decl {
	return &param.Decl{
		Name: name, Numbering: param.Indexed, Form: param.Epoch, Unit: "MJD",
		StepLimit: param.Within(2),
		About:     about,
	}
}

// freqIndex declares powers of the observing frequency.
func freqIndex(name, about string) *param.Decl {
	return &param.Decl{Name: name, Numbering: param.Indexed, About: about, StepLimit: param.Within(0.5)}
}

func referenceFreq(name, of string) *param.Decl {
	return &param.Decl{
		Name: name, Fixed: true, Valid: param.Positive, Unit: "MHz", ExampleValue: "1400",
		About: "Reference frequency of " + of + " (default 1400)",
	}
}
