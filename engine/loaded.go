package engine

import (
	"context"

	"tactus/engine/internal/model"
	"tactus/engine/internal/param"
	"tactus/engine/internal/timing"
	"tactus/engine/tim"
)

// Data, Model and Pulsar are package timing's types under a public face. This file converts between the two.

func (d *Data) inner() *timing.Data     { return (*timing.Data)(d) }
func (m *Model) inner() *timing.Model   { return (*timing.Model)(m) }
func (p *Pulsar) inner() *timing.Pulsar { return (*timing.Pulsar)(p) }

func (m *Model) set() *model.Checked      { return m.inner().Checked() }
func (p *Pulsar) set() *model.Checked     { return p.inner().Model().Checked() }
func (p *Pulsar) dataset() *model.Dataset { return p.inner().Dataset() }
func (p *Pulsar) used() []int             { return p.inner().Used() }

// newModel checks what reading or changing a set of parameters returned.
func newModel(set *param.Set, err error) (*Model, error) {
	m, err := timing.NewModel(set, err)
	return (*Model)(m), err
}

func publicPulsar(p *timing.Pulsar, err error) (*Pulsar, error) { return (*Pulsar)(p), err }

// reload is With, keeping p's options.
func (p *Pulsar) reload(ctx context.Context, m *Model, toas *tim.File) (*Pulsar, error) {
	return publicPulsar(p.inner().With(ctx, m.inner(), toas, p.inner().Options()))
}

// beside returns p's model on other TOAs.
func (p *Pulsar) beside(ctx context.Context, toas *tim.File, used []int) (*Pulsar, error) {
	return publicPulsar(p.inner().Beside(ctx, toas, used))
}

// withValues returns p with a model that differs only as a fit changes it.
func (p *Pulsar) withValues(m *Model) *Pulsar { return (*Pulsar)(p.inner().WithValues(m.inner())) }
