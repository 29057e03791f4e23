package tools

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"tactus/engine"
	"tactus/engine/internal/convert"
	"tactus/engine/internal/derive"
)

// What basic and publish share: a model's derived quantities.

func pulsarMassOption() Option {
	return Option{Name: "pulsar-mass", Kind: Number, Unit: "M☉", Default: "1.35", Min: 0.1, Max: 10,
		Help: "pulsar mass to assume for the companion's minimum and median mass"}
}

// derivedModel is a model with what follows from it. It has a fit if there are TOAs and no --nofit.
type derivedModel struct {
	model   *engine.Model
	set     *convert.Model
	fit     *engine.Fit
	derived []derive.Quantity
}

func (in *input) deriveModel(ctx context.Context, report *Report) (s derivedModel, err error) {
	options := derive.Options{PulsarMass: in.number("pulsar-mass")}
	s.model = in.Model
	if len(in.Pulsars) > 0 && !in.on("nofit") {
		if s.fit, err = in.fit(ctx, in.pulsar(), report); err != nil {
			return s, err
		}
		s.model = s.fit.Pulsar.Model()
		options.Names, options.Root = s.fit.Covariance()
	}
	report.Warnings.Add(in.Model.Warnings()...)
	s.set = convert.Of(parametersOf(s.model))
	s.derived = derive.All(s.set, options)
	return s, nil
}

func (s derivedModel) quantity(name string) (float64, bool) {
	i := slices.IndexFunc(s.derived, func(q derive.Quantity) bool { return q.Name == name })
	if i < 0 {
		return 0, false
	}
	return s.derived[i].Value.Float64(), true
}

// withoutUncertainty writes a quantity that has no uncertainty to show.
func withoutUncertainty(q derive.Quantity) string {
	switch {
	case q.Unit == "deg":
		return q.Value.Fixed(3)
	case q.Rough:
		return fmt.Sprintf("%#.3g", q.Value.Float64())
	case strings.HasSuffix(q.Name, "period"):
		return q.Value.Text(12)
	}
	return fmt.Sprintf("%#.5g", q.Value.Float64())
}
