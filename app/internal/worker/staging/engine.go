package staging

import (
	"context"

	"tactus/app/internal/lazyfs"
	"tactus/engine"
	"tactus/engine/tim"
	"tactus/engine/tools"
)

// Steps through the engine that several scenes, and the lessons themselves, take.

// ReadTOAs reads the text of a tim file that includes no other.
func ReadTOAs(name, text string) (*tim.File, error) {
	return tim.Read(lazyfs.Of(map[string][]byte{name: []byte(text)}), name)
}

// RunTool runs the tool that has a name.
func RunTool(ctx context.Context, name string, request tools.Request) (*tools.Report, error) {
	tool, err := tools.Find(name)
	if err != nil {
		return nil, err
	}
	return tool.Run(ctx, request)
}

// under returns the residuals of a pulsar's TOAs under another model.
func under(ctx context.Context, p *engine.Pulsar, model *engine.Model) (*engine.Residuals, error) {
	other, err := p.With(ctx, model, p.TOAs(), engine.Options{})
	if err != nil {
		return nil, err
	}
	return other.Residuals(ctx)
}

// between returns a pulsar's TOAs with those outside a span of MJDs deleted, and how many in use are left.
func between(p *engine.Pulsar, first, last float64) (toas *tim.File, left int) {
	outside := map[int]tim.Edit{}
	for i, toa := range p.TOAs().TOAs {
		switch mjd := toa.MJD.Float64(); {
		case mjd < first || mjd > last:
			outside[i] = tim.Edit{Delete: true}
		case toa.Used():
			left++
		}
	}
	return p.TOAs().Edited(outside), left
}

// valueOf returns a parameter's, or 0 if the model lacks it.
func valueOf(model *engine.Model, name string) float64 {
	p, _ := model.Parameter(name)
	return p.Number.Float64()
}
