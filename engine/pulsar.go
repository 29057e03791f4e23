package engine

import (
	"context"
	"slices"

	"tactus/engine/diag"
	"tactus/engine/internal/portable"
	"tactus/engine/internal/timing"
	"tactus/engine/tim"
)

// Pulsar is a timing model together with its TOAs and their geometry.
type Pulsar timing.Pulsar

// Options are choices that a par file does not hold.
type Options struct {
	Off      []string // delays to leave out, by their column names
	Progress Progress
}

func (o Options) inner() (timing.Options, error) {
	off, err := delaysOff(o.Off)
	return timing.Options{Off: off, Progress: o.Progress}, err
}

// Load joins a model to its TOAs, and computes all that does not depend on the parameters.
func Load(ctx context.Context, data *Data, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	choices, err := options.inner()
	if err != nil {
		return nil, err
	}
	return publicPulsar(timing.Load(ctx, data.inner(), m.inner(), toas, choices))
}

// With is Load on the same data. It keeps p's geometry if that serves, as it does after
// a change of parameters or flags, or the deletion of TOAs.
func (p *Pulsar) With(ctx context.Context, m *Model, toas *tim.File, options Options) (*Pulsar, error) {
	choices, err := options.inner()
	if err != nil {
		return nil, err
	}
	return publicPulsar(p.inner().With(ctx, m.inner(), toas, choices))
}

// Model returns the model, with what follows from the TOAs filled in.
func (p *Pulsar) Model() *Model { return (*Model)(p.inner().Model()) }

// TOAs returns the tim file. The caller must not alter it.
func (p *Pulsar) TOAs() *tim.File { return p.inner().TOAs() }

// Data returns the data that p was loaded with.
func (p *Pulsar) Data() *Data { return (*Data)(p.inner().Data()) }

// Warnings lists the doubts about the model, the TOAs and the tables, the most severe first.
func (p *Pulsar) Warnings() diag.Warnings { return slices.Clone(p.inner().Warnings()) }

// Export returns the model as a par file that tempo2 and PINT read too. That is Model().Par() with its
// defaults stated, with keys in a spelling that both know, and with JUMP MJD lines for the tim file's
// pairs of JUMP lines. Where a program would still refuse the file, or get other residuals at p's TOAs or
// another noise model from it, a note says why.
func (p *Pulsar) Export(ctx context.Context) (par []byte, notes diag.Warnings, err error) {
	return portable.Export(ctx, p.inner())
}

// Setup is how a Pulsar's arrival times are taken to the barycentre, and how they are weighed.
type Setup struct {
	Ephemeris     string  `json:"ephemeris"`
	TimeScale     string  `json:"time_scale"` // TCB or TDB
	TimeEphemeris string  `json:"time_ephemeris"`
	Clock         string  `json:"clock"`
	Chains        []Chain `json:"clock_chains"`
	Tempo1        bool    `json:"tempo1"` // the defaults are tempo1's
	Weighted      bool    `json:"weighted"`
	Correlated    bool    `json:"correlated_noise"`
	WidebandDMs   int     `json:"wideband_dms"`
}

// Chain is a route from a site's clock to Terrestrial Time, and the TOAs that took it.
type Chain struct {
	Clocks []string `json:"clocks"`
	Tables []string `json:"tables"`
	TOAs   int      `json:"toas"`
	First  float64  `json:"first_mjd"`
	Last   float64  `json:"last_mjd"`
}

// Setup returns the ephemeris, time scale and clocks in use.
func (p *Pulsar) Setup() Setup {
	d := p.dataset()
	geometry := p.inner().Geometry()
	setup := Setup{
		Ephemeris: p.inner().Ephemeris(), TimeScale: "TCB", TimeEphemeris: d.TimeEphemeris,
		Clock: geometry.Clock, Chains: []Chain{},
		Tempo1: d.Tempo1, Weighted: d.Weighted, Correlated: d.Correlated(), WidebandDMs: d.MeasuredDMs,
	}
	if d.TDB {
		setup.TimeScale = "TDB"
	}
	for _, use := range geometry.Chains {
		setup.Chains = append(setup.Chains, Chain(use))
	}
	return setup
}
